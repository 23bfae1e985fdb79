"""From a command's arguments to its open inputs."""

from collections.abc import Sequence
from contextlib import ExitStack

from nwsw.errors import Notify, OptionError
from nwsw.options.given import Options
from nwsw.reading.sources import Habits, Source, open_argument


def open_inputs(
    arguments: Sequence[str], options: Options, notify: Notify, resources: ExitStack
) -> list[Source]:
    if arguments.count("-") > 1:
        raise OptionError(
            "standard input can be read only once; to align its own records, give `-` alone"
        )
    habits = Habits(options.takes_any_symbols, options.lines, options.verbatim)
    return [
        open_argument(argument, f"seq{number}", habits, notify, resources)
        for number, argument in enumerate(arguments, 1)
    ]
