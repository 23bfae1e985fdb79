"""NumPy versions of the recurrences, which fill a large matrix a whole row at a time.

Floats represent these integer scores exactly, and provide minus infinity. Tests compare each
function here with its plain Python counterpart.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any

import numpy

from nwsw.dp.fill import Problem, Row
from nwsw.dp.triple import Cube, pair_scores
from nwsw.scoring.scheme import Scoring

Array = Any


def _fill_rows(
    problem: Problem,
    vertical_gaps: Callable[[int, Array], Array],
    horizontal_gaps: Callable[[Array, Array], Array],
) -> Iterator[Row]:
    """Yield the rows of the matrix, given the two functions that score gaps.

    `vertical_gaps` takes the row's number and the row above. `horizontal_gaps` takes this row's
    scores that end in a match or mismatch and those that end in a vertical gap.
    """
    query, target, scoring, forbidden = problem
    scores = {}
    for letter in set(query):
        by_letter = {other: scoring.pair_score(letter, other) for other in set(target)}
        scores[letter] = numpy.array([by_letter[other] for other in target], float)

    above: Array = None
    for i in range(len(query) + 1):
        best, left, up, pair = row = numpy.full((4, len(target) + 1), -numpy.inf)
        pair[0] = 0 if problem.may_start(i, 0) else -numpy.inf
        pair[1:] = 0 if problem.may_start(i, 1) else -numpy.inf
        if i:
            paired = above[0, :-1] + scores[query[i - 1]]
            paired[[j - 1 for forbidden_row, j in forbidden if forbidden_row == i]] = -numpy.inf
            numpy.maximum(pair[1:], paired, out=pair[1:])
            up[:] = vertical_gaps(i, above)
            if problem.may_start(i, 0):
                up[0] = -numpy.inf
        if i or not problem.may_start(0, 1):
            left[1:] = horizontal_gaps(pair, up)
        best[:] = row[1:].max(axis=0)
        above = row
        views: Any = [layer.data for layer in row]
        yield Row(*views)


def fill_with_numpy(problem: Problem) -> Iterator[Row]:
    """Yield the same rows as the recurrences of `fill`, `durbin` and `gap_profile`."""
    query, target, scoring, _ = problem
    opening = numpy.array(scoring.opening_penalties(len(target)), float)
    cumulative_penalty = numpy.cumsum([0, *map(scoring.target_gap_penalty, target)], dtype=float)

    def vertical_gaps(i: int, above: Array) -> Array:
        _, left, up, pair = above
        opened = numpy.maximum(pair, left) if scoring.gaps_may_touch else pair
        return numpy.maximum(opened - opening, up) - scoring.query_gap_penalty(query[i - 1])

    def horizontal_gaps(pair: Array, up: Array) -> Array:
        # With the cumulative penalty added, the best horizontal gap is a running maximum.
        opened = (
            (numpy.maximum(pair, up) if scoring.gaps_may_touch else pair)
            - opening
            + cumulative_penalty
        )
        return numpy.maximum.accumulate(opened)[:-1] - cumulative_penalty[1:]

    return _fill_rows(problem, vertical_gaps, horizontal_gaps)


def fill_gap_function_with_numpy(problem: Problem, costs: list[int]) -> Iterator[Row]:
    """Yield the same rows as `gap_function.fill`."""
    width = len(problem.target)
    cost = numpy.array(costs, float)
    cells_above = numpy.empty((len(problem.query), width + 1))

    def vertical_gaps(i: int, above: Array) -> Array:
        _, left, _, pair = above
        cells_above[i - 1] = numpy.maximum(pair, left)
        return (cells_above[:i] - cost[i - 1 :: -1, None]).max(axis=0)

    def horizontal_gaps(pair: Array, up: Array) -> Array:
        cells_left, left = numpy.maximum(pair, up), numpy.full(width, -numpy.inf)
        for k in range(1, width + 1):
            numpy.maximum(left[k - 1 :], cells_left[:-k] - cost[k - 1], out=left[k - 1 :])
        return left

    return _fill_rows(problem, vertical_gaps, horizontal_gaps)


def fill_triple_with_numpy(sequences: Sequence[str], scoring: Scoring) -> Cube:
    """Return the 3D matrix of three sequences, as `triple.fill` does, vectorized on the third."""
    first, second, third = sequences

    @cache
    def scores(a: str, b: str) -> tuple[int, Array]:
        """Score a and b against a gap, and against each letter of the third sequence."""
        by_letter = {c: sum(pair_scores(scoring, (a, b, c))) for c in {"", *third}}
        return by_letter[""], numpy.array([by_letter[c] for c in third], numpy.int64)

    cumulative_penalty = numpy.cumsum([0, *scores("", "")[1]])
    cube: Array = numpy.full((len(first) + 1, len(second) + 1, len(third) + 1), -(2**62))
    cube[0, 0, 0] = 0
    for i, j in numpy.ndindex(*cube.shape[:2]):
        row = cube[i, j]
        for a, b in (1, 1), (1, 0), (0, 1):
            if a <= i and b <= j:
                with_gap, with_letters = scores(first[i - a : i], second[j - b : j])
                source = cube[i - a, j - b]
                numpy.maximum(row, source + with_gap, out=row)
                numpy.maximum(row[1:], source[:-1] + with_letters, out=row[1:])
        row[:] = numpy.maximum.accumulate(row - cumulative_penalty) + cumulative_penalty
    filled: Cube = cube
    return filled
