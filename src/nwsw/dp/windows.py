"""Types for problems that are solved by aligning a query with windows (regions) of its target.

Circular targets and multiple sites are such problems. Each is written as a `Search`: a generator
that yields a list of windows, is sent the best alignment with each window in the same order, and
finally returns its result. `engine/searches.py` does the aligning, in batches, in Python or C++.
"""

from collections.abc import Generator
from math import inf
from typing import NamedTuple, TypeVar

from nwsw.model.path import Path
from nwsw.scoring.scheme import FreeEnds

Outcome = TypeVar("Outcome")
NO_MIN_SCORE = -inf


class Window(NamedTuple):
    start: int
    stop: int
    free_ends: FreeEnds
    min_score: float = NO_MIN_SCORE  # An alignment that scores less comes back as None.
    # The (query, window) positions, counted from 1, that may not be aligned with each other.
    forbidden: frozenset[tuple[int, int]] = frozenset()
    circle_length: int = 0  # the length of one turn of a circular target; otherwise 0
    needs_traceback: bool = True  # True requests a traceback, and False only the score.
    needs_diagonal_move: bool = False  # The alignment must have a match or mismatch column.


class Hit(NamedTuple):
    score: int
    path: Path  # in the coordinates of the whole target

    @property
    def span(self) -> int:
        return self.path.target_to - self.path.target_from


def window_template(free_ends: FreeEnds, min_score: float) -> Window:
    """Return the settings for windows whose start and stop will be filled in later."""
    return Window(start=0, stop=0, free_ends=free_ends, min_score=min_score)


Search = Generator[list[Window], list[Hit | None], Outcome]
