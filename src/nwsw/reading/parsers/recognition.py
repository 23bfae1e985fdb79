"""Detection of a file's format. To add a format, declare an `InputFormat` and list it here."""

import re
from collections.abc import Iterator
from itertools import islice

from nwsw.reading.parsers.fasta import FASTA
from nwsw.reading.parsers.format import InputFormat
from nwsw.reading.unsupported import describe_unsupported_text

_MAX_TITLE_LINES = 64


def _formats() -> Iterator[InputFormat]:
    """Yield the formats in order of priority, importing them as late as possible."""
    from nwsw.reading.parsers import fastq

    yield fastq.FASTQ
    from nwsw.reading.parsers import alignments, binary, flat_files, pir

    yield from (pir.PIR, FASTA, flat_files.GENBANK, flat_files.SWISS_PROT, flat_files.EMBL)
    yield from (alignments.CLUSTAL, alignments.STOCKHOLM, alignments.PHYLIP, alignments.MSF)
    yield from (alignments.NEXUS, pir.INTELLIGENETICS, binary.ABI, binary.SNAPGENE)


def recognise(text: str) -> tuple[InputFormat, int] | None:
    """Return the format and offset of the first record in a file's opening text, or None.

    Raises a ValueError that names the format if it is one that nwsw does not read.
    """
    # Recognise FASTA first, since compiling the other formats' patterns would slow every run.
    # Text that begins with > may still be PIR (>P1;name) or FASTQ (it has a + line).
    if text.startswith(">") and text[3:4] != ";" and "\n+\n" not in text[:1000]:
        return FASTA, 0
    for start in _line_starts(text):
        # A tab as the fourth character marks a SAM header, such as @HD.
        is_header = text.startswith((">", "@"), start) and text[start + 3 : start + 4] != "\t"
        if not is_header and (unsupported_format := describe_unsupported_text(text, start)):
            raise ValueError(f"this is {unsupported_format}")
        for input_format in _formats():
            if re.compile(input_format.first_line).match(text, start):
                return input_format, start
    return None


def _line_starts(text: str) -> Iterator[int]:
    """Yield the offset of each line near the top, then of each that may begin a record."""
    start = 0
    if text.startswith("\t"):  # as SnapGene files do
        yield 0
    for line in islice(re.finditer(r"\S.*", text), _MAX_TITLE_LINES):
        start = line.start()
        yield start
    for line in re.compile(r"\n[^\S\n]*(?=[>@]|LOCUS |ID   )").finditer(text, start):
        yield line.end()
