"""The option values of one command or API call, as one immutable object."""

from typing import Any, NoReturn

from nwsw.options.batches import BatchOptions
from nwsw.options.declaration import Option
from nwsw.options.dots import DotOptions
from nwsw.options.homework import HomeworkOptions
from nwsw.options.inputs import InputOptions
from nwsw.options.output import OutputOptions
from nwsw.options.scoring import ScoringOptions
from nwsw.options.tasks import TASKS, Task, Values, When, without_overridden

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
    task: str  # the name of a task's preset, or ""; `preset` is then the scoring that it stands for
    from_task: tuple[str, ...]  # the names of the options that the task's preset supplied
    _user_values: Values
    _conditions: tuple[When, ...]

    def __init__(
        self, command: str = "", conditions: tuple[When, ...] = (When.LINEAR,), /, **values: Any
    ) -> None:
        """A value overrides a task's preset unless it is None; False leaves an option out.

        `conditions` say what the inputs hold, and so which of the preset's options apply.
        """
        user_values = {name: value for name, value in values.items() if value is not None}
        values = dict(user_values)
        task = values.pop("preset") if values.get("preset") in TASKS else ""
        from_task = _values_from_task(TASKS[task], command, conditions, values) if task else {}
        changed = {
            name: value
            for name, value in (from_task | values).items()
            if value is not False and value != _DEFAULTS[name]
        }
        vars(self).update(_DEFAULTS, **changed, command=command, changed=tuple(changed))
        vars(self).update(task=task, from_task=tuple(from_task))
        vars(self).update(_user_values=user_values, _conditions=conditions)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("options are frozen")

    def replace(self, **values: Any) -> "Options":
        return Options(self.command, self._conditions, **{**self._user_values, **values})

    def without_filters(self) -> "Options":
        """Return the options that report each pair's best alignment, whatever a preset says."""
        return self.replace(hits=1, max_cost=False) if self.task else self

    def for_inputs(self, *conditions: When) -> "Options":
        """Return the options with what a task's preset adds under these conditions."""
        return Options(self.command, conditions, **self._user_values)

    def given(self, *names: str) -> list[str]:
        """Return those of the named options that differ from their defaults."""
        return [name for name in names if name in self.changed]

    @property
    def is_mode_given(self) -> bool:
        """Whether the user chose the mode, even if the choice is the default."""
        return "mode" in self._user_values

    @property
    def takes_any_symbols(self) -> bool:
        """Whether digits and punctuation may be part of a sequence."""
        return self.verbatim or self.alphabet == "text" or self.preset in ("edit", "lcs")

    @property
    def chosen_format(self) -> str:
        return self.format or ("tsv" if self.command == "score" else "pretty")


def _values_from_task(
    task: Task, command: str, conditions: tuple[When, ...], user_values: Values
) -> dict[str, Any]:
    """Parse the options that a preset adds to the user's, leaving out those the command lacks."""
    values = without_overridden({"mode": task.mode, **task.options_for(conditions)}, user_values)
    return {
        name: _parse_preset_value(DECLARED_OPTIONS[name], value)
        for name, value in values.items()
        if not command or DECLARED_OPTIONS[name].for_command(command)
    }


def _parse_preset_value(option: Option, value: Any) -> Any:
    return value if option.is_flag else option.parse(str(value))
