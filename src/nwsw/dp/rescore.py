"""Scores an alignment that is given as two gapped rows."""

from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from nwsw.errors import InputError
from nwsw.scoring.matrix import GAP
from nwsw.scoring.scheme import Scoring


class Term(NamedTuple):
    """One column of two letters, or one whole gap, and what it adds to the score."""

    column: int  # from 1
    last_column: int
    query: str  # empty in a gap
    target: str
    score: int
    free: bool = False  # an end gap that is not penalized
    after: int = 0  # of a gap: the number of target letters before it

    @property
    def is_gap(self) -> bool:
        return not (self.query and self.target)


def terms(
    query_row: str, target_row: str, scoring: Scoring, gap: str = GAP, after: int = 0
) -> Iterator[Term]:
    """Yield the terms of the score of two rows, skipping columns that are gaps in both.

    `after` is the number of target letters before the first column.
    """
    columns = [
        (number, a, b)
        for number, (a, b) in enumerate(zip(query_row, target_row, strict=True), 1)
        if not a == b == gap
    ]
    runs = [list(run) for _, run in groupby(columns, lambda c: (c[1] == gap, c[2] == gap))]
    ends = scoring.free_ends
    for run in runs:
        query = "".join(a for _, a, _ in run if a != gap)
        target = "".join(b for _, _, b in run if b != gap)
        if query and target:
            yield from (
                Term(number, number, a, b, scoring.pair_score(a, b)) for number, a, b in run
            )
        else:
            if query:
                free_start, free_end = ends.query_start, ends.query_end
            else:
                free_start, free_end = ends.target_start, ends.target_end
            free = (run is runs[0] and free_start) or (run is runs[-1] and free_end)
            cost = 0 if free else _gap_cost(query, target, scoring, after)
            yield Term(run[0][0], run[-1][0], query, target, -cost, free, after)
        after += len(target)


def _gap_cost(query: str, target: str, scoring: Scoring, after: int) -> int:
    if scoring.gaps:
        return scoring.gaps.after(after).cost(len(query or target))
    return sum(map(scoring.query_gap_penalty, query)) + sum(map(scoring.target_gap_penalty, target))


def rescore(query_row: str, target_row: str, scoring: Scoring) -> int:
    score_terms = list(terms(query_row, target_row, scoring))
    if not scoring.gaps_may_touch:
        for left, right in pairwise(score_terms):
            if left.is_gap and right.is_gap and not (left.free or right.free):
                raise InputError(
                    f"two gaps touch at column {right.column:,}, which --recurrence durbin forbids"
                )
    return sum(term.score for term in score_terms)
