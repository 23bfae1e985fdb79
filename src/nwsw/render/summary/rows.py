"""What a summary says of each alignment."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from nwsw.model.genes import Genes
from nwsw.model.measures import rounded_percent
from nwsw.model.placed import Placed
from nwsw.model.placement import Placement
from nwsw.model.results import Results
from nwsw.model.rules import Rules
from nwsw.model.traced import Traced

EMPTY = "empty alignment"


class Axis(NamedTuple):
    """The target from end to end: a whole record, a stretch of one, or one lap of a circle."""

    name: str
    before: int  # the record's letters in front of it
    size: int
    is_circle: bool
    is_stretch: bool
    genes: Genes

    @classmethod
    def of(cls, target: Placed) -> "Axis":
        record, _, placement = target
        whole = range(len(record.letters))
        shown = record.stretch or whole
        is_circle = bool(placement.period)
        return cls(record.name, shown.start, len(shown), is_circle, shown != whole, record.genes)

    def pieces(self, placement: Placement, start: int, stop: int) -> list[tuple[int, int]]:
        """A slice of the aligned letters as slices of the axis, cut at each origin."""
        if size := placement.period:
            laps = range(start - start % size, stop, size) if start < stop else ()
            return [
                (placement.border(max(start - lap, 0)), placement.border(min(stop - lap, size)))
                for lap in laps
            ]
        start, stop = placement.border(start) - self.before, placement.border(stop) - self.before
        if start > stop:
            start, stop = max(stop, 0), start
        stop = min(stop, self.size)
        return [(start, stop)] if start < stop else []


class Cells(NamedTuple):
    """A row's text, or the heads of its columns."""

    query: str
    target: str
    strand: str
    score: str
    identity: str
    coverage: str
    positions: str


class Row(NamedTuple):
    cells: Cells
    found: Traced
    axis: Axis


def heads_of(rules: Rules, is_translated: bool) -> Cells:
    """A column without a head is left out."""
    strand = "frame" if is_translated else "strand" if rules.scoring.alphabet == "dna" else ""
    measure = rules.scoring.measure
    return Cells("query", "target", strand, measure, "identity", "coverage", "positions")


@lru_cache(4096)
def share(part: int, whole: int) -> str:
    """One letter short of all must not round up to all, nor one letter down to none."""
    percent = rounded_percent(part, whole, places=1)
    return f"{min(max(percent, 0.1), 99.9) if 0 < part < whole else percent:.1f}%"


def _frames(found: Traced) -> str:
    if abs(found.query.placement.step * found.target.placement.step) == 1:
        return ""
    return "/".join(f"{side.frame:+}" for side in (found.query, found.target) if side.frame)


def rows_of(results: Results, rules: Rules) -> Iterator[Row]:
    shown = lru_cache(4096)(rules.scoring.shown)
    target = None
    for found in results.each(rules):
        if found.target is not target:
            target, axis = found.target, Axis.of(found.target)
        path, (first, last) = found.path, found.target_span
        cells = Cells(
            found.query.name,
            axis.name,
            (_frames(found) or found.strand) if path.length else ".",
            shown(found.thousandths),
            share(path.identities, found.identity_base()) if path.length else ".",
            share(found.covered[0], found.query.size),
            f"{first}-{last}" if first else ".",
        )
        yield Row(cells, found, axis)
