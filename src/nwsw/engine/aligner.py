"""Aligning a chunk of pairs, by whichever kind of search the scoring asks for."""

from collections.abc import Callable
from functools import partial

from nwsw.engine.linear import NO_HINTS, ChunkHits, Engine, PendingHits, Progress, PruningHints
from nwsw.model.prepared import Pairs
from nwsw.model.results import Results

Job = Callable[[Progress], Results]
"""Work that may already be under way. Calling it waits for its results."""


def start(engine: Engine, pairs: Pairs, alignments: int, hints: PruningHints = NO_HINTS) -> Job:
    """Begin finding up to this many alignments of each pair; with 0, its score alone."""
    scoring = engine.scoring
    solving: PendingHits
    if alignments > 1 and not scoring.local:
        solving = partial(_sites, engine, pairs, alignments, hints.min_score)
    elif scoring.circular:
        from nwsw.engine.circles import start_on_circles

        solving = start_on_circles(engine, pairs, alignments, hints)
    else:
        solving = engine.start(pairs, alignments, hints)

    def finish(progress: Progress) -> Results:
        owners, scores, paths = solving(progress)
        return Results(pairs.take(owners), scores, paths)

    return finish


def _sites(engine: Engine, pairs: Pairs, count: int, least: float, progress: Progress) -> ChunkHits:
    from nwsw.dp.sites import sites
    from nwsw.engine.searches import run_searches

    searches = {
        pair: sites(engine.scoring, *sizes, count, least)
        for pair, sizes in enumerate(pairs.sizes())
    }
    return ChunkHits([], [], []).with_replaced(
        run_searches(engine, pairs, searches, progress), has_paths=True
    )
