"""Running the installed `nwsw` command."""

import json
import os
import shutil
import subprocess
from pathlib import Path
from typing import NamedTuple

import pytest

ROOT = Path(__file__).resolve().parent.parent
UNIT = "--match 1 --mismatch -1 --gap 1"
DNA = "--match 2 --mismatch -4 --gap-open 6 --gap-extend 2"
GLOBINS = "data/hba_human.fa data/hbb_human.fa"
MITOCHONDRIA = "data/mt_human.fa data/mt_orangutan.fa"


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def text(self):
        """The output of a run that must have succeeded."""
        assert self.status == 0, self.err
        return self.out

    @property
    def json(self):
        return [json.loads(line) for line in self.text.splitlines()]

    @property
    def rows(self):
        header, *rows = (line.split("\t") for line in self.text.splitlines())
        return [dict(zip(header, row, strict=True)) for row in rows]

    def columns(self, *names):
        return [" ".join(row[name] for name in names) for row in self.rows]

    def fails(self, status, *phrases):
        assert self.status == status, (self.out, self.err)
        error = self.err[self.err.index("nwsw: error: ") :]
        assert len(error.splitlines()) <= 2, error
        for phrase in phrases:
            assert phrase in error


def nwsw(words, *more, stdin=b""):
    """`words` is split at spaces; `more` is passed as it is."""
    done = subprocess.run(
        ["nwsw", *words.split(), *more], input=stdin, capture_output=True, timeout=100
    )
    assert b"Traceback" not in done.stderr, done.stderr.decode()
    return Outcome(done.returncode, done.stdout.decode(), done.stderr.decode())


def write_fasta(name, records):
    """`records` is a dict, or any iterable of sequences, which are then named r0, r1 ..."""
    named = (
        records.items()
        if isinstance(records, dict)
        else ((f"r{k}", text) for k, text in enumerate(records))
    )
    with open(name, "w", encoding="utf-8") as file:
        file.writelines(f">{title}\n{letters}\n" for title, letters in named)
    return name


def link(folder, name):
    """On Windows, only an administrator may make a link. Wine lacks the call that `copy2` makes."""
    if os.name == "nt":
        shutil.copytree(folder, name, copy_function=shutil.copy)
    else:
        os.symlink(folder, name)


def require(program):
    if not shutil.which(program):
        pytest.skip(f"{program} is not installed")
