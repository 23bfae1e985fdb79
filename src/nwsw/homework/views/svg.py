"""A DP table as a picture, with its arrows drawn across the cell borders."""

from collections.abc import Iterable, Iterator
from itertools import chain

from nwsw.dp.table import Move, Node
from nwsw.homework.views.handout import Handout
from nwsw.homework.worksheet import Cell
from nwsw.render import svg
from nwsw.render.terminal import Terminal, display_width

_MARGIN, _LABELS, _HEIGHT = 20, 50, 44
_BOLD, _CENTRED = 'font-weight="bold"', 'text-anchor="middle"'
_STEPS = {Move.DIAGONAL: (-1, -1), Move.UP: (0, -1), Move.LEFT: (-1, 0)}
_INKS = {"arrow": "#777", "taken": "#c43c00"}
_MARKERS = "".join(
    f'<marker id="{name}" viewBox="0 0 6 6" refX="4" refY="3" markerWidth="7" markerHeight="7" '
    f'markerUnits="userSpaceOnUse" orient="auto"><path d="M0 0L6 3L0 6z" fill="{ink}"/></marker>'
    for name, ink in _INKS.items()
)


def table_svg(handout: Handout) -> Iterator[str]:
    return _Picture(handout).draw()


class _Picture:
    def __init__(self, handout: Handout) -> None:
        self.handout, self.sheet, self.notation = handout, handout.sheet, handout.notation
        # A worksheet's cells must not give away how long the numbers are.
        digits = handout.longest_number() or 4
        self.cell_width = max(_HEIGHT, digits * svg.CHARACTER + 24)
        # The size must be known first, so the tables wait here to be drawn.
        self.parts: list[Iterable[str]] = [[f"<defs>{_MARKERS}</defs>"]]
        self.width = _LABELS + self.cell_width * len(self.sheet.column_letters)
        self.y: float = _MARGIN

    def draw(self) -> Iterator[str]:
        self._lines([self.handout.title()], _BOLD)
        self._lines([*self.handout.facts(), "", *self.handout.recurrence(), ""])
        for layer in self.sheet.layers:
            self._lines([self.notation.heading(layer)], _BOLD)
            top = self.y + 2.5 * svg.LINE
            self.parts.append(self._table(layer, top))
            self.y = top + len(self.sheet.row_letters) * _HEIGHT + svg.LINE / 2
        legend = [
            line
            for text in self.handout.legend("shaded", "framed")
            for line in Terminal().wrap(text)
        ]
        self._lines([*legend, "", *self.handout.answer()] if legend else [])
        return svg.streamed(self.width + 2 * _MARGIN, self.y + _MARGIN, chain(*self.parts))

    def _lines(self, lines: list[str], extra: str = "") -> None:
        for line in lines:
            self.y += svg.LINE
            self.parts.append([svg.text(_MARGIN, self.y, line, extra)])
            self.width = max(self.width, display_width(line) * svg.CHARACTER)

    def _table(self, layer: int, top: float) -> Iterator[str]:
        sheet, blank = self.sheet, self.handout.blank
        xs = [
            _MARGIN + _LABELS + (j + 0.5) * self.cell_width
            for j in range(len(sheet.column_letters))
        ]
        ys = [top + (i + 0.5) * _HEIGHT for i in range(len(sheet.row_letters))]
        grey = 'fill="#777" font-size="11"'
        for j, letter in enumerate(sheet.column_letters):
            yield svg.text(xs[j], top - 24, str(j), f"{_CENTRED} {grey}")
            yield svg.text(xs[j], top - 7, letter, f"{_CENTRED} {_BOLD}")
        for i, letter in enumerate(sheet.row_letters):
            yield svg.text(_MARGIN + 24, ys[i] + 5, str(i), f'text-anchor="end" {grey}')
            yield svg.text(_MARGIN + 32, ys[i] + 5, letter, _BOLD)

        def places() -> Iterator[Node]:
            return (Node(i, j, layer) for i in range(len(ys)) for j in range(len(xs)))

        framed = []
        for place in places():
            x, y = xs[place.j], ys[place.i]
            if blank or not sheet.is_on_path(place):
                yield self._box(x, y, 'fill="white" stroke="#ccc"')
            elif sheet.is_end(place):
                framed.append(self._box(x, y, 'fill="#a5dfa5" stroke="black" stroke-width="2"'))
            else:
                yield self._box(x, y, 'fill="#ffe08a" stroke="#ccc"')
        yield from framed  # last, so that no neighbour paints over its frame
        for place in () if blank else places():
            yield "\n".join(self._contents(xs[place.j], ys[place.i], sheet.cell(place)))

    def _box(self, x: float, y: float, look: str) -> str:
        return svg.rectangle(
            x - self.cell_width / 2, y - _HEIGHT / 2, self.cell_width, _HEIGHT, look
        )

    def _contents(self, x: float, y: float, cell: Cell) -> list[str]:
        sign = -1 if self.sheet.backward else 1
        drawn = [
            svg.text(
                x,
                y + 5,
                self.notation.number(cell.value),
                f"{_CENTRED} {_BOLD}" if cell.on_path else _CENTRED,
            )
        ]
        if jumps := self.notation.jumps(cell):
            ink = _INKS["taken" if cell.on_path and not cell.taken else "arrow"]
            drawn.append(
                svg.text(
                    x + 11,
                    y - 10 if sign > 0 else y + 18,
                    jumps,
                    f'{_CENTRED} font-size="10" fill="{ink}"',
                )
            )
        for move in cell.arrows:
            dx, dy = (sign * step for step in _STEPS[move])
            edge_x, edge_y = x + dx * self.cell_width / 2, y + dy * _HEIGHT / 2
            name, thickness = ("taken", 2.5) if move is cell.taken else ("arrow", 1)
            drawn.append(
                f'<path d="M{edge_x - 7 * dx:g} {edge_y - 7 * dy:g}l{14 * dx} {14 * dy}" '
                f'stroke="{_INKS[name]}" stroke-width="{thickness}" marker-end="url(#{name})"/>'
            )
        return drawn
