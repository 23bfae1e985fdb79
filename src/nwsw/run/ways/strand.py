"""The minus strand, alone or after the plus strand."""

from itertools import chain

from nwsw.model.prepared import PreparedBlock, SequenceAndMap
from nwsw.scoring.alphabet import reverse_complement


def other_strand(block: PreparedBlock) -> list[SequenceAndMap]:
    return [
        (reverse_complement(letters), placement.starting_at(len(letters), step=-1))
        for letters, placement in block.pieces()
    ]


def both_strands(block: PreparedBlock) -> list[SequenceAndMap]:
    return list(chain.from_iterable(zip(block.pieces(), other_strand(block), strict=True)))
