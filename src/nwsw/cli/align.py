"""The commands `nwsw global` and `nwsw local`, and the planning step that other commands share.

Each view is imported only when it is used, which keeps start-up short.
"""

from collections.abc import Iterator, Sequence

from nwsw.cli.document_names import note_document_name
from nwsw.cli.messages import Messages
from nwsw.cli.output import Output
from nwsw.formats.pieces import in_large_pieces
from nwsw.options.homework import HOMEWORK_OPTIONS
from nwsw.options.values import Options
from nwsw.reading.sources import Source
from nwsw.render.terminal import Terminal
from nwsw.run.pipeline import align_all
from nwsw.run.plan import OutputRequirements, Plan, make_plan


def run(options: Options, sources: Sequence[Source], output: Output) -> int:
    """Align the inputs, write the results in the chosen format, and return the exit status."""
    plan = plan_for(options, sources, output.messages)
    # A matrix cannot show a table, so only the homework options that use a file concern it.
    if options.format == "matrix" and not options.given("table_out", "check"):
        from nwsw.cli.rows import write_matrix

        write_matrix(plan, output)
        return 0
    if options.given(*HOMEWORK_OPTIONS):
        from nwsw.cli.homework import write_homework

        return write_homework(plan, output)
    if options.chosen_format == "pretty":
        _write_pretty(plan, output)
    elif options.chosen_format == "summary":
        _write_summary(plan, output)
    else:
        from nwsw.cli.rows import write_rows

        write_rows(align_all(plan.chunks(), plan, output.messages.progress), plan, output)
    return 0


def plan_for(options: Options, sources: Sequence[Source], messages: Messages) -> Plan:
    """Plan a run that computes what the chosen output format needs."""
    note_document_name(options, messages.note)
    if options.chosen_format in ("pretty", "summary"):
        # `score` and the homework options print layouts of their own.
        has_other_view = options.command == "score" or options.given(*HOMEWORK_OPTIONS)
        requirements = OutputRequirements(human_readable=not has_other_view)
    else:
        from nwsw.formats.registry import requirements_of

        requirements = requirements_of(options)
    requirements = requirements._replace(genes=options.shows_protein_changes)
    if options.max_evalue is not None:
        requirements = requirements._replace(evalues=True)
    plan = make_plan(options, sources, requirements, messages.note, messages.report)
    if requirements.evalues:
        # E-values depend on the total length of the targets, so measure that first.
        plan.measure_targets()
    return plan


def _write_pretty(plan: Plan, output: Output) -> None:
    from nwsw.render.pretty import PrettyView

    def lay_out(terminal: Terminal) -> Iterator[str]:
        view = PrettyView(plan.rules, terminal, plan.options.differences)
        for results in align_all(plan.chunks(), plan, output.messages.progress):
            yield from in_large_pieces(view.texts(results.alignments(plan.rules)))

    output.write_pretty(lay_out)


def _write_summary(plan: Plan, output: Output) -> None:
    from nwsw.render.summary.coverage import Coverage
    from nwsw.render.summary.rows import SummaryRow, column_headers_of, rows_of
    from nwsw.render.summary.text import as_text

    coverage = Coverage()
    headers = column_headers_of(plan.rules, bool(plan.options.translate))

    def row_batches() -> Iterator[list[SummaryRow]]:
        for results in align_all(coverage.watch(plan.chunks()), plan, output.messages.progress):
            rows = list(rows_of(results, plan.rules))
            for row in rows:
                coverage.add(row)
            yield rows

    if plan.options.writes_svg:
        from nwsw.render.summary.picture import as_svg

        output.write([as_svg(row_batches(), headers, coverage, plan.notify)], human_readable=True)
    else:
        has_header = not plan.options.no_header
        texts = as_text(row_batches(), headers, coverage, output.terminal, has_header)
        output.write(texts, human_readable=True)
