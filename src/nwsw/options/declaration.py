"""How an option is declared once for the command line, its help and the Python API."""

import re
from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from nwsw.scoring.numbers import parse_decimal

# The sets of commands that an option can belong to.
ALIGNMENT_COMMANDS = ("global", "local")
PAIRWISE_COMMANDS = (*ALIGNMENT_COMMANDS, "score")
SEQUENCE_COMMANDS = (*PAIRWISE_COMMANDS, "dotplot", "triple")


class Option(NamedTuple):
    """The declaration of one option. It is a flag if it has neither a metavar nor choices."""

    help: str
    metavar: str | None = None
    parse: Callable[[str], Any] = str  # raises a ValueError that says what is wrong
    choices: tuple[str, ...] = ()
    commands: tuple[str, ...] = PAIRWISE_COMMANDS
    brief: str = ""  # the text for -h, which lists only the options that have one
    brief_in: tuple[str, ...] = ()  # if not empty, only these commands list it in -h
    default: Any = None
    hidden_in: tuple[str, ...] = ()  # commands that accept it only to say why it does not apply
    per_command: Mapping[str, "Option"] = {}  # replacements for particular commands

    @property
    def is_flag(self) -> bool:
        return not (self.metavar or self.choices)

    def for_command(self, command: str) -> "Option | None":
        """Return the option as a command offers it, or None if the command lacks it."""
        if command in self.hidden_in:
            return self._replace(help="", brief="")
        if command in self.per_command:
            return self.per_command[command]
        if command not in self.commands:
            return None
        if self.brief_in and command not in self.brief_in:
            return self._replace(brief="")
        return self


# Returns Any, so that each declaration can be annotated with the type of the option's value.
declare: Callable[..., Any] = Option


def flag(name: str) -> str:
    """Return an option's command-line spelling, such as --gap-open for gap_open."""
    return "-o" if name == "output" else "--" + name.replace("_", "-")


def parse_count(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,30}", text) or int(text) < 1:
        raise ValueError(f"{text!r} is not a whole number of at least 1")
    return min(int(text), 10**18)  # so that it fits a 64-bit integer


def parse_percent(text: str) -> Decimal:
    number = parse_decimal(text.removesuffix("%"))
    if not 0 <= number <= 100:
        raise ValueError(f"{text} is not a percentage from 0 to 100")
    return number
