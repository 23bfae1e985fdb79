"""The `nwsw dotplot` command, which plots matches in the terminal or as SVG."""

from collections.abc import Sequence
from itertools import islice

from nwsw.cli.align import plan_for
from nwsw.cli.output import Output
from nwsw.dotplot.dots import Plot, find_runs
from nwsw.dotplot.svg import dotplot_svg
from nwsw.dotplot.terminal import dotplot
from nwsw.errors import OptionError
from nwsw.model.prepared import PreparedSequence
from nwsw.options.values import Options
from nwsw.reading.sources import Source
from nwsw.run.plan import Plan
from nwsw.run.transforms import Transforms


def run(options: Options, sources: Sequence[Source], output: Output) -> None:
    if len(sources) < 2:
        raise OptionError(
            "a dot plot needs a target; to plot a sequence against itself, name it twice"
        )
    plan = plan_for(options, sources, output.messages)
    # Prepare only the plus strand: `find_runs` adds the minus strand to the same plot.
    plus_strand_only = Transforms.of(options.replace(strand="plus"), sources)
    pairs = (
        chunk[row]
        for chunk in plus_strand_only.apply(plan.pairing.chunks())
        for row in range(len(chunk))
    )
    if not options.writes_svg:
        pages = (dotplot(_plot(plan, *pair), output.terminal) for pair in pairs)
        output.write(pages, human_readable=True)
        return
    first, *others = islice(pairs, 2)
    if others:
        raise OptionError("an SVG file holds one plot; give one sequence on each side")
    output.write([dotplot_svg(_plot(plan, *first))], human_readable=False)


def _plot(plan: Plan, query: PreparedSequence, target: PreparedSequence) -> Plot:
    normalize, options = plan.rules.scoring.normalize, plan.options
    word_size, runs = find_runs(
        normalize(query.sequence), normalize(target.sequence), options.word, options.strand
    )
    return Plot(query, target, word_size, options.strand, runs)
