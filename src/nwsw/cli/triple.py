"""`nwsw triple`."""

from collections.abc import Iterator
from contextlib import ExitStack
from math import prod

from nwsw.cli.given_options import Request
from nwsw.cli.inputs import open_inputs
from nwsw.cli.messages import Messages
from nwsw.cli.output import Output
from nwsw.homework.limits import VIEW_LIMITS
from nwsw.homework.options import HomeworkOptions
from nwsw.render.terminal import Terminal
from nwsw.triples import views
from nwsw.triples.aligned import Triple, align_three


def run(request: Request, resources: ExitStack) -> None:
    format, homework = request.format or "pretty", request.homework
    homework.check_format(format)
    messages = Messages(request.quiet)
    output = Output(request.output, messages)
    output.check_name(format)
    sources = open_inputs(request, request.sequences, messages, resources)
    triple = align_three(sources, request.scoring, messages.note, homework.table)
    if format == "pretty":
        cells = prod(map(len, triple.texts))
        limit = VIEW_LIMITS["table"]._replace(instead="--format jsonl suits a large one")
        if homework.table and cells > limit.cells:
            messages.note(limit.remark(cells))
        terminal = output.terminal(request.width, request.color)
        output.write(_pages(triple, homework, terminal), for_people=True)
    else:
        pieces = views.as_fasta(triple) if format == "fasta" else [views.as_json(triple)]
        output.write(pieces, for_people=False)


def _pages(triple: Triple, homework: HomeworkOptions, terminal: Terminal) -> Iterator[str]:
    yield views.summary(triple, terminal)
    yield from views.blocks(triple, terminal)
    if homework.breakdown:
        yield from views.breakdown(triple, terminal)
    if homework.table:
        yield from views.table(triple, terminal)
