"""What a summary says of each alignment, without its letters."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from nwsw.model.genes import Genes
from nwsw.model.measures import rounded_percent
from nwsw.model.path import Path
from nwsw.model.placed import Placed
from nwsw.model.results import Results
from nwsw.model.rules import Rules

EMPTY = "empty alignment"


class Axis(NamedTuple):
    """The target from end to end: a whole record, a stretch of one, or one lap of a circle."""

    name: str
    before: int  # the record's letters in front of it
    size: int
    shift: int  # how far along it the aligned letters begin
    is_circle: bool
    is_stretch: bool
    genes: Genes

    @classmethod
    def of(cls, target: Placed) -> "Axis":
        begins, is_circle = target.placement.border(0), bool(target.placement.period)
        before, shift = (0, begins) if is_circle else (begins, 0)
        genes = target.record.genes
        return cls(target.name, before, target.size, shift, is_circle, target.is_stretch, genes)

    def pieces(self, start: int, stop: int) -> list[tuple[int, int]]:
        """A slice of the aligned letters as slices of the axis, cut at each origin."""
        start, stop = start + self.shift, stop + self.shift
        if stop <= self.size:
            return [(start, stop)] if start < stop else []
        laps = range(start - start % self.size, stop, self.size)
        return [(max(start - lap, 0), min(stop - lap, self.size)) for lap in laps]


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
    path: Path
    axis: Axis


def heads_of(rules: Rules) -> Cells:
    """A column without a head is left out."""
    strand = "strand" if rules.scoring.alphabet == "dna" else ""
    measure = rules.scoring.measure
    return Cells("query", "target", strand, measure, "identity", "coverage", "positions")


@lru_cache(4096)
def share(part: int, whole: int) -> str:
    """One letter short of all must not round up to all, nor one letter down to none."""
    percent = rounded_percent(part, whole, places=1)
    return f"{min(max(percent, 0.1), 99.9) if 0 < part < whole else percent:.1f}%"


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
            found.strand if path.length else ".",
            shown(found.thousandths),
            share(path.identities, found.identity_base()) if path.length else ".",
            share(found.covered[0], found.query.size),
            f"{first}-{last}" if first else ".",
        )
        yield Row(cells, path, axis)
