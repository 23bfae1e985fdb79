"""The stretch of a record that the user named."""

from nwsw.model.coordinates import CoordinateMap
from nwsw.model.prepared import PreparedBlock, SequenceAndMap


def chosen_region(block: PreparedBlock) -> list[SequenceAndMap]:
    """The first step, since a stretch counts in the record as it was read."""
    pieces = block.pieces()
    for index, region in enumerate(block.records.regions):
        if region:
            pieces[index] = (
                pieces[index][0][region.start : region.stop],
                CoordinateMap(region.start),
            )
    return pieces
