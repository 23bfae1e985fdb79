"""Conversion of the declared options to click options, with their shell completion."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import click

from nwsw.cli.grouped_command import GroupedOption
from nwsw.options.declaration import Option, flag
from nwsw.options.values import GROUPS
from nwsw.reading.matrices import ALIASES, matrix_names

if TYPE_CHECKING:
    from click.shell_completion import CompletionItem


def complete_file(ctx: click.Context, param: click.Parameter, text: str) -> list["CompletionItem"]:
    from click.shell_completion import CompletionItem

    return [CompletionItem(text, type="file")]


def complete_matrix(
    ctx: click.Context, param: click.Parameter, text: str
) -> list["CompletionItem"]:
    from click.shell_completion import CompletionItem

    names = [name for name in (*matrix_names(), *ALIASES) if name.startswith(text.upper())]
    # The completion scripts ignore names if there is also a file item, so return only one kind.
    return [CompletionItem(name) for name in names] or complete_file(ctx, param, text)


def _click_converter(parse: Callable[[str], Any]) -> Callable[[str], Any]:
    """Wrap a parser so that click shows the message of its ValueError."""

    def convert(text: str) -> Any:
        try:
            return parse(text)
        except ValueError as error:  # Older clicks would show the value and drop the reason.
            raise click.BadParameter(str(error)) from None

    return convert


def _click_option(group: str, name: str, option: Option) -> GroupedOption:
    settings: dict[str, Any] = {"help": option.help, "hidden": not option.help}
    if option.is_flag:
        settings["is_flag"] = True
    elif option.choices:
        settings["type"] = click.Choice(option.choices, case_sensitive=False)
    else:
        completion = {"FILE": complete_file, "NAME|FILE": complete_matrix}.get(option.metavar or "")
        settings |= {
            "metavar": option.metavar,
            "type": _click_converter(option.parse),
            "shell_complete": completion,
        }
    flags = ["-o", "--output"] if name == "output" else [flag(name)]
    return GroupedOption(*flags, name, group=group, brief=option.brief, **settings)


def options_of(command: str) -> list[GroupedOption]:
    """Return a command's options, in the order of `--help`."""
    return [
        _click_option(heading, name, option)
        for heading, group in GROUPS.items()
        for name, declared in group.items()
        if (option := declared.for_command(command))
    ]
