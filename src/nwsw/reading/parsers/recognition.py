"""Telling a text's format. To add one, declare a `InputFormat` and list it below."""

import re
from collections.abc import Iterator
from itertools import islice

from nwsw.reading.foreign import text_stranger
from nwsw.reading.parsers.fasta import FASTA
from nwsw.reading.parsers.format import InputFormat

_TITLE_LINES = 64


def _formats() -> Iterator[InputFormat]:
    """The first that matches a line wins. Each is imported only if those before it do not."""
    from nwsw.reading.parsers import fastq

    yield fastq.FASTQ
    from nwsw.reading.parsers import alignments, binary, flat_files, pir

    yield from (pir.PIR, FASTA, flat_files.GENBANK, flat_files.SWISS_PROT, flat_files.EMBL)
    yield from (alignments.CLUSTAL, alignments.STOCKHOLM, alignments.PHYLIP, alignments.MSF)
    yield from (alignments.NEXUS, pir.INTELLIGENETICS, binary.ABI, binary.SNAPGENE)


def recognise(head: str) -> tuple[InputFormat, int] | None:
    """The format of the first line that begins a record, and where that line's text starts.

    Raises a ValueError that names the format, if it is one that nwsw does not read.
    """
    # Compiling the other formats' patterns would slow the start of every ordinary run.
    if head.startswith(">") and head[3:4] != ";" and "\n+\n" not in head[:1000]:
        return FASTA, 0
    for start in _line_starts(head):
        is_header = head.startswith((">", "@"), start) and head[start + 3 : start + 4] != "\t"
        if not is_header and (stranger := text_stranger(head, start)):
            raise ValueError(f"this is {stranger}")
        for kind in _formats():
            if re.compile(kind.first_line).match(head, start):
                return kind, start
    return None


def _line_starts(head: str) -> Iterator[int]:
    """Each line near the top, and after those the ones that may head a record."""
    start = 0
    if head.startswith("\t"):  # as SnapGene files do
        yield 0
    for line in islice(re.finditer(r"\S.*", head), _TITLE_LINES):
        yield (start := line.start())
    for line in re.compile(r"\n[^\S\n]*(?=[>@]|LOCUS |ID   )").finditer(head, start):
        yield line.end()
