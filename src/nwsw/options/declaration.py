"""Declaring an option once, for the command line, its help and the Python API."""

import re
from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from nwsw.scoring.numbers import parse_decimal

ALIGNMENTS = ("global", "local")
PAIRS = (*ALIGNMENTS, "score")
READING = (*PAIRS, "dotplot", "triple")


class Option(NamedTuple):
    """With neither a metavar nor choices, it is a flag."""

    help: str
    metavar: str | None = None
    parse: Callable[[str], Any] = str  # raises a ValueError that says what is wrong
    choices: tuple[str, ...] = ()
    commands: tuple[str, ...] = PAIRS
    brief: str = ""  # for -h, which shows only the everyday options
    default: Any = None
    parse_in_python: Callable[[str], Any] | None = None  # where that differs
    hidden_in: tuple[str, ...] = ()  # commands that know it only to explain why it does not apply
    per_command: Mapping[str, "Option"] = {}  # by the commands that word it differently

    @property
    def is_flag(self) -> bool:
        return not (self.metavar or self.choices)

    def form_for(self, command: str) -> "Option | None":
        if command in self.hidden_in:
            return self._replace(help="", brief="")
        return self.per_command.get(command, self if command in self.commands else None)


# In its group's class, an option's name has the type of its value.
declare: Callable[..., Any] = Option


def flag(name: str) -> str:
    return "-o" if name == "output" else "--" + name.replace("_", "-")


def parse_count(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,30}", text) or int(text) < 1:
        raise ValueError(f"{text!r} is not a whole number of at least 1")
    return min(int(text), 10**18)


def parse_percent(text: str) -> Decimal:
    number = parse_decimal(text.removesuffix("%"))
    if not 0 <= number <= 100:
        raise ValueError(f"{text} is not a percentage from 0 to 100")
    return number
