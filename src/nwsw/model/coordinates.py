"""Where aligned letters lie in the record that they were derived from."""

from typing import NamedTuple

CODON = 3


class CoordinateMap(NamedTuple):
    """Maps an index into the aligned letters to a place in the user's record.

    `_kernel/rows/coordinates.hpp` is the compiled twin.
    """

    offset: int = 0  # how many of the record's letters lie before the point where these begin
    step: int = 1  # the record's letters for each of these; below zero on the minus strand
    circle_length: int = (
        0  # the length of a circle that begins at the offset, and is gone round again
    )

    @property
    def strand(self) -> str:
        return "-" if self.step < 0 else "+"

    @property
    def is_translated(self) -> bool:
        return abs(self.step) == CODON

    def frame(self, record_length: int) -> int:
        """As BLAST counts them: 1 begins at the first base, and -1 at the last. 0 is none."""
        if not self.is_translated:
            return 0
        before = self.offset if self.step > 0 else record_length - self.offset
        return (before % CODON + 1) * self.step // CODON

    def record_offset(self, index: int) -> int:
        """The record's letters before the point in front of this index. On a circle it counts on
        past the origin."""
        return self.offset + self.step * index

    def wrapped(self, position: int) -> int:
        if not self.circle_length:
            return position
        return self.offset + (position - self.offset - 1) % self.circle_length + 1

    def span(self, start: int, stop: int) -> tuple[int, int]:
        """A slice as 1-based, inclusive positions on the forward strand; zeros if it is empty."""
        if start == stop:
            return 0, 0
        low, high = sorted((self.record_offset(start), self.record_offset(stop)))
        return self.wrapped(low + 1), self.wrapped(high)

    def turn(self, index: int) -> int:
        return index // self.circle_length if self.circle_length else 0

    def crosses_origin(self, start: int, stop: int) -> bool:
        return start < stop and self.turn(start) != self.turn(stop - 1)

    def starting_at(self, index: int, step: int = 1) -> "CoordinateMap":
        """Of letters that are derived from these in turn."""
        return CoordinateMap(self.record_offset(index), self.step * step, self.circle_length)


IDENTITY_MAP = CoordinateMap()
