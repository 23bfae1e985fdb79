"""A circle as a line: an alignment starts in the first lap, and spans at most two."""

from nwsw.model.placed import Piece, PlacedBlock


def three_laps(block: PlacedBlock) -> list[Piece]:
    """Close each piece into a circle. For a trimmed read, that is the part that was kept."""
    return [
        (3 * letters, placement._replace(period=len(letters)))
        for letters, placement in block.pieces()
    ]
