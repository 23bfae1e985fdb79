"""From a command's arguments to its open inputs."""

from collections.abc import Sequence
from contextlib import ExitStack

from nwsw.cli.given_options import Request
from nwsw.cli.messages import Messages
from nwsw.cli.output import refuse_overwriting
from nwsw.errors import OptionError
from nwsw.reading.sources import File, Given, Habits, open_argument


def open_inputs(
    request: Request,
    arguments: Sequence[str],
    messages: Messages,
    resources: ExitStack,
    rereads: Sequence[bool] = (),
) -> list[Given | File]:
    """`rereads` says for each whether it will be read more than once."""
    scoring, homework = request.scoring, request.homework
    read = (*arguments, scoring.matrix, scoring.gap_profile, homework.check)
    refuse_overwriting((request.output, homework.table_out), read)
    if arguments.count("-") > 1:
        raise OptionError(
            "standard input can be read only once; to align its own records, give `-` alone"
        )
    habits = Habits(scoring.takes_any_symbols, request.lines, scoring.verbatim)
    sources = [
        open_argument(argument, f"seq{number}", habits, messages.note, resources)
        for number, argument in enumerate(arguments, 1)
    ]
    for source, is_reread in zip(sources, rereads, strict=False):
        if is_reread:
            source.allow_rereading()
    for source in sources if request.lines else ():
        source.samples()  # which tells its format
    if not any(isinstance(source, File) and source.reader.is_headless for source in sources):
        request.forbid(("lines",), "is for a file without headers, and no input is one")
    return sources
