"""Aligning a chunk of pairs, by whichever kind of search the scoring asks for."""

from collections.abc import Callable
from functools import partial

from nwsw.engine.ordinary import NO_DEMANDS, Demands, Engine, Found, Progress, Solving
from nwsw.model.placed import Pairs
from nwsw.model.results import Results

Job = Callable[[Progress], Results]
"""Work that may already be under way. Calling it waits for its results."""


def start(engine: Engine, pairs: Pairs, alignments: int, demands: Demands = NO_DEMANDS) -> Job:
    """Begin finding up to this many alignments of each pair; with 0, its score alone."""
    scoring = engine.scoring
    solving: Solving
    if alignments > 1 and not scoring.local:
        solving = partial(_sites, engine, pairs, alignments, demands.least)
    elif scoring.circular:
        from nwsw.engine.circles import start_on_circles

        solving = start_on_circles(engine, pairs, alignments, demands)
    else:
        solving = engine.start(pairs, alignments, demands)

    def finish(progress: Progress) -> Results:
        owners, scores, paths = solving(progress)
        return Results(pairs.take(owners), scores, paths)

    return finish


def _sites(engine: Engine, pairs: Pairs, count: int, least: float, progress: Progress) -> Found:
    from nwsw.dp.sites import sites
    from nwsw.engine.searches import run_searches

    searches = {
        pair: sites(engine.scoring, *sizes, count, least)
        for pair, sizes in enumerate(pairs.sizes())
    }
    return Found([], [], []).amended(
        run_searches(engine, pairs, searches, progress), has_paths=True
    )
