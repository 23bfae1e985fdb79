"""`nwsw global` and `nwsw local`."""

from collections.abc import Sequence

from nwsw.cli.output import Output
from nwsw.cli.planning import plan_for
from nwsw.cli.rows import write_rows
from nwsw.model.results import iter_alignments
from nwsw.options.homework import HOMEWORK_OPTIONS
from nwsw.options.values import Options
from nwsw.reading.sources import Source
from nwsw.run.pipeline import align_all
from nwsw.run.plan import Plan


def run(options: Options, sources: Sequence[Source], output: Output) -> int:
    plan = plan_for(options, sources, output.messages)
    if options.given(*HOMEWORK_OPTIONS):
        from nwsw.cli.homework import write_homework

        return write_homework(plan, output)
    if options.chosen_format == "pretty":
        _write_pretty(plan, output)
    elif options.chosen_format == "summary":
        from nwsw.cli.summary import write_summary

        write_summary(plan, output)
    else:
        write_rows(align_all(plan.chunks(), plan, output.messages.progress), plan, output)
    return 0


def _write_pretty(plan: Plan, output: Output) -> None:
    from nwsw.render.pretty import pretty
    from nwsw.run.hints import with_hints

    results = align_all(with_hints(plan.chunks(), plan), plan, output.messages.progress)
    pages = (
        page
        for found in iter_alignments(results, plan.rules)
        for page in pretty(found, output.terminal, plan.options.differences)
    )
    output.write(pages, human_readable=True)
