"""The `nwsw score` command, which prints scores without alignments."""

from collections.abc import Iterator, Sequence

from nwsw.cli.align import plan_for
from nwsw.cli.output import Output
from nwsw.cli.rows import write_matrix, write_rows
from nwsw.model.results import Results
from nwsw.options.values import Options
from nwsw.reading.sources import InMemorySource, Source
from nwsw.render.terminal import Terminal
from nwsw.run.pipeline import align_all
from nwsw.scoring.scheme import Scoring


def run(options: Options, sources: Sequence[Source], output: Output) -> None:
    # A literal is a sequence given on the command line itself, instead of in a file. Gap
    # characters in a literal mean that the inputs are already aligned.
    literal_sources = [source for source in sources if isinstance(source, InMemorySource)]
    literals_have_gaps = any(source.holds_typed_gaps() for source in sources)
    if literals_have_gaps and not (options.degap or options.verbatim):
        options = options.replace(aligned=True)
    plan = plan_for(options, sources, output.messages)
    if options.format == "matrix":
        write_matrix(plan, output)
        return
    stream = align_all(plan.chunks(), plan, output.messages.progress)
    scoring = plan.rules.scoring
    if options.breakdown:
        output.write_pretty(lambda terminal: _breakdowns(stream, scoring, terminal))
    elif len(literal_sources) == 2 and not options.given("format", "columns", "unmatched"):
        # Two literals give a bare number, with no header or names.
        scores = (score for results in stream for score in results.scores)
        output.write((f"{scoring.format_score(score)}\n" for score in scores), human_readable=False)
    else:
        write_rows(stream, plan, output)


def _breakdowns(stream: Iterator[Results], scoring: Scoring, terminal: Terminal) -> Iterator[str]:
    from nwsw.homework.breakdown import aligned_rows_breakdown

    for results in stream:
        for row, score in enumerate(results.scores):
            yield aligned_rows_breakdown(*results.pairs[row], score, scoring, terminal)
