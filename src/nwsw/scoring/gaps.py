"""What a gap costs, by its length and its place."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import log
from typing import NamedTuple

from nwsw.errors import InputError
from nwsw.scoring.numbers import format_score


class Site(NamedTuple):
    position: int  # the gap begins after this letter of the target
    open: int
    line: int


@dataclass(frozen=True)
class GapProfile:
    """The places in one target at which a gap has an opening cost of its own."""

    path: str
    sites: tuple[Site, ...]

    @cached_property
    def opens(self) -> dict[int, int]:
        return {site.position: site.open for site in self.sites}

    def check_within(self, name: str, length: int) -> None:
        for position, _, line in self.sites:
            if position > length:
                raise InputError(
                    f"{self.path}, line {line}: position {position:,} lies outside {name}, "
                    f"which has {length:,} letters"
                )


@dataclass(frozen=True)
class GapCosts:
    """A run of k gap columns costs `open + (k - 1) * extend`, unless a function is named."""

    open: int
    extend: int
    blast_style: bool = False  # only changes how the formula is worded
    function: str | None = None
    profile: GapProfile | None = None

    def cost(self, length: int) -> int:
        if self.function == "log":
            return self.open + round(self.extend * log(length))
        if self.function == "square":
            return self.open + self.extend * length**2
        return self.open + self.extend * (length - 1)

    def after(self, position: int) -> "GapCosts":
        """The costs of a gap that begins after this letter of the target."""
        if not self.profile:
            return self
        return replace(self, open=self.profile.opens.get(position, self.open), profile=None)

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
