"""Each command's declared options as click's, in the groups that `--help` shows."""

from collections.abc import Callable
from typing import Any

import click
from click.shell_completion import CompletionItem

from nwsw.cli.grouped_command import GroupedOption
from nwsw.options.declaration import Option, flag
from nwsw.options.values import GROUPS
from nwsw.reading.matrices import ALIASES, matrix_names


def complete_file(ctx: click.Context, param: click.Parameter, typed: str) -> list[CompletionItem]:
    return [CompletionItem(typed, type="file")]


def complete_matrix(ctx: click.Context, param: click.Parameter, typed: str) -> list[CompletionItem]:
    names = [name for name in (*matrix_names(), *ALIASES) if name.startswith(typed.upper())]
    # The shell scripts drop the names once they see a file item, so it is one or the other.
    return [CompletionItem(name) for name in names] or complete_file(ctx, param, typed)


def _with_reason(parse: Callable[[str], Any]) -> Callable[[str], Any]:
    def converted(typed: str) -> Any:
        try:
            return parse(typed)
        except ValueError as error:  # Older clicks would show the value and drop the reason.
            raise click.BadParameter(str(error)) from None

    return converted


def _as_click(group: str, name: str, option: Option) -> GroupedOption:
    settings: dict[str, Any] = {"help": option.help, "hidden": not option.help}
    if option.is_flag:
        settings["is_flag"] = True
    elif option.choices:
        settings["type"] = click.Choice(option.choices, case_sensitive=False)
    else:
        completion = {"FILE": complete_file, "NAME|FILE": complete_matrix}.get(option.metavar or "")
        settings |= {
            "metavar": option.metavar,
            "type": _with_reason(option.parse),
            "shell_complete": completion,
        }
    flags = ["-o", "--output"] if name == "output" else [flag(name)]
    return GroupedOption(*flags, name, group=group, brief=option.brief, **settings)


def options_of(command: str) -> list[GroupedOption]:
    return [
        _as_click(heading, name, form)
        for heading, group in GROUPS.items()
        for name, declared in group.items()
        if (form := declared.form_for(command))
    ]
