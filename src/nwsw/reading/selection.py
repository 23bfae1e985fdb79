"""What follows the colon in `FILE:NAME`, `FILE:FROM-TO` or `FILE:NAME:FROM-TO`."""

import re
from typing import NamedTuple

from nwsw.errors import InputError
from nwsw.reading.text import STANDARD_INPUT


class Selection(NamedTuple):
    text: str  # everything after the colon; it may be a name even if it ends like a region
    name: str | None
    region: range | None  # 0-based and half-open

    @classmethod
    def of(cls, path: str, text: str) -> "Selection":
        if not text:
            raise InputError(f"{path}: a name or a region such as 101-250 must follow the colon")
        match = re.fullmatch(r"(?s)(?:(.+):)?(\d[\d,]{0,17})-(\d[\d,]{0,17})", text)
        if not match:
            return cls(text, text, None)
        first, last = (int(number.replace(",", "")) for number in match.groups()[1:])
        return cls(text, match[1], range(first - 1, last))


EVERYTHING = Selection("", None, None)


def is_standard_input(label: str) -> bool:
    """Return whether a label names piped input, or a sheet of a piped workbook."""
    return label.partition(":")[0] == STANDARD_INPUT


def selection_example(label: str, selection: str) -> str:
    """Return `FILE:SELECTION` for a message. Only a file, not piped input, takes a selection."""
    if is_standard_input(label):
        label = "FILE" + label.removeprefix(STANDARD_INPUT)
    return f"{label}:{selection}"
