"""Writing results in a format for programs."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice

from nwsw.cli.output import Output
from nwsw.formats.columns import columns_of
from nwsw.formats.registry import format_of
from nwsw.model.results import Results
from nwsw.options.batches import Shard
from nwsw.run.plan import Plan


def write_rows(stream: Iterable[Results], plan: Plan, output: Output) -> None:
    """Only the first shard has the head, and only the last the foot."""
    options, format = plan.options, format_of(plan.options)
    head = format.header(plan)  # even where it is not written, since making it checks the inputs
    rows = format.rows(stream, plan)
    if options.format == "matrix" and (
        options.writes_svg or (output.is_terminal and not options.shard)
    ):
        _write_shaded([*head, *rows], plan, output)
        return
    shard = options.shard or Shard()
    has_head = shard.number == 1 and not (options.no_header and not format.footer)
    foot = format.footer if shard.number == shard.of else ""
    output.write(_framed(head if has_head else [], rows, foot), human_readable=False)


def _framed(head: list[str], rows: Iterable[str | bytes], foot: str) -> Iterator[str | bytes]:
    rest = filter(None, rows)
    first = list(islice(rest, 1))  # Input that is bad from the start leaves no lone header.
    yield from chain(head, first, rest, [foot])


def _write_shaded(pieces: list[str | bytes], plan: Plan, output: Output) -> None:
    from nwsw.render.heat_map import HeatMap, as_svg, on_terminal

    tsv = b"".join(piece if isinstance(piece, bytes) else piece.encode() for piece in pieces)
    heat = HeatMap.of(columns_of(plan.options)[0], tsv.decode())
    pages = [as_svg(heat)] if plan.options.writes_svg else on_terminal(heat, output.terminal)
    output.write(pages, human_readable=True)
