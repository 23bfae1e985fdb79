"""Draw a dot plot as SVG, with the query running down and the target across.

A run is a maximal exact match, which is drawn as a diagonal line.
"""

from nwsw.dotplot.dots import Plot
from nwsw.dotplot.terminal import description
from nwsw.model.prepared import PreparedSequence
from nwsw.render import svg
from nwsw.render.terminal import display_width

_MAX_LABELLED_LENGTH = 60  # Up to this length, the axes show every residue.
# Sizes are in pixels.
_PLOT_SIZE = 720
_LABELLED_CELL_SIZE = 20
_LEFT, _TOP, _MARGIN = 100, 140, 20
_MIN_TICK_DISTANCE = 85
_PLUS_COLOR, _MINUS_COLOR = "#0a66c2", "#c43c00"


def dotplot_svg(plot: Plot) -> str:
    rows, columns = max(len(plot.query.sequence), 1), max(len(plot.target.sequence), 1)
    shows_residues = max(rows, columns) <= _MAX_LABELLED_LENGTH
    if shows_residues:
        x_scale = y_scale = float(_LABELLED_CELL_SIZE)
    else:
        # Both axes share a scale, unless that would flatten one of them.
        scale = _PLOT_SIZE / max(rows, columns)
        x_scale = max(scale, _PLOT_SIZE / 4 / columns)
        y_scale = max(scale, _PLOT_SIZE / 4 / rows)

    def point(i: int, j: int) -> tuple[float, float]:
        return round(_LEFT + (j + 0.5) * x_scale, 2), round(_TOP + (i + 0.5) * y_scale, 2)

    lines = [f"{label}: {text}" for label, text in description(plot).items()]
    if plot.strand == "both":
        lines.append("Blue: plus strand. Red: minus strand.")
    elements = [
        svg.text(_MARGIN, _MARGIN + svg.LINE * (k + 0.5), line) for k, line in enumerate(lines)
    ]
    for j, label in _axis_labels(plot.target, shows_residues, x_scale):
        x, _ = point(0, j)
        elements += [
            svg.text(x, _TOP - 8, label, 'text-anchor="middle"'),
            _grid_line(f"M{x:g} {_TOP}v{rows * y_scale:g}"),
        ]
    for i, label in _axis_labels(plot.query, shows_residues, y_scale):
        _, y = point(i, 0)
        elements += [
            svg.text(_LEFT - 8, y + 5, label, 'text-anchor="end"'),
            _grid_line(f"M{_LEFT} {y:g}h{columns * x_scale:g}"),
        ]
    elements.append(
        svg.rectangle(_LEFT, _TOP, columns * x_scale, rows * y_scale, 'fill="none" stroke="#555"')
    )

    for run in plot.runs:
        color = _MINUS_COLOR if run.minus else _PLUS_COLOR
        (x1, y1), (x2, y2) = point(*run.cell(0)), point(*run.cell(run.length - 1))
        elements.append(
            f'<path d="M{x1:g} {y1:g}L{x2:g} {y2:g}" stroke="{color}" '
            'stroke-width="2" stroke-linecap="round"/>'
        )
        for step in range(run.length if shows_residues else 0):
            x, y = point(*run.cell(step))
            elements.append(f'<circle cx="{x:g}" cy="{y:g}" r="5" fill="{color}"/>')
    width = max(
        _LEFT + columns * x_scale + 2 * _MARGIN,
        *(display_width(line) * svg.CHARACTER + 2 * _MARGIN for line in lines),
    )
    return svg.document(width, _TOP + rows * y_scale + _MARGIN, elements)


def _grid_line(path: str) -> str:
    return f'<path d="{path}" stroke="#e4e4e4"/>'


def _axis_labels(
    prepared: PreparedSequence, shows_residues: bool, scale: float
) -> list[tuple[int, str]]:
    """Return the offset and text of each label: every residue, or well-spaced round positions."""
    if shows_residues:
        return list(enumerate(prepared.sequence))
    step = next(
        size
        for power in range(12)
        for size in (10**power, 2 * 10**power, 5 * 10**power)
        if size * scale >= _MIN_TICK_DISTANCE
    )
    first, last = prepared.coordinates.span(0, prepared.size)
    first_tick = (max(first, 1) + step - 1) // step * step
    positions = range(first_tick, last + 1, step)
    return [(position - first, f"{position:,}") for position in positions]
