"""`nwsw score`."""

from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import replace

from nwsw.batch.pipeline import kept, score_as_written
from nwsw.cli.given_options import Request
from nwsw.cli.invocation import Invocation
from nwsw.errors import OptionError
from nwsw.formats.columns import COLUMNS, SCORE_COLUMNS
from nwsw.reading.sources import Given
from nwsw.results import Results

_ALREADY_ALIGNED = (
    "does not apply to rows that are already aligned; to align them afresh, use --degap"
)


def run(request: Request, resources: ExitStack) -> None:
    if request.degap:
        request.scoring.forbid(("verbatim",), "and --degap contradict each other; give one")
        request.forbid(("aligned",), "and --degap contradict each other; give one")
    if request.homework.breakdown:
        request.forbid(("format", "columns"), "does not go with --breakdown, which is for reading")
    if request.batch.min_identity is None:
        request.scoring.forbid(
            ("identity_of",), "needs --min-identity here, since no identity is printed"
        )
    if not request.batch.selects_by_path:
        request.scoring.forbid(("ties",), "changes no score; use it with `nwsw global` or `local`")
    columns = request.columns or (("score",) if request.format == "matrix" else SCORE_COLUMNS)
    if traced := [name for name in columns if COLUMNS[name].needs_path]:
        raise OptionError(
            f"the column {traced[0]} needs an alignment; use `nwsw global` or `local`"
        )
    call = Invocation(replace(request, format=request.format or "tsv", columns=columns), resources)
    typed = [source for source in (call.query, call.target) if isinstance(source, Given)]
    implies_aligned = not (request.degap or call.scoring.verbatim)

    if request.aligned or (implies_aligned and any(source.holds_gaps for source in typed)):
        request.batch.forbid(("strand", "min_identity", "min_coverage"), _ALREADY_ALIGNED)
        request.scoring.forbid(("circular",), _ALREADY_ALIGNED)
        if call.scoring.local:
            raise OptionError(f"--mode local {_ALREADY_ALIGNED}")
        pairing = call.pairing("keep")
        scored = score_as_written(pairing.chunks(), call.setup.engine, call.progress(pairing))
        stream = kept(scored, request.batch, call.scoring)
    else:
        request.homework.forbid(
            ("breakdown",),
            "needs --aligned; for the best alignment's, use `nwsw global` or `nwsw local`",
        )
        pairing = call.pairing("remove" if request.degap else "refuse")
        stream = call.align(pairing, pairing.chunks(), paths=False)

    if request.homework.breakdown:
        call.write(_breakdowns(call, stream), for_people=True)
    elif len(typed) == 2 and not request.given("format", "columns"):
        call.write(
            f"{call.scoring.shown(total)}\n" for results in stream for total in results.scores
        )
    else:
        call.write_rows(stream)


def _breakdowns(call: Invocation, stream: Iterator[Results]) -> Iterator[str]:
    from nwsw.homework.breakdown import scored_rows

    for pairs, scores, _ in stream:
        for row, total in enumerate(scores):
            yield scored_rows(*pairs[row], total, call.scoring, call.terminal)
