"""The cases of cases.txt, and the text that a golden file holds for each."""

import re
import warnings
from pathlib import Path
from typing import NamedTuple

from Bio import SeqIO

import nwsw

HERE = Path(__file__).resolve().parent
RECORDED = HERE / "recorded"
# By the names that the cases know them by.
FOLDERS = {"golden": RECORDED, "stored": HERE / "stored"}


class Case(NamedTuple):
    release: str
    name: str
    arguments: str

    @property
    def path(self):
        return RECORDED / f"{self.name}.txt"

    @property
    def is_python(self):
        return self.arguments.startswith(">>> ")


def _read_cases():
    for line in (HERE / "cases.txt").read_text(encoding="utf-8").splitlines():
        if heading := re.fullmatch(r"\[(.*)\]", line):
            release = heading[1]
        elif line and not line.startswith("#"):
            yield Case(release, *line.split(" ", 1))


CASES = list(_read_cases())
RELEASES = list(dict.fromkeys(case.release for case in CASES))


def command_text(case, status, printed):
    """For a run in the current folder."""
    written = [word for word in case.arguments.split() if word.startswith("OUT.")]
    text = Path(written[0]).read_text(encoding="utf-8") if written else printed
    return f"{text}exit status {status}\n" if status else text


def python_text(case, columns):
    """The expression's value, or the kind of its error. `columns` are those of its release."""
    names = {
        "nwsw": nwsw,
        "records": _records,
        "brief": lambda *found: [_attributes(one, _BRIEF) for one in found],
        "columns": lambda found: _attributes(found, columns),
    }
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            return f"{eval(case.arguments.removeprefix('>>> '), names)!r}\n"
        except nwsw.OptionError:
            return "raises OptionError\n"
        except nwsw.InputError:
            return "raises InputError\n"


_BRIEF = ("query", "target", "score", "strand", "query_start", "target_start", "identity", "cigar")


def _attributes(found, names):
    return {name: getattr(found, name) for name in names if hasattr(found, name)}


def _records(path):
    kind = {".fa": "fasta", ".fq": "fastq", ".gb": "genbank"}[Path(path).suffix]
    return list(SeqIO.parse(path, kind))
