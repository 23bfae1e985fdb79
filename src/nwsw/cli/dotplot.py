"""`nwsw dotplot`."""

from collections.abc import Sequence
from itertools import islice

from nwsw.cli.output import Output
from nwsw.cli.planning import plan_for
from nwsw.dotplot.dots import Plot, find_runs
from nwsw.dotplot.svg import dotplot_svg
from nwsw.dotplot.terminal import dotplot
from nwsw.errors import OptionError
from nwsw.model.placed import Placed
from nwsw.options.given import Options
from nwsw.reading.sources import Source
from nwsw.run.placing import Placing
from nwsw.run.plan import Plan


def run(options: Options, sources: Sequence[Source], output: Output) -> None:
    if len(sources) < 2:
        raise OptionError(
            "a dot plot needs a target; to plot a sequence against itself, name it twice"
        )
    plan = plan_for(options, sources, output.messages)
    forward = Placing.of(options.but(strand="plus"), sources)  # One plot shows both strands.
    pairs = (
        chunk[row] for chunk in forward.place(plan.pairing.chunks()) for row in range(len(chunk))
    )
    if not options.is_picture:
        pages = (dotplot(_plot(plan, *pair), output.terminal) for pair in pairs)
        output.write(pages, for_people=True)
        return
    first, *others = islice(pairs, 2)
    if others:
        raise OptionError("an SVG file holds one plot; give one sequence on each side")
    output.write([dotplot_svg(_plot(plan, *first))], for_people=False)


def _plot(plan: Plan, query: Placed, target: Placed) -> Plot:
    fold, options = plan.rules.scoring.fold, plan.options
    word, runs = find_runs(fold(query.letters), fold(target.letters), options.word, options.strand)
    return Plot(query, target, word, options.strand, runs)
