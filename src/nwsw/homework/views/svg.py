"""Draw a DP table as SVG, with its traceback arrows across the cell borders.

A layer is one matrix of the recurrence, such as Gotoh's H, E or F. A jump is a traceback pointer
into another layer. The handout supplies the text that all file formats share.
"""

from collections.abc import Iterable, Iterator
from itertools import chain

from nwsw.dp.table import Move, Node
from nwsw.homework.views.handout import Handout
from nwsw.homework.worksheet import Cell
from nwsw.render import svg
from nwsw.render.terminal import Terminal, display_width

_MARGIN, _ROW_LABEL_WIDTH, _CELL_HEIGHT = 20, 50, 44
_BOLD, _CENTRED = 'font-weight="bold"', 'text-anchor="middle"'
_ARROW_DIRECTIONS = {Move.DIAGONAL: (-1, -1), Move.UP: (0, -1), Move.LEFT: (-1, 0)}
_COLORS = {"arrow": "#777", "taken": "#c43c00"}
_MARKERS = "".join(
    f'<marker id="{name}" viewBox="0 0 6 6" refX="4" refY="3" markerWidth="7" markerHeight="7" '
    f'markerUnits="userSpaceOnUse" orient="auto"><path d="M0 0L6 3L0 6z" fill="{color}"/></marker>'
    for name, color in _COLORS.items()
)


def table_svg(handout: Handout) -> Iterator[str]:
    return _Picture(handout).draw()


class _Picture:
    def __init__(self, handout: Handout) -> None:
        self.handout, self.sheet, self.notation = handout, handout.sheet, handout.notation
        # A blank table's cells must not give away how long the numbers are.
        digits = handout.longest_number() or 4
        self.cell_width = max(_CELL_HEIGHT, digits * svg.CHARACTER + 24)
        # The SVG header needs the total size, so the tables are kept as generators until the end.
        self.parts: list[Iterable[str]] = [[f"<defs>{_MARKERS}</defs>"]]
        self.width = _ROW_LABEL_WIDTH + self.cell_width * len(self.sheet.column_letters)
        self.y: float = _MARGIN

    def draw(self) -> Iterator[str]:
        self._lines([self.handout.title()], _BOLD)
        self._lines([*self.handout.facts(), "", *self.handout.recurrence(), ""])
        for layer in self.sheet.layers:
            self._lines([self.notation.heading(layer)], _BOLD)
            top = self.y + 2.5 * svg.LINE
            self.parts.append(self._table(layer, top))
            self.y = top + len(self.sheet.row_letters) * _CELL_HEIGHT + svg.LINE / 2
        legend = [
            line
            for text in self.handout.legend("shaded", "framed")
            for line in Terminal().wrap(text)
        ]
        self._lines([*legend, "", *self.handout.answer()] if legend else [])
        return svg.streamed(self.width + 2 * _MARGIN, self.y + _MARGIN, chain(*self.parts))

    def _lines(self, lines: list[str], attributes: str = "") -> None:
        for line in lines:
            self.y += svg.LINE
            self.parts.append([svg.text(_MARGIN, self.y, line, attributes)])
            self.width = max(self.width, display_width(line) * svg.CHARACTER)

    def _table(self, layer: int, top: float) -> Iterator[str]:
        sheet, blank = self.sheet, self.handout.blank
        column_centres = [
            _MARGIN + _ROW_LABEL_WIDTH + (j + 0.5) * self.cell_width
            for j in range(len(sheet.column_letters))
        ]
        row_centres = [top + (i + 0.5) * _CELL_HEIGHT for i in range(len(sheet.row_letters))]
        grey = 'fill="#777" font-size="11"'
        for j, letter in enumerate(sheet.column_letters):
            yield svg.text(column_centres[j], top - 24, str(j), f"{_CENTRED} {grey}")
            yield svg.text(column_centres[j], top - 7, letter, f"{_CENTRED} {_BOLD}")
        for i, letter in enumerate(sheet.row_letters):
            yield svg.text(_MARGIN + 24, row_centres[i] + 5, str(i), f'text-anchor="end" {grey}')
            yield svg.text(_MARGIN + 32, row_centres[i] + 5, letter, _BOLD)

        def positions() -> Iterator[Node]:
            return (
                Node(i, j, layer)
                for i in range(len(row_centres))
                for j in range(len(column_centres))
            )

        end_cells = []
        for position in positions():
            x, y = column_centres[position.j], row_centres[position.i]
            if blank or not sheet.is_on_path(position):
                yield self._box(x, y, 'fill="white" stroke="#ccc"')
            elif sheet.is_end(position):
                end_cells.append(self._box(x, y, 'fill="#a5dfa5" stroke="black" stroke-width="2"'))
            else:
                yield self._box(x, y, 'fill="#ffe08a" stroke="#ccc"')
        yield from end_cells  # last, so that no neighbour paints over its frame
        for position in () if blank else positions():
            yield "\n".join(
                self._contents(
                    column_centres[position.j], row_centres[position.i], sheet.cell(position)
                )
            )

    def _box(self, x: float, y: float, attributes: str) -> str:
        return svg.rectangle(
            x - self.cell_width / 2, y - _CELL_HEIGHT / 2, self.cell_width, _CELL_HEIGHT, attributes
        )

    def _contents(self, x: float, y: float, cell: Cell) -> list[str]:
        sign = -1 if self.sheet.backward else 1
        elements = [
            svg.text(
                x,
                y + 5,
                self.notation.number(cell.value),
                f"{_CENTRED} {_BOLD}" if cell.on_path else _CENTRED,
            )
        ]
        if jumps := self.notation.jumps(cell):
            color = _COLORS["taken" if cell.on_path and not cell.taken else "arrow"]
            elements.append(
                svg.text(
                    x + 11,
                    y - 10 if sign > 0 else y + 18,
                    jumps,
                    f'{_CENTRED} font-size="10" fill="{color}"',
                )
            )
        for move in cell.arrows:
            dx, dy = (sign * step for step in _ARROW_DIRECTIONS[move])
            edge_x, edge_y = x + dx * self.cell_width / 2, y + dy * _CELL_HEIGHT / 2
            name, thickness = ("taken", 2.5) if move is cell.taken else ("arrow", 1)
            elements.append(
                f'<path d="M{edge_x - 7 * dx:g} {edge_y - 7 * dy:g}l{14 * dx} {14 * dy}" '
                f'stroke="{_COLORS[name]}" stroke-width="{thickness}" marker-end="url(#{name})"/>'
            )
        return elements
