"""Hirschberg's method (1975): a global alignment with linear gaps, from two rows at a time.

The forward row scores the upper half of the query against each prefix of the target, and the
backward row the lower half against each suffix. An optimal path crosses the middle where their
sum is greatest, which leaves two smaller problems.
"""

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from nwsw.dp.fill import Problem, fill
from nwsw.dp.table import Node, Table
from nwsw.dp.traceback import moves_of, path_of, traceback
from nwsw.model.path import Path
from nwsw.model.rules import DEFAULT_TIES
from nwsw.scoring.scheme import Scoring


class Subproblem(NamedTuple):
    """A subproblem: a region of each sequence, and the row and column at which it starts."""

    query: str
    target: str
    row: int = 0
    column: int = 0


class Split(NamedTuple):
    """The division of a part at its middle row, with the column where the path crosses that row."""

    part: Subproblem
    middle: int  # like `crossing`, counted within the part
    forward: list[int]
    backward: list[int]
    sums: list[int]
    crossing: int


class BaseCase(NamedTuple):
    """A solved base case: a part in which one sequence has at most one letter."""

    part: Subproblem
    score: int
    path: Path


def last_row(query: str, target: str, scoring: Scoring) -> list[int]:
    (row,) = deque(fill(Problem(query, target, scoring)), maxlen=1)
    return list(map(int, row.best))


def hirschberg(
    part: Subproblem, scoring: Scoring, ties: tuple[str, ...] = DEFAULT_TIES
) -> Iterator[Split | BaseCase]:
    """Yield each split, followed by the splits and base cases of its two subproblems."""
    query, target, row, column = part
    if len(query) <= 1 or len(target) <= 1:
        table = Table(Problem(query, target, scoring), ties)
        yield BaseCase(part, table.score, traceback(table))
        return
    middle = len(query) // 2
    forward = last_row(query[:middle], target, scoring)
    backward = last_row(query[middle:][::-1], target[::-1], scoring)[::-1]
    sums = [before + after for before, after in zip(forward, backward, strict=True)]
    crossing = sums.index(max(sums))
    yield Split(part, middle, forward, backward, sums, crossing)
    yield from hirschberg(Subproblem(query[:middle], target[:crossing], row, column), scoring, ties)
    lower = Subproblem(query[middle:], target[crossing:], row + middle, column + crossing)
    yield from hirschberg(lower, scoring, ties)


def join_pieces(problem: Problem, pieces: list[BaseCase]) -> Path:
    """Concatenate the base cases' paths into the path of the whole alignment."""
    return path_of(problem, Node(0, 0), (move for piece in pieces for move in moves_of(piece.path)))
