"""The symbols and sentences that all forms of a DP table share."""

from dataclasses import dataclass
from itertools import groupby

from nwsw.dp.fill import Value
from nwsw.dp.table import BEST, GAP_IN_QUERY, GAP_IN_TARGET, PAIR, Move, Node
from nwsw.homework.worksheet import Cell, Worksheet
from nwsw.render.terminal import Terminal
from nwsw.scoring.matrix import MatchMismatch
from nwsw.scoring.numbers import format_score, format_value
from nwsw.scoring.scheme import Scoring

_GOTOH = {BEST: "H", GAP_IN_QUERY: "E", GAP_IN_TARGET: "F", PAIR: "P"}
_BY_ENDING = {PAIR: "M", GAP_IN_TARGET: "Ix", GAP_IN_QUERY: "Iy"}
DIRECTIONS = (Move.DIAGONAL, Move.UP, Move.LEFT)


@dataclass(frozen=True)
class Notation:
    sheet: Worksheet
    unicode: bool = True

    @property
    def symbols(self) -> dict[int, str]:
        return _BY_ENDING if self.sheet.by_ending else _GOTOH

    @property
    def scoring(self) -> Scoring:
        return self.sheet.alignment.scoring

    @property
    def pick(self) -> str:
        return "min" if self.scoring.minimize else "max"

    def letter(self, letter: str) -> str:
        return Terminal(unicode=self.unicode).visible(letter)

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
        letters = "".join(symbol[-1] for k, symbol in self.symbols.items() if k in cell.jumps)
        gaps = (f"{self.arrow(move, is_taken)}{k}" for move, k, is_taken in cell.long_gaps)
        return letters.lower() + "".join(gaps)

    def room_for_long_gaps(self) -> list[int]:
        """For each column, the most that stands above a number, where a gap may pass over cells."""
        sheet = self.sheet
        room = [0] * len(sheet.column_letters)
        for place in sheet.fill_order() if self.scoring.gap_function else ():
            cell = sheet.cell(place)
            room[place.j] = max(room[place.j], len(self.jumps(cell)) + (Move.UP in cell.arrows))
        return room

    def number(self, value: Value) -> str:
        return format_value(self.scoring.sign * value).replace(
            "inf", "∞" if self.unicode else "inf"
        )

    def name(self, node: Node) -> str:
        i, j, layer = self.sheet.turned(node)
        return f"{self.symbols[layer]}({i},{j})"

    def heading(self, layer: int) -> str:
        ends = "begins" if self.sheet.backward else "ends"
        side = "after" if self.sheet.backward else "up to"
        best = "least cost" if self.scoring.minimize else "best score"
        meaning = {
            BEST: f"{best} of the letters {side} (i,j)",
            GAP_IN_QUERY: f"best that {ends} with a gap in the query",
            GAP_IN_TARGET: f"best that {ends} with a gap in the target",
            PAIR: f"best that {ends} with a pair",
        }
        return f"{self.symbols[layer]}: {meaning[layer]}"

    def recurrence(self) -> list[str]:
        """With this run's numbers in it."""
        scoring, table, symbols = self.scoring, self.sheet.table, self.symbols
        i, j = ("i+1", "j+1") if self.sheet.backward else ("i-1", "j-1")
        zero, pay = ["0"] if scoring.local else [], "+" if scoring.minimize else "-"

        def best(terms: list[str]) -> str:
            return f"{self.pick}({', '.join(terms)})" if len(terms) > 1 else terms[0]

        def equation(layer: int, terms: list[str]) -> str:
            return f"{symbols[layer]}(i,j) = {best(terms)}"

        def gap(layer: int, other: int, before: str, side: str) -> list[str]:
            gaps, openers = scoring.gaps, table.gap_opening_layers(other)
            if scoring.gap_function:
                far = before.replace("1", "k")
                return [f"{symbols[opener]}{far} {pay} w(k)" for opener in openers or [BEST]]
            extend = format_score(gaps.extend) if gaps else f"g({side} letter)"
            if not openers:
                return [f"H{before} {pay} {extend}"]
            opening = format_score(gaps.open) if gaps else extend
            if scoring.gap_profile:
                opening = "o(j)" if layer == GAP_IN_TARGET else "o(j-1)"
            opened = [f"{symbols[opener]}{before} {pay} {opening}" for opener in openers]
            return [*opened, f"{symbols[layer]}{before} {pay} {extend}"]

        up = gap(GAP_IN_TARGET, GAP_IN_QUERY, f"({i},j)", "query")
        left = gap(GAP_IN_QUERY, GAP_IN_TARGET, f"(i,{j})", "target")
        sources = table.layers if self.sheet.by_ending else [BEST]
        pair = best([f"{symbols[layer]}({i},{j})" for layer in sources]) + " + s"
        terms = {
            BEST: [*zero, pair, *(up + left if len(table.layers) == 1 else ["F(i,j)", "E(i,j)"])],
            GAP_IN_QUERY: left,
            GAP_IN_TARGET: up,
            PAIR: [*zero, pair],
        }
        return [*(equation(layer, terms[layer]) for layer in table.layers), *self._definitions()]

    def _definitions(self) -> list[str]:
        scoring, pairs = self.sheet.table.problem.scoring, self.sheet.alignment.scoring.substitution
        if isinstance(pairs, MatchMismatch):
            match, mismatch = format_score(pairs.match), format_score(pairs.mismatch)
            lines = [f"s = {match} for a match, {mismatch} for a mismatch"]
        else:
            lines = [
                f"s = the {scoring.measure} of the row's and the column's letters ({pairs.name})"
            ]
        if scoring.missing:
            lines.append(f"s = 0 where either letter is {scoring.missing_letters[0]}")
        if scoring.gaps and scoring.gaps.function:
            lines.append(
                f"w(k) = {scoring.gaps.formula()}, for every k from 1 that stays in the table"
            )
        if scoring.gaps and scoring.gaps.profile:
            sites = sorted(scoring.gaps.profile.opens.items())
            own = ", ".join(f"o({j}) = {format_score(cost)}" for j, cost in sites)
            lines.append(f"o(j) = {format_score(scoring.gaps.open)}, but {own}")
        if not scoring.gaps:
            query, target = self.sheet.table.problem[:2]
            for side, letters, cost in (
                ("query", query, scoring.query_gap_penalty),
                ("target", target, scoring.target_gap_penalty),
            ):
                costs = ", ".join(
                    f"{letter} {format_score(cost(letter))}" for letter in sorted(set(letters))
                )
                lines.append(f"g({side} letter) = {costs}")
        begin, end = ("last", "first") if self.sheet.backward else ("first", "last")
        free = scoring.free_ends
        if borders := _borders(free.target_start, free.query_start):
            symbol = self.symbols[self.sheet.layers[0]]
            lines.append(f"Free ends: {symbol} is 0 all along the {begin} {borders}.")
        if borders := _borders(free.target_end, free.query_end):
            lines.append(f"Free ends: the answer is the best cell of the {end} {borders}.")
        return lines

    def legend(self, marks: str) -> list[str]:
        """`marks` says how this form shows the path."""
        diagonal, up, left = map(self.arrow, DIRECTIONS)
        lines = [f"{diagonal} pair  {up} gap in target  {left} gap in query  {marks}"]
        if self.scoring.gap_function:
            lines.append(f"{up}3 or {left}3 above a number: a whole gap of 3, from 3 cells away.")
            if len(self.sheet.layers) > 1:
                lines.append(
                    "A small letter names the table that a value comes from. A gap never follows "
                    "a gap of its own kind, since the two would be one."
                )
        elif self.sheet.by_ending:
            lines.append(
                "A small letter names the table that a value comes from: m for M, x for Ix, y for "
                "Iy. In Ix and Iy, a letter means that the gap opens; an arrow means that it "
                "extends. The answer is the best of the three."
            )
        elif len(self.sheet.layers) > 1:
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
        regions = [list(nodes) for _, nodes in groupby(route, lambda node: node.layer)]
        lines = ["The path, traced from the answer:"]
        for number, nodes in enumerate(regions):
            ends = dict.fromkeys((nodes[0], nodes[-1]))
            where = ", on to ".join(
                f"{self.name(node)} = {self.number(self.sheet.table.value(node))}" for node in ends
            )
            side = {GAP_IN_QUERY: "query", GAP_IN_TARGET: "target"}.get(nodes[0].layer)
            what = ""
            if side:
                last, source = nodes[0], regions[number + 1][0]
                what = f": a gap of {last.i - source.i + last.j - source.j} in the {side}"
            lines.append(f"  {'jump to' if number else 'from'} {where}{what}")
        return lines


def _borders(row: bool, column: bool) -> str:
    return " and ".join(name for name, is_free in (("row", row), ("column", column)) if is_free)
