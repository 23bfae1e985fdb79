"""`nwsw score`."""

from collections.abc import Iterator
from contextlib import ExitStack

from nwsw.batch.pipeline import score_as_written
from nwsw.cli.given_options import Request
from nwsw.cli.invocation import Run
from nwsw.dp.rescore import terms
from nwsw.errors import OptionError
from nwsw.formats import jsonl, tsv
from nwsw.homework.breakdown import breakdown
from nwsw.reading.letters import GapPolicy
from nwsw.reading.sources import Given
from nwsw.render.pretty import fact, scoring_lines
from nwsw.render.terminal import paragraph
from nwsw.results import Results
from nwsw.scoring.numbers import format_score


def score(request: Request, resources: ExitStack) -> None:
    if request.degap:
        request.forbid(("aligned",), "and --degap contradict each other; give one")
    if request.breakdown:
        request.forbid(("format",), "does not go with --breakdown, which is for reading")
    run = Run(request, resources)
    typed = [source for source in (run.query, run.target) if isinstance(source, Given)]
    gaps: GapPolicy = "remove" if request.degap else "refuse"
    if request.aligned or (not request.degap and any(source.holds_gaps for source in typed)):
        gaps = "keep"
        reason = (
            "does not apply to rows that are already aligned; to align them afresh, use --degap"
        )
        request.forbid(("strand", "min_identity"), reason)
        if run.scoring.local:
            raise OptionError(f"--mode local {reason}")
    else:
        request.forbid(
            ("breakdown",),
            "needs --aligned; for the best alignment's, use `nwsw global` or `nwsw local`",
        )

    pairing = run.pairing(gaps)
    if gaps == "keep":
        stream = run.selection.apply(
            score_as_written(pairing.chunks(), run.scoring, run.progress(pairing))
        )
    else:
        stream = run.align(pairing, pairing.chunks(), paths=False)

    if request.breakdown:
        run.write(_breakdowns(run, stream), for_people=True)
    elif request.format == "jsonl":
        run.write(jsonl.score_lines(stream))
    elif len(typed) == 2 and not request.format:
        run.write(f"{format_score(total)}\n" for results in stream for total in results.scores)
    else:
        run.write(
            tsv.score_rows(stream), [] if request.no_header else [tsv.header(tsv.SCORE_COLUMNS)]
        )


def _breakdowns(run: Run, stream: Iterator[Results]) -> Iterator[str]:
    scoring, terminal = run.scoring, run.terminal
    for pairs, scores, _ in stream:
        for row, total in enumerate(scores):
            query, target = pairs[row]
            names = [*fact("Query", query.name, terminal), *fact("Target", target.name, terminal)]
            yield paragraph(
                [
                    *names,
                    *scoring_lines(scoring, terminal),
                    *fact("Score", format_score(total), terminal),
                ]
            )
            yield breakdown(terms(query.letters, target.letters, scoring), scoring, terminal)
