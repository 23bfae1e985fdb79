"""Finds the sites of a query: non-overlapping alignments of all of it within the target.

Each site is the best alignment that shares no target position with an earlier site, and has at
least one match or mismatch column.

A long target is cut into tiles: pieces that overlap by the greatest length that a site can have.
So each site lies wholly in some tile, and only the tiles that a new site touches are realigned.

A `Search` is a generator that yields windows (regions) of the target. The engine aligns the query
with each window, and sends back one hit for each, or None if the minimum score is not reached.
"""

from bisect import bisect_left, insort
from dataclasses import replace
from heapq import heappop, heappush

from nwsw.dp.circles import best_on_circle
from nwsw.dp.fill import Problem
from nwsw.dp.methods import fill_table
from nwsw.dp.table import Move, Node
from nwsw.dp.traceback import moves_of, path_of, traceback
from nwsw.dp.unrolled import Circle
from nwsw.dp.windows import NO_MIN_SCORE, Hit, Search, Window, window_template
from nwsw.scoring.scheme import TARGET_ENDS, Scoring

TILE = 8192  # the minimum length of a tile, without its overlap
_MAX_TILES = 64  # Tiles grow to keep to about this number, since each is a separate alignment.
_MIN_OVERLAPS_PER_TILE = 4  # Overlaps are aligned twice, so they must be a small part of a tile.


def sites(
    scoring: Scoring,
    query_length: int,
    target_length: int,
    count: int,
    min_score: float,
    sweeps: str,
) -> Search[list[Hit]]:
    """Search for up to `count` sites that reach `min_score`, best first.

    `sweeps` is that of `Circle`, and matters only if the target is circular.
    """
    hits: list[Hit] = []
    start, stop = 0, target_length
    circle = Circle(target_length, query_length, scoring, sweeps)
    if scoring.circular:  # Removing the first site leaves a target with two ends.
        template = window_template(TARGET_ENDS, min_score)
        first = yield from best_on_circle(circle, template)
        if first and not first.path.has_pairs:
            first = yield from best_on_circle(circle, template._replace(needs_diagonal_move=True))
        if not first:
            return []
        hits, start, stop = [first], first.path.target_to, first.path.target_from + target_length

    def window(low: int, high: int, needs_traceback: bool) -> Window:
        """Return a window in which the query may overhang only the target's real ends."""
        free_ends = TARGET_ENDS
        if low == 0 or high == target_length:
            free_ends = free_ends._replace(
                query_start=scoring.free_ends.query_start and low == 0,
                query_end=scoring.free_ends.query_end and high == target_length,
            )
        return Window(low, high, free_ends, min_score, needs_traceback=needs_traceback)

    # Any site scores at least `lowest_site_score`, which limits its deletions and so its length.
    max_span = scoring.max_target_span(
        query_length, max(min_score, scoring.lowest_site_score(query_length))
    )
    overlap = int(min(max(max_span, 0), target_length))

    def tiles(low: int, high: int) -> list[Window]:
        step = max(TILE, _MIN_OVERLAPS_PER_TILE * overlap, (high - low) // _MAX_TILES)
        starts = range(low, min(max(high - overlap, low + 1), high), step)
        # Without a minimum score every tile has a hit, and most of them never need a traceback.
        needs_traceback = len(starts) == 1 or min_score > NO_MIN_SCORE
        return [
            window(tile_start, min(tile_start + step + overlap, high), needs_traceback)
            for tile_start in starts
        ]

    requests = tiles(start, stop)
    occupied: list[tuple[int, int]] = []
    heap: list[tuple[int, int, int, Window, Hit]] = []
    while len(hits) < count:
        for tile, hit in zip(requests, (yield requests), strict=True):
            if not hit:
                continue
            # As in a single matrix, the last end wins a tie. The end of a hit without a traceback
            # is unknown, so that hit is ranked as if it ended after its tile.
            if tile.needs_traceback:
                target_end, query_end = hit.path.target_to, hit.path.query_to
            else:
                target_end, query_end = tile.stop + 1, 0
            heappush(heap, (-hit.score, -target_end, -query_end, tile, hit))
        if not heap:
            break
        *_, tile, hit = heappop(heap)
        if not tile.needs_traceback:
            requests = [tile._replace(needs_traceback=True, min_score=hit.score)]
            continue
        span = hit.path.target_from, hit.path.target_to
        is_unoccupied = _unoccupied_regions(tile.start, tile.stop, occupied) == [
            (tile.start, tile.stop)
        ]
        if not hit.path.has_pairs and is_unoccupied:
            requests = [tile._replace(needs_diagonal_move=True, min_score=min_score)]
            continue
        if hit.path.has_pairs and _unoccupied_regions(*span, occupied) == [span]:
            hits.append(circle.shift_to_first_turn(hit) if scoring.circular else hit)
            insort(occupied, span)
        requests = []
        for low, high in _unoccupied_regions(tile.start, tile.stop, occupied):
            requests += tiles(low, high)
    return hits


def _unoccupied_regions(
    start: int, stop: int, occupied: list[tuple[int, int]]
) -> list[tuple[int, int]]:
    """Return the parts of [start, stop) that lie outside the sorted `occupied` spans."""
    regions = []
    first = max(bisect_left(occupied, (start,)) - 1, 0)
    last = bisect_left(occupied, (stop,))
    for low, high in occupied[first:last]:
        regions.append((start, low))
        start = max(start, high)
    return [(low, high) for low, high in [*regions, (start, stop)] if low < high]


def best_with_a_pair(problem: Problem, ties: tuple[str, ...], use_numpy: bool) -> Hit | None:
    """Return the best alignment that has at least one match or mismatch column.

    This is for a window whose optimum is all gaps. No gap continues across a match or mismatch,
    so the best path through that column joins the best path before it and the best path after it.
    """
    query, target, scoring, _ = problem
    if not (query and target):
        return None
    free_ends = scoring.free_ends
    forward = fill_table(problem, use_numpy=use_numpy)
    reversed_problem = Problem(
        query[::-1], target[::-1], replace(scoring, free_ends=free_ends.reversed())
    )
    backward = fill_table(reversed_problem, use_numpy=use_numpy)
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
    prefix_scoring = replace(
        scoring, free_ends=free_ends._replace(query_end=False, target_end=False)
    )
    suffix_scoring = replace(
        scoring, free_ends=free_ends._replace(query_start=False, target_start=False)
    )
    before = traceback(
        fill_table(Problem(query[:i], target[:j], prefix_scoring), ties, use_numpy=use_numpy)
    )
    after = traceback(
        fill_table(
            Problem(query[i + 1 :], target[j + 1 :], suffix_scoring), ties, use_numpy=use_numpy
        )
    )
    moves = [*moves_of(before), Move.DIAGONAL, *moves_of(after)]
    return Hit(int(score), path_of(problem, Node(before.query_from, before.target_from), moves))
