"""The option values of one command or API call, as one immutable object."""

import os
from collections.abc import Mapping
from typing import Any, NoReturn

from nwsw.errors import OptionError
from nwsw.options.batches import BatchOptions
from nwsw.options.declaration import Option, flag
from nwsw.options.dots import DotOptions
from nwsw.options.homework import HomeworkOptions
from nwsw.options.inputs import InputOptions
from nwsw.options.output import OutputOptions
from nwsw.options.scoring import ScoringOptions

_GROUP_CLASSES = {
    "Input": InputOptions,
    "Scoring": ScoringOptions,
    "Dot plot": DotOptions,
    "Output": OutputOptions,
    "Batches": BatchOptions,
    "Homework": HomeworkOptions,
}
# The declared options under each heading of --help, in the order shown there.
GROUPS = {
    heading: {name: option for name, option in vars(group).items() if isinstance(option, Option)}
    for heading, group in _GROUP_CLASSES.items()
}
DECLARED_OPTIONS = {name: option for group in GROUPS.values() for name, option in group.items()}
_DEFAULTS = {
    name: False if option.is_flag else option.default for name, option in DECLARED_OPTIONS.items()
}


class Options(
    InputOptions, ScoringOptions, DotOptions, OutputOptions, BatchOptions, HomeworkOptions
):
    """The value of every option. One that was not given has its default."""

    command: str  # empty in a call from Python
    changed: tuple[str, ...]  # the names of the options that differ from their defaults

    def __init__(self, command: str = "", **values: Any) -> None:
        changed = {
            name: value for name, value in values.items() if value not in (None, _DEFAULTS[name])
        }
        vars(self).update(_DEFAULTS, **changed, command=command, changed=tuple(changed))

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("options are frozen")

    @classmethod
    def from_python(cls, keywords: Mapping[str, Any], command: str = "") -> "Options":
        """Parse and validate the keyword arguments of an API call."""
        parsed = {
            name: _parse_python_value(name, DECLARED_OPTIONS[name], value)
            for name, value in keywords.items()
            if value is not None
        }
        return cls(command, **parsed)

    def replace(self, **values: Any) -> "Options":
        return Options(self.command, **{name: vars(self)[name] for name in self.changed} | values)

    def given(self, *names: str) -> list[str]:
        """Return those of the named options that differ from their defaults."""
        return [name for name in names if name in self.changed]

    @property
    def takes_any_symbols(self) -> bool:
        """Whether digits and punctuation may be part of a sequence."""
        return self.verbatim or self.alphabet == "text" or self.preset in ("edit", "lcs")

    @property
    def chosen_format(self) -> str:
        return self.format or ("tsv" if self.command == "score" else "pretty")


def _parse_python_value(name: str, option: Option, value: Any) -> Any:
    if option.is_flag:
        return bool(value)
    if option.choices and value not in option.choices:
        raise OptionError(f"{flag(name)} is one of {', '.join(option.choices)}; not {value!r}")
    try:
        text = os.fsdecode(value) if isinstance(value, os.PathLike) else str(value)
        return (option.parse_in_python or option.parse)(text)
    except ValueError as error:
        raise OptionError(f"{name}: {error}") from None
