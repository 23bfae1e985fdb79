"""Aligns a batch of queries with circular targets.

Each target is unrolled: written out for several turns. One ordinary alignment with that sequence
bounds the score of a query-target pair, and is the answer unless it wraps too far around.
The branch-and-bound searches of `dp/circles.py` resolve the other pairs.
"""

from collections import defaultdict
from itertools import takewhile

from nwsw.dp.circles import best_on_circle, best_rotation, local_hits
from nwsw.dp.unrolled import Circle, max_span_on
from nwsw.dp.windows import NO_MIN_SCORE, Hit, Search, window_template
from nwsw.engine.linear import ChunkHits, Engine, PendingHits, Progress, PruningHints
from nwsw.engine.searches import in_windows, run_searches
from nwsw.engine.sweeps import when_to_sweep
from nwsw.model.prepared import Pairs
from nwsw.scoring.scheme import TARGET_ENDS


def start_on_circles(
    engine: Engine, pairs: Pairs, alignments: int, hints: PruningHints
) -> PendingHits:
    scoring = engine.scoring
    query_lengths = list(map(pairs.queries.length, pairs.query_index))
    circle_lengths = [
        pairs.targets.coordinate_maps[index].circle_length for index in pairs.target_index
    ]
    max_spans = (
        circle_lengths if scoring.rotate else list(map(max_span_on, circle_lengths, query_lengths))
    )
    unrolled_pairs = in_windows(
        pairs,
        (
            (0, length + max_span)
            for length, max_span in zip(circle_lengths, max_spans, strict=True)
        ),
    )
    unrolled_engine = engine.with_ends(TARGET_ENDS) if scoring.rotate else engine
    # A rotation search starts from a traced alignment, even if only scores are needed.
    job = unrolled_engine.start(
        unrolled_pairs,
        max(alignments, 1) if scoring.rotate else alignments,
        hints._replace(circle_lengths=circle_lengths),
    )

    def search(
        pair: int, min_score: float, known_hits: list[Hit], sweeps: str
    ) -> Search[list[Hit]]:
        circle = Circle(circle_lengths[pair], query_lengths[pair], scoring, sweeps)
        first_bound = known_hits[0] if known_hits else None
        if alignments > 1:
            valid_hits = list(takewhile(lambda hit: hit.span <= circle.max_span, known_hits))
            return (yield from local_hits(circle, alignments, min_score, valid_hits))
        if scoring.rotate:
            best = yield from best_rotation(circle, min_score, first_bound)
        else:
            best = yield from best_on_circle(
                circle, window_template(scoring.free_ends, min_score), first_bound
            )
        return [best] if best else []

    def finish(progress: Progress) -> ChunkHits:
        first_pass_share = 0.4 if scoring.rotate else 0.95  # for the progress bar only
        unrolled_hits = job(lambda done: progress(first_pass_share * done))
        if unrolled_hits.paths:
            spans: list[float] = [path.target_to - path.target_from for path in unrolled_hits.paths]
        else:
            spans = [
                scoring.max_target_span(query_lengths[pair], score)
                for pair, score in zip(
                    unrolled_hits.pair_indices, unrolled_hits.scores, strict=True
                )
            ]
        unresolved = {
            pair
            for pair, span in zip(unrolled_hits.pair_indices, spans, strict=True)
            if scoring.rotate or span > max_spans[pair]
        }
        if not unresolved:
            return unrolled_hits
        known_hits: dict[int, list[Hit]] = defaultdict(list)
        for pair, score, path in zip(
            unrolled_hits.pair_indices, unrolled_hits.scores, unrolled_hits.paths, strict=False
        ):
            known_hits[pair].append(Hit(score, path))
        sweeps = when_to_sweep(engine, pairs)
        searches = {
            pair: search(pair, hints.min_score, known_hits[pair], sweeps)
            for pair in sorted(unresolved)
        }
        resolved = run_searches(
            engine,
            pairs,
            searches,
            lambda done: progress(first_pass_share + (1 - first_pass_share) * done),
        )
        pruned = _wrongly_pruned(pairs, unrolled_hits, resolved, hints)
        searches = {pair: search(pair, min_score, [], sweeps) for pair, min_score in pruned.items()}
        resolved |= run_searches(engine, pairs, searches, lambda _: progress(1))
        return unrolled_hits.with_replaced(resolved, has_paths=alignments > 0)

    return finish


def _wrongly_pruned(
    pairs: Pairs, unrolled_hits: ChunkHits, resolved: dict[int, list[Hit]], hints: PruningHints
) -> dict[int, float]:
    """Return the pairs to align again, with the score that each must reach.

    The strands of a pair compete, as do a query's targets under --top. A pair must be aligned again
    if it was pruned by a competitor's upper bound, and that competitor's true score was lower.
    """
    group_size = hints.candidates
    if group_size == 1 and not hints.top:
        return {}
    upper_bounds = dict(zip(unrolled_hits.pair_indices, unrolled_hits.scores, strict=True))
    true_scores = upper_bounds | {
        pair: hits[0].score if hits else NO_MIN_SCORE for pair, hits in resolved.items()
    }
    competitions = (
        pairs.query_number if hints.top else [pair // group_size for pair in range(len(pairs))]
    )
    reopened = {competitions[pair] for pair in resolved if true_scores[pair] < upper_bounds[pair]}

    def lower_bound(pair: int) -> float:
        first = pair - pair % group_size
        return max(
            hints.min_score, *(true_scores.get(first + k, NO_MIN_SCORE) for k in range(group_size))
        )

    return {
        pair: lower_bound(pair)
        for pair, competition in enumerate(competitions)
        if competition in reopened and pair not in upper_bounds
    }
