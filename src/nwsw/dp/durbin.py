"""The affine recurrence of Durbin, Eddy, Krogh and Mitchison (1998), equation 2.16.

    M(i,j)  = s + max(M(i-1,j-1), Ix(i-1,j-1), Iy(i-1,j-1))
    Ix(i,j) = max(M(i-1,j) - open, Ix(i-1,j) - extend)
    Iy(i,j) = max(M(i,j-1) - open, Iy(i,j-1) - extend)

A gap opens only after a match or mismatch. So an insertion is never next to a deletion, and the
score can be lower than Gotoh's.

M is the best score that ends in a match or mismatch, Ix in a gap in the target, and Iy in a gap in
the query. s is the substitution score of the two letters.
"""

from math import inf

from nwsw.dp.fill import Problem, Row
from nwsw.dp.table import PAIR, Table


def fill_row(problem: Problem, i: int, above: Row | None) -> Row:
    query, target, scoring, forbidden = problem
    row = Row([], [], [], [])
    for j in range(len(target) + 1):
        starts = problem.may_start(i, j)
        m, x, y = 0 if starts else -inf, -inf, -inf
        if above and j and (i, j) not in forbidden:
            m = max(m, above.best[j - 1] + scoring.pair_score(query[i - 1], target[j - 1]))
        if above and (j or not starts):
            x = max(above.pair[j] - scoring.opening_penalty, above.gap_in_target[j])
            x -= scoring.query_gap_penalty(query[i - 1])
        if j and (i or not starts):
            y = max(row.pair[j - 1] - scoring.opening_penalty, row.gap_in_query[j - 1])
            y -= scoring.target_gap_penalty(target[j - 1])
        row.add(m, x, y)
    return row


class DurbinTable(Table):
    def fill_row(self, i: int, above: Row | None) -> Row:
        return fill_row(self.problem, i, above)

    def gap_opening_layers(self, other_gap: int) -> list[int]:
        return [PAIR]
