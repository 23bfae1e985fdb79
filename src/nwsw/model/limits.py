"""Size limits on dynamic programming matrices, checked before any work starts."""

from math import prod
from typing import NamedTuple

from nwsw.errors import InputError


class Limit(NamedTuple):
    cells: int  # the maximum number of matrix cells
    feature: str  # the limited feature, as messages name it
    advice: str  # advice on what to do instead
    # The maximum sequence length, for a feature that long sequences slow even with few cells.
    max_length: int | None = None

    def check(self, *lengths: int) -> None:
        """Raise `InputError` if sequences of these lengths exceed the limit."""
        cells = prod(max(length, 1) for length in lengths)
        if cells > self.cells:
            sizes = " by ".join(f"{length:,}" for length in lengths)
            raise InputError(
                f"sequence lengths of {sizes} make {cells:,} cells, "
                f"and the limit for {self.feature} is {self.cells:,}; {self.advice}"
            )
        if self.max_length and max(lengths) > self.max_length:
            raise InputError(
                f"a sequence has length {max(lengths):,}, "
                f"and the limit for {self.feature} is {self.max_length:,}; {self.advice}"
            )

    def warning(self, cells: int) -> str:
        """Return the warning for exceeding a limit that is only advisory."""
        return (
            f"{cells:,} cells are hard to use as {self.feature}, "
            f"which suits up to {self.cells:,}; {self.advice}"
        )
