"""A chunk against circles. One ordinary job gives each pair's first bound, which nearly always is
its answer. The searches of `dp/circles.py` settle the others."""

from collections import defaultdict
from itertools import takewhile

from nwsw.dp.circles import Circle, best_on_circle, best_rotation, local_hits, reach_on
from nwsw.dp.windows import NO_FLOOR, Hit, Search, Window
from nwsw.engine.ordinary import Demands, Engine, Found, Progress, Solving
from nwsw.engine.searches import in_windows, run_searches
from nwsw.model.placed import Pairs
from nwsw.scoring.scheme import TARGET_ENDS


def start_on_circles(engine: Engine, pairs: Pairs, alignments: int, demands: Demands) -> Solving:
    scoring = engine.scoring
    query_sizes = list(map(pairs.queries.length, pairs.query_index))
    sizes = [pairs.targets.placements[index].period for index in pairs.target_index]
    reaches = sizes if scoring.rotate else list(map(reach_on, sizes, query_sizes))
    laps = in_windows(
        pairs, ((0, size + reach) for size, reach in zip(sizes, reaches, strict=True))
    )
    unrolled = engine.with_ends(TARGET_ENDS) if scoring.rotate else engine
    job = unrolled.start(laps, alignments or int(scoring.rotate), demands._replace(periods=sizes))

    def search(pair: int, least: float, known: list[Hit]) -> Search[list[Hit]]:
        circle, root = Circle(sizes[pair], reaches[pair]), known[0] if known else None
        if alignments > 1:
            sound = list(takewhile(lambda hit: hit.span <= circle.reach, known))
            return (yield from local_hits(circle, alignments, least, sound))
        if scoring.rotate:
            best = yield from best_rotation(circle.size, least, scoring.every_gap_costs, root)
        else:
            best = yield from best_on_circle(circle, Window(0, 0, scoring.free, least), root)
        return [best] if best else []

    def finish(progress: Progress) -> Found:
        share = 0.4 if scoring.rotate else 0.95  # of the work, as a rule
        found = job(lambda done: progress(share * done))
        if found.paths:
            spans: list[float] = [path.target_to - path.target_from for path in found.paths]
        else:
            spans = list(
                map(scoring.widest_span, map(query_sizes.__getitem__, found.owners), found.scores)
            )
        unsure = {
            pair
            for pair, span in zip(found.owners, spans, strict=True)
            if scoring.rotate or span > reaches[pair]
        }
        if not unsure:
            return found
        known: dict[int, list[Hit]] = defaultdict(list)
        for pair, score, path in zip(found.owners, found.scores, found.paths, strict=False):
            known[pair].append(Hit(score, path))
        searches = {pair: search(pair, demands.least, known[pair]) for pair in sorted(unsure)}
        settled = run_searches(
            engine, pairs, searches, lambda done: progress(share + (1 - share) * done)
        )
        rivals = _wrongly_beaten(pairs, found, settled, demands)
        searches = {pair: search(pair, least, []) for pair, least in rivals.items()}
        settled |= run_searches(engine, pairs, searches, lambda _: progress(1))
        return found.amended(settled, has_paths=alignments > 0)

    return finish


def _wrongly_beaten(
    pairs: Pairs, found: Found, settled: dict[int, list[Hit]], demands: Demands
) -> dict[int, float]:
    """The pairs that were left out for a rival's bound, where that rival fell short of it, with
    the score that each must now reach."""
    each = demands.candidates
    if each == 1 and not demands.top:
        return {}
    bounds = dict(zip(found.owners, found.scores, strict=True))
    reached = bounds | {pair: hits[0].score if hits else NO_FLOOR for pair, hits in settled.items()}
    contests = pairs.query_number if demands.top else [pair // each for pair in range(len(pairs))]
    reopened = {contests[pair] for pair in settled if reached[pair] < bounds[pair]}

    def floor(pair: int) -> float:
        first = pair - pair % each
        return max(demands.least, *(reached.get(first + k, NO_FLOOR) for k in range(each)))

    return {
        pair: floor(pair)
        for pair, contest in enumerate(contests)
        if contest in reopened and pair not in bounds
    }
