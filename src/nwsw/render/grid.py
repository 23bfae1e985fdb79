"""Labelled rows of cells, in panels where the terminal is too narrow."""

from collections.abc import Container, Iterator, Sequence
from typing import NamedTuple

from nwsw.render.terminal import Terminal, display_width, paragraph


class GridRow(NamedTuple):
    label: str
    cells: Sequence[str]
    marked: Container[int] = ()  # these cells are put in brackets
    role: str = "different"


def grid(heading: str, rows: list[GridRow], terminal: Terminal) -> Iterator[str]:
    margin = max(display_width(row.label) for row in rows)
    width = max(display_width(cell) for row in rows for cell in row.cells)
    fitting = max((terminal.width - margin - 1) // (width + 2), 1)

    def cell(row: GridRow, j: int) -> str:
        text = row.cells[j]
        shown = terminal.paint(f"[{text}]", "path") if j in row.marked else None
        return " " * (width - display_width(text)) + (
            shown or f" {terminal.paint(text, row.role)} "
        )

    lines = [terminal.paint(line, "strong") for line in terminal.wrap(heading, indent=2)]
    columns = range(len(rows[0].cells))
    for start in columns[::fitting]:
        for row in rows:
            label = row.label + " " * (margin + 1 - display_width(row.label))
            lines.append(label + "".join(cell(row, j) for j in columns[start : start + fitting]))
        yield paragraph(lines)
        lines = []


def column_heads(letters: str, first: int = 0) -> list[GridRow]:
    """The numbers of a table's columns, and the letters of all but the border."""
    numbers = [str(first + j) for j in range(len(letters) + 1)]
    return [GridRow("", numbers, role="quiet"), GridRow("", ["", *letters], role="strong")]
