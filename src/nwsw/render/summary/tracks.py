"""What the map draws along a target: its scale, its genes, and the bars."""

import re
from collections.abc import Iterator
from itertools import count, pairwise
from typing import NamedTuple

from nwsw.model.genes import Gene
from nwsw.render.summary import bar as marks
from nwsw.render.summary.names import shortened, spelled_out
from nwsw.render.summary.rows import Axis
from nwsw.render.svg import CHARACTER, LINE, rectangle, text
from nwsw.render.terminal import display_width

WIDTH, CELL = 720, 2
QUIET = 'fill="#666"'
# Colour and height. The heights tell the marks apart in grey too.
_LOOKS = {
    marks.OUTSIDE: ("#ccc", 1),
    marks.SAME: ("#a9cbe8", 10),
    marks.MISSING: ("#999", 4),
    marks.CHANGED: ("#e0603a", 10),
    marks.MOSTLY_CHANGED: ("#9c1c12", 10),
    marks.DELETED: ("#000", 6),
    marks.INSERTED: ("#6a2fa8", 17),
}
_GENE = 'fill="#e9c46a" stroke="#8a6d1d" stroke-width="0.6"'
_MOST_NAMED_GENES = 100
_GENE_NAME = 24


def bar_shapes(x: float, y: float, drawn: str) -> Iterator[str]:
    """`y` is the baseline of the text beside it."""
    for run in re.finditer(r"(.)\1*", drawn):
        colour, height = _LOOKS[run[1]]
        left, width = x + CELL * run.start(), CELL * len(run[0])
        yield rectangle(left, y - 5 - height / 2, width, height, f'fill="{colour}"')


def scale(x: float, y: float, axis: Axis | None) -> Iterator[str]:
    """In positions, or in percent where each row has a target of its own."""
    ticks = _ticks(axis) if axis else [(k / 4, f"{25 * k}%") for k in range(5)]
    yield rectangle(x, y + 8, WIDTH, 1, QUIET)
    for fraction, label in ticks:
        anchor = {0.0: "start", 1.0: "end"}.get(fraction, "middle")
        yield rectangle(x + fraction * WIDTH - 0.5, y + 4, 1, 5, QUIET)
        yield text(x + fraction * WIDTH, y, label, f'text-anchor="{anchor}" {QUIET}')


def _ticks(axis: Axis) -> list[tuple[float, str]]:
    if not axis.size:
        return []
    first, last = axis.before + 1, axis.before + axis.size
    label = (len(str(last)) + 1) * CHARACTER / WIDTH
    steps = (digit * 10**power for power in count() for digit in (1, 2, 5))
    step = next(step for step in steps if step / axis.size >= max(1.2 * label, 0.08))
    inner = [
        ((at - first + 0.5) / axis.size, str(at)) for at in range(first + -first % step, last, step)
    ]
    clear = [tick for tick in inner if 1.5 * label < tick[0] < 1 - 1.5 * label]
    return [(0.0, str(first)), *(tick for tick in clear if tick[1] != str(first)), (1.0, str(last))]


class _Arrow(NamedTuple):
    gene: Gene
    spans: list[tuple[float, float]]  # of the parts that are in view, in pixels, in reading order
    shows_its_end: bool


def gene_lanes(x: float, y: float, axis: Axis) -> tuple[list[str], float]:
    """The shapes, and the height that they take."""
    arrows = [arrow for gene in axis.genes or () if (arrow := _arrow(gene, axis)).spans]
    if len(arrows) > _MOST_NAMED_GENES:
        shapes = [
            shape
            for arrow in arrows
            for shape in _arrow_shapes(x, y + LINE * (1 + (arrow.gene.strand == "-")), arrow)
        ]
        why = f"{len(arrows):,} genes, too many to name; FILE:FROM-TO shows a stretch"
        return [text(x, y, why, QUIET), *shapes], 3 * LINE
    shapes = []
    lanes: list[list[tuple[float, float]]] = []
    for arrow in arrows:
        name = shortened(spelled_out(arrow.gene.name), _GENE_NAME)
        size = display_width(name) * CHARACTER
        widest = max(arrow.spans, key=lambda span: span[1] - span[0])
        left = min(max((sum(widest) - size) / 2, 0), WIDTH - size)
        taken = [*arrow.spans, *_links(arrow), (left - 4, left + size + 4)]
        lane = next((k for k, one in enumerate(lanes) if not _overlap(one, taken)), len(lanes))
        if lane == len(lanes):
            lanes.append([])
        lanes[lane] += taken
        top = y + 1.6 * LINE * lane
        shapes += [text(x + left, top, name), *_arrow_shapes(x, top + 14, arrow)]
    return shapes, 1.6 * LINE * len(lanes) + 4 * bool(lanes)


def _overlap(some: list[tuple[float, float]], others: list[tuple[float, float]]) -> bool:
    return any(a < d and c < b for a, b in some for c, d in others)


def _arrow(gene: Gene, axis: Axis) -> _Arrow:
    slices = [
        (max(part.start - axis.before, 0), min(part.stop - axis.before, axis.size))
        for part in gene.parts
    ]
    spans = [(a * WIDTH / axis.size, b * WIDTH / axis.size) for a, b in slices if a < b]
    end = gene.parts[-1][0 if gene.strand == "-" else -1]
    return _Arrow(gene, spans, 0 <= end - axis.before < axis.size)


def _links(arrow: _Arrow) -> list[tuple[float, float]]:
    """The introns. A step backwards is one across the origin, which the two ends stand for."""
    spans = arrow.spans[::-1] if arrow.gene.strand == "-" else arrow.spans
    return [(one[1], other[0]) for one, other in pairwise(spans) if one[1] < other[0]]


def _arrow_shapes(x: float, y: float, arrow: _Arrow) -> Iterator[str]:
    for left, right in _links(arrow):
        yield rectangle(x + left, y - 5.5, right - left, 1, QUIET)
    for number, span in enumerate(arrow.spans, 1):
        tail, tip = span[::-1] if arrow.gene.strand == "-" else span
        has_head = arrow.shows_its_end and number == len(arrow.spans)
        neck = tip - max(min(tip - tail, 7), -7) * has_head
        corners = [(tail, -10), (neck, -10), (tip, -5), (neck, 0), (tail, 0)]
        points = " ".join(f"{x + across:.1f},{y + down:g}" for across, down in corners)
        yield f'<polygon points="{points}" {_GENE}/>'
