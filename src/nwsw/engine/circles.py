"""A chunk against circles. One ordinary job gives each pair's first bound, which nearly always is
its answer. The searches of `dp/circles.py` settle the others."""

from collections import defaultdict
from itertools import takewhile

from nwsw.dp.circles import Circle, best_on_circle, best_rotation, local_hits, max_span_on
from nwsw.dp.windows import NO_MIN_SCORE, Hit, Search, Window
from nwsw.engine.linear import ChunkHits, Engine, PendingHits, Progress, PruningHints
from nwsw.engine.searches import in_windows, run_searches
from nwsw.model.prepared import Pairs
from nwsw.scoring.scheme import TARGET_ENDS


def start_on_circles(
    engine: Engine, pairs: Pairs, alignments: int, hints: PruningHints
) -> PendingHits:
    scoring = engine.scoring
    query_sizes = list(map(pairs.queries.length, pairs.query_index))
    sizes = [pairs.targets.coordinate_maps[index].circle_length for index in pairs.target_index]
    reaches = sizes if scoring.rotate else list(map(max_span_on, sizes, query_sizes))
    laps = in_windows(
        pairs, ((0, size + reach) for size, reach in zip(sizes, reaches, strict=True))
    )
    unrolled = engine.with_ends(TARGET_ENDS) if scoring.rotate else engine
    job = unrolled.start(
        laps, alignments or int(scoring.rotate), hints._replace(circle_lengths=sizes)
    )

    def search(pair: int, least: float, known: list[Hit]) -> Search[list[Hit]]:
        circle, root = Circle(sizes[pair], reaches[pair]), known[0] if known else None
        if alignments > 1:
            sound = list(takewhile(lambda hit: hit.span <= circle.max_span, known))
            return (yield from local_hits(circle, alignments, least, sound))
        if scoring.rotate:
            best = yield from best_rotation(circle.size, least, scoring.every_gap_costs, root)
        else:
            best = yield from best_on_circle(circle, Window(0, 0, scoring.free_ends, least), root)
        return [best] if best else []

    def finish(progress: Progress) -> ChunkHits:
        share = 0.4 if scoring.rotate else 0.95  # of the work, as a rule
        found = job(lambda done: progress(share * done))
        if found.paths:
            spans: list[float] = [path.target_to - path.target_from for path in found.paths]
        else:
            spans = list(
                map(
                    scoring.widest_span,
                    map(query_sizes.__getitem__, found.pair_indices),
                    found.scores,
                )
            )
        unsure = {
            pair
            for pair, span in zip(found.pair_indices, spans, strict=True)
            if scoring.rotate or span > reaches[pair]
        }
        if not unsure:
            return found
        known: dict[int, list[Hit]] = defaultdict(list)
        for pair, score, path in zip(found.pair_indices, found.scores, found.paths, strict=False):
            known[pair].append(Hit(score, path))
        searches = {pair: search(pair, hints.min_score, known[pair]) for pair in sorted(unsure)}
        settled = run_searches(
            engine, pairs, searches, lambda done: progress(share + (1 - share) * done)
        )
        rivals = _wrongly_beaten(pairs, found, settled, hints)
        searches = {pair: search(pair, least, []) for pair, least in rivals.items()}
        settled |= run_searches(engine, pairs, searches, lambda _: progress(1))
        return found.with_replaced(settled, has_paths=alignments > 0)

    return finish


def _wrongly_beaten(
    pairs: Pairs, found: ChunkHits, settled: dict[int, list[Hit]], hints: PruningHints
) -> dict[int, float]:
    """The pairs that were left out for a rival's bound, where that rival fell short of it, with
    the score that each must now reach."""
    each = hints.candidates
    if each == 1 and not hints.top:
        return {}
    bounds = dict(zip(found.pair_indices, found.scores, strict=True))
    reached = bounds | {
        pair: hits[0].score if hits else NO_MIN_SCORE for pair, hits in settled.items()
    }
    contests = pairs.query_number if hints.top else [pair // each for pair in range(len(pairs))]
    reopened = {contests[pair] for pair in settled if reached[pair] < bounds[pair]}

    def floor(pair: int) -> float:
        first = pair - pair % each
        return max(hints.min_score, *(reached.get(first + k, NO_MIN_SCORE) for k in range(each)))

    return {
        pair: floor(pair)
        for pair, contest in enumerate(contests)
        if contest in reopened and pair not in bounds
    }
