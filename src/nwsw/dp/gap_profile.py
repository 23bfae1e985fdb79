"""Gotoh's recurrence with a gap opening penalty o(j) for each position in the target.

    F(i,j) = max(H(i-1,j) - o(j), F(i-1,j) - extend)
    E(i,j) = max(H(i,j-1) - o(j-1), E(i,j-1) - extend)

Insertions and deletions both pay the penalty of the target position just before them.

H is the best score of a cell, and s the substitution score of its two letters.
F is the best score that ends in a gap in the target, and E in a gap in the query.
"""

from functools import cached_property
from math import inf

from nwsw.dp.fill import Problem, Row
from nwsw.dp.table import BEST, PAIR, Table


def fill_row(problem: Problem, openings: list[int], i: int, above: Row | None) -> Row:
    query, target, scoring, forbidden = problem
    row = Row([], [], [], [])
    for j in range(len(target) + 1):
        starts = problem.may_start(i, j)
        pair, up, left = 0 if starts else -inf, -inf, -inf
        if above and j and (i, j) not in forbidden:
            pair = max(pair, above.best[j - 1] + scoring.pair_score(query[i - 1], target[j - 1]))
        if above and (j or not starts):
            opened = max(above.pair[j], above.gap_in_query[j]) - openings[j]
            up = max(opened, above.gap_in_target[j]) - scoring.query_gap_penalty(query[i - 1])
        if j and (i or not starts):
            opened = max(row.pair[j - 1], row.gap_in_target[j - 1]) - openings[j - 1]
            left = max(opened, row.gap_in_query[j - 1]) - scoring.target_gap_penalty(target[j - 1])
        row.add(pair, up, left)
    return row


class GapProfileTable(Table):
    @cached_property
    def _openings(self) -> list[int]:
        return self.problem.scoring.opening_penalties(len(self.problem.target))

    @cached_property
    def _opening_always_costs_extra(self) -> bool:
        return min(self._openings) > 0

    def fill_row(self, i: int, above: Row | None) -> Row:
        return fill_row(self.problem, self._openings, i, above)

    def opening_at(self, j: int) -> int:
        return self._openings[j]

    def gap_opening_layers(self, other_gap: int) -> list[int]:
        return [BEST] if self._opening_always_costs_extra else [PAIR, other_gap]
