"""Open reading frames: runs of codons from a start codon to the next stop codon."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from nwsw.scoring.alphabet import reverse_complement
from nwsw.scoring.genetic_codes import STOP, GeneticCode

START_CODON = "ATG"  # Other start codons are too common by chance to be searched for.
_CODON = 3


class OpenFrame(NamedTuple):
    region: range  # a slice of the forward strand, with the stop codon if there is one
    strand: str


def as_dna(bases: str) -> str:
    return bases.upper().replace("U", "T")


def has_internal_stop(bases: str, code: GeneticCode) -> bool:
    """Return whether the first reading frame has a stop codon that other residues follow."""
    return STOP in code.translate(bases).rstrip(STOP)


def begins_open_frame(bases: str, code: GeneticCode) -> bool:
    """Return whether the bases begin with a start codon and have no internal stop codon."""
    return as_dna(bases[:_CODON]) in code.starts and not has_internal_stop(bases, code)


def is_coding_sequence(bases: str, code: GeneticCode) -> bool:
    """Return whether the bases are exactly one open reading frame, from start to stop codon."""
    return (
        len(bases) % _CODON == 0
        and code.translate(bases[-_CODON:]) == STOP
        and begins_open_frame(bases, code)
    )


def longest_open_frame(bases: str, code: GeneticCode) -> OpenFrame | None:
    """Search both strands, from each methionine codon to the next stop codon or the end."""
    bases, length = as_dna(bases), len(bases)
    frames = [OpenFrame(region, "+") for region in _open_regions(bases, code)]
    frames += [
        OpenFrame(range(length - region.stop, length - region.start), "-")
        for region in _open_regions(reverse_complement(bases), code)
    ]
    return max(frames, key=lambda frame: len(frame.region), default=None)


def _open_regions(bases: str, code: GeneticCode) -> Iterator[range]:
    residues = code.translate_every_offset(bases)
    for offset in range(_CODON):
        for match in re.finditer(r"M[^*]*\*?", residues[offset::_CODON]):
            yield range(offset + _CODON * match.start(), offset + _CODON * match.end())
