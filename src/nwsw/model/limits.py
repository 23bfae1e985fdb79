"""Size limits on dynamic programming matrices, checked before any work starts."""

from math import prod
from typing import NamedTuple

from nwsw.errors import InputError


class Limit(NamedTuple):
    cells: int  # the maximum number of matrix cells
    what: str  # the limited feature, as messages name it
    instead: str  # advice on what to do instead
    longest: int | None = None  # the maximum sequence length, if long, thin matrices are slow too

    def check(self, *lengths: int) -> None:
        """Raise `InputError` if sequences of these lengths exceed the limit."""
        cells = prod(max(length, 1) for length in lengths)
        if cells > self.cells:
            sizes = " by ".join(f"{length:,}" for length in lengths)
            raise InputError(
                f"sequence lengths of {sizes} make {cells:,} cells, "
                f"and the limit for {self.what} is {self.cells:,}; {self.instead}"
            )
        if self.longest and max(lengths) > self.longest:
            raise InputError(
                f"a sequence has length {max(lengths):,}, "
                f"and the limit for {self.what} is {self.longest:,}; {self.instead}"
            )

    def warning(self, cells: int) -> str:
        """Return the warning for exceeding a limit that is only advisory."""
        return (
            f"{cells:,} cells are hard to use as {self.what}, "
            f"which suits up to {self.cells:,}; {self.instead}"
        )
