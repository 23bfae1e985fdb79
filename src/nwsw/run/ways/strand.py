"""The minus strand."""

from nwsw.model.placed import Piece, PlacedBlock
from nwsw.scoring.alphabet import reverse_complement


def other_strand(block: PlacedBlock) -> list[Piece]:
    return [
        (reverse_complement(letters), placement.starting_at(len(letters), step=-1))
        for letters, placement in block.pieces()
    ]
