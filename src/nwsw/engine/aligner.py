"""Starts the alignment of a batch of sequence pairs, by the method that the scoring needs."""

from collections.abc import Callable
from functools import partial

from nwsw.engine.linear import NO_HINTS, ChunkHits, Engine, PendingHits, Progress, PruningHints
from nwsw.model.prepared import Pairs
from nwsw.model.results import Results

Job = Callable[[Progress], Results]
"""Work that may already be under way. Calling it waits for its results."""


def start(engine: Engine, pairs: Pairs, alignments: int, hints: PruningHints = NO_HINTS) -> Job:
    """Start finding up to `alignments` alignments of each pair; 0 means scores only."""
    scoring = engine.scoring
    pending: PendingHits
    if alignments > 1 and not scoring.local:
        pending = partial(_find_sites, engine, pairs, alignments, hints.min_score)
    elif scoring.circular:
        from nwsw.engine.circles import start_on_circles

        pending = start_on_circles(engine, pairs, alignments, hints)
    else:
        pending = engine.start(pairs, alignments, hints)

    def finish(progress: Progress) -> Results:
        pair_indices, scores, paths = pending(progress)
        return Results(pairs.take(pair_indices), scores, paths)

    return finish


def _find_sites(
    engine: Engine, pairs: Pairs, count: int, min_score: float, progress: Progress
) -> ChunkHits:
    """Find up to `count` non-overlapping alignments of each whole query in its target."""
    from nwsw.dp.sites import sites
    from nwsw.engine.searches import run_searches
    from nwsw.engine.sweeps import when_to_sweep

    sweeps = when_to_sweep(engine, pairs) if engine.scoring.circular else "never"
    searches = {
        pair: sites(engine.scoring, *sizes, count, min_score, sweeps)
        for pair, sizes in enumerate(pairs.sizes())
    }
    return ChunkHits([], [], []).with_replaced(
        run_searches(engine, pairs, searches, progress), has_paths=True
    )
