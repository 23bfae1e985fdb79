"""Alignment with a circular target, or with its best rotation, by branch and bound on the start.

The circle is unrolled: written out for several turns. Every alignment that starts between `low` and
`high`, and spans at most `max_span` bases, lies in the window from `low` to `high + max_span`. So
the best alignment in that window, with the target's ends free, bounds their scores from above.
Usually that alignment is short enough to be valid. If not, the range of starts is split so that
neither half's window contains the alignment. The range with the highest bound is always taken next,
so the first valid alignment that reaches its bound is optimal.

A `Search` is a generator that yields windows (regions) of the target. The engine aligns the query
with each window, and sends back one hit for each, or None if the minimum score is not reached.
"""

from heapq import heappop, heappush
from typing import NamedTuple

from nwsw.dp.traceback import paired_cells
from nwsw.dp.windows import Hit, Search, Window, window_template
from nwsw.scoring.scheme import TARGET_ENDS, FreeEnds

_Bound = tuple[int, int, int, Hit]  # the negated score, `low`, `high`, and the window's best


def max_span_on(size: int, query_length: int) -> int:
    """Return the most bases that an alignment may span: one turn, or two for a longer query."""
    return size if query_length <= size else 2 * size


class Circle(NamedTuple):
    size: int
    max_span: int

    def shift_to_first_turn(self, hit: Hit) -> Hit:
        """Shift a hit by whole turns, so that it starts in the first turn."""
        turn_start = hit.path.target_from // self.size * self.size if self.size else 0
        return Hit(hit.score, hit.path.shifted_on_target(-turn_start)) if turn_start else hit


def best_on_circle(
    circle: Circle,
    template: Window,
    first_bound: Hit | None = None,
    earlier_hits: tuple[Hit, ...] = (),
) -> Search[Hit | None]:
    """Search for the best alignment that aligns no two positions that an earlier hit aligned.

    Windows take their free ends and minimum score from `template`. `first_bound` is the best
    alignment with the whole unrolled circle, if that is already known.
    """
    aligned_cells = [cell for hit in earlier_hits for cell in paired_cells(hit.path)]

    def window(low: int, high: int) -> Window:
        width = high + circle.max_span - low
        forbidden = frozenset(
            (i, column)
            for i, j in aligned_cells
            for column in range((j - low - 1) % circle.size + 1, width + 1, circle.size)
        )
        return template._replace(
            start=low, stop=low + width, forbidden=forbidden, circle_length=circle.size
        )

    bounds: list[_Bound] = []
    ranges = [(0, circle.size)]
    window_hits: list[Hit | None] = [first_bound]
    if not first_bound:
        window_hits = yield [window(0, circle.size)]
    while True:
        for (low, high), hit in zip(ranges, window_hits, strict=True):
            if hit:
                heappush(bounds, (-hit.score, low, high, hit))
        if not bounds:
            return None
        _, low, high, hit = heappop(bounds)
        if hit.span <= circle.max_span:
            return circle.shift_to_first_turn(hit)
        ranges = _split_starts(low, high, hit, circle.max_span)
        window_hits = yield [window(*start_range) for start_range in ranges]


def local_hits(
    circle: Circle, count: int, min_score: float, known_hits: list[Hit]
) -> Search[list[Hit]]:
    """Search for suboptimal local alignments (Waterman-Eggert), continuing `known_hits`."""
    hits = [*known_hits]
    while len(hits) < count:
        next_min_score = max(min_score, 1) if hits else min_score
        template = window_template(FreeEnds(), next_min_score)
        hit = yield from best_on_circle(circle, template, earlier_hits=tuple(hits))
        if not hit:
            break
        hits.append(hit)
    return hits


def best_rotation(
    size: int, min_score: float, every_gap_costs: bool, first_bound: Hit | None = None
) -> Search[Hit | None]:
    """Search for the best global alignment with exactly one turn. The first start wins a tie."""
    best: Hit | None = None

    def min_score_at(low: int) -> float:
        if not best:
            return min_score
        may_win_tie = low <= best.path.target_from
        return best.score if may_win_tie else best.score + 1

    def try_starts(starts: list[int]) -> Search[None]:
        nonlocal best
        for hit in (
            yield [Window(start, start + size, FreeEnds(), min_score_at(start)) for start in starts]
        ):
            if hit and hit.score >= min_score_at(hit.path.target_from):
                best = hit

    if not first_bound:
        (first_bound,) = yield [Window(0, 2 * size, TARGET_ENDS, min_score, circle_length=size)]
    bounds: list[_Bound] = (
        [(-first_bound.score, 0, max(size - 1, 0), first_bound)] if first_bound else []
    )
    while bounds:
        _, low, high, hit = heappop(bounds)
        if hit.score < min_score_at(low):
            continue
        if hit.span > size:
            ranges = _split_starts(low, high, hit, size)
        else:
            # The rotations that contain this alignment share its bound. The first and the last
            # of them are the likeliest to reach it.
            is_tie = best is not None and hit.score == best.score
            first, last = max(hit.path.target_to - size, low), min(hit.path.target_from, high)
            if hit.span == size and every_gap_costs and first == last:
                # This rotation's own matrix has no other path with this score, so its traceback
                # would be the same.
                best = hit if hit.score >= min_score_at(first) else best
            else:
                yield from try_starts(sorted({first, last}))
            yield from try_starts(
                [start for start in range(first + 1, last) if hit.score >= min_score_at(start)]
            )
            # In a tandem repeat many starts tie, and halving finds the first of them sooner.
            middle = (low + first) // 2 if is_tie else low
            ranges = [(low, middle - 1), (middle, first - 1), (last + 1, high)]
        ranges = [
            (range_low, range_high)
            for range_low, range_high in ranges
            if range_low <= range_high and hit.score >= min_score_at(range_low)
        ]
        window_hits = yield [
            Window(
                range_low,
                range_high + size,
                TARGET_ENDS,
                min_score_at(range_low),
                circle_length=size,
            )
            for range_low, range_high in ranges
        ]
        for (range_low, range_high), bound in zip(ranges, window_hits, strict=True):
            if bound:
                heappush(bounds, (-bound.score, range_low, range_high, bound))
    return best


def _split_starts(low: int, high: int, hit: Hit, max_span: int) -> list[tuple[int, int]]:
    """Split a range of starts so that neither half's window contains the hit.

    The lower half's window ends before the hit does, and the upper half's starts after the hit
    does.
    """
    middle = (hit.path.target_from + hit.path.target_to - max_span - 1) // 2
    return [(low, middle), (middle + 1, high)]
