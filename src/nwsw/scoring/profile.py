"""A gap profile: position-specific gap opening penalties for one target."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from nwsw.errors import InputError


class Site(NamedTuple):
    position: int  # the gap begins after this position of the target
    open: int
    line: int  # in the profile's file


@dataclass(frozen=True)
class GapProfile:
    path: str
    sites: tuple[Site, ...]
    offset: int = 0  # the start of the aligned region in the target

    @cached_property
    def opening_penalties(self) -> dict[int, int]:
        """The gap opening penalties, keyed by position in the aligned region."""
        sites = (site for site in self.sites if site.position >= self.offset)
        return {site.position - self.offset: site.open for site in sites}

    def check_within(self, name: str, length: int) -> None:
        for position, _, line in self.sites:
            if position > length:
                raise InputError(
                    f"{self.path}, line {line}: position {position:,} lies outside {name}, "
                    f"which has {length:,} letters"
                )
