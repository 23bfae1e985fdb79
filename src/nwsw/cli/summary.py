"""Writing `--format summary`."""

from collections.abc import Iterator

from nwsw.cli.output import Output
from nwsw.render.summary.coverage import Coverage
from nwsw.render.summary.rows import SummaryRow, heads_of, rows_of
from nwsw.render.summary.text import as_text
from nwsw.run.hints import with_hints
from nwsw.run.pipeline import align_all
from nwsw.run.plan import Plan


def write_summary(plan: Plan, output: Output) -> None:
    coverage, heads = Coverage(), heads_of(plan.rules, bool(plan.options.translate))
    batches = _batches(plan, coverage, output)
    if plan.options.writes_svg:
        from nwsw.render.summary.picture import as_svg

        output.write([as_svg(batches, heads, coverage, plan.notify)], human_readable=True)
    else:
        has_header = not plan.options.no_header
        output.write(
            as_text(batches, heads, coverage, output.terminal, has_header), human_readable=True
        )


def _batches(plan: Plan, coverage: Coverage, output: Output) -> Iterator[list[SummaryRow]]:
    chunks = coverage.watch(with_hints(plan.chunks(), plan))
    for results in align_all(chunks, plan, output.messages.progress):
        rows = list(rows_of(results, plan.rules))
        for row in rows:
            coverage.add(row)
        yield rows
