"""The recurrence of Needleman-Wunsch, Smith-Waterman and Gotoh, one row at a time.

The query runs down the table and the target across. Cell (i, j) holds the best score of an
alignment of the first i query letters with the first j target letters, for each kind of
last alignment column:

    pair           a match or mismatch (or the alignment is still empty, and scores 0)
    gap_in_target  a query letter against a gap: a move up
    gap_in_query   a target letter against a gap: a move left
    best           the maximum of these three

Textbooks open a gap from `best`. Here a gap opens from `pair` or from a gap in the other sequence.
That gives the same numbers, and stays right when opening costs less than extending.
"""

from collections.abc import Iterable, Iterator
from math import inf
from operator import itemgetter
from typing import NamedTuple

from nwsw.scoring.scheme import Scoring

Value = float
"""A score in integer thousandths, or minus infinity where no alignment ends that way."""


class Problem(NamedTuple):
    query: str
    target: str
    scoring: Scoring
    forbidden: frozenset[tuple[int, int]] = frozenset()  # cells whose letters may not be paired

    def may_start(self, i: int, j: int) -> bool:
        """Whether an alignment may begin at this cell, leaving out the letters before it."""
        if self.scoring.local or i == j == 0:
            return True
        free_ends = self.scoring.free_ends
        return (j == 0 and free_ends.query_start) or (i == 0 and free_ends.target_start)

    def end_columns(self, i: int) -> range:
        """Return the columns of row i at which an alignment may end."""
        free_ends, last_row, width = self.scoring.free_ends, i == len(self.query), len(self.target)
        if self.scoring.local or (last_row and free_ends.target_end):
            return range(width + 1)
        return range(width, width + 1) if last_row or free_ends.query_end else range(0)


class Row(NamedTuple):
    best: list[Value]
    gap_in_query: list[Value]
    gap_in_target: list[Value]
    pair: list[Value]

    def add(self, pair: Value, up: Value, left: Value) -> None:
        self.pair.append(pair)
        self.gap_in_target.append(up)
        self.gap_in_query.append(left)
        self.best.append(max(pair, up, left))


def fill_row(problem: Problem, i: int, above: Row | None) -> Row:
    """Compute row i from the row above it."""
    query, target, scoring, forbidden = problem
    opening = scoring.opening_penalty
    if above:
        pair_score = {letter: scoring.pair_score(query[i - 1], letter) for letter in set(target)}
        up_penalty = scoring.query_gap_penalty(query[i - 1])
    left_penalty = {letter: scoring.target_gap_penalty(letter) for letter in set(target)}

    row = Row([], [], [], [])
    for j in range(len(target) + 1):
        starts = problem.may_start(i, j)
        pair, up, left = 0 if starts else -inf, -inf, -inf
        if above and j and (i, j) not in forbidden:
            pair = max(pair, above.best[j - 1] + pair_score[target[j - 1]])
        if above and (j or not starts):  # no gap runs along a free border
            opened = max(above.pair[j], above.gap_in_query[j]) - opening
            up = max(opened, above.gap_in_target[j]) - up_penalty
        if j and (i or not starts):
            opened = max(row.pair[j - 1], row.gap_in_target[j - 1]) - opening
            left = max(opened, row.gap_in_query[j - 1]) - left_penalty[target[j - 1]]
        row.add(pair, up, left)
    return row


def fill(problem: Problem) -> Iterator[Row]:
    row = None
    for i in range(len(problem.query) + 1):
        row = fill_row(problem, i, row)
        yield row


def best_end(problem: Problem, rows: Iterable[Row]) -> tuple[int, int, int]:
    """Return the best score and the cell where its alignment ends.

    If cells tie, a local alignment takes the first in row order. A global alignment takes the
    rightmost cell, and of those the lowest.
    """
    ends = ((row.best[j], i, j) for i, row in enumerate(rows) for j in problem.end_columns(i))
    by_score, by_score_column_row = itemgetter(0), itemgetter(0, 2, 1)
    score, i, j = max(ends, key=by_score if problem.scoring.local else by_score_column_row)
    return int(score), i, j
