"""Recognises an insertion that repeats a region of the target, or the whole of it."""

from itertools import takewhile

from nwsw.model.differences import Edit
from nwsw.model.prepared import PreparedSequence


def duplicated_region(insertion: Edit, target: PreparedSequence) -> range | None:
    """Return the slice of the prepared target that an insertion repeats in tandem, if any."""
    start, _, inserted = insertion
    # Inside the region, the copy reads on to the region's end, and then again from its start.
    following = target.sequence[start : start + len(inserted)]
    read_on = sum(takewhile(bool, map(str.__eq__, inserted, following)))
    for index in (start, start + target.coordinates.circle_length):  # A circle is stored repeated.
        if target.sequence.endswith(inserted[read_on:], 0, index):
            return range(index + read_on - len(inserted), index + read_on)
    return None


def copies_of_target(inserted: str, target: PreparedSequence) -> int:
    """Return how many whole copies of the target an insertion is, or 0 if it is anything else."""
    copies, remainder = divmod(len(inserted), target.size or 1)
    is_copy = copies and not remainder and inserted in target.sequence[: target.size] * (copies + 1)
    return copies if is_copy else 0
