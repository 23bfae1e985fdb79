"""Writing results in a machine-readable format, such as TSV or SAM.

A shard is one part of a batch that --shard splits across runs; their outputs are concatenated.
"""

from collections.abc import Iterable, Iterator
from itertools import chain, islice

from nwsw.cli.output import Output
from nwsw.formats.columns import columns_of
from nwsw.formats.registry import format_of
from nwsw.model.results import Results
from nwsw.options.batches import Shard
from nwsw.run.plan import Plan


def write_rows(stream: Iterable[Results], plan: Plan, output: Output) -> None:
    """Write the results. Only the first shard has the header, and only the last the footer."""
    options, format = plan.options, format_of(plan.options)
    header = format.header(plan)  # Built even if it is not written, since that checks the inputs.
    if options.format == "matrix" and (
        options.writes_svg or (output.is_terminal and not options.shard)
    ):
        _write_heat_map(stream, plan, output)
        return
    rows = format.rows(stream, plan)
    shard = options.shard or Shard()
    # A format with a footer would be invalid without its header.
    omits_header = options.no_header and not format.footer
    has_header = shard.number == 1 and not omits_header
    footer = format.footer if shard.number == shard.of else ""
    output.write(
        _with_header_and_footer(header if has_header else [], rows, footer), human_readable=False
    )


def _with_header_and_footer(
    header: list[str], rows: Iterable[str | bytes], footer: str
) -> Iterator[str | bytes]:
    remaining = filter(None, rows)
    # If the first record is bad, fail before writing the header.
    first_row = list(islice(remaining, 1))
    yield from chain(header, first_row, remaining, [footer])


def _write_heat_map(stream: Iterable[Results], plan: Plan, output: Output) -> None:
    from nwsw.render.heat_map import HeatMap, as_svg, on_terminal

    query_labels: dict[int, str] = {}  # by the query's number

    def note_query_labels(results: Results) -> Results:
        pairs = results.pairs
        record_indices = pairs.queries.record_indices_of(pairs.query_index)
        for number, index in dict(zip(pairs.query_number, record_indices, strict=True)).items():
            query_labels[number] = pairs.queries.records.label(index)
        return results

    pieces = format_of(plan.options).rows(map(note_query_labels, stream), plan)
    tsv = b"".join(piece if isinstance(piece, bytes) else piece.encode() for piece in pieces)
    targets = [block.label(index) for block in plan.targets() for index in range(len(block))]
    measure = columns_of(plan.options)[0]
    heat_map = HeatMap.of(measure, list(query_labels.values()), targets, tsv.decode())
    pages = (
        [as_svg(heat_map)] if plan.options.writes_svg else on_terminal(heat_map, output.terminal)
    )
    output.write(pages, human_readable=True)
