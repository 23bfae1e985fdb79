"""Print a DP table on the terminal (--table, --trace), with traceback arrows between the cells.

A layer is one matrix of the recurrence. A table too wide for the terminal is split into panels.

A jump is a traceback pointer into another layer, shown as a small letter above the number.
"""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from nwsw.dp.table import Move, Node
from nwsw.homework.notation import DIRECTIONS, Notation
from nwsw.homework.worksheet import Cell, Worksheet
from nwsw.render.terminal import Terminal, display_width, paragraph


class Spacing(NamedTuple):
    """The marks and padding around the numbers of a table."""

    path: tuple[str, str]  # around a number on the path
    end: tuple[str, str]  # around the best cell, where the traceback starts
    padding: int
    label_gap: str  # between the number and the residue of a row label


# From widest to narrowest. The first that fits the terminal is used. If none does, the table is
# split into panels of columns with the widest spacing.
_SPACINGS = (
    Spacing(("[", "]"), ("{", "}"), 1, " "),
    Spacing(("[", "]"), ("{", "}"), 0, " "),
    Spacing(("", "*"), ("", "#"), 0, " "),
    Spacing(("", "*"), ("", "#"), 0, ""),
)


_CellLookup = Callable[[int, int], tuple[str, Cell]]
"""A cell's text and marks, by its row and column."""


def dp_table(sheet: Worksheet, terminal: Terminal) -> Iterator[str]:
    notation = Notation(sheet, terminal.unicode)
    # Leave room for the layer names above each number.
    label_width = len(sheet.layers) if sheet.is_three_state else len(sheet.layers) - 1
    widths = [max(label_width, width) for width in notation.gap_label_widths()]
    for row in (row for layer in sheet.layers for row in sheet.values(layer)):
        widths = list(map(max, widths, map(len, map(notation.number, row))))
    layout = _TableLayout.fitting(notation, terminal, widths)

    def contents(layer: int, i: int, j: int) -> tuple[str, Cell]:
        cell = sheet.cell(Node(i, j, layer))
        return notation.number(cell.value), cell

    yield terminal.prose(notation.recurrence())
    for layer in sheet.layers:
        yield from layout.panels(notation.heading(layer), partial(contents, layer))
    yield terminal.prose(notation.legend(layout.marks()))
    if traceback_lines := notation.describe_traceback():
        yield terminal.prose(traceback_lines)


def trace_table(sheet: Worksheet, terminal: Terminal) -> Iterator[str]:
    visited = {(position.i, position.j) for position in map(sheet.flip_if_backward, sheet.route)}

    def contents(i: int, j: int) -> tuple[str, Cell]:
        on_path = (i, j) in visited
        cell = Cell(value=0, arrows=(), jumps=(), on_path=on_path, taken=None, is_end=False)
        return sheet.move_at(Node(i, j)) or ".", cell

    layout = _TableLayout.fitting(
        Notation(sheet, terminal.unicode), terminal, [1] * len(sheet.column_letters)
    )
    yield from layout.panels("Trace: each cell's move, by the tie rule", contents, arrows=False)
    marks = " ".join(layout.spacing.path).strip()
    missing = "  M missing" if sheet.alignment.scoring.missing else ""
    legend = f"= match  X mismatch{missing}  I gap in target  D gap in query  . start  {marks} path"
    notes = []
    if sheet.backward:
        notes.append("On the path, a tie goes to the move of the printed alignment.")
    if len(sheet.layers) > 1:
        notes.append("Inside a gap the path follows the gap's own table; --table shows it.")
    yield terminal.prose([legend, *notes])


