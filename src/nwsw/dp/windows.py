"""Searches that are made of ordinary alignments, each of the query with a window of the target.

A search is a generator. It yields the windows that it wants aligned, and is sent their alignments.
So one definition serves the core and the kernels, and the engine can run many searches in step.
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
    min_score: float = (
        NO_MIN_SCORE  # An alignment that scores less is of no use, and comes back as None.
    )
    forbidden: frozenset[tuple[int, int]] = frozenset()  # counted within the window
    circle_length: int = 0  # of the circle, if it is some laps of one
    is_traced: bool = True  # or else its alignment comes back with no path
    must_pair: bool = False  # at least one letter


class Hit(NamedTuple):
    score: int
    path: Path  # counted in the whole target

    @property
    def span(self) -> int:
        return self.path.target_to - self.path.target_from


Search = Generator[list[Window], list[Hit | None], Outcome]
