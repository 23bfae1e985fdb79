"""Opening the inputs that a command's arguments name.

A typed sequence is one given on the command line itself, instead of in a file. `after_dashes`
holds the arguments that followed `--`.
"""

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
    """Return one source for all the queries, followed by the target's source if there is one.

    For `nwsw triple`, each argument is a source of its own.
    """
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
    has_several_queries = len(arguments) > 2 and options.command != "triple"
    sources = []
    for number, argument in enumerate(arguments, 1):
        # With several queries, a file is better identified by its name than by its position.
        name = "" if has_several_queries and os.path.lexists(argument) else f"seq{number}"
        sources.append(open_argument(argument, name, read_options, notify, resources))
    typed_sequences = [
        argument
        for argument, source in zip(arguments, sources, strict=True)
        if isinstance(source, InMemorySource)
    ]
    check_typed_words(
        typed_sequences, len(sources) - len(typed_sequences), after_dashes, options, notify
    )
    if not has_several_queries:
        return sources
    *queries, target = sources
    label = target.label or f"the typed sequence {quoted(arguments[-1])} (seq{len(sources)})"
    note = f"the last input, {label}, is the target; the {len(queries):,} before it are the queries"
    if folder := _folder_of_intended_targets(arguments):
        note += f"; to make every file in {folder} a target, give the folder itself"
    notify(note)
    return [MultiSource("the queries", queries, read_options), target]


def _folder_of_intended_targets(arguments: Sequence[str]) -> str:
    """Return the folder that the last inputs share and the first is not in, or an empty string.

    That is what the shell makes of `gene.fa isolates/*.fa`.
    """
    first, next_to_last, last = (os.path.dirname(arguments[index]) for index in (0, -2, -1))
    return last if last == next_to_last != first and os.path.isdir(last) else ""
