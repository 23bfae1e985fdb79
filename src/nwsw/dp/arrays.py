"""The rows of `fill`, each filled whole by NumPy, for tables that are too large to wait for.

Floats hold these whole numbers exactly, and have a minus infinity. A test holds them to `fill`.
"""

from collections.abc import Iterator
from typing import Any

import numpy

from nwsw.dp.fill import Problem, Row


def fill_by_arrays(problem: Problem, openings: list[int], gaps_may_touch: bool) -> Iterator[Row]:
    """`openings[j]` is that of a gap that begins in column j. No cell may be forbidden."""
    query, target, scoring, _ = problem
    opening = numpy.array(openings, float)
    so_far = numpy.cumsum([0, *map(scoring.target_gap, target)], dtype=float)
    scores = {}
    for letter in set(query):
        by_letter = {other: scoring.pair(letter, other) for other in set(target)}
        scores[letter] = numpy.array([by_letter[other] for other in target], float)

    above: Any = None
    for i in range(len(query) + 1):
        best, left, up, pair = row = numpy.full((4, len(target) + 1), -numpy.inf)
        pair[0] = 0 if problem.may_start(i, 0) else -numpy.inf
        pair[1:] = 0 if problem.may_start(i, 1) else -numpy.inf
        if i:
            best_above, left_above, up_above, pair_above = above
            numpy.maximum(pair[1:], best_above[:-1] + scores[query[i - 1]], out=pair[1:])
            opened = numpy.maximum(pair_above, left_above) if gaps_may_touch else pair_above
            up[:] = numpy.maximum(opened - opening, up_above) - scoring.query_gap(query[i - 1])
            if problem.may_start(i, 0):
                up[0] = -numpy.inf
        if i or not problem.may_start(0, 1):
            # With the costs so far added on, the best gap from the left is a running maximum.
            opened = (numpy.maximum(pair, up) if gaps_may_touch else pair) - opening + so_far
            left[1:] = numpy.maximum.accumulate(opened)[:-1] - so_far[1:]
        best[:] = row[1:].max(axis=0)
        above = row
        views: Any = [layer.data for layer in row]
        yield Row(*views)
