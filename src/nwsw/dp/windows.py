"""Types for problems that are solved by aligning a query with windows (regions) of its target.

Circular targets and multiple sites are such problems. Each is written as a `Search`: a generator
that yields a list of windows, is sent the best alignment with each window in the same order, and
finally returns its result. `engine/searches.py` does the aligning, in batches, in Python or C++.
Where the compiled kernels can run, a search may also yield sweeps, and is sent their end scores.
"""

from collections.abc import Generator, Sequence
from math import inf
from typing import Any, NamedTuple, TypeVar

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
    query_region: tuple[int, int] | None = None  # aligned in place of the whole query, for a score


class Sweep(NamedTuple):
    """A request for the best score that ends at each of a window's last `end_count` positions.

    An alignment may start at any of the window's first positions, and begins with the start score
    of that position. If the target's ends are free, or the alignment is local, it may also start
    later and end earlier at no cost. The scores returned may be too high, but are never too low.
    """

    start: int
    stop: int
    query_region: tuple[int, int]
    start_scores: Sequence[int]
    end_count: int
    is_backward: bool = False  # Both sequences are read from their ends, and so are both lists.
    continues_gap: bool = False  # An insertion at the very start pays no opening penalty.
    forbidden: frozenset[tuple[int, int]] = frozenset()  # as in a `Window`, even if backward


class Hit(NamedTuple):
    score: int
    path: Path  # in the coordinates of the whole target

    @property
    def span(self) -> int:
        return self.path.target_to - self.path.target_from


def window_template(free_ends: FreeEnds, min_score: float) -> Window:
    """Return the settings for windows whose start and stop will be filled in later."""
    return Window(start=0, stop=0, free_ends=free_ends, min_score=min_score)


# The answer to a window is a `Hit` or None, and the answer to a sweep is a list of scores.
Search = Generator[Sequence[Window | Sweep], list[Any], Outcome]
