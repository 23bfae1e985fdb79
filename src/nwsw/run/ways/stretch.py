"""The stretch of a record that the user named."""

from nwsw.model.placed import Piece, PlacedBlock
from nwsw.model.placement import Placement


def chosen_stretch(block: PlacedBlock) -> list[Piece]:
    """The first step, since a stretch counts in the record as it was read."""
    pieces = block.pieces()
    for index, stretch in enumerate(block.records.stretches):
        if stretch:
            pieces[index] = pieces[index][0][stretch.start : stretch.stop], Placement(stretch.start)
    return pieces
