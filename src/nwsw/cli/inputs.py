"""From a command's arguments to its open inputs."""

import os
import sys
from collections.abc import Sequence
from contextlib import ExitStack

from nwsw.errors import Notify, OptionError
from nwsw.options.given import Options
from nwsw.reading.arguments import open_argument
from nwsw.reading.several import Several
from nwsw.reading.sources import Habits, Source


def open_inputs(
    arguments: Sequence[str], options: Options, notify: Notify, resources: ExitStack
) -> list[Source]:
    """The queries as one source, and then any target. `triple` has a source for each argument."""
    if sys.platform == "win32":
        from nwsw.cli.windows import with_wildcards_expanded

        arguments = with_wildcards_expanded(arguments)
    if arguments.count("-") > 1:
        raise OptionError(
            "standard input can be read only once; to align its own records, give `-` alone"
        )
    habits = Habits(
        options.takes_any_symbols, options.lines, options.verbatim, options.skip_invalid
    )
    has_many = len(arguments) > 2 and options.command != "triple"
    sources = []
    for number, argument in enumerate(arguments, 1):
        # Among many, a file's own name says more than its number.
        name = "" if has_many and os.path.lexists(argument) else f"seq{number}"
        sources.append(open_argument(argument, name, habits, notify, resources))
    if not has_many:
        return sources
    *queries, target = sources
    notify(
        f"the last input, {target.label or f'seq{len(sources)}'}, is the target; "
        f"the {len(queries):,} before it are the queries"
    )
    return [Several("the queries", queries, habits), target]
