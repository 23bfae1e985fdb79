"""The text of a --table-out document, shared by all of its file formats.

A layer is one matrix of the recurrence, such as Gotoh's H, E or F. A jump is a traceback pointer
into another layer.
"""

from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from nwsw.dp.table import Node
from nwsw.homework.notation import Notation
from nwsw.homework.worksheet import Worksheet
from nwsw.render.blocks import BlockView
from nwsw.render.terminal import Terminal, display_width, escape_controls
from nwsw.scoring.matrix import SPACE, MatchMismatch
from nwsw.scoring.numbers import format_score

NARROW_WIDTH = 52
"""The characters in a line that fits even a column of a two-column report."""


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
        """Return the recurrence; on a worksheet, with all else that a student needs to fill it."""
        lines = self.notation.recurrence()
        if self.blank and len(self.sheet.layers) > 1:
            lines.append(f"Write {self.notation.infinity} in a cell that no alignment reaches.")
        return list(map(escape_controls, [*lines, *self._substitution_lines()]))

    def substitution_matrix(self) -> list[list[str]]:
        """Return a worksheet's part of the substitution matrix, with its row and column headers.

        The rows are the query's letters, and the columns the target's. The list is empty for a
        filled table, and where a match score and a mismatch score say everything.
        """
        query, target, scoring, _ = self.sheet.table.problem
        rows, columns = sorted(set(query)), sorted(set(target))
        if not (self.blank and rows and columns):
            return []
        scores = {
            (a, b): scoring.sign * scoring.pair_score(a, b) for a, b in product(rows, columns)
        }
        stated = self.sheet.alignment.scoring.substitution
        # Ambiguity codes can score otherwise than the stated match and mismatch.
        if isinstance(stated, MatchMismatch) and all(
            score == (stated.match if a == b else stated.mismatch)
            for (a, b), score in scores.items()
        ):
            return []
        return [
            ["s", *(b.replace(" ", SPACE) for b in columns)],
            *(
                [a.replace(" ", SPACE), *(format_score(scores[a, b]) for b in columns)]
                for a in rows
            ),
        ]

    def _substitution_lines(self) -> list[str]:
        """Return the substitution matrix for a monospace font, in panels that fit a narrow page."""
        matrix = self.substitution_matrix()
        if not matrix:
            return []
        width = 1 + max(display_width(cell) for row in matrix for cell in row)
        columns_per_panel = NARROW_WIDTH // width - 1
        lines = []
        for left in range(1, len(matrix[0]), columns_per_panel):
            lines.append("")
            for row in matrix:
                cells = [row[0], *row[left : left + columns_per_panel]]
                lines.append("".join(" " * (width - display_width(cell)) + cell for cell in cells))
        return lines

    def entries(self, layer: int, i: int) -> list[CellText]:
        return [self.entry(Node(i, j, layer)) for j in range(len(self.sheet.column_letters))]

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

    def answer(self, width: int = 80) -> list[str]:
        """Return the score and the alignment, as lines for a monospace font."""
        if self.blank:
            return []
        alignment, scoring = self.sheet.alignment, self.sheet.alignment.scoring
        # The real names are in the heading; here they could misalign the rows.
        blocks = BlockView(scoring, Terminal(width=width))
        rows = "".join(blocks.texts(alignment, names=("query", "target"))).splitlines()
        lines = [
            f"{scoring.measure.title()}: {alignment.format_score()}",
            "",
            *rows,
            *self.notation.describe_traceback(),
        ]
        return lines if lines[-1] else lines[:-1]
