"""The tracks that the SVG summary draws along a target: the scale, the features and the bars.

An axis is the part of a target that is drawn: the whole record, or the selected region. A bar is a
string with one symbol (see `bar.py`) for each equal part of the axis. A lane is one line of
features or labels that do not overlap.
"""

import re
from collections.abc import Iterator
from itertools import count, pairwise
from typing import NamedTuple

from nwsw.model.genes import Feature
from nwsw.render.summary import bar as marks
from nwsw.render.summary.names import shorten_distinctly
from nwsw.render.summary.rows import Axis
from nwsw.render.svg import CHARACTER, LINE, rectangle, text
from nwsw.render.terminal import display_width

WIDTH, CELL_WIDTH = 720, 2  # of a track and of one cell of a bar, in pixels
GREY_FILL = 'fill="#666"'
# Colour and height. The heights tell the marks apart in grey too.
_MARK_STYLES = {
    marks.OUTSIDE: ("#ccc", 1),
    marks.SAME: ("#a9cbe8", 10),
    marks.MISSING: ("#999", 4),
    marks.CHANGED: ("#e0603a", 10),
    marks.MOSTLY_CHANGED: ("#9c1c12", 10),
    marks.DELETED: ("#000", 6),
    marks.INSERTED: ("#6a2fa8", 17),
    marks.UNALIGNED: ("#e6007e", 17),
}
_GENE_STYLE = 'fill="#e9c46a" stroke="#8a6d1d" stroke-width="0.6"'
_OTHER_FEATURE_STYLE = 'fill="#c9d6cf" stroke="#5d7268" stroke-width="0.6"'
_MAX_NAMED_FEATURES = 100
_MAX_FEATURE_NAME_LENGTH = 24

Span = tuple[float, float]  # the left and right edges, in pixels


class Lanes:
    """Stacks things in lines, each in the first line that has room for it."""

    def __init__(self) -> None:
        self._lanes: list[list[Span]] = []

    def __len__(self) -> int:
        return len(self._lanes)

    def place(self, spans: list[Span]) -> int:
        """Occupy all the spans in one lane, and return its index."""
        for index, occupied in enumerate(self._lanes):
            if not _overlap(occupied, spans):
                occupied.extend(spans)
                return index
        self._lanes.append(list(spans))
        return len(self._lanes) - 1


def _overlap(spans: list[Span], others: list[Span]) -> bool:
    return any(
        left < other_right and other_left < right
        for left, right in spans
        for other_left, other_right in others
    )


def bar_shapes(x: float, y: float, bar: str) -> Iterator[str]:
    """Yield the rectangles of a bar. `y` is the baseline of the text beside it."""
    for run in re.finditer(r"(.)\1*", bar):
        colour, height = _MARK_STYLES[run[1]]
        left, width = x + CELL_WIDTH * run.start(), CELL_WIDTH * len(run[0])
        yield rectangle(left, y - 5 - height / 2, width, height, f'fill="{colour}"')


def scale(x: float, y: float, axis: Axis | None) -> Iterator[str]:
    """Yield a ruler in target positions, or in percent if the rows share no axis."""
    yield rectangle(x, y + 8, WIDTH, 1, GREY_FILL)
    for fraction, label in _ticks(axis):
        anchor = {0.0: "start", 1.0: "end"}.get(fraction, "middle")
        yield rectangle(x + fraction * WIDTH - 0.5, y + 4, 1, 5, GREY_FILL)
        if label:
            yield text(x + fraction * WIDTH, y, label, f'text-anchor="{anchor}" {GREY_FILL}')


def grid_lines(x: float, top: float, bottom: float, axis: Axis | None) -> Iterator[str]:
    """Yield a faint vertical line under each tick of the ruler."""
    for fraction, _ in _ticks(axis):
        left = x + fraction * WIDTH - 0.5
        yield rectangle(left, top, 1, bottom - top, 'fill="#000" fill-opacity="0.1"')


def _ticks(axis: Axis | None) -> list[tuple[float, str]]:
    """Return ticks at round positions, each as a fraction of the axis and a label."""
    if not axis:
        return [(k / 4, f"{25 * k}%") for k in range(5)]
    if not axis.size:
        return []
    first, last = axis.offset + 1, axis.offset + axis.size
    label_fraction = (len(str(last)) + 1) * CHARACTER / WIDTH
    steps = (digit * 10**power for power in count() for digit in (1, 2, 5))
    # Keep ticks a little more than one label apart, and at least 8% of the axis.
    step = next(step for step in steps if step / axis.size >= max(1.2 * label_fraction, 0.08))
    # The ticks are at the multiples of `step`, each centred on its residue.
    inner = [
        ((position - first + 0.5) / axis.size, str(position))
        for position in range(first + -first % step, last, step)
    ]
    # A tick goes without its label where that would run into the label of an end.
    margin = 1.5 * label_fraction
    ticks = [
        (fraction, label if margin < fraction < 1 - margin else "")
        for fraction, label in inner
        if label != str(first)
    ]
    return [(0.0, str(first)), *ticks, (1.0, str(last))]


