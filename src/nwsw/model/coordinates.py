"""Converting positions in a prepared sequence to positions in its input record.

A prepared sequence is what is aligned: the record after any region selection, trimming,
reverse-complementing or translation. A circular one is repeated, and each copy is one "turn".
"""

from typing import NamedTuple

CODON = 3


class CircleSegment(NamedTuple):
    """A slice of a circular sequence that lies within one turn, counted from the origin."""

    turn: int
    start: int
    stop: int


class CoordinateMap(NamedTuple):
    """Maps an index in a prepared sequence to a position in the input record.

    `_kernel/rows/coordinates.hpp` is the C++ equivalent.
    """

    offset: int = 0  # the 0-based record position at which the prepared sequence begins
    step: int = 1  # record positions per index: 3 if translated, and negative on the minus strand
    circle_length: int = 0  # the length of one turn, which begins at `offset`; 0 if linear

    @property
    def strand(self) -> str:
        return "-" if self.step < 0 else "+"

    @property
    def is_translated(self) -> bool:
        return abs(self.step) == CODON

    def frame(self, record_length: int) -> int:
        """Return the reading frame as BLAST numbers it, or 0 if not translated.

        Frame 1 begins at the record's first base, and frame -1 at its last.
        """
        if not self.is_translated:
            return 0
        before = self.offset if self.step > 0 else record_length - self.offset
        return (before % CODON + 1) * self.step // CODON

    def strand_label(self, record_length: int) -> str:
        """Return the frame or strand, as text to print after a sequence's name."""
        if self.is_translated:
            return f", frame {self.frame(record_length):+}"
        return ", minus strand" if self.step < 0 else ""

    def is_region(self, size: int, record_length: int) -> bool:
        """Return whether `size` letters are only part of the record, besides incomplete codons."""
        low, high = sorted((self.offset, self.record_offset(size)))
        return max(low, record_length - high) >= abs(self.step)

    def record_offset(self, index: int) -> int:
        """Return the 0-based record position of the boundary just before `index`.

        On a circle the result keeps growing past the origin.
        """
        return self.offset + self.step * index

    def wrapped(self, position: int) -> int:
        """Bring a 1-based position that is past a circle's origin back into the first turn."""
        if not self.circle_length:
            return position
        return self.offset + (position - self.offset - 1) % self.circle_length + 1

    def span(self, start: int, stop: int) -> tuple[int, int]:
        """Return a slice's 1-based, inclusive forward-strand positions, or zeros if it is empty."""
        if start == stop:
            return 0, 0
        offset, step, circle_length = self
        low, high = offset + step * start, offset + step * stop
        if step < 0:
            low, high = high, low
        return (self.wrapped(low + 1), self.wrapped(high)) if circle_length else (low + 1, high)

    def turn(self, index: int) -> int:
        """Return how many complete turns of the circle precede `index`."""
        return index // self.circle_length if self.circle_length else 0

    def crosses_origin(self, start: int, stop: int) -> bool:
        return self.circle_length > 0 and start < stop and self.turn(start) != self.turn(stop - 1)

    def split_at_origin(self, start: int, stop: int) -> list[CircleSegment]:
        """Cut a slice of a circular sequence into one segment for each turn that it touches.

        An empty slice (an insertion) at the origin belongs to the turn that ends there.

        >>> CoordinateMap(circle_length=10).split_at_origin(8, 13)
        [CircleSegment(turn=0, start=8, stop=10), CircleSegment(turn=1, start=0, stop=3)]
        """
        length = self.circle_length
        last_turn = max(stop - 1, 0) // length
        first_turn = min(start // length, last_turn)
        return [
            CircleSegment(turn, max(start - turn * length, 0), min(stop - turn * length, length))
            for turn in range(first_turn, last_turn + 1)
        ]

    def starting_at(self, index: int, step: int = 1) -> "CoordinateMap":
        """Return the map of a sequence derived from this one, beginning at `index`."""
        return CoordinateMap(self.record_offset(index), self.step * step, self.circle_length)


IDENTITY_MAP = CoordinateMap()
