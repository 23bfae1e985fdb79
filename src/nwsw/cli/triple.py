"""The `nwsw triple` command, which aligns three sequences."""

from collections.abc import Iterator, Sequence
from math import prod

from nwsw.cli.document_names import note_document_name
from nwsw.cli.output import Output
from nwsw.homework.limits import VIEW_LIMITS
from nwsw.options.values import Options
from nwsw.reading.sources import Source
from nwsw.render.terminal import Terminal
from nwsw.triples import views
from nwsw.triples.aligned import Triple, align_three


def run(options: Options, sources: Sequence[Source], output: Output) -> None:
    format, messages = options.chosen_format, output.messages
    note_document_name(options, messages.note)
    triple = align_three(sources, options, messages.note)
    if format == "pretty":
        cells = prod(map(len, triple.sequences))
        limit = VIEW_LIMITS["table"]._replace(advice="--format jsonl suits a large table")
        if options.table and cells > limit.cells:
            messages.note(limit.warning(cells))
        output.write_pretty(lambda terminal: _pages(triple, options, terminal))
    else:
        pieces = views.as_fasta(triple) if format == "fasta" else [views.as_json(triple)]
        output.write(pieces, human_readable=False)


def _pages(triple: Triple, options: Options, terminal: Terminal) -> Iterator[str]:
    yield views.summary(triple, terminal)
    yield from views.blocks(triple, terminal)
    if options.breakdown:
        yield from views.breakdown(triple, terminal)
    if options.table:
        yield from views.table(triple, terminal)
