"""Writing results in a machine-readable format, such as TSV or SAM.

A shard is one part of a batch that --shard splits across runs; their outputs are concatenated.
"""

from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import TYPE_CHECKING

from nwsw.cli.output import Output
from nwsw.formats.columns import columns_of
from nwsw.formats.registry import format_of
from nwsw.model.results import Results
from nwsw.options.batches import Shard
from nwsw.run.plan import Plan

if TYPE_CHECKING:
    from nwsw.formats.pair_matrix import MatrixRow


def write_rows(stream: Iterable[Results], plan: Plan, output: Output) -> None:
    """Write the results in the chosen format."""
    if plan.options.format == "matrix":
        from nwsw.formats.pair_matrix import rows_of_results

        _write_matrix_rows(rows_of_results(stream, plan), plan, output)
    else:
        format = format_of(plan.options)
        header = format.header(
            plan
        )  # Built even if it is not written, since that checks the inputs.
        _write_text(header, format.rows(stream, plan), plan, output)


def write_matrix(plan: Plan, output: Output) -> None:
    """Align the pairs that --format matrix needs, and write it."""
    from nwsw.formats.pair_matrix import matrix_rows

    _write_matrix_rows(matrix_rows(plan, output.messages.progress), plan, output)


def _write_matrix_rows(rows: Iterable["MatrixRow"], plan: Plan, output: Output) -> None:
    options = plan.options
    header = format_of(options).header(plan)
    if options.writes_svg or (output.is_terminal and not options.shard):
        _write_heat_map(rows, plan, output)
    else:
        _write_text(header, (row.line() for row in rows), plan, output)


def _write_text(header: list[str], rows: Iterable[str | bytes], plan: Plan, output: Output) -> None:
    """Write the rows. Only the first shard has the header, and only the last the footer."""
    options, format = plan.options, format_of(plan.options)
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


def _write_heat_map(rows: Iterable["MatrixRow"], plan: Plan, output: Output) -> None:
    from nwsw.render.heat_map import HeatMap, as_svg, on_terminal

    queries, texts = [], []
    for row in rows:
        queries.append(row.label)
        texts.append(row.cells.decode().split("\t")[1:])
    targets = [block.label(index) for block in plan.targets() for index in range(len(block))]
    heat_map = HeatMap.of(columns_of(plan.options)[0], queries, targets, texts)
    pages = (
        [as_svg(heat_map)] if plan.options.writes_svg else on_terminal(heat_map, output.terminal)
    )
    output.write(pages, human_readable=True)
