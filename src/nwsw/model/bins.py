"""What an alignment has in each of some equal bins along a region of its target's record.

A region is given by its 0-based `offset` in the record and its `size`. The prepared target is the
record after any region selection, trimming, reverse-complementing or translation.
`_kernel/rows/bins.hpp` is the C++ equivalent.
"""

from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.coordinates import CoordinateMap
from nwsw.scoring.scheme import MISSING_DATA_OPERATION

# A bin holds one of these, or else the CIGAR operation for a match, an indel or missing data.
UNALIGNED, SOME_MISMATCHES, MOSTLY_MISMATCHES = ".xX"


def region_slices(
    coordinates: CoordinateMap, start: int, stop: int, offset: int, size: int
) -> list[tuple[int, int]]:
    """Convert a slice of the prepared target to slices of the region, cut at a circle's origin."""
    if coordinates.circle_length:  # A circle's region is the whole record.
        return [
            (coordinates.record_offset(segment.start), coordinates.record_offset(segment.stop))
            for segment in coordinates.split_at_origin(start, stop)
            if segment.start < segment.stop
        ]
    start = coordinates.record_offset(start) - offset
    stop = coordinates.record_offset(stop) - offset
    if start > stop:  # the minus strand
        start, stop = max(stop, 0), start
    stop = min(stop, size)
    return [(start, stop)] if start < stop else []


def bins_under(start: int, stop: int, size: int, bins: int) -> range:
    """Return the bins, at least one, that hold a slice of a region of `size` positions."""
    return range(start * bins // size, max((stop - 1) * bins // size + 1, stop * bins // size))


def binned_operations(alignment: AlignedPair, offset: int, size: int, bins: int) -> str:
    """Return a letter for each bin. In one bin, indels hide mismatches, which hide missing data."""
    path, coordinates = alignment.path, alignment.target.coordinates
    letters = [UNALIGNED] * bins

    def fill(letter: str, start: int, stop: int) -> None:
        for region_slice in region_slices(coordinates, start, stop, offset, size):
            filled = bins_under(*region_slice, size, bins)
            letters[filled.start : filled.stop] = letter * len(filled)

    fill("=", path.target_from, path.target_to)
    mismatch_positions: set[int] = set()
    indels = []
    for length, operation, _, index in path.runs():
        if operation == "X":
            for region_slice in region_slices(coordinates, index, index + length, offset, size):
                mismatch_positions.update(range(*region_slice))
        elif operation == MISSING_DATA_OPERATION:
            fill(operation, index, index + length)
        elif operation == "D":
            indels.append((operation, index, index + length))
        elif operation == "I":
            # An insertion lies between two target residues, and is counted at the first. If the
            # insertion begins the alignment, the second is used, provided that it is in the region.
            next_is_outside = not 0 <= coordinates.record_offset(index + 1) - offset <= size
            if index > path.target_from or (next_is_outside and index > 0):
                index -= 1
            indels.append((operation, index, index + 1))
    _add_mismatches(letters, mismatch_positions, size)
    for indel in indels:
        fill(*indel)
    return "".join(letters)


def _add_mismatches(letters: list[str], positions: set[int], size: int) -> None:
    bins = len(letters)
    if size <= bins:  # No bin holds several residues, so none is "mostly" mismatched.
        for position in positions:
            for index in bins_under(position, position + 1, size, bins):
                letters[index] = SOME_MISMATCHES
        return
    counts: dict[int, int] = {}
    for position in positions:
        index = position * bins // size
        counts[index] = count = counts.get(index, 0) + 1
        # A bin holds size / bins residues; "mostly" means more than half of them.
        is_majority = count > 1 and 2 * count * bins > size
        letters[index] = MOSTLY_MISMATCHES if is_majority else SOME_MISMATCHES
