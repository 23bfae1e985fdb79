"""The breadth of coverage of a single target by many queries.

A summary row is one reported alignment. An axis is the part of a target that is drawn: the whole
record, or the selected region. A slice is a 0-based, half-open (start, stop).
"""

import heapq
from bisect import bisect_left
from collections.abc import Iterable, Iterator

from nwsw.errors import with_noun
from nwsw.model.findings import has_failed
from nwsw.model.path import Path
from nwsw.model.prepared import Pairs
from nwsw.render.summary.rows import Axis, SummaryRow, format_percent
from nwsw.scoring.scheme import MISSING_DATA_OPERATION

_MAX_REGIONS_LISTED = 20
_MAX_UNMERGED_SLICES = 1_000


class Coverage:
    """Collects the regions of the target that the alignments cover.

    `watch` learns the target from the input, because filters may remove every alignment.
    """

    def __init__(self) -> None:
        self._target: Axis | None = None
        self._query_count = 0
        self._covered: list[tuple[int, int]] = []  # sorted; no two overlap or touch
        self._unmerged: list[tuple[int, int]] = []  # further covered slices
        self._is_complete = False

    def watch(self, batches: Iterable[Pairs]) -> Iterator[Pairs]:
        """Yield each batch of sequence pairs, counting queries and checking for a single target."""
        first_targets = None
        for pairs in filter(None, batches):
            records = pairs.targets.records
            if first_targets is None:
                first_targets = records
                self._target = Axis.of(pairs[0][1]) if len(records) == 1 else None
            elif records is not first_targets:  # Another list of records means more targets.
                self._target = None
            self._query_count = pairs.query_number[-1] + 1
            yield pairs

    @property
    def axis(self) -> Axis | None:
        """The target's axis if the run has one target and several queries, otherwise None."""
        return self._target if self._query_count > 1 else None

    def add(self, row: SummaryRow) -> None:
        # A chance hit covers nothing.
        if not self._target or self._is_complete or row.is_unmatched or has_failed(row.unaligned):
            return
        path, coordinates = row.alignment.path, row.alignment.target.coordinates
        # Most reads of a deep run lie where others did, and their CIGAR strings need not be read.
        spanned = row.axis.slices(coordinates, path.target_from, path.target_to)
        if all(map(self._is_known_as_covered, spanned)):
            return
        for start, stop in _paired_slices(path):
            self._unmerged += row.axis.slices(coordinates, start, stop)
        # Merge now and then. A threshold that grows with the merged slices keeps merges rare.
        if len(self._unmerged) > len(self._covered) + _MAX_UNMERGED_SLICES:
            self._is_complete = self._merged() == [(0, self._target.size)]

    def _is_known_as_covered(self, piece: tuple[int, int]) -> bool:
        start, stop = piece
        before = bisect_left(self._covered, (start + 1,))  # how many begin at or before `start`
        return before > 0 and stop <= self._covered[before - 1][1]

    def _merged(self) -> list[tuple[int, int]]:
        """Merge overlapping and adjacent slices, and return them sorted."""
        merged: list[tuple[int, int]] = []
        for start, stop in sorted(self._covered + self._unmerged):
            if not merged or start > merged[-1][1]:
                merged.append((start, stop))
            elif stop > merged[-1][1]:
                merged[-1] = merged[-1][0], stop
        self._covered, self._unmerged = merged, []
        return merged

    def uncovered_regions(self) -> list[range]:
        """Return the slices of the axis that no alignment covers."""
        assert self._target
        borders = [0, *(border for piece in self._merged() for border in piece), self._target.size]
        return list(filter(None, map(range, borders[::2], borders[1::2])))

    def sentence(self) -> str:
        """Return the "Covered: ..." text that ends the summary, or "" if it does not apply."""
        axis = self.axis
        if not axis:
            return ""
        uncovered = _joined_at_the_origin(self.uncovered_regions(), axis)
        covered_length = axis.size - sum(map(len, uncovered))
        where = f" {axis.offset + 1}-{axis.offset + axis.size}" if axis.is_region else ""
        sentence = (
            f"Covered: {format_percent(covered_length, axis.size)} of {axis.name}{where} "
            f"({covered_length:,} of {with_noun(axis.size, 'letter')})."
        )
        if not uncovered:
            return sentence
        longest = sorted(
            heapq.nlargest(_MAX_REGIONS_LISTED, uncovered, key=len), key=lambda region: region.start
        )
        texts = [_format_region(region, axis) for region in longest]
        if unlisted_count := len(uncovered) - len(longest):
            texts.append(f"and {unlisted_count:,} more, none of them longer")
        return f"{sentence} Not covered: {', '.join(texts)}."


def _paired_slices(path: Path) -> list[tuple[int, int]]:
    """Return the target slices in match or mismatch columns. Deletions are not coverage."""
    if not path.gaps and MISSING_DATA_OPERATION not in path.cigar:
        return [(path.target_from, path.target_to)]
    return [(start, start + size) for size, kind, _, start in path.runs() if kind in "=X"]


def _joined_at_the_origin(uncovered: list[range], axis: Axis) -> list[range]:
    """Join the regions on either side of a circle's origin into one that runs past the end."""
    if (
        axis.is_circle
        and len(uncovered) > 1
        and uncovered[0].start == 0
        and uncovered[-1].stop == axis.size
    ):
        return [*uncovered[1:-1], range(uncovered[-1].start, axis.size + uncovered[0].stop)]
    return uncovered


def _format_region(region: range, axis: Axis) -> str:
    first, last = axis.offset + region.start + 1, axis.offset + region.stop
    if region.stop > axis.size:
        return f"{first}-{last - axis.size} (across the origin)"
    return f"{first}-{last}" if first < last else str(first)
