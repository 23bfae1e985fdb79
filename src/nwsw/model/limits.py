"""Refusing at once what would be too large."""

from math import prod
from typing import NamedTuple

from nwsw.errors import InputError


class Limit(NamedTuple):
    cells: int
    what: str
    instead: str
    longest: int | None = None  # for a method that a long, thin table would slow

    def check(self, *lengths: int) -> None:
        cells = prod(max(length, 1) for length in lengths)
        if cells > self.cells:
            sizes = " by ".join(f"{length:,}" for length in lengths)
            raise InputError(
                f"{sizes} letters make {cells:,} cells, "
                f"and the limit for {self.what} is {self.cells:,}; {self.instead}"
            )
        if self.longest and max(lengths) > self.longest:
            raise InputError(
                f"a sequence has {max(lengths):,} letters, "
                f"and the limit for {self.what} is {self.longest:,}; {self.instead}"
            )

    def warning(self, cells: int) -> str:
        """For a limit that only advises, once it is passed."""
        return (
            f"{cells:,} cells are hard to use as {self.what}, "
            f"which suits up to {self.cells:,}; {self.instead}"
        )
