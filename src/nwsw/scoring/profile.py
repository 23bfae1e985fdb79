"""A gap profile: where in one target a gap has an opening cost of its own."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from nwsw.errors import InputError


class Site(NamedTuple):
    position: int  # the gap begins after this letter of the target
    open: int
    line: int


@dataclass(frozen=True)
class GapProfile:
    path: str
    sites: tuple[Site, ...]
    offset: int = 0  # the target's letters before the stretch that is aligned

    @cached_property
    def opens(self) -> dict[int, int]:
        """By position in that stretch."""
        sites = (site for site in self.sites if site.position >= self.offset)
        return {site.position - self.offset: site.open for site in sites}

    def check_within(self, name: str, length: int) -> None:
        for position, _, line in self.sites:
            if position > length:
                raise InputError(
                    f"{self.path}, line {line}: position {position:,} lies outside {name}, "
                    f"which has {length:,} letters"
                )