class _TableLayout:
    def __init__(
        self, notation: Notation, terminal: Terminal, widths: list[int], spacing: Spacing
    ) -> None:
        self.notation, self.sheet, self.terminal = notation, notation.sheet, terminal
        self.widths, self.spacing = widths, spacing
        digits = len(str(len(self.sheet.row_letters) - 1))
        letter_width = max(1, *map(display_width, self.sheet.row_letters))
        self.labels = [
            f"{i:>{digits}}{spacing.label_gap}{_align_right(notation.letter(letter), letter_width)}"
            for i, letter in enumerate(self.sheet.row_letters)
        ]
        self.margin = display_width(self.labels[0])

    @classmethod
    def fitting(
        cls, notation: Notation, terminal: Terminal, min_widths: list[int]
    ) -> "_TableLayout":
        """Return the widest layout that fits the terminal, or a layout in panels if none does."""
        letters = notation.sheet.column_letters
        widths = [
            max(min_widths[j], len(str(j)), display_width(letter))
            for j, letter in enumerate(letters)
        ]
        equal_widths = [max(widths)] * len(widths)
        layouts = [
            cls(notation, terminal, sizes, spacing)
            for spacing in _SPACINGS
            for sizes in (equal_widths, widths)
        ]
        in_panels = layouts[1]  # the widest spacing, with each column only as wide as it needs
        return next((layout for layout in layouts if len(layout.column_ranges()) == 1), in_panels)

    def column_ranges(self) -> list[range]:
        """Return the columns of each panel."""
        cell_overhead = 1 + self.spacing.padding + len("".join(self.spacing.path))
        starts, used = [0], self.margin
        for j, width in enumerate(self.widths):
            used += width + cell_overhead
            if used > self.terminal.width and j > starts[-1]:
                starts.append(j)
                used = self.margin + width + cell_overhead
        return [range(start, stop) for start, stop in pairwise([*starts, len(self.widths)])]

    def marks(self) -> str:
        path, end = (" ".join(pair).strip() for pair in (self.spacing.path, self.spacing.end))
        if self.notation.unicode:
            path += " " + "".join(self.notation.arrow(move, taken=True) for move in DIRECTIONS)
        return f"{path} path  {end} best cell" if self.sheet.marks_end else f"{path} path"

    def panels(self, heading: str, contents: _CellLookup, arrows: bool = True) -> Iterator[str]:
        paint, ranges = self.terminal.paint, self.column_ranges()
        for columns in ranges:
            part = f", columns {columns[0]} to {columns[-1]}" if len(ranges) > 1 else ""
            lines = [paint(line, "strong") for line in self.terminal.wrap(heading + part)]
            lines.append(self._header_line([str(j) for j in columns], columns, "quiet"))
            lines.append(
                self._header_line(
                    [self.notation.letter(self.sheet.column_letters[j]) for j in columns],
                    columns,
                    "strong",
                )
            )
            yield _join_lines(lines)
            for i in range(len(self.labels)):
                cells = [self._cell(*contents(i, j), self.widths[j]) for j in columns]
                yield _join_lines(self._row(i, cells, arrows))
            yield "\n"

    def _row(self, i: int, cells: list[tuple[str, str]], arrows: bool) -> list[str]:
        paint, letter = self.terminal.paint, self.notation.letter(self.sheet.row_letters[i])
        label = paint(self.labels[i].removesuffix(letter), "quiet") + paint(letter, "strong")
        # A backward cell has its arrows after it, so the first needs a space after the label.
        gap = " " if self.sheet.backward else ""
        arrow_line = " " * self.margin + gap + "".join(upper for upper, _ in cells)
        numbers = label + gap + "".join(lower for _, lower in cells)
        if not arrows or not (letter or arrow_line.strip()):
            return [numbers]
        return [numbers, arrow_line] if self.sheet.backward else [arrow_line, numbers]

    def _header_line(self, headers: list[str], columns: range, role: str) -> str:
        before, after = (" " * len(mark) for mark in self.spacing.path)
        gap = " " * (1 + self.spacing.padding)
        cells = (
            before + self.terminal.paint(_align_right(header, self.widths[j]), role) + after
            for header, j in zip(headers, columns, strict=True)
        )
        return " " * self.margin + (" " if self.sheet.backward else gap) + gap.join(cells).rstrip()

    def _cell(self, text: str, cell: Cell, width: int) -> tuple[str, str]:
        """Return a cell's two lines: the one with arrows, and the one with the number."""
        paint = self.terminal.paint
        diagonal, vertical, horizontal = (
            paint(glyph, "path arrow" if move is cell.taken else "quiet") or " "
            for move, glyph in zip(DIRECTIONS, self.notation.arrows(cell), strict=True)
        )
        marks = self.spacing.end if cell.is_end else self.spacing.path
        before, after = marks if cell.on_path else (" " * len(mark) for mark in marks)
        number = before + text + after
        if cell.on_path:
            number = paint(number, "end" if cell.is_end else "path")
        number = " " * (width - len(text)) + number

        jumps = self.notation.jumps(cell)
        above_number = paint(jumps, "path arrow" if cell.on_path and not cell.taken else "quiet")
        if Move.UP in cell.arrows:
            above_number += vertical
        indent = len(before) + width - len(jumps) - (Move.UP in cell.arrows)
        above_number = " " * indent + above_number + " " * len(after)
        padding = " " * self.spacing.padding
        if self.sheet.backward:
            return above_number + diagonal + padding, number + horizontal + padding
        return padding + diagonal + above_number, padding + horizontal + number


def _join_lines(lines: list[str]) -> str:
    return paragraph(lines).removesuffix("\n")


def _align_right(text: str, width: int) -> str:
    return " " * (width - display_width(text)) + text
