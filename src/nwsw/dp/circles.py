"""The best alignment with a circle, or with any rotation of one: branch and bound over the starts.

The circle is written out for some laps. Every alignment that starts between `low` and `high`, and
spans at most `reach` letters, lies in the window from `low` to `high + reach`. So the best one
in that window, with the target's ends free, is a bound for them all, and is usually one of them.
Where it is not, the starts are parted so that neither part's window holds it. The highest bound is
always taken next, so the first that is met by a real alignment is the best.
"""

from heapq import heappop, heappush
from typing import NamedTuple

from nwsw.dp.traceback import paired_cells
from nwsw.dp.windows import Hit, Search, Window
from nwsw.scoring.scheme import TARGET_ENDS, FreeEnds

_Bound = tuple[int, int, int, Hit]  # the negated score, `low`, `high`, and the window's best


def max_span_on(size: int, query_size: int) -> int:
    """The most that an alignment may span: one lap, or two for a query that is longer than that."""
    return size if query_size <= size else 2 * size


class Circle(NamedTuple):
    size: int
    max_span: int

    def from_the_first_lap(self, hit: Hit) -> Hit:
        laps = hit.path.target_from // self.size * self.size if self.size else 0
        return Hit(hit.score, hit.path.shifted_on_target(-laps)) if laps else hit


def best_on_circle(
    circle: Circle, model: Window, root: Hit | None = None, earlier: tuple[Hit, ...] = ()
) -> Search[Hit | None]:
    """Windows are made like `model`. No letters that an `earlier` hit paired are paired again."""
    used = [cell for hit in earlier for cell in paired_cells(hit.path)]

    def window(low: int, high: int) -> Window:
        width = high + circle.max_span - low
        forbidden = frozenset(
            (i, column)
            for i, j in used
            for column in range((j - low - 1) % circle.size + 1, width + 1, circle.size)
        )
        return model._replace(
            start=low, stop=low + width, forbidden=forbidden, circle_length=circle.size
        )

    bounds: list[_Bound] = []
    ranges = [(0, circle.size)]
    found = [root] if root else (yield [window(*ranges[0])])
    while True:
        for (low, high), hit in zip(ranges, found, strict=True):
            if hit:
                heappush(bounds, (-hit.score, low, high, hit))
        if not bounds:
            return None
        _, low, high, hit = heappop(bounds)
        if hit.span <= circle.max_span:
            return circle.from_the_first_lap(hit)
        ranges = _parted(low, high, hit, circle.max_span)
        found = yield [window(*one) for one in ranges]


def local_hits(circle: Circle, count: int, least: float, known: list[Hit]) -> Search[list[Hit]]:
    """Waterman and Eggert's hits, after those that are `known` to be the first."""
    hits = [*known]
    while len(hits) < count:
        model = Window(0, 0, FreeEnds(), max(least, 1) if hits else least)
        if not (hit := (yield from best_on_circle(circle, model, earlier=tuple(hits)))):
            break
        hits.append(hit)
    return hits


def best_rotation(
    size: int, least: float, gaps_cost: bool, root: Hit | None = None
) -> Search[Hit | None]:
    """The best plain global alignment with one lap. Of starts that tie, the first."""
    best: Hit | None = None

    def needed_at(low: int) -> float:
        return best.score + (low > best.path.target_from) if best else least

    def try_starts(starts: list[int]) -> Search[None]:
        nonlocal best
        for hit in (yield [Window(at, at + size, FreeEnds(), needed_at(at)) for at in starts]):
            if hit and hit.score >= needed_at(hit.path.target_from):
                best = hit

    root = root or (yield [Window(0, 2 * size, TARGET_ENDS, least, circle_length=size)])[0]
    bounds: list[_Bound] = [(-root.score, 0, max(size - 1, 0), root)] if root else []
    while bounds:
        _, low, high, hit = heappop(bounds)
        if hit.score < needed_at(low):
            continue
        if hit.span > size:
            ranges = _parted(low, high, hit, size)
        else:
            # No bound tells apart the laps that hold this alignment. The outer two are likeliest.
            is_tie = best is not None and hit.score == best.score
            first, last = max(hit.path.target_to - size, low), min(hit.path.target_from, high)
            if hit.span == size and gaps_cost and first == last:
                # That lap's own table has no further way of this score, and so traces the same.
                best = hit if hit.score >= needed_at(first) else best
            else:
                yield from try_starts(sorted({first, last}))
            yield from try_starts(
                [at for at in range(first + 1, last) if hit.score >= needed_at(at)]
            )
            # In a tandem repeat many starts tie, and halving finds the first of them sooner.
            middle = (low + first) // 2 if is_tie else low
            ranges = [(low, middle - 1), (middle, first - 1), (last + 1, high)]
        ranges = [(a, b) for a, b in ranges if a <= b and hit.score >= needed_at(a)]
        found = yield [
            Window(a, b + size, TARGET_ENDS, needed_at(a), circle_length=size) for a, b in ranges
        ]
        for (a, b), bound in zip(ranges, found, strict=True):
            if bound:
                heappush(bounds, (-bound.score, a, b, bound))
    return best


def _parted(low: int, high: int, hit: Hit, reach: int) -> list[tuple[int, int]]:
    """The lower part's window ends before the hit does, and the upper one's starts after it."""
    middle = (hit.path.target_from + hit.path.target_to - reach - 1) // 2
    return [(low, middle), (middle + 1, high)]
