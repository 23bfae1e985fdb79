"""The score of an alignment that is already written out."""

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
    free: bool = False

    @property
    def is_gap(self) -> bool:
        return not (self.query and self.target)


def terms(query_row: str, target_row: str, scoring: Scoring, gap: str = GAP) -> Iterator[Term]:
    """Split two rows into terms, skipping the columns that are gaps in both."""
    columns = [
        (number, a, b)
        for number, (a, b) in enumerate(zip(query_row, target_row, strict=True), 1)
        if not a == b == gap
    ]
    runs = [list(run) for _, run in groupby(columns, lambda c: (c[1] == gap, c[2] == gap))]
    for run in runs:
        query = "".join(a for _, a, _ in run if a != gap)
        target = "".join(b for _, _, b in run if b != gap)
        first, last, ends = run is runs[0], run is runs[-1], scoring.free
        if not target:
            cost = sum(map(scoring.query_gap, query))
            free = (first and ends.query_start) or (last and ends.query_end)
        elif not query:
            cost = sum(map(scoring.target_gap, target))
            free = (first and ends.target_start) or (last and ends.target_end)
        else:
            yield from (Term(number, number, a, b, scoring.pair(a, b)) for number, a, b in run)
            continue
        yield Term(
            run[0][0], run[-1][0], query, target, 0 if free else -scoring.opening - cost, free
        )


def rescore(query_row: str, target_row: str, scoring: Scoring) -> int:
    parts = list(terms(query_row, target_row, scoring))
    for before, after in pairwise(parts if scoring.recurrence == "durbin" else []):
        if before.is_gap and after.is_gap and not (before.free or after.free):
            raise InputError(
                f"two gaps touch at column {after.column:,}, which --recurrence durbin forbids"
            )
    return sum(term.score for term in parts)
