"""The symbols, recurrence and legend that all output formats of a DP table share.

A layer is one matrix of the recurrence: H, E and F in Gotoh's notation, or M, Ix and Iy in the
three-state notation. A jump is a traceback pointer into another layer.

A node is one cell of one layer. A worksheet is a filled table, with the path of one alignment. An
arrow is `taken` if that path follows it.
"""

from dataclasses import dataclass
from itertools import groupby

from nwsw.dp.fill import Value
from nwsw.dp.table import BEST, GAP_IN_QUERY, GAP_IN_TARGET, PAIR, Move, Node
from nwsw.homework.worksheet import Cell, Worksheet
from nwsw.render.terminal import Terminal
from nwsw.scoring.matrix import MatchMismatch
from nwsw.scoring.numbers import format_score, format_value
from nwsw.scoring.scheme import Scoring

_GOTOH_SYMBOLS = {BEST: "H", GAP_IN_QUERY: "E", GAP_IN_TARGET: "F", PAIR: "P"}
_THREE_STATE_SYMBOLS = {PAIR: "M", GAP_IN_TARGET: "Ix", GAP_IN_QUERY: "Iy"}
DIRECTIONS = (Move.DIAGONAL, Move.UP, Move.LEFT)


@dataclass(frozen=True)
class Notation:
    """The text for the values, arrows and headings of one worksheet, in Unicode or ASCII."""

    sheet: Worksheet
    unicode: bool = True

    @property
    def symbols(self) -> dict[int, str]:
        return _THREE_STATE_SYMBOLS if self.sheet.is_three_state else _GOTOH_SYMBOLS

    @property
    def scoring(self) -> Scoring:
        return self.sheet.alignment.scoring

    @property
    def pick(self) -> str:
        """Return the operator of the recurrence: "min" for costs, "max" for scores."""
        return "min" if self.scoring.minimize else "max"

    @property
    def infinity(self) -> str:
        """Return what a student types into a cell that no alignment reaches."""
        return "inf" if self.scoring.minimize else "-inf"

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
        """Return the cell's diagonal, vertical and horizontal arrows; an absent one is empty."""
        return [
            self.arrow(move, move is cell.taken) if move in cell.arrows else ""
            for move in DIRECTIONS
        ]

    def jumps(self, cell: Cell) -> str:
        """Return the label above a number: the layers that it comes from, and any long gaps.

        Layers are named in lower case, so that they are not mistaken for residues.
        """
        letters = "".join(symbol[-1] for k, symbol in self.symbols.items() if k in cell.jumps)
        gaps = (f"{self.arrow(move, is_taken)}{k}" for move, k, is_taken in cell.long_gaps)
        return letters.lower() + "".join(gaps)

    def gap_label_widths(self) -> list[int]:
        """Return the width of the widest label above a number in each column.

        The widths are all 0 unless a gap function lets a gap skip cells.
        """
        sheet = self.sheet
        widths = [0] * len(sheet.column_letters)
        for position in sheet.fill_order() if self.scoring.gap_function else ():
            cell = sheet.cell(position)
            widths[position.j] = max(
                widths[position.j], len(self.jumps(cell)) + (Move.UP in cell.arrows)
            )
        return widths

    def number(self, value: Value) -> str:
        return format_value(self.scoring.sign * value).replace(
            "inf", "∞" if self.unicode else "inf"
        )

    def name(self, node: Node) -> str:
        """Return the name of a node as displayed, such as H(2,3)."""
        i, j, layer = self.sheet.flip_if_backward(node)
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
        """Return the lines of the recurrence, with the actual scores and penalties filled in."""
        scoring, table, symbols = self.scoring, self.sheet.table, self.symbols
        i, j = ("i+1", "j+1") if self.sheet.backward else ("i-1", "j-1")
        zero, penalty_sign = ["0"] if scoring.local else [], "+" if scoring.minimize else "-"

        def best(terms: list[str]) -> str:
            return f"{self.pick}({', '.join(terms)})" if len(terms) > 1 else terms[0]

        def equation(layer: int, terms: list[str]) -> str:
            return f"{symbols[layer]}(i,j) = {best(terms)}"

        def gap_terms(layer: int, other_gap_layer: int, previous_cell: str, side: str) -> list[str]:
            gaps, opening_layers = scoring.gaps, table.gap_opening_layers(other_gap_layer)
            if scoring.gap_function:
                # A gap of any length k comes from k cells away: (i-1,j) becomes (i-k,j).
                distant_cell = previous_cell.replace("1", "k")
                return [
                    f"{symbols[opening_layer]}{distant_cell} {penalty_sign} w(k)"
                    for opening_layer in opening_layers or [BEST]
                ]
            extend = format_score(gaps.extend) if gaps else f"g({side} letter)"
            if not opening_layers:
                return [f"H{previous_cell} {penalty_sign} {extend}"]
            opening = format_score(gaps.open) if gaps else extend
            if scoring.gap_profile:
                opening = "o(j)" if layer == GAP_IN_TARGET else "o(j-1)"
            opening_terms = [
                f"{symbols[opening_layer]}{previous_cell} {penalty_sign} {opening}"
                for opening_layer in opening_layers
            ]
            return [*opening_terms, f"{symbols[layer]}{previous_cell} {penalty_sign} {extend}"]

        up = gap_terms(GAP_IN_TARGET, GAP_IN_QUERY, f"({i},j)", "query")
        left = gap_terms(GAP_IN_QUERY, GAP_IN_TARGET, f"(i,{j})", "target")
        sources = table.layers if self.sheet.is_three_state else [BEST]
        pair = best([f"{symbols[layer]}({i},{j})" for layer in sources]) + " + s"
        terms = {
            BEST: [*zero, pair, *(up + left if len(table.layers) == 1 else ["F(i,j)", "E(i,j)"])],
            GAP_IN_QUERY: left,
            GAP_IN_TARGET: up,
            PAIR: [*zero, pair],
        }
        return [*(equation(layer, terms[layer]) for layer in table.layers), *self._definitions()]

    def _definitions(self) -> list[str]:
        """Return the lines that define the s, w, o and g of the recurrence, and any free ends."""
        scoring, pair_scores = (
            self.sheet.table.problem.scoring,
            self.sheet.alignment.scoring.substitution,
        )
        if isinstance(pair_scores, MatchMismatch):
            match, mismatch = format_score(pair_scores.match), format_score(pair_scores.mismatch)
            lines = [f"s = {match} for a match, {mismatch} for a mismatch"]
        else:
            lines = [
                f"s = the {scoring.measure} of the row's and the column's letters "
                f"({pair_scores.name})"
            ]
        if scoring.missing:
            lines.append(f"s = 0 where either letter is {scoring.missing_letters[0]}")
        if scoring.gaps and scoring.gaps.function:
            lines.append(
                f"w(k) = {scoring.gaps.formula()}, for every k from 1 that stays in the table"
            )
        if scoring.gaps and scoring.gaps.profile:
            sites = sorted(scoring.gaps.profile.opening_penalties.items())
            exceptions = ", ".join(f"o({j}) = {format_score(cost)}" for j, cost in sites)
            lines.append(f"o(j) = {format_score(scoring.gaps.open)}, but {exceptions}")
        if not scoring.gaps:
            problem = self.sheet.table.problem
            query, target = problem.query, problem.target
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
        """Return the lines of the legend. `marks` says how the format highlights the path."""
        diagonal, up, left = map(self.arrow, DIRECTIONS)
        lines = [f"{diagonal} pair  {up} gap in target  {left} gap in query  {marks}"]
        if self.scoring.gap_function:
            lines.append(f"{up}3 or {left}3 above a number: a whole gap of 3, from 3 cells away.")
            if len(self.sheet.layers) > 1:
                lines.append(
                    "A small letter names the table that a value comes from. A gap never follows "
                    "a gap of its own kind, since the two would be one."
                )
        elif self.sheet.is_three_state:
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

    def describe_traceback(self) -> list[str]:
        """Return lines that describe the traceback, one for each visit to a layer."""
        path_nodes = self.sheet.route
        if len(self.sheet.layers) == 1 or not path_nodes:
            return []
        visits = [list(nodes) for _, nodes in groupby(path_nodes, lambda node: node.layer)]
        lines = ["The path, traced from the answer:"]
        for number, nodes in enumerate(visits):
            ends = dict.fromkeys((nodes[0], nodes[-1]))
            cells = ", on to ".join(
                f"{self.name(node)} = {self.number(self.sheet.table.value(node))}" for node in ends
            )
            side = {GAP_IN_QUERY: "query", GAP_IN_TARGET: "target"}.get(nodes[0].layer)
            gap_description = ""
            if side:
                last, source = nodes[0], visits[number + 1][0]
                gap_description = (
                    f": a gap of {last.i - source.i + last.j - source.j} in the {side}"
                )
            lines.append(f"  {'jump to' if number else 'from'} {cells}{gap_description}")
        return lines


def _borders(row: bool, column: bool) -> str:
    return " and ".join(name for name, is_free in (("row", row), ("column", column)) if is_free)
