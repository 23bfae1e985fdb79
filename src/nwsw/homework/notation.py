"""The symbols and sentences that all forms of a DP table share."""

from dataclasses import dataclass
from itertools import groupby

from nwsw.dp.fill import Value
from nwsw.dp.table import BEST, GAP_IN_QUERY, GAP_IN_TARGET, PAIR, Move, Node
from nwsw.homework.worksheet import Cell, Worksheet
from nwsw.scoring.matrix import MatchMismatch
from nwsw.scoring.numbers import format_score, format_value

SYMBOLS = {BEST: "H", GAP_IN_QUERY: "E", GAP_IN_TARGET: "F", PAIR: "P"}
DIRECTIONS = (Move.DIAGONAL, Move.UP, Move.LEFT)


@dataclass(frozen=True)
class Notation:
    sheet: Worksheet
    unicode: bool = True

    def arrow(self, move: Move, taken: bool = False) -> str:
        if not self.unicode:
            glyphs = "\\v>" if self.sheet.backward else "\\^<"
        elif self.sheet.backward:
            glyphs = "⇘⇓⇒" if taken else "↘↓→"
        else:
            glyphs = "⇖⇑⇐" if taken else "↖↑←"
        return glyphs[DIRECTIONS.index(move)]

    def arrows(self, cell: Cell) -> list[str]:
        """The cell's diagonal, vertical and horizontal arrow; empty where it has none."""
        return [
            self.arrow(move, move is cell.taken) if move in cell.arrows else ""
            for move in DIRECTIONS
        ]

    def jumps(self, cell: Cell) -> str:
        """In lower case, so that they are not taken for a sequence's letters."""
        return "".join(SYMBOLS[layer] for layer in sorted(cell.jumps)).lower()

    def number(self, value: Value) -> str:
        return format_value(value).replace("inf", "∞" if self.unicode else "inf")

    def name(self, node: Node) -> str:
        i, j, layer = self.sheet.turned(node)
        return f"{SYMBOLS[layer]}({i},{j})"

    def heading(self, layer: int) -> str:
        ends = "begins" if self.sheet.backward else "ends"
        side = "after" if self.sheet.backward else "up to"
        meaning = {
            BEST: f"best score of the letters {side} (i,j)",
            GAP_IN_QUERY: f"best that {ends} with a gap in the query",
            GAP_IN_TARGET: f"best that {ends} with a gap in the target",
            PAIR: f"best that {ends} with a pair",
        }
        return f"{SYMBOLS[layer]}: {meaning[layer]}"

    def recurrence(self) -> list[str]:
        """With this run's numbers in it."""
        scoring = self.sheet.alignment.scoring
        i, j = ("i+1", "j+1") if self.sheet.backward else ("i-1", "j-1")
        zero = ["0"] if scoring.local else []
        pair = f"H({i},{j}) + s"

        def equation(symbol: str, terms: list[str]) -> str:
            return f"{symbol}(i,j) = " + (
                f"max({', '.join(terms)})" if len(terms) > 1 else terms[0]
            )

        if not scoring.gaps or not scoring.opening:
            up, left = (
                [format_score(scoring.gaps.extend)] * 2
                if scoring.gaps
                else ["g(query letter)", "g(target letter)"]
            )
            lines = [equation("H", [*zero, pair, f"H({i},j) - {up}", f"H(i,{j}) - {left}"])]
        else:
            opening, extend = format_score(scoring.gaps.open), format_score(scoring.gaps.extend)
            lines = [equation("H", [*zero, pair, "F(i,j)", "E(i,j)"])]
            for gap, other, before in ("E", "F", f"(i,{j})"), ("F", "E", f"({i},j)"):
                openers = "H" if scoring.opening > 0 else f"P{other}"
                terms = [f"{symbol}{before} - {opening}" for symbol in openers]
                lines.append(equation(gap, [*terms, f"{gap}{before} - {extend}"]))
            if scoring.opening < 0:
                lines.append(equation("P", [*zero, pair]))
        return [*lines, *self._definitions()]

    def _definitions(self) -> list[str]:
        scoring, pairs = self.sheet.table.problem.scoring, self.sheet.alignment.scoring.pairs
        if isinstance(pairs, MatchMismatch):
            match, mismatch = format_score(pairs.match), format_score(pairs.mismatch)
            lines = [f"s = {match} for a match, {mismatch} for a mismatch"]
        else:
            lines = [f"s = the score of the row's and the column's letters ({pairs.name})"]
        if not scoring.gaps:
            query, target = self.sheet.table.problem[:2]
            for side, letters, cost in (
                ("query", query, scoring.query_gap),
                ("target", target, scoring.target_gap),
            ):
                costs = ", ".join(
                    f"{letter} {format_score(cost(letter))}" for letter in sorted(set(letters))
                )
                lines.append(f"g({side} letter) = {costs}")
        begin, end = ("last", "first") if self.sheet.backward else ("first", "last")
        free = scoring.free
        if borders := _borders(free.target_start, free.query_start):
            lines.append(f"Free ends: H is 0 all along the {begin} {borders}.")
        if borders := _borders(free.target_end, free.query_end):
            lines.append(f"Free ends: the answer is the best cell of the {end} {borders}.")
        return lines

    def legend(self, marks: str) -> list[str]:
        """`marks` says how this form shows the path."""
        diagonal, up, left = map(self.arrow, DIRECTIONS)
        lines = [f"{diagonal} pair  {up} gap in target  {left} gap in query  {marks}"]
        if len(self.sheet.layers) > 1:
            lines.append(
                "A small letter is a jump to that table. In H, e or f means that the value is "
                "copied from the same cell of E or F. In a gap's table, a letter means that the "
                "gap opens, from that table; an arrow means that it extends."
            )
        return lines

    def jumps_of_path(self) -> list[str]:
        """The path in stretches, one per visit to a table."""
        route = self.sheet.route
        if len(self.sheet.layers) == 1 or not route:
            return []
        stretches = [list(nodes) for _, nodes in groupby(route, lambda node: node.layer)]
        lines = ["The path, traced from the answer:"]
        for number, nodes in enumerate(stretches):
            ends = dict.fromkeys((nodes[0], nodes[-1]))
            where = ", on to ".join(
                f"{self.name(node)} = {self.number(self.sheet.table.value(node))}" for node in ends
            )
            side = {GAP_IN_QUERY: "query", GAP_IN_TARGET: "target"}.get(nodes[0].layer)
            what = f": a gap of {len(nodes)} in the {side}" if side else ""
            lines.append(f"  {'jump to' if number else 'from'} {where}{what}")
        return lines


def _borders(row: bool, column: bool) -> str:
    return " and ".join(name for name, is_free in (("row", row), ("column", column)) if is_free)
