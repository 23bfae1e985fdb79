"""What a table's page says, in whichever format it is written."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from nwsw.dp.table import Node
from nwsw.homework.notation import Notation
from nwsw.homework.worksheet import Worksheet
from nwsw.render.pretty import blocks
from nwsw.render.terminal import Terminal, escape_controls


class CellText(NamedTuple):
    """A cell as text. On a worksheet, all of it is empty."""

    number: str = ""
    diagonal: str = ""
    vertical: str = ""
    horizontal: str = ""
    jumps: str = ""
    on_path: bool = False
    is_end: bool = False


@dataclass(frozen=True)
class Handout:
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
        every = range(len(self.sheet.column_letters))
        return [self.entry(Node(i, j, layer)) for j in columns or every]

    def longest_number(self) -> int:
        if self.blank:
            return 0
        rows = (row for layer in self.sheet.layers for row in self.sheet.values(layer))
        longest = max(len(self.notation.number(value)) for row in rows for value in set(row))
        return max(longest, *self.notation.room_for_long_gaps())

    def entry(self, place: Node) -> CellText:
        if self.blank:
            return CellText()
        cell = self.sheet.cell(place)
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
        """`path` and `end` say how this format shows such cells."""
        if self.blank:
            return []
        best_cell = f"  {end}: best cell" if self.sheet.marks_end else ""
        return self.notation.legend(f"{path}: path{best_cell}")

    def answer(self) -> list[str]:
        """Lines for a fixed-width font."""
        if self.blank:
            return []
        alignment, scoring = self.sheet.alignment, self.sheet.alignment.scoring
        # The names stand above; here they could only upset the columns.
        rows = "".join(blocks(alignment, Terminal(), names=("query", "target"))).splitlines()
        lines = [
            f"{scoring.measure.title()}: {alignment.format_score()}",
            "",
            *rows,
            *self.notation.jumps_of_path(),
        ]
        return lines if lines[-1] else lines[:-1]
