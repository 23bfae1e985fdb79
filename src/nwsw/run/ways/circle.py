"""A circle as a line: an alignment starts in the first lap, and spans at most two."""

from nwsw.model.prepared import PreparedBlock, SequenceAndMap


def three_laps(block: PreparedBlock) -> list[SequenceAndMap]:
    """Close each piece into a circle. For a trimmed read, that is the part that was kept."""
    return [
        (3 * letters, placement._replace(circle_length=len(letters)))
        for letters, placement in block.pieces()
    ]
