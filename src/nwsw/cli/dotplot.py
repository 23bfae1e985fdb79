"""`nwsw dotplot`."""

from contextlib import ExitStack
from itertools import islice

from nwsw.cli.given_options import Request
from nwsw.cli.invocation import Invocation
from nwsw.dotplot.dots import Plot, find_runs
from nwsw.dotplot.svg import dotplot_svg
from nwsw.dotplot.terminal import dotplot
from nwsw.errors import OptionError
from nwsw.records import Record


def run(request: Request, resources: ExitStack) -> None:
    call = Invocation(request, resources)
    pairs = (chunk[row] for chunk in call.pairing().chunks() for row in range(len(chunk)))
    if not (request.output or "").lower().endswith(".svg"):
        call.write((dotplot(_plot(call, *pair), call.terminal) for pair in pairs), for_people=True)
        return
    first, *others = islice(pairs, 2)
    if others:
        raise OptionError("an SVG file holds one plot; give one sequence on each side")
    call.write([dotplot_svg(_plot(call, *first))])


def _plot(call: Invocation, query: Record, target: Record) -> Plot:
    fold, strand = call.scoring.fold, call.request.batch.strand
    word, runs = find_runs(fold(query.letters), fold(target.letters), call.request.word, strand)
    return Plot(query, target, word, strand, runs)
