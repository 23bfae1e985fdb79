"""The best global alignment of three sequences by the sum of pairs, with linear gaps.

Cell (i,j,k) holds the best score of the first i, j and k letters. Its last column takes a letter
or a gap from each sequence, which gives seven moves:

    H(i,j,k) = max over the moves (a,b,c) of H(i-a,j-b,k-c) + the score of that column
"""

from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import combinations, product
from typing import NamedTuple

from nwsw.scoring.scheme import Scoring

Cell = tuple[int, int, int]
Column = tuple[str, ...]  # a gap is empty
Cube = Sequence[Sequence[Sequence[int]]]

# In the order that breaks ties.
MOVES = ((1, 1, 1), (1, 1, 0), (1, 0, 1), (0, 1, 1), (1, 0, 0), (0, 1, 0), (0, 0, 1))


class TripleStep(NamedTuple):
    source: Cell
    column: Column


def pair_scores(scoring: Scoring, column: Column) -> list[int]:
    """Score rows 1 and 2, 1 and 3, and 2 and 3 of a column. The earlier row is the query."""

    def score(a: str, b: str) -> int:
        if a and b:
            return scoring.pair_score(a, b)
        if a:
            return -scoring.query_gap_penalty(a)
        if b:
            return -scoring.target_gap_penalty(b)
        return 0

    return [score(a, b) for a, b in combinations(column, 2)]


def steps_into(sequences: Sequence[str], cell: Cell) -> Iterator[TripleStep]:
    i, j, k = cell
    for a, b, c in MOVES:
        if a <= i and b <= j and c <= k:
            column = sequences[0][i - a : i], sequences[1][j - b : j], sequences[2][k - c : k]
            yield TripleStep((i - a, j - b, k - c), column)


def fill(sequences: Sequence[str], scoring: Scoring) -> Cube:
    scores = cache(partial(pair_scores, scoring))
    rows, columns, slices = (range(len(sequence) + 1) for sequence in sequences)
    cube = [[[0 for _ in slices] for _ in columns] for _ in rows]
    for i, j, k in product(rows, columns, slices):
        steps = steps_into(sequences, (i, j, k))
        totals = (value(cube, source) + sum(scores(column)) for source, column in steps)
        cube[i][j][k] = max(totals, default=0)
    return cube


def value(cube: Cube, cell: Cell) -> int:
    i, j, k = cell
    return int(cube[i][j][k])


def traceback(sequences: Sequence[str], scoring: Scoring, cube: Cube) -> list[TripleStep]:
    """Return the steps of the alignment, from its first column to its last."""
    cell = len(sequences[0]), len(sequences[1]), len(sequences[2])
    path = []
    while any(cell):
        for step in steps_into(sequences, cell):
            column_score = sum(pair_scores(scoring, step.column))
            if value(cube, step.source) + column_score == value(cube, cell):
                break
        path.append(step)
        cell = step.source
    return path[::-1]
