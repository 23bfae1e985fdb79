"""A circle is aligned as a line that is written twice."""

from nwsw.model.placed import Piece, PlacedBlock
from nwsw.model.placement import Placement


def twice_round(block: PlacedBlock) -> list[Piece]:
    return [(2 * letters, Placement(period=len(letters))) for letters, _ in block.pieces()]
