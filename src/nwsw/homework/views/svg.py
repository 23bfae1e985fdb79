"""A DP table as a picture, with its arrows drawn across the cell borders."""

from nwsw.dp.table import Move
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


def table_svg(handout: Handout) -> str:
    return _Picture(handout).draw()


class _Picture:
    def __init__(self, handout: Handout) -> None:
        self.handout, self.sheet, self.notation = handout, handout.sheet, handout.notation
        values = (
            value
            for layer in self.sheet.layers
            for row in self.sheet.values(layer)
            for value in row
        )
        # A worksheet's cells must not give away how long the numbers are.
        digits = 4 if handout.blank else max(len(self.notation.number(value)) for value in values)
        self.cell_width = max(_HEIGHT, digits * svg.CHARACTER + 24)
        self.elements = [f"<defs>{_MARKERS}</defs>"]
        self.width = _LABELS + self.cell_width * len(self.sheet.column_letters)
        self.y: float = _MARGIN

    def draw(self) -> str:
        self._lines([self.handout.title()], _BOLD)
        self._lines([*self.handout.facts(), "", *self.handout.recurrence(), ""])
        for layer in self.sheet.layers:
            self._lines([self.notation.heading(layer)], _BOLD)
            self._table(self.sheet.cells(layer))
        legend = [
            line
            for text in self.handout.legend("shaded", "framed")
            for line in Terminal().wrap(text)
        ]
        self._lines([*legend, "", *self.handout.answer()] if legend else [])
        return svg.document(self.width + 2 * _MARGIN, self.y + _MARGIN, self.elements)

    def _lines(self, lines: list[str], extra: str = "") -> None:
        for line in lines:
            self.y += svg.LINE
            self.elements.append(svg.text(_MARGIN, self.y, line, extra))
            self.width = max(self.width, display_width(line) * svg.CHARACTER)

    def _table(self, rows: list[list[Cell]]) -> None:
        top = self.y + 2.5 * svg.LINE
        xs = [_MARGIN + _LABELS + (j + 0.5) * self.cell_width for j in range(len(rows[0]))]
        ys = [top + (i + 0.5) * _HEIGHT for i in range(len(rows))]
        grey = 'fill="#777" font-size="11"'
        for j, letter in enumerate(self.sheet.column_letters):
            self.elements += [
                svg.text(xs[j], top - 24, str(j), f"{_CENTRED} {grey}"),
                svg.text(xs[j], top - 7, letter, f"{_CENTRED} {_BOLD}"),
            ]
        for i, letter in enumerate(self.sheet.row_letters):
            self.elements += [
                svg.text(_MARGIN + 24, ys[i] + 5, str(i), f'text-anchor="end" {grey}'),
                svg.text(_MARGIN + 32, ys[i] + 5, letter, _BOLD),
            ]
        placed = [
            (x, y, cell)
            for y, row in zip(ys, rows, strict=True)
            for x, cell in zip(xs, row, strict=True)
        ]
        # The framed cell goes last, so that no neighbour paints over its frame.
        self.elements += [
            self._box(*place)
            for place in sorted(
                placed, key=lambda place: place[2].is_end and not self.handout.blank
            )
        ]
        if not self.handout.blank:
            self.elements += [element for place in placed for element in self._contents(*place)]
        self.y = top + len(rows) * _HEIGHT + svg.LINE / 2

    def _box(self, x: float, y: float, cell: Cell) -> str:
        look = 'fill="white" stroke="#ccc"'
        if cell.on_path and not self.handout.blank:
            look = (
                'fill="#a5dfa5" stroke="black" stroke-width="2"'
                if cell.is_end
                else 'fill="#ffe08a" stroke="#ccc"'
            )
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
