"""What a summary says of each alignment."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.coordinates import CoordinateMap
from nwsw.model.genes import Genes
from nwsw.model.measures import rounded_percent
from nwsw.model.prepared import PreparedSequence
from nwsw.model.results import Results
from nwsw.model.rules import Rules

EMPTY = "empty alignment"


class Axis(NamedTuple):
    """The target from end to end: a whole record, a stretch of one, or one lap of a circle."""

    name: str
    before: int  # the record's letters in front of it
    size: int
    is_circle: bool
    is_region: bool
    genes: Genes

    @classmethod
    def of(cls, target: PreparedSequence) -> "Axis":
        record, _, placement = target
        whole = range(len(record.sequence))
        shown = record.region or whole
        is_circle = bool(placement.circle_length)
        return cls(record.name, shown.start, len(shown), is_circle, shown != whole, record.genes)

    def pieces(self, placement: CoordinateMap, start: int, stop: int) -> list[tuple[int, int]]:
        """A slice of the aligned letters as slices of the axis, cut at each origin."""
        if size := placement.circle_length:
            laps = range(start - start % size, stop, size) if start < stop else ()
            return [
                (
                    placement.record_offset(max(start - lap, 0)),
                    placement.record_offset(min(stop - lap, size)),
                )
                for lap in laps
            ]
        start, stop = (
            placement.record_offset(start) - self.before,
            placement.record_offset(stop) - self.before,
        )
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


class SummaryRow(NamedTuple):
    cells: Cells
    found: AlignedPair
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


def _frames(found: AlignedPair) -> str:
    if abs(found.query.coordinates.step * found.target.coordinates.step) == 1:
        return ""
    return "/".join(f"{side.frame:+}" for side in (found.query, found.target) if side.frame)


def rows_of(results: Results, rules: Rules) -> Iterator[SummaryRow]:
    shown = lru_cache(4096)(rules.scoring.format_score)
    target = None
    for found in results.alignments(rules):
        if found.target is not target:
            target, axis = found.target, Axis.of(found.target)
        path, (first, last) = found.path, found.target_span
        cells = Cells(
            found.query.name,
            axis.name,
            (_frames(found) or found.strand) if path.length else ".",
            shown(found.scaled_score),
            share(path.identities, found.identity_denominator()) if path.length else ".",
            share(found.covered[0], found.query.size),
            f"{first}-{last}" if first else ".",
        )
        yield SummaryRow(cells, found, axis)