class _Arrow(NamedTuple):
    """A feature as it is drawn, clipped to the axis."""

    feature: Feature
    spans: list[Span]  # the visible parts, in 5' to 3' order
    shows_3_prime_end: bool


def features_of(axis: Axis) -> list[Feature]:
    """Return every gene, named or not, and then the other named features, each once."""
    if not axis.annotation:
        return []
    # An open reading frame that was found around CDS features is not on the user's map.
    genes = [gene for gene in axis.annotation.genes or () if not gene.members]
    gene_parts = {gene.parts for gene in genes}
    features = [Feature(gene.name, "CDS", gene.parts, gene.strand) for gene in genes]
    features += [
        feature
        for feature in axis.annotation.features
        if feature.kind not in ("CDS", "gene") or feature.parts not in gene_parts
    ]
    # GenBank files repeat most CDS features as a `gene` with the same name and location.
    unique: dict[tuple[str, tuple[range, ...], str], Feature] = {}
    for feature in features:
        unique.setdefault((feature.name, feature.parts, feature.strand), feature)
    return list(unique.values())


def feature_lanes(x: float, y: float, axis: Axis) -> tuple[list[str], float]:
    """Return the features' SVG elements, stacked to avoid overlap, and their total height."""
    arrows = [arrow for feature in features_of(axis) if (arrow := _arrow(feature, axis)).spans]
    shapes: list[str] = []
    if len(arrows) > _MAX_NAMED_FEATURES:
        for arrow in reversed(arrows):  # The genes are drawn last, on top.
            strand_line = 2 if arrow.feature.strand == "-" else 1
            shapes += _arrow_shapes(x, y + LINE * strand_line, arrow)
        note = f"{len(arrows):,} features, too many to name; FILE:FROM-TO shows a region"
        return [text(x, y, note, GREY_FILL), *shapes], 3 * LINE
    names = shorten_distinctly({arrow.feature.name for arrow in arrows}, _MAX_FEATURE_NAME_LENGTH)
    lanes = Lanes()
    for arrow in arrows:
        name = names[arrow.feature.name]
        size = display_width(name) * CHARACTER
        widest = max(arrow.spans, key=lambda span: span[1] - span[0])
        left = min(max((sum(widest) - size) / 2, 0), WIDTH - size)
        lane = lanes.place([*arrow.spans, *_introns(arrow), (left - 4, left + size + 4)])
        top = y + 1.6 * LINE * lane
        shapes += [text(x + left, top, name), *_arrow_shapes(x, top + 14, arrow)]
    return shapes, 1.6 * LINE * len(lanes) + (4 if lanes else 0)


def _arrow(feature: Feature, axis: Axis) -> _Arrow:
    slices = [
        (max(part.start - axis.offset, 0), min(part.stop - axis.offset, axis.size))
        for part in feature.parts
    ]
    spans = [(a * WIDTH / axis.size, b * WIDTH / axis.size) for a, b in slices if a < b]
    if not spans:
        return _Arrow(feature, [], False)
    last = feature.parts[-1]
    end = last.start if feature.strand == "-" else last.stop - 1
    return _Arrow(feature, spans, 0 <= end - axis.offset < axis.size)


def _introns(arrow: _Arrow) -> list[Span]:
    """Return the gaps between exons. A backward jump crosses the origin, and is not drawn."""
    spans = arrow.spans[::-1] if arrow.feature.strand == "-" else arrow.spans
    return [(left[1], right[0]) for left, right in pairwise(spans) if left[1] < right[0]]


def _arrow_shapes(x: float, y: float, arrow: _Arrow) -> Iterator[str]:
    style = _GENE_STYLE if arrow.feature.kind == "CDS" else _OTHER_FEATURE_STYLE
    for left, right in _introns(arrow):
        yield rectangle(x + left, y - 5.5, right - left, 1, GREY_FILL)
    for number, span in enumerate(arrow.spans, 1):
        tail, tip = span[::-1] if arrow.feature.strand == "-" else span
        has_arrowhead = arrow.shows_3_prime_end and number == len(arrow.spans)
        # The arrowhead runs from neck to tip, and is at most 7 pixels long.
        neck = tip - max(min(tip - tail, 7), -7) if has_arrowhead else tip
        corners = [(tail, -10), (neck, -10), (tip, -5), (neck, 0), (tail, 0)]
        points = " ".join(f"{x + dx:.1f},{y + dy:g}" for dx, dy in corners)
        yield f'<polygon points="{points}" {style}/>'
