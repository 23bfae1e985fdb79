"""The presets for a task, such as `--preset sanger`. Each stands for other options.

The other presets only name a scoring scheme, and are in `nwsw.scoring.presets`.
"""

from collections.abc import Collection, Mapping
from enum import Enum
from typing import Literal, NamedTuple

from nwsw.options.declaration import flag
from nwsw.options.homework import TABLE_OPTIONS

Values = Mapping[str, object]  # options by name, as keywords of the Python API give them


class When(Enum):
    """A condition on the inputs. Its value ends a sentence in --help."""

    QUALITIES = "for reads that have qualities"
    LINEAR = "for a linear target"
    CIRCULAR = "for a circular target"


class Task(NamedTuple):
    mode: Literal["global", "local"]  # which is also the name of its command
    purpose: str
    always: Values
    conditional: Mapping[When, Values] = {}

    def options_for(self, conditions: Collection[When]) -> Values:
        values = dict(self.always)
        for condition in conditions:
            values |= self.conditional.get(condition, {})
        return values

    def expansion(self) -> list[str]:
        """Return the options that the preset stands for, in a clause for each condition."""
        clauses = [f"{_as_typed(values)} {when.value}" for when, values in self.conditional.items()]
        return [_as_typed(self.always), *clauses]


TASKS = {
    "sanger": Task(
        "local",
        "Sanger reads against a reference",
        {"preset": "blastn", "strand": "both", "missing": True},
        {When.QUALITIES: {"trim": 20}, When.CIRCULAR: {"circular": True}},
    ),
    "plasmid": Task(
        "global",
        "whole-plasmid assemblies against a reference",
        {"rotate": True, "strand": "both", "missing": True},
    ),
    "primer": Task(
        "global",
        "the binding sites of primers",
        {
            "alphabet": "dna",
            "strand": "both",
            "iupac": "query",
            "minimize": True,
            "gap": 3,
            "max_cost": 3,
            "hits": 100,
        },
        {When.LINEAR: {"free_ends": "target"}, When.CIRCULAR: {"circular": True}},
    ),
}

# A preset's option (the key) is left out if the user gives one of these, as `name` or `name=value`.
# Any other contradiction is an error, from `nwsw.options.conflicts`.
REPLACED_BY = {
    "gap": ("gap_open", "gap_extend", "gap_function"),
    "rotate": ("circular", "free_ends"),
    "circular": ("free_ends",),
    "free_ends": ("circular",),
    "hits": ("format=matrix", "all", "count", "gap_profile", *TABLE_OPTIONS),
    "max_cost": ("format=matrix",),
}


def task_named(preset: object) -> Task | None:
    return TASKS.get(preset) if isinstance(preset, str) else None


def without_overridden(preset_values: Values, user_values: Values) -> Values:
    """Return those of a preset's options that the user's own neither repeat nor replace."""
    switched_on = {name: value for name, value in user_values.items() if value is not False}
    terms = {*switched_on, *(f"{name}={value}" for name, value in switched_on.items())}
    return {
        name: value
        for name, value in preset_values.items()
        if name not in user_values and terms.isdisjoint(REPLACED_BY.get(name, ()))
    }


def _as_typed(values: Values) -> str:
    return " ".join(
        flag(name) if value is True else f"{flag(name)} {value}" for name, value in values.items()
    )
