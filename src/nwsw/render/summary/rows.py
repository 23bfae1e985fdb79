"""The rows of the summary: each alignment's text cells, and the axis its bar is drawn on."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.bins import region_slices
from nwsw.model.coordinates import CoordinateMap
from nwsw.model.findings import Finding, unaligned_findings
from nwsw.model.genes import Annotation, Genes
from nwsw.model.measures import identity_denominator, rounded_percent
from nwsw.model.prepared import PreparedSequence
from nwsw.model.results import NO_TARGET, Results
from nwsw.model.rules import Rules

EMPTY = "empty alignment"
UNMATCHED = "unmatched"


class Axis(NamedTuple):
    """The part of a target that bars are drawn along: the whole record, or a region of it."""

    name: str
    offset: int  # the 0-based record position at which the axis begins
    size: int
    is_circle: bool
    is_region: bool
    annotation: Annotation | None

    @property
    def genes(self) -> Genes:
        return self.annotation.genes if self.annotation else None

    @classmethod
    def of(cls, target: PreparedSequence) -> "Axis":
        record, coordinates = target.record, target.coordinates
        whole = range(len(record.sequence))
        shown = record.region or whole
        is_circle = bool(coordinates.circle_length)
        return cls(
            record.label, shown.start, len(shown), is_circle, shown != whole, record.annotation
        )

    def slices(self, coordinates: CoordinateMap, start: int, stop: int) -> list[tuple[int, int]]:
        """Convert a slice of the prepared target to slices of the axis, cut at the origin."""
        return region_slices(coordinates, start, stop, self.offset, self.size)


class Cells(NamedTuple):
    """The text in each column of a row, or the column headers."""

    query: str
    target: str
    strand: str
    score: str
    identity: str
    coverage: str
    positions: str


class SummaryRow(NamedTuple):
    cells: Cells
    alignment: AlignedPair
    axis: Axis
    unaligned: list[Finding]  # the unaligned ends, or why the alignment failed

    @property
    def is_unmatched(self) -> bool:
        """Whether the row stands for a query that the filters left without an alignment."""
        return self.alignment.target is NO_TARGET


def column_headers_of(rules: Rules, is_translated: bool) -> Cells:
    """Return the column headers. An empty header means that the column is not shown."""
    if is_translated:
        strand = "frame"
    elif rules.scoring.alphabet == "dna":
        strand = "strand"
    else:
        strand = ""
    measure = rules.scoring.measure
    return Cells("query", "target", strand, measure, "identity", "coverage", "positions")


@lru_cache(16384)
def format_percent(part: int, whole: int) -> str:
    """Return a percentage that shows 100.0% only for all, and 0.0% only for none."""
    percent = rounded_percent(part, whole, places=1)
    if 0 < part < whole:
        percent = min(max(percent, 0.1), 99.9)
    return f"{percent:.1f}%"


def _strand_or_frames(alignment: AlignedPair) -> str:
    """Return the reading frames of the translated sequences, or the strand if there are none."""
    # `step` is the number of record positions per aligned residue: 3 or -3 if translated.
    steps = alignment.query.coordinates.step * alignment.target.coordinates.step
    if abs(steps) == 1:
        return "+" if steps > 0 else "-"
    return "/".join(f"{side.frame:+}" for side in (alignment.query, alignment.target) if side.frame)


def rows_of(results: Results, rules: Rules) -> Iterator[SummaryRow]:
    format_score = lru_cache(4096)(rules.scoring.format_score)
    identity_of, last_target = rules.reporting.identity_of, None
    for alignment in results.alignments(rules):
        query, target, _, score, path, _ = alignment
        if target is not last_target:
            last_target, axis, target_size = target, Axis.of(target), target.size
        first, last = target.coordinates.span(path.target_from, path.target_to)
        query_size = query.size
        denominator = identity_denominator(identity_of, path, query_size, target_size)
        cells = Cells(
            query.record.label,
            axis.name,
            _strand_or_frames(alignment) if path.length else ".",
            "." if target is NO_TARGET else format_score(score),
            format_percent(path.identities, denominator) if path.length else ".",
            format_percent(path.query_to - path.query_from, query_size),
            f"{first}-{last}" if first else ".",
        )
        unaligned = [] if target is NO_TARGET else unaligned_findings(alignment)
        yield SummaryRow(cells, alignment, axis, unaligned)
