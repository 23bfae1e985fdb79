"""The recurrence of Waterman, Smith and Beyer (1976), for any cost w(k) of a gap of k columns.

    H(i,j) = max(H(i-1,j-1) + s, max over k of H(i-k,j) - w(k), max over k of H(i,j-k) - w(k))

As in `fill`, a gap never directly follows a gap in the same sequence. So a run of gap columns is
never charged as two shorter gaps, even where those would be cheaper.

H is the best score of a cell, and s the substitution score of its two letters.
A cell has one score (a "layer") for each kind of last alignment column, and BEST, their maximum.
"""

from collections.abc import Iterator
from functools import cached_property
from math import inf
from operator import sub

from nwsw.dp.fill import Problem, Row, Value
from nwsw.dp.table import BEST, COLUMN_OF_LAYER, PAIR, Candidate, Move, Node, Table

_MIN_CELLS_FOR_NUMPY = 10_000
_MAX_EXACT_FLOAT_PENALTY = 2**50


def fill(problem: Problem, costs: list[int]) -> Iterator[Row]:
    """Yield the rows of the matrix. `costs` holds the gap penalties w(1), w(2) and so on."""
    query, target, scoring, forbidden = problem
    # The scores from which a gap can open: above each cell of the row, and to its left.
    cells_above: list[list[Value]] = [[] for _ in range(len(target) + 1)]
    above = Row([], [], [], [])
    for i in range(len(query) + 1):
        row = Row([], [], [], [])
        cells_left: list[Value] = []
        for j in range(len(target) + 1):
            starts = problem.may_start(i, j)
            pair, up, left = 0 if starts else -inf, -inf, -inf
            if i and j and (i, j) not in forbidden:
                pair = max(
                    pair, above.best[j - 1] + scoring.pair_score(query[i - 1], target[j - 1])
                )
            if i and (j or not starts):
                up = max(map(sub, reversed(cells_above[j]), costs))
            if j and (i or not starts):
                left = max(map(sub, reversed(cells_left), costs))
            cells_above[j].append(max(pair, left))
            cells_left.append(max(pair, up))
            row.add(pair, up, left)
        yield row
        above = row


class GapFunctionTable(Table):
    is_linear = False

    @cached_property
    def costs(self) -> list[int]:
        query, target, scoring, _ = self.problem
        assert scoring.gaps
        return [scoring.gaps.cost(k) for k in range(1, max(len(query), len(target), 2) + 1)]

    def rows(self, use_numpy: bool) -> Iterator[Row]:
        is_large = len(self.problem.query) * len(self.problem.target) > _MIN_CELLS_FOR_NUMPY
        if use_numpy and is_large and self.costs[-1] < _MAX_EXACT_FLOAT_PENALTY:
            from nwsw.dp.arrays import fill_gap_function_with_numpy

            return fill_gap_function_with_numpy(self.problem, self.costs)
        return fill(self.problem, self.costs)

    def gap_opening_layers(self, other_gap: int) -> list[int]:
        """Return no layers if a gap split in two always costs more than the whole gap."""
        gaps = self.problem.scoring.gaps
        assert gaps
        # With a logarithmic penalty, a gap of length 2 gains most by being split.
        # Rounding can shift the comparison by two thousandths.
        splitting_never_pays = gaps.function == "log" and self.costs[1] + 2 < 2 * self.costs[0]
        return [] if splitting_never_pays else [PAIR, other_gap]

    def gap_moves(self, node: Node, gap: int, opening_layers: list[int]) -> list[Candidate]:
        """Return a candidate for each length of gap, shortest first."""
        move = COLUMN_OF_LAYER[gap]
        is_vertical = move is Move.UP
        max_length = node.i if is_vertical else node.j
        candidates = []
        for length, penalty in enumerate(self.costs[:max_length], 1):
            i, j = (node.i - length, node.j) if is_vertical else (node.i, node.j - length)
            for layer in opening_layers or [BEST]:
                candidates.append(Candidate(move, Node(i, j, layer), -penalty, length))
        return candidates
