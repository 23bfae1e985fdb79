"""A matrix of numbers, shaded: on a terminal, or as a picture."""

from collections.abc import Iterator
from itertools import pairwise
from math import log10
from typing import NamedTuple

from nwsw.render import svg
from nwsw.render.terminal import Terminal, display_width, escape_controls, paragraph

# From pale to deep blue, as terminal colours and as those colours' red, green and blue.
_SHADES = {
    231: (255, 255, 255), 195: (215, 255, 255), 153: (175, 215, 255), 117: (135, 215, 255),
    75: (95, 175, 255), 33: (0, 135, 255), 26: (0, 95, 215), 19: (0, 0, 175), 17: (0, 0, 95),
}  # fmt: skip
_DARK_FROM = 0.68  # of the scale; there the numbers are white
_NUMBERED_UP_TO, _NAMED_UP_TO = 30, 100
_MARGIN = 20


class HeatMap(NamedTuple):
    column: str
    queries: list[str]
    targets: list[str]
    texts: list[list[str]]
    depths: list[list[float]]  # from 0 to 1
    palest: str
    deepest: str

    @classmethod
    def of(cls, column: str, tsv: str) -> "HeatMap":
        (_, *targets), *rows = (line.split("\t") for line in tsv.split("\n")[:-1])
        texts = [row[1:] for row in rows]
        # E-values span hundreds of powers of ten, and the least is the best.
        values = {
            text: -log10(float(text) or 1e-300) if column == "evalue" else float(text)
            for text in {text for row in texts for text in row} or {"0"}
        }
        palest, deepest = (pick(values, key=values.__getitem__) for pick in (min, max))
        span = values[deepest] - values[palest] or 1
        depths = [[(values[text] - values[palest]) / span for text in row] for row in texts]
        return cls(column, [row[0] for row in rows], targets, texts, depths, palest, deepest)

    @property
    def digits(self) -> int:
        return max((len(text) for row in self.texts for text in row), default=1)


def _shaded(text: str, depth: float, terminal: Terminal) -> str:
    paper = list(_SHADES)[round(depth * (len(_SHADES) - 1))]
    return terminal.style(text, f"color({231 if depth > _DARK_FROM else 16}) on color({paper})")


def on_terminal(heat: HeatMap, terminal: Terminal) -> Iterator[str]:
    queries, targets = (list(map(escape_controls, names)) for names in (heat.queries, heat.targets))
    # Long names would spread the columns, so these are numbered instead.
    is_numbered = max(map(display_width, targets), default=0) > max(heat.digits, 6)
    heads = [str(k) for k in range(1, len(targets) + 1)] if is_numbered else targets
    if is_numbered and queries == targets:
        queries = [
            f"{head:>{len(heads[-1])}} {name}" for head, name in zip(heads, queries, strict=True)
        ]
    margin = max(map(display_width, queries), default=0) + 1
    width = max([heat.digits, *map(display_width, heads)])
    fitting = max((terminal.width - margin) // (width + 2), 1)

    def padded(text: str) -> str:
        return " " * (width + 1 - display_width(text)) + text + " "

    for start, stop in pairwise([*range(0, len(heads), fitting), len(heads)]):
        lines = [
            " " * margin
            + terminal.paint("".join(map(padded, heads[start:stop])).rstrip(), "strong")
        ]
        for name, texts, depths in zip(queries, heat.texts, heat.depths, strict=True):
            cells = (_shaded(padded(texts[k]), depths[k], terminal) for k in range(start, stop))
            lines.append(name + " " * (margin - display_width(name)) + "".join(cells))
        yield paragraph(lines)
    if is_numbered and heat.queries != heat.targets:
        yield paragraph(
            [f"{head:>{len(heads[-1])}} {name}" for head, name in zip(heads, targets, strict=True)]
        )
    scale = "".join(_shaded("  ", k / (len(_SHADES) - 1), terminal) for k in range(len(_SHADES)))
    yield f"{heat.column}: {heat.palest} {scale if terminal.color else 'to'} {heat.deepest}\n"


def _colour(depth: float) -> bytes:
    stops = list(_SHADES.values())
    step = min(int(depth * (len(stops) - 1)), len(stops) - 2)
    part = depth * (len(stops) - 1) - step
    return bytes(
        round(a + (b - a) * part) for a, b in zip(stops[step], stops[step + 1], strict=True)
    )


def as_svg(heat: HeatMap) -> str:
    most = max(len(heat.queries), len(heat.targets), 1)
    is_numbered, is_named = most <= _NUMBERED_UP_TO, most <= _NAMED_UP_TO
    height = 30 if is_numbered else 16 if is_named else max(900 // most, 1)
    width = max(heat.digits * svg.CHARACTER + 12, height) if is_numbered else height
    names_left, names_top = (
        max(map(display_width, names), default=0) * svg.CHARACTER if is_named else 0
        for names in (heat.queries, heat.targets)
    )
    left, top = _MARGIN + names_left + 8, 4 * svg.LINE + names_top + 8
    across, down = width * len(heat.targets), height * len(heat.queries)

    title = (
        f"{heat.column}: {len(heat.queries):,} queries down, {len(heat.targets):,} targets across"
    )
    scale_left = _MARGIN + (len(heat.palest) + 1) * svg.CHARACTER
    elements = [
        svg.text(_MARGIN, 1.3 * svg.LINE, title, 'font-weight="bold"'),
        svg.text(_MARGIN, 2.7 * svg.LINE, heat.palest),
        *svg.image(scale_left, 2 * svg.LINE, 200, 16, [[_colour(k / 199) for k in range(200)]]),
        svg.text(scale_left + 208, 2.7 * svg.LINE, heat.deepest),
    ]
    colours = [_colour(k / 255) for k in range(256)]
    if across and down and not is_named:  # A shape for each cell would take tens of megabytes.
        pixels = [[colours[round(255 * depth)] for depth in row] for row in heat.depths]
        elements += svg.image(left, top, across, down, pixels)
    for i, name in enumerate(heat.queries if is_named else []):
        y = top + (i + 0.5) * height + 5
        elements.append(svg.text(left - 8, y, name, 'text-anchor="end"'))
        for j, (text, depth) in enumerate(zip(heat.texts[i], heat.depths[i], strict=True)):
            look = f'fill="#{colours[round(255 * depth)].hex()}" stroke="#ddd" stroke-width="0.5"'
            elements.append(svg.rectangle(left + j * width, top + i * height, width, height, look))
            if is_numbered:
                ink = f'text-anchor="middle" fill="{"white" if depth > _DARK_FROM else "black"}"'
                elements.append(svg.text(left + (j + 0.5) * width, y, text, ink))
    for j, name in enumerate(heat.targets if is_named else []):
        turned = f'transform="translate({left + (j + 0.5) * width + 5:g} {top - 8:g}) rotate(-90)"'
        elements.append(svg.text(0, 0, name, turned))
    right = max(left + across, _MARGIN + len(title) * svg.CHARACTER, scale_left + 300)
    return svg.document(right + _MARGIN, top + down + _MARGIN, elements)
