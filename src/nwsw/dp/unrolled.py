"""A circular target, unrolled (written out for several turns), and its windows.

A start is a position in the first turn. Its window runs from there for `max_span` bases, and its
score is that of the best alignment in its window. The window of a range of starts covers all of
theirs, so its best alignment, with the target's ends free, bounds their scores from above.
"""

from typing import NamedTuple

from nwsw.dp.windows import Hit, Window
from nwsw.scoring.scheme import Scoring


def max_span_on(size: int, query_length: int) -> int:
    """Return the most bases that an alignment may span: one turn, or two for a longer query."""
    return size if query_length <= size else 2 * size


class Circle(NamedTuple):
    size: int
    query_length: int
    scoring: Scoring
    # When a search may request sweeps, which change only its speed: "never", "where they pay" or,
    # for tests, "always".
    sweeps: str
    used_cells: tuple[tuple[int, int], ...] = ()  # (query, target) positions not to align again

    @property
    def max_span(self) -> int:
        return self.size if self.scoring.rotate else max_span_on(self.size, self.query_length)

    def forbidden(self, low: int, high: int) -> frozenset[tuple[int, int]]:
        """Return every turn's copy of the used cells in the window of a range of starts."""
        width = high + self.max_span - low
        return frozenset(
            (i, column)
            for i, j in self.used_cells
            for column in range((j - low - 1) % self.size + 1, width + 1, self.size)
        )

    def window(self, template: Window, low: int, high: int) -> Window:
        """Return the window of a range of starts, with the other settings of `template`."""
        return template._replace(
            start=low,
            stop=high + self.max_span,
            forbidden=self.forbidden(low, high),
            circle_length=self.size,
        )

    def shift_to_first_turn(self, hit: Hit) -> Hit:
        """Shift a hit by whole turns, so that it starts in the first turn."""
        turn_start = hit.path.target_from // self.size * self.size if self.size else 0
        return Hit(hit.score, hit.path.shifted_on_target(-turn_start)) if turn_start else hit
