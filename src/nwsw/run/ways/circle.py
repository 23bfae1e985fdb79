"""A circle as a line: an alignment starts in the first lap, and spans at most two."""

from nwsw.model.placed import Piece, PlacedBlock
from nwsw.model.placement import Placement


def three_laps(block: PlacedBlock) -> list[Piece]:
    return [(3 * letters, Placement(period=len(letters))) for letters, _ in block.pieces()]
