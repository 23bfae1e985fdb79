"""Gap penalties, by the length of a gap and its position in the target."""

from dataclasses import dataclass, replace
from math import log
from typing import TYPE_CHECKING

from nwsw.scoring.numbers import format_score

if TYPE_CHECKING:
    from nwsw.scoring.profile import GapProfile


@dataclass(frozen=True)
class GapCosts:
    """A run of k gap columns costs `open + (k - 1) * extend`, unless a function is named."""

    open: int
    extend: int
    blast_style: bool = False  # only changes how the formula is worded
    function: str | None = None
    profile: "GapProfile | None" = None

    def cost(self, length: int) -> int:
        if self.function == "log":
            return self.open + round(self.extend * log(length))
        if self.function == "square":
            return self.open + self.extend * length**2
        return self.open + self.extend * (length - 1)

    def after(self, position: int) -> "GapCosts":
        """Return the penalties for a gap that begins after this position of the target."""
        if not self.profile:
            return self
        return replace(
            self, open=self.profile.opening_penalties.get(position, self.open), profile=None
        )

    def formula(self, length: str = "k", after_first: str = "(k-1)") -> str:
        opening, extend = format_score(self.open), format_score(self.extend)
        if self.function:
            growth = f"ln({length})" if self.function == "log" else f"{length}^2"
            return f"{opening} + {extend}*{growth}"
        if self.open == self.extend:
            return f"{length}*{extend}"
        if self.blast_style:
            return f"{format_score(self.open - self.extend)} + {length}*{extend}"
        return f"{opening} + {after_first}*{extend}"

    def __str__(self) -> str:
        return f"a gap of length k costs {self.formula()}"
