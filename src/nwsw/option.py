"""Declaring an option once, for the command line, its help and the Python API."""

import os
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, fields
from decimal import Decimal
from typing import Any, NamedTuple, TypeVar

from nwsw.errors import OptionError
from nwsw.scoring.numbers import parse_decimal

ALIGNMENTS = ("global", "local")
PAIRS = (*ALIGNMENTS, "score")


class Option(NamedTuple):
    """With neither a metavar nor choices, it is a flag."""

    group: str  # in --help
    help: str
    metavar: str | None = None
    parse: Callable[[str], Any] = str  # raises a ValueError that says what is wrong
    choices: tuple[str, ...] = ()
    commands: tuple[str, ...] = PAIRS
    parse_in_python: Callable[[str], Any] | None = None  # where that differs
    brief: str = ""  # for -h, which shows only the everyday options

    @property
    def is_flag(self) -> bool:
        return not (self.metavar or self.choices)


def declare(*forms: Option, default: Any = None) -> Any:
    """A field of an `Options` class. It has several forms if commands word it differently."""
    return field(default=False if forms[0].is_flag else default, metadata={"forms": forms})


def flag(name: str) -> str:
    return "-o" if name == "output" else "--" + name.replace("_", "-")


Self = TypeVar("Self", bound="Options")


@dataclass(frozen=True, eq=False, repr=False)
class Options:
    """A set of options. One that was not given, or that a command lacks, keeps its default.

    Each generated method takes time at every start, so these classes go without `==` and `repr`.
    """

    @classmethod
    def declared(cls) -> Iterator[tuple[str, Option]]:
        for one in fields(cls):
            yield from ((one.name, form) for form in one.metadata.get("forms", ()))

    @classmethod
    def take(cls: type[Self], values: dict[str, Any]) -> Self:
        """Takes its own out of values that are parsed already."""
        own = {one.name: values.pop(one.name) for one in fields(cls) if one.name in values}
        return cls(**{name: value for name, value in own.items() if value is not None})

    @classmethod
    def parsed(cls, keywords: Mapping[str, Any]) -> dict[str, Any]:
        """Its own among the keywords of a Python call."""
        return {
            name: _from_python(name, form, keywords[name])
            for name, form in cls.declared()
            if keywords.get(name) is not None
        }

    def given(self, *names: str) -> list[str]:
        """Those of these options, or of all, that were given."""
        defaults = {one.name: one.default for one in fields(self)}
        return [name for name in names or defaults if getattr(self, name) != defaults[name]]

    def forbid(self, names: tuple[str, ...], reason: str) -> None:
        if given := self.given(*names):
            raise OptionError(f"{flag(given[0])} {reason}")


def _from_python(name: str, form: Option, value: Any) -> Any:
    if form.is_flag:
        return bool(value)
    if form.choices and value not in form.choices:
        raise OptionError(f"{flag(name)} is one of {', '.join(form.choices)}; not {value!r}")
    try:
        text = os.fsdecode(value) if isinstance(value, os.PathLike) else str(value)
        return (form.parse_in_python or form.parse)(text)
    except ValueError as error:
        raise OptionError(f"{name}: {error}") from None


def parse_count(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,30}", text) or int(text) < 1:
        raise ValueError(f"{text!r} is not a whole number of at least 1")
    return min(int(text), 10**18)


def parse_percent(text: str) -> Decimal:
    number = parse_decimal(text.removesuffix("%"))
    if not 0 <= number <= 100:
        raise ValueError(f"{text} is not a percentage from 0 to 100")
    return number


def parse_size(text: str) -> int:
    found = re.fullmatch(r"(?i)(\d+\.?\d*) ?([KMGT]?)(i?B)?", text)
    size = found and int(Decimal(found[1]) * 1024 ** " KMGT".index(found[2].upper() or " "))
    if not size:
        raise ValueError(f"{text!r} is not a size such as 512M or 2G")
    return size
