"""Alignment with a circular target, or with its best rotation, by branch and bound on the start.

The circle is unrolled, and the best alignment in the window of a range of starts bounds their
scores from above (see `dp/unrolled.py`). Usually that alignment is short enough to be valid. If
not, the range of starts is split so that neither half's window contains the alignment. The range
with the highest bound is always taken next, and the earliest on a tie, so the first valid alignment
that reaches its bound is optimal. Its range holds the first start with the highest score. Where
splitting would be slow, `dp/best_start.py` finds that start, and the other ranges are dropped.

A `Search` is a generator that yields windows (regions) of the target. The engine aligns the query
with each window, and sends back one hit for each, or None if the minimum score is not reached.
"""

from bisect import bisect_right
from heapq import heappop, heappush

from nwsw.dp.best_start import Range, StartSearch, split_starts, sweeps_pay
from nwsw.dp.run_times import sweep_cells, window_cells
from nwsw.dp.start_bounds import scores_from
from nwsw.dp.traceback import paired_cells
from nwsw.dp.unrolled import Circle
from nwsw.dp.windows import Hit, Search, Window, window_template
from nwsw.scoring.scheme import TARGET_ENDS, FreeEnds

_WINDOWS_PER_SPLITTING = 6  # typical of splitting a range until it has a valid hit


def best_on_circle(
    circle: Circle, template: Window, first_bound: Hit | None = None
) -> Search[Hit | None]:
    """Search for the best alignment that aligns none of the circle's used cells.

    Windows take their free ends and minimum score from `template`. `first_bound` is the best
    alignment with the whole unrolled circle, if that is already known.
    """
    if not first_bound:
        (first_bound,) = yield [circle.window(template, 0, circle.size)]
    heap = [Range(-first_bound.score, 0, circle.size, first_bound)] if first_bound else []
    best_start: int | None = None
    window_count = 0
    while heap:
        _, low, high, hit = heap[0]
        if hit.span <= circle.max_span:
            return circle.shift_to_first_turn(hit)
        may_sweep = best_start is None and not template.needs_diagonal_move
        if may_sweep and sweeps_pay(circle, heap[0], window_count):
            search = StartSearch(circle, template._replace(needs_traceback=False))
            yield from search.run(heap, window_count)
            if not search.hit:
                return None
            best_start, template = search.start, template._replace(min_score=search.hit.score)
            heap = [starts for starts in heap if starts.low <= best_start <= starts.high]
            if best := (yield from _hit_without_splitting(circle, template, best_start, heap[0])):
                return circle.shift_to_first_turn(best)
            continue
        heappop(heap)
        halves = [
            half
            for half in split_starts(low, high, hit, circle.max_span)
            if best_start is None or half[0] <= best_start <= half[1]
        ]
        window_count += len(halves)
        bounds = yield [circle.window(template, *half) for half in halves]
        for half, bound in zip(halves, bounds, strict=True):
            if bound:
                heappush(heap, Range(-bound.score, *half, bound))
    return None


def _hit_without_splitting(
    circle: Circle, template: Window, start: int, starts: Range
) -> Search[Hit | None]:
    """Return the hit with which splitting `starts` would end, or None if only splitting can tell.

    `start` is the first start with the highest score, which is the minimum score of `template`.
    Splitting ends with a range that holds `start`, and with the best alignment of its window. That
    alignment is valid and optimal, so it begins at `start` or later, and no alignment from `start`
    to the end of that window scores more. Take the widest window from `start` in which none does.
    If its best alignment lies in the window of `start` alone, it is the best of all those between.
    """
    splitting_cells = _WINDOWS_PER_SPLITTING * window_cells(circle, starts.hit)
    if sweep_cells(circle, starts.high - start) > splitting_cells and circle.sweeps != "always":
        return None
    scores = yield from scores_from(circle, start, start, starts.high)
    high = start + bisect_right(scores, template.min_score) - 1
    hit: Hit
    (hit,) = yield [circle.window(template, start, high)]
    # The engine may have moved the hit back by a turn, if the window also holds that later copy.
    may_be_moved = hit.path.target_to + circle.size <= high + circle.max_span
    return None if may_be_moved or hit.path.target_to > start + circle.max_span else hit


def local_hits(
    circle: Circle, count: int, min_score: float, known_hits: list[Hit]
) -> Search[list[Hit]]:
    """Search for suboptimal local alignments (Waterman-Eggert), continuing `known_hits`."""
    hits = [*known_hits]
    while len(hits) < count:
        template = window_template(FreeEnds(), max(min_score, 1) if hits else min_score)
        used_cells = tuple(cell for hit in hits for cell in paired_cells(hit.path))
        hit = yield from best_on_circle(circle._replace(used_cells=used_cells), template)
        if not hit:
            break
        hits.append(hit)
    return hits


def best_rotation(
    circle: Circle, min_score: float, first_bound: Hit | None = None
) -> Search[Hit | None]:
    """Search for the best global alignment with exactly one turn. The first start wins a tie."""
    if not first_bound:
        template = window_template(TARGET_ENDS, min_score)
        (first_bound,) = yield [circle.window(template, 0, circle.size)]
    if not first_bound:
        return None
    search = StartSearch(circle, window_template(FreeEnds(), min_score))
    yield from search.run([Range(-first_bound.score, 0, max(circle.size - 1, 0), first_bound)])
    return search.hit
