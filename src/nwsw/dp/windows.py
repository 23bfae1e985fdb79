"""Searches that are made of linear alignments, each of the query with a window of the target.

A search is a generator: it yields the windows to align, and is sent their alignments. So one
definition serves the Python core and the kernels, and the engine can batch many searches.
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
    forbidden: frozenset[tuple[int, int]] = frozenset()  # cells, in the window's coordinates
    circle_length: int = 0  # if the target is an unrolled circle
    is_traced: bool = True  # If False, only the score is computed.
    must_pair: bool = False  # The alignment must have a match or mismatch column.


class Hit(NamedTuple):
    score: int
    path: Path  # in the coordinates of the whole target

    @property
    def span(self) -> int:
        return self.path.target_to - self.path.target_from


Search = Generator[list[Window], list[Hit | None], Outcome]
