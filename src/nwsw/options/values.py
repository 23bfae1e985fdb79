"""The options of one command or call, as one frozen value."""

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

_GROUPS = {
    "Input": InputOptions,
    "Scoring": ScoringOptions,
    "Dots": DotOptions,
    "Output": OutputOptions,
    "Batches": BatchOptions,
    "Homework": HomeworkOptions,
}
# By the headings of --help, and in its order.
GROUPS = {
    heading: {name: one for name, one in vars(group).items() if isinstance(one, Option)}
    for heading, group in _GROUPS.items()
}
DECLARED = {name: one for group in GROUPS.values() for name, one in group.items()}
_DEFAULTS = {name: False if one.is_flag else one.default for name, one in DECLARED.items()}


class Options(
    InputOptions, ScoringOptions, DotOptions, OutputOptions, BatchOptions, HomeworkOptions
):
    """One that was not given, or that the command lacks, has its default."""

    command: str  # empty in a call from Python
    changed: tuple[str, ...]  # those that do not have their default

    def __init__(self, command: str = "", **values: Any) -> None:
        changed = {
            name: value for name, value in values.items() if value not in (None, _DEFAULTS[name])
        }
        vars(self).update(_DEFAULTS, **changed, command=command, changed=tuple(changed))

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("options are frozen")

    @classmethod
    def from_python(cls, keywords: Mapping[str, Any], command: str = "") -> "Options":
        parsed = {
            name: _from_python(name, DECLARED[name], value)
            for name, value in keywords.items()
            if value is not None
        }
        return cls(command, **parsed)

    def replace(self, **values: Any) -> "Options":
        return Options(self.command, **{name: vars(self)[name] for name in self.changed} | values)

    def given(self, *names: str) -> list[str]:
        return [name for name in names if name in self.changed]

    @property
    def takes_any_symbols(self) -> bool:
        return self.verbatim or self.alphabet == "text" or self.preset in ("edit", "lcs")

    @property
    def chosen_format(self) -> str:
        return self.format or ("tsv" if self.command == "score" else "pretty")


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
