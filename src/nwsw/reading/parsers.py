"""The sequence formats: how each is recognised, cleaned and handed to Biopython."""

import io
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import groupby
from typing import NamedTuple

from nwsw.reading.biopython import seqio_module

Entry = tuple[str, ...]
"""A record as parsed: its header, its letters and, in FASTQ, its quality."""


class Format(NamedTuple):
    name: str
    record_start: str  # a pattern; a file is cut only where it matches
    parse: Callable[[str], list[Entry]]  # whole records; raises ValueError
    clean: Callable[[str], str]  # needed only if parsing failed or gave more than letters


COMMENT_MARKS = (";", "#")
_NUMBERING = r"(?<![^\W_])[0-9]+|[0-9]+(?![^\W_])"


def _lines(text: str) -> Iterator[str]:
    return filter(None, text.split("\n"))


def without_numbering(line: str) -> str:
    """Drop spaces and position numbers. A digit between two letters is no position, and stays."""
    return "".join(re.sub(_NUMBERING, "", line).split())


def without_spaced_numbers(line: str) -> str:
    """Where digits may be letters, a number is a position only if spaces set it apart from some."""
    words = line.split()
    return "".join([word for word in words if not word.isdigit()] or words)


def _parse_fasta(text: str) -> list[Entry]:
    parsers, lines = seqio_module("FastaIO"), text.split("\n")
    # Reads are mostly saved a line each, for which Biopython has a faster parser.
    with suppress(ValueError):
        return list(parsers.FastaTwoLineParser(filter(None, lines)))
    return list(parsers.SimpleFastaParser(filter(None, lines)))


def _clean_fasta(text: str, unnumbered: Callable[[str], str] = without_numbering) -> str:
    lines = [line.strip() for line in _lines(text)]
    lines = [line for line in lines if not line.startswith(COMMENT_MARKS)]
    cleaned = []
    for is_header, group in groupby(lines, lambda line: line.startswith(">")):
        run = list(group)
        # Digits with no letters to number are kept, for the scoring to accept or refuse.
        cleaned += run if is_header else ["".join(map(unnumbered, run)) or "".join(run)]
    return "\n".join(cleaned)


def _parse_fastq(text: str) -> list[Entry]:
    entries = list(seqio_module("QualityIO").FastqGeneralIterator(io.StringIO(text)))
    if not re.fullmatch("[!-~]*", "".join([entry[2] for entry in entries])):
        raise ValueError("its quality holds a character outside ! to ~")
    return entries


def _clean_fastq(text: str) -> str:
    lines = (line.strip() for line in _lines(text))
    # The last blank line stands in for the quality of an empty read.
    return (
        "".join(
            (line if line.startswith(("@", "+")) else "".join(line.split())) + "\n"
            for line in lines
        )
        + "\n"
    )


def _parse_flat_file(biopython_name: str, text: str) -> list[Entry]:
    from Bio import SeqIO

    if not text.rstrip().endswith("//"):
        raise ValueError("it does not end with //, so it may be truncated")
    with warnings.catch_warnings(record=True) as complaints:
        warnings.simplefilter("always")
        try:
            records = list(SeqIO.parse(io.StringIO(text), biopython_name))
        except Exception as error:  # These parsers also fail by assertions and index errors.
            raise ValueError(
                str(error) or "its lines are not laid out as the format requires"
            ) from None
    for complaint in complaints:
        if "sequence length" in str(complaint.message):
            raise ValueError(str(complaint.message))
    if len(records) != len(re.findall(r"(?m)^(?:LOCUS|ID  ) ", text)):
        raise ValueError("it does not end with //, so it may be truncated")
    if not all(record.seq.defined for record in records):
        raise ValueError("it holds no sequence")
    return [(record.id, str(record.seq)) for record in records]


def _clean_flat_file(text: str) -> str:
    lines = (line.replace("\u00a0", " ").rstrip() for line in _lines(text))
    return "".join(f"{line}\n" for line in lines if line and not line.startswith(COMMENT_MARKS))


def _flat_format(name: str, record_start: str, biopython_name: str) -> Format:
    return Format(name, record_start, partial(_parse_flat_file, biopython_name), _clean_flat_file)


FASTA = Format("FASTA", r"(?m)^[^\S\n]*>", _parse_fasta, _clean_fasta)
FASTA_WITH_DIGITS = FASTA._replace(clean=partial(_clean_fasta, unnumbered=without_spaced_numbers))
# A quality line can begin with @ or + too, so a start is known only by the lines that follow it.
FASTQ = Format(
    "FASTQ",
    r"(?m)^@(.*)\n(?:(?![@+]).*\n)+\+\1?[^\S\n]*\n(?!@.*\n[A-Za-z]+\n)",
    _parse_fastq,
    _clean_fastq,
)
_BY_FIRST_LINE = {
    r"\s*>": FASTA,
    r"\s*@": FASTQ,
    r"LOCUS ": _flat_format("GenBank", r"(?m)^LOCUS ", "genbank"),
    r"ID   .* AA\.\s*$": _flat_format("Swiss-Prot", r"(?m)^ID   ", "swiss"),
    r"ID   ": _flat_format("EMBL", r"(?m)^ID   ", "embl"),
}


def recognise(text: str) -> tuple[Format, int] | None:
    """The format of the first line that begins a record, and where that line's text starts."""
    found = re.search(r"(?m)^[^\S\n]*([>@].*|LOCUS .*|ID   .*)", text)
    if not found:
        return None
    kind = next(kind for first, kind in _BY_FIRST_LINE.items() if re.match(first, found[1]))
    return kind, found.start(1)
