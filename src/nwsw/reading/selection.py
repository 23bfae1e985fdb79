"""What follows the colon in `FILE:NAME`, `FILE:FROM-TO` or `FILE:NAME:FROM-TO`."""

import re
from typing import NamedTuple

from nwsw.errors import InputError


class Selection(NamedTuple):
    text: str  # all that follows the file, which may be a name though it ends like a stretch
    name: str | None
    region: range | None

    @classmethod
    def of(cls, path: str, text: str) -> "Selection":
        if not text:
            raise InputError(f"{path}: a name or a stretch such as 101-250 must follow the colon")
        found = re.fullmatch(r"(?s)(?:(.+):)?(\d[\d,]{0,17})-(\d[\d,]{0,17})", text)
        if not found:
            return cls(text, text, None)
        first, last = (int(number.replace(",", "")) for number in found.groups()[1:])
        return cls(text, found[1], range(first - 1, last))


EVERYTHING = Selection("", None, None)
