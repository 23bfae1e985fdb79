"""The text of a --table-out document, shared by all of its file formats.

A layer is one matrix of the recurrence, such as Gotoh's H, E or F. A jump is a traceback pointer
into another layer.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from nwsw.dp.table import Node
from nwsw.homework.notation import Notation
from nwsw.homework.worksheet import Worksheet
from nwsw.render.pretty import blocks
from nwsw.render.terminal import Terminal, escape_controls


class CellText(NamedTuple):
    """The text of one cell. With --blank, every field is empty."""

    number: str = ""
    diagonal: str = ""
    vertical: str = ""
    horizontal: str = ""
    jumps: str = ""
    on_path: bool = False
    is_end: bool = False


@dataclass(frozen=True)
class Handout:
    """A DP table with its title, recurrence, legend and solution; if `blank`, one to fill in."""

    sheet: Worksheet
    blank: bool

    @property
    def notation(self) -> Notation:
        return Notation(self.sheet)

    def title(self) -> str:
        scoring = self.sheet.alignment.scoring
        return f"{scoring.mode.capitalize()} alignment ({scoring.algorithm})"

    def facts(self) -> list[str]:
        alignment = self.sheet.alignment
        facts = [
            f"Query (down): {alignment.query.name}{alignment.query.strand_label}",
            f"Target (across): {alignment.target.name}{alignment.target.strand_label}",
            f"Scoring: {alignment.scoring}",
        ]
        return list(map(escape_controls, facts))

    def recurrence(self) -> list[str]:
        return list(map(escape_controls, self.notation.recurrence()))

    def entries(self, layer: int, i: int, columns: Iterable[int] | None = None) -> list[CellText]:
        all_columns = range(len(self.sheet.column_letters))
        return [self.entry(Node(i, j, layer)) for j in columns or all_columns]

    def longest_number(self) -> int:
        """Return the width in characters of the widest number or label in any cell."""
        if self.blank:
            return 0
        rows = (row for layer in self.sheet.layers for row in self.sheet.values(layer))
        longest = max(len(self.notation.number(value)) for row in rows for value in set(row))
        return max(longest, *self.notation.gap_label_widths())

    def entry(self, position: Node) -> CellText:
        if self.blank:
            return CellText()
        cell = self.sheet.cell(position)
        notation = self.notation
        diagonal, vertical, horizontal = notation.arrows(cell)
        return CellText(
            notation.number(cell.value),
            diagonal,
            vertical,
            horizontal,
            notation.jumps(cell),
            cell.on_path,
            cell.is_end,
        )

    def legend(self, path: str, end: str) -> list[str]:
        """Return the legend. `path` and `end` say how the format shows path cells and the best
        cell.
        """
        if self.blank:
            return []
        best_cell = f"  {end}: best cell" if self.sheet.marks_end else ""
        return self.notation.legend(f"{path}: path{best_cell}")

    def answer(self) -> list[str]:
        """Return the score and the alignment, as lines for a monospace font."""
        if self.blank:
            return []
        alignment, scoring = self.sheet.alignment, self.sheet.alignment.scoring
        # The real names are in the heading; here they could misalign the rows.
        rows = "".join(blocks(alignment, Terminal(), names=("query", "target"))).splitlines()
        lines = [
            f"{scoring.measure.title()}: {alignment.format_score()}",
            "",
            *rows,
            *self.notation.describe_traceback(),
        ]
        return lines if lines[-1] else lines[:-1]
