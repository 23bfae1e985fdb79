"""The query-by-target matrix of `--format matrix` as a heat map, on a terminal or in SVG."""

from collections.abc import Iterator
from itertools import pairwise
from math import log10
from typing import NamedTuple

from nwsw.render import svg
from nwsw.render.terminal import Terminal, display_width, escape_controls, paragraph

# From pale to deep blue, as 256-colour terminal codes with their RGB values.
_SHADES = {
    231: (255, 255, 255), 195: (215, 255, 255), 153: (175, 215, 255), 117: (135, 215, 255),
    75: (95, 175, 255), 33: (0, 135, 255), 26: (0, 95, 215), 19: (0, 0, 175), 17: (0, 0, 95),
}  # fmt: skip
_WHITE, _BLACK = 231, 16  # 256-colour terminal codes
_WHITE_TEXT_ABOVE = 0.68  # the intensity above which black text is hard to read
# The most rows or columns at which the SVG still prints the values, and the names.
_MAX_SIDE_WITH_VALUES, _MAX_SIDE_WITH_NAMES = 30, 100
_MARGIN = 20
_EMPTY_CELL_COLOUR = bytes((200, 200, 200))  # grey, because white is the lowest value
_ALL_EMPTY = "every cell is empty"


class HeatMap(NamedTuple):
    measure: str  # the output column that is shown, such as "identity"
    # One row for each query, and one column for each target.
    queries: list[str]
    targets: list[str]
    texts: list[list[str]]
    intensities: list[list[float | None]]  # from 0 to 1, or None for an empty cell
    palest_value: str  # this and the next are empty if every cell is
    darkest_value: str

    @classmethod
    def of(
        cls, measure: str, queries: list[str], targets: list[str], texts: list[list[str]]
    ) -> "HeatMap":
        """Shade the cells of `--format matrix`. An empty cell takes no part in the scale."""
        # E-values span hundreds of powers of ten, and the smallest is the best.
        values = {
            text: -log10(float(text) or 1e-300) if measure == "evalue" else float(text)
            for text in {text for row in texts for text in row if text}
        }
        palest_value = min(values, key=values.__getitem__, default="")
        darkest_value = max(values, key=values.__getitem__, default="")
        lowest = values.get(palest_value, 0)
        span = values.get(darkest_value, 0) - lowest or 1
        intensities = [
            [(values[text] - lowest) / span if text else None for text in row] for row in texts
        ]
        return cls(measure, queries, targets, texts, intensities, palest_value, darkest_value)

    @property
    def value_width(self) -> int:
        return max((len(text) for row in self.texts for text in row), default=1)


def _shaded(text: str, intensity: float | None, terminal: Terminal) -> str:
    if intensity is None:
        return text
    background = list(_SHADES)[round(intensity * (len(_SHADES) - 1))]
    return terminal.style(
        text, f"color({_WHITE if intensity > _WHITE_TEXT_ABOVE else _BLACK}) on color({background})"
    )


