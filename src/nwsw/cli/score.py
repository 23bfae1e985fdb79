"""`nwsw score`."""

from collections.abc import Iterator, Sequence

from nwsw.cli.output import Output
from nwsw.cli.planning import plan_for
from nwsw.cli.rows import write_rows
from nwsw.model.results import Results
from nwsw.options.given import Options
from nwsw.reading.sources import Given, Source
from nwsw.render.terminal import Terminal
from nwsw.run.pipeline import align_all
from nwsw.scoring.scheme import Scoring


def run(options: Options, sources: Sequence[Source], output: Output) -> None:
    typed = [source for source in sources if isinstance(source, Given)]
    if any(source.holds_typed_gaps() for source in sources) and not (
        options.degap or options.verbatim
    ):
        options = options.but(aligned=True)
    plan = plan_for(options, sources, output.messages)
    stream, scoring = align_all(plan.chunks(), plan, output.messages.progress), plan.rules.scoring
    if options.breakdown:
        output.write(_breakdowns(stream, scoring, output.terminal), for_people=True)
    elif len(typed) == 2 and not options.given("format", "columns"):
        totals = (total for results in stream for total in results.scores)
        output.write((f"{scoring.shown(total)}\n" for total in totals), for_people=False)
    else:
        write_rows(stream, plan, output)


def _breakdowns(stream: Iterator[Results], scoring: Scoring, terminal: Terminal) -> Iterator[str]:
    from nwsw.homework.breakdown import scored_rows

    for results in stream:
        for row, total in enumerate(results.scores):
            yield scored_rows(*results.pairs[row], total, scoring, terminal)
