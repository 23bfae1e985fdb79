"""The sequence formats: how each is recognised, mended and handed to Biopython.

To add one, declare a `Format` and list it below.
"""

import re
from collections.abc import Iterator
from itertools import islice

from nwsw.reading.foreign import text_stranger
from nwsw.reading.parsers import alignments, binary, fasta, fastq, flat_files, pir
from nwsw.reading.parsers.format import Format

# The first that matches a line wins, so a special case comes before the general one.
_FORMATS = (
    fastq.FASTQ,
    pir.PIR,
    fasta.FASTA,
    flat_files.GENBANK,
    flat_files.SWISS_PROT,
    flat_files.EMBL,
    alignments.CLUSTAL,
    alignments.STOCKHOLM,
    alignments.PHYLIP,
    alignments.MSF,
    alignments.NEXUS,
    pir.INTELLIGENETICS,
    binary.ABI,
    binary.SNAPGENE,
)
BINARY_MAGIC = tuple(kind.magic for kind in _FORMATS if kind.magic)
_TITLE_LINES = 64


def recognise(head: str) -> tuple[Format, int] | None:
    """The format of the first line that begins a record, and where that line's text starts.

    Raises a ValueError that names the format, if it is one that nwsw does not read.
    """
    for kind in _FORMATS:
        if kind.magic and head.startswith(kind.magic.decode("latin-1")):
            return kind, 0
    for start in _line_starts(head):
        # Compiling the strangers' patterns would slow the start of every ordinary run.
        ordinary = re.compile(r">|@(?!..\t)|LOCUS ").match(head, start)
        if not ordinary and (stranger := text_stranger(head, start)):
            raise ValueError(f"this is {stranger}")
        for kind in _FORMATS:
            if not kind.magic and re.compile(kind.first_line).match(head, start):
                return kind, start
    return None


def _line_starts(head: str) -> Iterator[int]:
    """Each line near the top, and after those the ones that may head a record."""
    start = 0
    for line in islice(re.finditer(r"\S.*", head), _TITLE_LINES):
        yield (start := line.start())
    for line in re.compile(r"\n[^\S\n]*(?=[>@]|LOCUS |ID   )").finditer(head, start):
        yield line.end()
