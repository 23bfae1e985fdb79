"""A dot plot as a picture."""

from nwsw.dotplot.dots import Plot
from nwsw.dotplot.terminal import description
from nwsw.model.prepared import PreparedSequence
from nwsw.render import svg
from nwsw.render.terminal import display_width

_SIDE, _LETTER_CELL, _LETTERED_UP_TO = 720, 20, 60
_LEFT, _TOP, _MARGIN = 100, 140, 20
_LABEL_DISTANCE = 85
_INKS = {False: "#0a66c2", True: "#c43c00"}


def dotplot_svg(plot: Plot) -> str:
    rows, columns = max(len(plot.query.sequence), 1), max(len(plot.target.sequence), 1)
    lettered = max(rows, columns) <= _LETTERED_UP_TO
    scale = _LETTER_CELL if lettered else _SIDE / max(rows, columns)
    # Both axes share a scale, unless that would flatten one of them.
    down, across = (scale if lettered else max(scale, _SIDE / 4 / size) for size in (rows, columns))

    def point(i: int, j: int) -> tuple[float, float]:
        return round(_LEFT + (j + 0.5) * across, 2), round(_TOP + (i + 0.5) * down, 2)

    lines = [f"{label}: {text}" for label, text in description(plot).items()]
    if plot.strand == "both":
        lines.append("Blue: plus strand. Red: minus strand.")
    elements = [
        svg.text(_MARGIN, _MARGIN + svg.LINE * (k + 0.5), line) for k, line in enumerate(lines)
    ]
    for j, label in _labels(plot.target, lettered, across):
        x, _ = point(0, j)
        elements += [
            svg.text(x, _TOP - 8, label, 'text-anchor="middle"'),
            _rule(f"M{x:g} {_TOP}v{rows * down:g}"),
        ]
    for i, label in _labels(plot.query, lettered, down):
        _, y = point(i, 0)
        elements += [
            svg.text(_LEFT - 8, y + 5, label, 'text-anchor="end"'),
            _rule(f"M{_LEFT} {y:g}h{columns * across:g}"),
        ]
    elements.append(
        svg.rectangle(_LEFT, _TOP, columns * across, rows * down, 'fill="none" stroke="#555"')
    )

    for run in plot.runs:
        ink = _INKS[run.minus]
        (x1, y1), (x2, y2) = point(*run.cell(0)), point(*run.cell(run.length - 1))
        elements.append(
            f'<path d="M{x1:g} {y1:g}L{x2:g} {y2:g}" stroke="{ink}" '
            'stroke-width="2" stroke-linecap="round"/>'
        )
        for step in range(run.length if lettered else 0):
            x, y = point(*run.cell(step))
            elements.append(f'<circle cx="{x:g}" cy="{y:g}" r="5" fill="{ink}"/>')
    width = max(
        _LEFT + columns * across + 2 * _MARGIN,
        *(display_width(line) * svg.CHARACTER + 2 * _MARGIN for line in lines),
    )
    return svg.document(width, _TOP + rows * down + _MARGIN, elements)


def _rule(path: str) -> str:
    return f'<path d="{path}" stroke="#e4e4e4"/>'


def _labels(side: PreparedSequence, lettered: bool, scale: float) -> list[tuple[int, str]]:
    """Every letter, or round positions that stand well apart."""
    if lettered:
        return list(enumerate(side.sequence))
    step = next(
        size
        for power in range(12)
        for size in (10**power, 2 * 10**power, 5 * 10**power)
        if size * scale >= _LABEL_DISTANCE
    )
    first, last = side.coordinates.span(0, side.size)
    positions = range(-(-max(first, 1) // step) * step, last + 1, step)
    return [(position - first, f"{position:,}") for position in positions]
