"""`nwsw dotplot`."""

from contextlib import ExitStack
from dataclasses import replace
from itertools import islice

from nwsw.cli.given_options import Request
from nwsw.cli.invocation import Run
from nwsw.dotplot import terminal as on_terminal
from nwsw.dotplot.dots import Plot, find_runs
from nwsw.dotplot.svg import dotplot_svg
from nwsw.errors import OptionError
from nwsw.records import Record


def dotplot(request: Request, resources: ExitStack) -> None:
    # Dots compare letters, so the scoring need only accept any letter.
    run = Run(replace(request, scoring=replace(request.scoring, match=1)), resources)
    pairs = (chunk[row] for chunk in run.pairing().chunks() for row in range(len(chunk)))
    if not (request.output or "").lower().endswith(".svg"):
        run.write(
            (on_terminal.dotplot(_plot(run, *pair), run.terminal) for pair in pairs),
            for_people=True,
        )
        return
    first, *others = islice(pairs, 2)
    if others:
        raise OptionError("an SVG file holds one plot; give one sequence on each side")
    run.write([dotplot_svg(_plot(run, *first))])


def _plot(run: Run, query: Record, target: Record) -> Plot:
    fold, strand = run.scoring.fold, run.request.strand
    word, runs = find_runs(fold(query.letters), fold(target.letters), run.request.word, strand)
    return Plot(query, target, word, strand, runs)