def on_terminal(heat_map: HeatMap, terminal: Terminal) -> Iterator[str]:
    queries, targets = (
        list(map(escape_controls, names)) for names in (heat_map.queries, heat_map.targets)
    )
    # Long target names would widen the columns, so the columns are numbered instead.
    is_numbered = max(map(display_width, targets), default=0) > max(heat_map.value_width, 6)
    headers = [str(k) for k in range(1, len(targets) + 1)] if is_numbered else targets
    if is_numbered and queries == targets:
        queries = [
            f"{header:>{len(headers[-1])}} {name}"
            for header, name in zip(headers, queries, strict=True)
        ]
    margin = max(map(display_width, queries), default=0) + 1
    width = max([heat_map.value_width, *map(display_width, headers)])
    columns_per_panel = max((terminal.width - margin) // (width + 2), 1)

    def padded(text: str) -> str:
        return " " * (width + 1 - display_width(text)) + text + " "

    for start, stop in pairwise([*range(0, len(headers), columns_per_panel), len(headers)]):
        lines = [
            " " * margin
            + terminal.paint("".join(map(padded, headers[start:stop])).rstrip(), "strong")
        ]
        for name, texts, intensities in zip(
            queries, heat_map.texts, heat_map.intensities, strict=True
        ):
            cells = (
                _shaded(padded(texts[k]), intensities[k], terminal) for k in range(start, stop)
            )
            lines.append(name + " " * (margin - display_width(name)) + "".join(cells))
        yield paragraph(lines)
    if is_numbered and heat_map.queries != heat_map.targets:
        yield paragraph(
            [
                f"{header:>{len(headers[-1])}} {name}"
                for header, name in zip(headers, targets, strict=True)
            ]
        )
    if not heat_map.palest_value:
        yield f"{heat_map.measure}: {_ALL_EMPTY}\n"
        return
    scale = "".join(_shaded("  ", k / (len(_SHADES) - 1), terminal) for k in range(len(_SHADES)))
    between = scale if terminal.color else "to"
    yield f"{heat_map.measure}: {heat_map.palest_value} {between} {heat_map.darkest_value}\n"


def _colour(intensity: float) -> bytes:
    """Return the RGB bytes for an intensity, interpolated between the two nearest shades."""
    stops = list(_SHADES.values())
    step = min(int(intensity * (len(stops) - 1)), len(stops) - 2)
    fraction = intensity * (len(stops) - 1) - step
    return bytes(
        round(a + (b - a) * fraction) for a, b in zip(stops[step], stops[step + 1], strict=True)
    )


def as_svg(heat_map: HeatMap) -> str:
    longest_side = max(len(heat_map.queries), len(heat_map.targets), 1)
    shows_values = longest_side <= _MAX_SIDE_WITH_VALUES
    shows_names = longest_side <= _MAX_SIDE_WITH_NAMES
    if shows_values:
        height = 30
        width = max(heat_map.value_width * svg.CHARACTER + 12, height)
    elif shows_names:
        width = height = 16
    else:
        width = height = max(900 // longest_side, 1)
    names_left, names_top = (
        max(map(display_width, names), default=0) * svg.CHARACTER if shows_names else 0
        for names in (heat_map.queries, heat_map.targets)
    )
    left, top = _MARGIN + names_left + 8, 4 * svg.LINE + names_top + 8
    grid_width, grid_height = width * len(heat_map.targets), height * len(heat_map.queries)

    title = (
        f"{heat_map.measure}: {len(heat_map.queries):,} queries down, "
        f"{len(heat_map.targets):,} targets across"
    )
    scale_left = _MARGIN + (len(heat_map.palest_value) + 1) * svg.CHARACTER
    elements = [
        svg.text(_MARGIN, 1.3 * svg.LINE, title, 'font-weight="bold"'),
        svg.text(_MARGIN, 2.7 * svg.LINE, heat_map.palest_value or _ALL_EMPTY),
    ]
    if heat_map.palest_value:
        scale = [_colour(k / 199) for k in range(200)]
        elements += svg.image(scale_left, 2 * svg.LINE, 200, 16, [scale])
        elements.append(svg.text(scale_left + 208, 2.7 * svg.LINE, heat_map.darkest_value))
    colours = [_colour(k / 255) for k in range(256)]

    def cell_colour(intensity: float | None) -> bytes:
        return _EMPTY_CELL_COLOUR if intensity is None else colours[round(255 * intensity)]

    if grid_width and grid_height and not shows_names:
        # Use a bitmap, because a rectangle for each cell would take tens of megabytes.
        pixels = [list(map(cell_colour, row)) for row in heat_map.intensities]
        elements += svg.image(left, top, grid_width, grid_height, pixels)
    for i, name in enumerate(heat_map.queries if shows_names else []):
        y = top + (i + 0.5) * height + 5
        elements.append(svg.text(left - 8, y, name, 'text-anchor="end"'))
        for j, (text, intensity) in enumerate(
            zip(heat_map.texts[i], heat_map.intensities[i], strict=True)
        ):
            attributes = f'fill="#{cell_colour(intensity).hex()}" stroke="#ddd" stroke-width="0.5"'
            elements.append(
                svg.rectangle(left + j * width, top + i * height, width, height, attributes)
            )
            if shows_values and intensity is not None:
                text_colour = "white" if intensity > _WHITE_TEXT_ABOVE else "black"
                text_attributes = f'text-anchor="middle" fill="{text_colour}"'
                elements.append(svg.text(left + (j + 0.5) * width, y, text, text_attributes))
    for j, name in enumerate(heat_map.targets if shows_names else []):
        rotation = (
            f'transform="translate({left + (j + 0.5) * width + 5:g} {top - 8:g}) rotate(-90)"'
        )
        elements.append(svg.text(0, 0, name, rotation))
    right = max(left + grid_width, _MARGIN + len(title) * svg.CHARACTER, scale_left + 300)
    return svg.document(right + _MARGIN, top + grid_height + _MARGIN, elements)
