"""Every site of a whole query: each is the best alignment that shares no target letter with an
earlier one, and pairs at least one.

A long target is cut into tiles that overlap by the most that a site can span, so that each site
lies whole in some tile, and a site that is taken makes only its own tiles be aligned again.
"""

from bisect import bisect_left, insort
from dataclasses import replace
from heapq import heappop, heappush

from nwsw.dp.circles import Circle, best_on_circle, max_span_on
from nwsw.dp.fill import Problem
from nwsw.dp.methods import fill_table
from nwsw.dp.table import Move, Node
from nwsw.dp.traceback import moves_of, path_of, traceback
from nwsw.dp.windows import NO_MIN_SCORE, Hit, Search, Window
from nwsw.scoring.scheme import TARGET_ENDS, Scoring

TILE = 8192  # letters at the least, besides the overlap
_MOST_TILES = 64


def sites(
    scoring: Scoring, query_size: int, size: int, count: int, least: float
) -> Search[list[Hit]]:
    hits: list[Hit] = []
    start, stop = 0, size
    circle = Circle(size, max_span_on(size, query_size))
    if scoring.circular:  # The first site opens the circle.
        model = Window(0, 0, TARGET_ENDS, least)
        first = yield from best_on_circle(circle, model)
        if first and not first.path.has_pairs:
            first = yield from best_on_circle(circle, model._replace(must_pair=True))
        if not first:
            return []
        hits, start, stop = [first], first.path.target_to, first.path.target_from + size

    def window(low: int, high: int, is_traced: bool) -> Window:
        """The query may hang over the target's true ends alone."""
        free = TARGET_ENDS
        if low == 0 or high == size:
            free = free._replace(
                query_start=scoring.free_ends.query_start and low == 0,
                query_end=scoring.free_ends.query_end and high == size,
            )
        return Window(low, high, free, least, is_traced=is_traced)

    widest = scoring.widest_span(query_size, max(least, scoring.lowest_site_score(query_size)))
    overlap = int(min(max(widest, 0), size))

    def tiles(low: int, high: int) -> list[Window]:
        step = max(TILE, 4 * overlap, (high - low) // _MOST_TILES)
        starts = range(low, min(max(high - overlap, low + 1), high), step)
        is_traced = (
            len(starts) == 1 or least > NO_MIN_SCORE
        )  # With no floor, most are never needed.
        return [window(at, min(at + step + overlap, high), is_traced) for at in starts]

    wanted = tiles(start, stop)
    taken: list[tuple[int, int]] = []
    waiting: list[tuple[int, int, int, Window, Hit]] = []
    while len(hits) < count:
        for one, hit in zip(wanted, (yield wanted), strict=True):
            if hit:  # As in one table, the last end wins a tie. Until it is traced, it may be any.
                end = (
                    (hit.path.target_to, hit.path.query_to) if one.is_traced else (one.stop + 1, 0)
                )
                heappush(waiting, (-hit.score, -end[0], -end[1], one, hit))
        if not waiting:
            break
        *_, one, hit = heappop(waiting)
        if not one.is_traced:
            wanted = [one._replace(is_traced=True, min_score=hit.score)]
            continue
        span = hit.path.target_from, hit.path.target_to
        is_whole = _untaken(one.start, one.stop, taken) == [one[:2]]
        if not hit.path.has_pairs and is_whole:
            wanted = [one._replace(must_pair=True, min_score=least)]
            continue
        if hit.path.has_pairs and _untaken(*span, taken) == [span]:
            hits.append(circle.from_the_first_lap(hit) if scoring.circular else hit)
            insort(taken, span)
        wanted = [tile for part in _untaken(one.start, one.stop, taken) for tile in tiles(*part)]
    return hits


def _untaken(start: int, stop: int, taken: list[tuple[int, int]]) -> list[tuple[int, int]]:
    parts = []
    for low, high in taken[max(bisect_left(taken, (start,)) - 1, 0) : bisect_left(taken, (stop,))]:
        parts.append((start, low))
        start = max(start, high)
    return [(low, high) for low, high in [*parts, (start, stop)] if low < high]


def best_with_a_pair(problem: Problem, ties: tuple[str, ...], use_numpy: bool) -> Hit | None:
    """For a window in which it is best to pair nothing. A pair parts the gaps on its two sides, so
    the best way through it is the best way to it, and the best way on from it."""
    query, target, scoring, _ = problem
    if not (query and target):
        return None
    free = scoring.free_ends
    forward = fill_table(problem, use_numpy=use_numpy)
    turned = Problem(query[::-1], target[::-1], replace(scoring, free_ends=free.reversed()))
    backward = fill_table(turned, use_numpy=use_numpy)
    score, j, i = max(
        (
            forward.value(Node(i, j))
            + scoring.pair_score(query[i], target[j])
            + backward.value(Node(len(query) - i - 1, len(target) - j - 1)),
            j,
            i,
        )
        for i in range(len(query))
        for j in range(len(target))
    )
    up_to = replace(scoring, free_ends=free._replace(query_end=False, target_end=False))
    on_from = replace(scoring, free_ends=free._replace(query_start=False, target_start=False))
    before = traceback(fill_table(Problem(query[:i], target[:j], up_to), ties, use_numpy=use_numpy))
    after = traceback(
        fill_table(Problem(query[i + 1 :], target[j + 1 :], on_from), ties, use_numpy=use_numpy)
    )
    moves = [*moves_of(before), Move.DIAGONAL, *moves_of(after)]
    return Hit(int(score), path_of(problem, Node(before.query_from, before.target_from), moves))
