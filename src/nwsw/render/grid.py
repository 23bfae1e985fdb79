"""A table of labelled rows, split into panels if it is wider than the terminal."""

from collections.abc import Container, Iterator, Sequence
from typing import NamedTuple

from nwsw.render.terminal import Terminal, display_width, paragraph


class GridRow(NamedTuple):
    label: str
    cells: Sequence[str]
    marked: Container[int] = ()  # these cells are put in brackets
    role: str = "different"  # the key in `terminal.STYLES` for the unmarked cells


def grid(heading: str, rows: list[GridRow], terminal: Terminal) -> Iterator[str]:
    """Yield the table as one paragraph for each panel, with the heading above the first."""
    margin = max(display_width(row.label) for row in rows)
    width = max(display_width(cell) for row in rows for cell in row.cells)
    columns_per_panel = max((terminal.width - margin - 1) // (width + 2), 1)

    def cell(row: GridRow, j: int) -> str:
        text = row.cells[j]
        padding = " " * (width - display_width(text))
        if j in row.marked:
            return padding + terminal.paint(f"[{text}]", "path")
        return f"{padding} {terminal.paint(text, row.role)} "

    lines = [terminal.paint(line, "strong") for line in terminal.wrap(heading, indent=2)]
    columns = range(len(rows[0].cells))
    for start in columns[::columns_per_panel]:
        for row in rows:
            label = row.label + " " * (margin + 1 - display_width(row.label))
            lines.append(
                label + "".join(cell(row, j) for j in columns[start : start + columns_per_panel])
            )
        yield paragraph(lines)
        lines = []


def column_headers(sequence: str, first: int = 0) -> list[GridRow]:
    """Return a dynamic programming matrix's two header rows: column numbers and residues."""
    numbers = [str(first + j) for j in range(len(sequence) + 1)]
    return [GridRow("", numbers, role="quiet"), GridRow("", ["", *sequence], role="strong")]
