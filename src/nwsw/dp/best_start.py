"""Finds the first start on a circle that has the highest score, by branch and bound.

`dp/unrolled.py` defines a start's score. A range of starts is first bounded by the best alignment
in its window, and then split so that no part's window holds that alignment. That takes about one
window for each base by which the alignment is too long or too short. Where that would be slow, the
sweeps of `dp/start_bounds.py` give each start a bound of its own instead. A start is dropped only
if its bound shows that it cannot win, so the choice of bounds never changes the result.
"""

from heapq import heapify, heappop, heappush, nlargest
from typing import NamedTuple

from nwsw.dp.run_times import is_of_similar_sequences, sweep_cells, window_cells
from nwsw.dp.start_bounds import (
    MAX_PIECE_FRACTION,
    bound_by_length,
    bound_by_pieces,
    bound_by_potentials,
    first_potentials,
    query_cuts,
)
from nwsw.dp.unrolled import Circle
from nwsw.dp.windows import NO_MIN_SCORE, Hit, Search, Window
from nwsw.scoring.scheme import TARGET_ENDS

_SWEEPS_PER_SEARCH = 6  # the typical work of a search by potentials
_WINDOWS_PER_PIECES = 6  # the work of a bound by pieces, and of the ranges that it leaves
_MARGIN = 32  # starts; a window that cuts this many bases off a hit usually scores too little
_MIN_SHARE = 8  # A batch of starts to try, or a part of a range, is at least 1/8 of those left.

_Parts = list[tuple[int, int]]  # the first and last start of some ranges, which may be empty
_DONE = NO_MIN_SCORE  # replaces the bound of a start that has been tried


class Range(NamedTuple):
    """The starts from `low` to `high`, and their window's best hit. Higher bounds sort first."""

    negated_bound: int
    low: int
    high: int
    hit: Hit


def split_starts(low: int, high: int, hit: Hit, max_span: int) -> _Parts:
    """Split a range of starts so that neither half's window contains a hit that is too long.

    The lower half's window ends before the hit does, and the upper half's starts after the hit
    does.
    """
    middle = (hit.path.target_from + hit.path.target_to - max_span - 1) // 2
    return [(low, middle), (middle + 1, high)]


def sweeps_pay(circle: Circle, starts: Range, windows_so_far: int) -> bool:
    """Return whether sweeps are likely to finish a range sooner than more windows would."""
    _, low, high, hit = starts
    if circle.sweeps == "never" or not circle.query_length or low == high:
        return False
    # The more windows a search has needed, the more it is likely to need.
    windows = min(high - low, abs(hit.span - circle.max_span)) + windows_so_far
    if circle.sweeps == "always" or (windows > _WINDOWS_PER_PIECES and _pieces_suit(circle, hit)):
        return True
    return windows * window_cells(circle, hit) > _SWEEPS_PER_SEARCH * sweep_cells(
        circle, high - low
    )


def _pieces_suit(circle: Circle, hit: Hit) -> bool:
    if circle.used_cells:
        return False
    if circle.sweeps == "always":  # Tests must reach both bounds, with all kinds of sequences.
        return circle.query_length % 2 == 0
    # A head and a tail cannot make up for a hit that is far too long, as in a multimer.
    is_near_in_length = abs(hit.span - circle.max_span) * MAX_PIECE_FRACTION <= circle.query_length
    return is_near_in_length and is_of_similar_sequences(circle, hit)


def _starts_at_ends(circle: Circle, hit: Hit) -> tuple[int, int]:
    """Return the start whose window begins with a hit, and the one whose window ends with it."""
    return hit.path.target_from, hit.path.target_to - circle.max_span


