"""The ends of a DNA query that an alignment leaves out, and whether they are evidence of a fault.

A prepared sequence is a record after any region selection, trimming or reverse-complementing.
"""

from collections import deque
from typing import NamedTuple

from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.prepared import PreparedSequence
from nwsw.model.qualities import PHRED_OFFSET, are_placeholders

MIN_UNALIGNED = 20  # bases; a local alignment may drop a shorter end for a mismatch or two
GOOD_QUALITY = 20  # Phred
_MIN_GOOD_IN_WINDOW = 18  # of `MIN_UNALIGNED` consecutive bases, for an end to be trusted
_ENOUGH_ALIGNED = 100  # bases; a read that aligns this many has not failed


class QueryEnd(NamedTuple):
    """The part of the prepared query before or after the alignment. It may be empty."""

    bases: range
    is_before: bool  # whether it precedes the alignment in the prepared sequences
    room: int | None  # how many target bases lie beyond the alignment here; None on a circle

    @property
    def runs_off_target(self) -> bool:
        return self.room is not None and self.room < MIN_UNALIGNED


def has_qualities(query: PreparedSequence) -> bool:
    return bool(query.record.quality) and not are_placeholders(query.record.quality)


def qualities_of(query: PreparedSequence, start: int, stop: int) -> list[int]:
    """Return the Phred qualities of a slice of the prepared query, in the record's order."""
    low, high = sorted(map(query.coordinates.record_offset, (start, stop)))
    quality = query.record.quality
    if high > len(quality) and query.coordinates.circle_length:
        quality *= 2
    return [ord(symbol) - PHRED_OFFSET for symbol in quality[max(low, 0) : high]]


def unaligned_ends(alignment: AlignedPair) -> list[QueryEnd]:
    """Return the ends that should have aligned: long, well read, and facing more of the target."""
    return [
        end
        for end in _query_ends(alignment)
        if len(end.bases) >= MIN_UNALIGNED
        and not end.runs_off_target
        and _is_well_read(alignment.query, end.bases)
    ]


def is_failed_read(alignment: AlignedPair) -> bool:
    """Return whether so little of the query aligned that its agreement shows nothing.

    Trimmed bases count as not aligned. Bases that run off the target do not count.
    """
    aligned = alignment.covered[0]
    record = alignment.query.record
    length = len(record.region or record.sequence)
    if aligned >= _ENOUGH_ALIGNED or 2 * aligned >= min(length, alignment.target.size):
        return False
    overhang = sum(len(end.bases) for end in _query_ends(alignment) if end.runs_off_target)
    return aligned < MIN_UNALIGNED <= length or 3 * aligned < length - overhang


def _query_ends(alignment: AlignedPair) -> tuple[QueryEnd, QueryEnd]:
    path, target = alignment.path, alignment.target
    is_circle = bool(target.coordinates.circle_length)
    return (
        QueryEnd(range(path.query_from), True, None if is_circle else path.target_from),
        QueryEnd(
            range(path.query_to, alignment.query.size),
            False,
            None if is_circle else target.size - path.target_to,
        ),
    )


def _is_well_read(query: PreparedSequence, bases: range) -> bool:
    """Return whether some window of the bases is nearly all of good quality, and not N."""
    is_good = (query.sequence[index] != "N" for index in bases)
    if has_qualities(query):
        qualities = qualities_of(query, bases.start, bases.stop)[:: query.coordinates.step]
        is_good = (
            is_called and quality >= GOOD_QUALITY
            for is_called, quality in zip(is_good, qualities, strict=False)
        )
    window: deque[bool] = deque(maxlen=MIN_UNALIGNED)
    for flag in is_good:
        window.append(flag)
        if sum(window) >= _MIN_GOOD_IN_WINDOW:
            return True
    return False
