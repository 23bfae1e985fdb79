"""From a command's arguments to its open inputs."""

import os
import sys
from collections.abc import Collection, Sequence
from contextlib import ExitStack

from nwsw.cli.stray_words import check_typed_words, quoted
from nwsw.errors import Notify, OptionError
from nwsw.options.values import Options
from nwsw.reading.arguments import open_argument
from nwsw.reading.multi_source import MultiSource
from nwsw.reading.sources import InMemorySource, ReadOptions, Source


def open_inputs(
    arguments: Sequence[str],
    options: Options,
    notify: Notify,
    resources: ExitStack,
    after_dashes: Collection[str] = (),
) -> list[Source]:
    """The queries as one source, and then any target. `triple` has a source for each argument."""
    if sys.platform == "win32":
        from nwsw.cli.windows import with_wildcards_expanded

        arguments = with_wildcards_expanded(arguments)
    if arguments.count("-") > 1:
        raise OptionError(
            "standard input can be read only once; to align its own records, give `-` alone"
        )
    read_options = ReadOptions(
        options.takes_any_symbols, options.lines, options.verbatim, options.skip_invalid
    )
    has_many = len(arguments) > 2 and options.command != "triple"
    sources = []
    for number, argument in enumerate(arguments, 1):
        # Among many, a file's own name says more than its number.
        name = "" if has_many and os.path.lexists(argument) else f"seq{number}"
        sources.append(open_argument(argument, name, read_options, notify, resources))
    typed = [
        word
        for word, one in zip(arguments, sources, strict=True)
        if isinstance(one, InMemorySource)
    ]
    check_typed_words(typed, len(sources) - len(typed), after_dashes, options, notify)
    if not has_many:
        return sources
    *queries, target = sources
    label = target.label or f"the typed sequence {quoted(arguments[-1])} (seq{len(sources)})"
    notify(
        f"the last input, {label}, is the target; the {len(queries):,} before it are the queries"
    )
    return [MultiSource("the queries", queries, read_options), target]
