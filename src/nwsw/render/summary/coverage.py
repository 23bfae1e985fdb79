"""How much of one target many queries cover between them."""

import heapq
from collections.abc import Iterable, Iterator

from nwsw.errors import with_noun
from nwsw.model.path import Path
from nwsw.model.prepared import Pairs
from nwsw.render.summary.rows import Axis, SummaryRow, share

_MOST_LISTED = 20
_UNMERGED = 10_000


class Coverage:
    """It watches the pairs as well as the rows, since filters may leave no row at all."""

    def __init__(self) -> None:
        self._target: Axis | None = None
        self._queries = 0
        self._slices: list[tuple[int, int]] = []
        self._merge_at = _UNMERGED

    def watch(self, chunks: Iterable[Pairs]) -> Iterator[Pairs]:
        first = None
        for pairs in filter(None, chunks):
            records = pairs.targets.records
            if first is None:
                first = records
                self._target = Axis.of(pairs[0][1]) if len(records) == 1 else None
            elif records is not first:
                self._target = None
            self._queries = pairs.query_number[-1] + 1
            yield pairs

    @property
    def axis(self) -> Axis | None:
        """The target, if there is only one and many queries met it."""
        return self._target if self._queries > 1 else None

    def add(self, row: SummaryRow) -> None:
        if self._target:
            for start, stop in _covered_by(row.found.path):
                self._slices += row.axis.pieces(row.found.target.coordinates, start, stop)
            if len(self._slices) > self._merge_at:
                self._merge_at = 2 * len(self._merged()) + _UNMERGED

    def _merged(self) -> list[tuple[int, int]]:
        """Slices of the axis, in order, of which no two touch."""
        merged: list[tuple[int, int]] = []
        for start, stop in sorted(self._slices):
            if not merged or start > merged[-1][1]:
                merged.append((start, stop))
            elif stop > merged[-1][1]:
                merged[-1] = merged[-1][0], stop
        self._slices = merged
        return merged

    def holes(self) -> list[range]:
        """The slices of the axis that no row covers."""
        assert self._target
        borders = [0, *(border for piece in self._merged() for border in piece), self._target.size]
        return list(filter(None, map(range, borders[::2], borders[1::2])))

    def sentence(self) -> str:
        if not (axis := self.axis):
            return ""
        bare = _joined_at_the_origin(self.holes(), axis)
        letters = axis.size - sum(map(len, bare))
        where = f" {axis.before + 1}-{axis.before + axis.size}" if axis.is_region else ""
        told = (
            f"Covered: {share(letters, axis.size)} of {axis.name}{where} "
            f"({letters:,} of {with_noun(axis.size, 'letter')})."
        )
        if not bare:
            return told
        longest = sorted(heapq.nlargest(_MOST_LISTED, bare, key=len), key=lambda one: one.start)
        texts = [_spelled(region, axis) for region in longest]
        if others := len(bare) - len(longest):
            texts.append(f"and {others:,} more, none of them longer")
        return f"{told} Not covered: {', '.join(texts)}."


def _covered_by(path: Path) -> list[tuple[int, int]]:
    """The letters that are paired. One long gap could otherwise cover a whole target."""
    if not path.gaps and "M" not in path.cigar:
        return [(path.target_from, path.target_to)]
    return [(at, at + size) for size, kind, _, at in path.runs() if kind in "=X"]


def _joined_at_the_origin(bare: list[range], axis: Axis) -> list[range]:
    """A stretch across a circle's origin counts on past it."""
    if axis.is_circle and bare[1:] and bare[0].start == 0 and bare[-1].stop == axis.size:
        return [*bare[1:-1], range(bare[-1].start, axis.size + bare[0].stop)]
    return bare


def _spelled(region: range, axis: Axis) -> str:
    first, last = axis.before + region.start + 1, axis.before + region.stop
    if region.stop > axis.size:
        return f"{first}-{last - axis.size} (across the origin)"
    return f"{first}-{last}" if first < last else str(first)