class StartSearch:
    """Holds the best start so far. Each start's own window takes its settings from `template`."""

    def __init__(self, circle: Circle, template: Window) -> None:
        self._circle, self._template = circle, template
        self.start = 0
        self.hit: Hit | None = None  # the best alignment in the window of `start`

    def run(self, ranges: list[Range], windows_so_far: int = 0) -> Search[None]:
        """Search these ranges, after which `start` and `hit` are the best in them."""
        circle, heap = self._circle, [*ranges]
        heapify(heap)
        while heap:
            _, low, high, hit = starts = heappop(heap)
            if hit.score < self._min_score_at(low):
                continue
            excess = hit.span - circle.max_span
            is_valid = excess == 0 if circle.scoring.rotate else excess <= 0
            if not is_valid and sweeps_pay(circle, starts, windows_so_far):
                parts = yield from self._search_by_sweeps(starts)
            elif excess > 0:
                parts = split_starts(low, high, hit, circle.max_span)
            else:
                parts = yield from self._try_starts_around(starts)
            parts = [
                (first, last)
                for first, last in parts
                if first <= last and hit.score >= self._min_score_at(first)
            ]
            windows_so_far += len(parts)
            bounds = yield [self._range_window(*part) for part in parts]
            for part, bound in zip(parts, bounds, strict=True):
                if bound:
                    heappush(heap, Range(-bound.score, *part, bound))

    def _min_score_at(self, start: int) -> float:
        """Return the score with which a start would win."""
        if not self.hit:
            return self._template.min_score
        return self.hit.score if start < self.start else self.hit.score + 1

    def _range_window(self, low: int, high: int) -> Window:
        template = self._template._replace(min_score=self._min_score_at(low), needs_traceback=True)
        if self._circle.scoring.rotate:
            template = template._replace(free_ends=TARGET_ENDS)
        return self._circle.window(template, low, high)

    def _try(self, starts: list[int]) -> Search[None]:
        hits = yield [
            self._circle.window(
                self._template._replace(min_score=self._min_score_at(start)), start, start
            )
            for start in starts
        ]
        for start, hit in zip(starts, hits, strict=True):
            if hit and hit.score >= self._min_score_at(start):
                self.start, self.hit = start, hit

    def _try_starts_around(self, starts: Range) -> Search[_Parts]:
        """Try the starts whose windows contain a range's hit, and return the ranges left."""
        _, low, high, hit = starts
        circle, scoring = self._circle, self._circle.scoring
        is_tie = self.hit is not None and hit.score == self.hit.score
        last, first = _starts_at_ends(circle, hit)
        first, last = max(first, low), min(last, high)
        if scoring.rotate and not (hit.span == circle.size and scoring.every_gap_costs):
            # These rotations share the hit's bound. The first and the last of them are the
            # likeliest to reach it.
            yield from self._try(sorted({first, last}))
            others = range(first + 1, last)
            yield from self._try([s for s in others if hit.score >= self._min_score_at(s)])
        elif hit.score >= self._min_score_at(first):
            # The hit is valid as it is. A rotation's own matrix has no other path with this score,
            # so its traceback would be the same.
            self.start, self.hit = first, hit
        # In a tandem repeat many starts tie, and halving finds the first of them sooner.
        middle = (low + first) // 2 if is_tie else low
        return [(low, middle - 1), (middle, first - 1), (last + 1, high)]

    def _search_by_sweeps(self, starts: Range) -> Search[_Parts]:
        """Search a range, or only its starts near the ends of its hit. Return the ranges left."""
        circle, (_, low, high, hit) = self._circle, starts
        if (perfect_score := bound_by_length(circle)) < hit.score:
            yield from self._try([low])
            if perfect_score < self._min_score_at(low + 1):
                return []
        first, last = sorted(_starts_at_ends(circle, hit))
        margin = last - first + (0 if circle.sweeps == "always" else _MARGIN)
        near_low, near_high = max(first - margin, low), min(last + margin, high)
        cuts = query_cuts(hit.path, near_high - near_low) if _pieces_suit(circle, hit) else []
        if cuts:
            low, high = near_low, near_high
        bounds: list[float] = [hit.score] * (high - low + 1)
        for pair_of_cuts in cuts:
            if len(self._contenders(low, bounds)) > 1:
                by_pieces = yield from bound_by_pieces(circle, low, high, pair_of_cuts, hit.score)
                bounds = list(map(min, bounds, by_pieces))
                yield from self._try_likeliest(low, bounds, hit)
        yield from self._search_by_potentials(low, bounds, hit)
        return [(starts.low, low - 1), (high + 1, starts.high)]

    def _search_by_potentials(self, low: int, bounds: list[float], hit: Hit) -> Search[None]:
        """Search the starts from `low` on, which have these bounds. `hit` is their window's."""
        circle, cells_per_start = self._circle, window_cells(self._circle, hit)
        potentials: list[int] = []
        heap = [(-max(bounds), low, bounds, potentials)]
        while heap:
            _, low, bounds, potentials = heappop(heap)
            if not (contenders := self._contenders(low, bounds)):
                continue
            kept = slice(contenders[0] - low, contenders[-1] - low + 1)
            low, bounds, potentials = contenders[0], bounds[kept], potentials[kept]
            are_few = len(contenders) * cells_per_start <= 2 * sweep_cells(circle, len(bounds))
            if len(contenders) == 1 or (are_few and circle.sweeps != "always"):
                batch_size = 1 + len(contenders) // _MIN_SHARE
                batch = nlargest(batch_size, range(len(bounds)), key=bounds.__getitem__)
                yield from self._try_offsets(low, bounds, batch)
                heappush(heap, (-max(bounds), low, bounds, potentials))
                continue
            potentials = potentials or (yield from first_potentials(circle, low, len(bounds)))
            by_potentials, potentials = yield from bound_by_potentials(circle, low, potentials)
            bounds = list(map(min, bounds, by_potentials))
            likeliest = yield from self._try_likeliest(low, bounds, hit)
            middle = _split_point(self._contenders(low, bounds), likeliest) - low
            for part in slice(0, middle), slice(middle, None):
                if bounds[part]:
                    highest = max(bounds[part])
                    heappush(heap, (-highest, low + part.start, bounds[part], potentials[part]))

    def _contenders(self, low: int, bounds: list[float]) -> list[int]:
        """Return the starts that may still win. `bounds` is for the starts from `low` on."""
        leader = self.start
        earlier, later = self._min_score_at(leader - 1), self._min_score_at(leader)
        return [
            start
            for start, bound in enumerate(bounds, low)
            if bound >= (earlier if start < leader else later) and bound != _DONE
        ]

    def _try_likeliest(self, low: int, bounds: list[float], hit: Hit) -> Search[int]:
        """Try a start with the highest bound, if possible at an end of `hit`, and return it."""
        highest = max(bounds)
        offsets = [start - low for start in _starts_at_ends(self._circle, hit)]
        offsets = [k for k in offsets if 0 <= k < len(bounds) and bounds[k] == highest]
        offset = min(offsets, default=bounds.index(highest))
        yield from self._try_offsets(low, bounds, [offset])
        return low + offset

    def _try_offsets(self, low: int, bounds: list[float], offsets: list[int]) -> Search[None]:
        """Try those of the starts at these offsets from `low` that may still win."""
        starts = [low + k for k in offsets if _DONE < bounds[k] >= self._min_score_at(low + k)]
        for offset in offsets:
            bounds[offset] = _DONE
        yield from self._try(starts)


def _split_point(contenders: list[int], likeliest: int) -> int:
    """Return where to split a range in which these starts are left.

    A bound is loose where the best paths on the two sides of a start differ, as in a multimer, and
    that start then has the highest bound. So the split is there, unless one part would be small.
    """
    if not contenders:
        return likeliest
    few = len(contenders) // _MIN_SHARE
    if contenders[few] < likeliest < contenders[-1 - few]:
        return likeliest
    return (contenders[0] + contenders[-1] + 1) // 2
