"""Three upper bounds on the score of every start in a range.

Let W be the circle's `max_span`, and D(a, b) the best score of the query in the target's window
from a to b. The score of the start s is D(s, s + W).

By length. A gap never adds to a score, and each of a window's W bases is in one column at most. So
no start scores more than W times the highest substitution score. An exact multimer reaches that.

The other two bounds each need a few sweeps (passes over the matrix that keep only scores).

By potentials (a Lagrangian bound). Give each start a any number x(a), its potential. One sweep that
begins with those numbers gives, for every s, e(s) = max over a of x(a) + D(a, s + W). The term with
a = s shows that D(s, s + W) <= e(s) - x(s). The same holds backwards, with a number for each end.
Any numbers give a true bound, and the negated result of a sweep in the other direction gives a
tight one: if the best paths of a range all share a cell, then D(a, b) = f(a) + g(b), x is -f plus a
constant, and the bound is every start's exact score.

By pieces. Cut the query into a head, a middle and a tail. An alignment falls into one alignment of
each piece, so its score is at most the sum of these three:

- the best score of the head from the start s to anywhere;
- the best score of the middle anywhere in the range's window;
- the best score of the tail from anywhere to s + W.

An insertion that crosses a cut pays its opening penalty in the middle, and none in the head or the
tail. The middle needs one ordinary alignment, which is fast for similar sequences, and the other
two need a small sweep each. The bound is exact if the three best alignments join up.

Those sweeps need not cross the whole window, if only alignments with some minimum score matter. The
head must leave enough of the window for the other pieces to gain their part of that score. In a
rotation, the head also begins at a start, and can afford only so many deletions. The same holds for
the tail.
"""

from operator import add, neg

from nwsw.dp.unrolled import Circle
from nwsw.dp.windows import Hit, Search, Sweep, Window
from nwsw.model.path import Path
from nwsw.scoring.scheme import TARGET_ENDS, FreeEnds

_SLOPE_FRACTION = 4  # The gain for each base is measured within a quarter of W on each side.
MAX_PIECE_FRACTION = 4  # A head or tail is cut after at most about a quarter of the query.
_PIECE_GROWTH = 4  # Pieces that leave several starts in question grow by this factor,
_MAX_CUTS = 4  # for up to this many tries.


def bound_by_length(circle: Circle) -> int:
    return circle.max_span * circle.scoring.max_substitution


def scores_from(circle: Circle, start: int, low: int, high: int) -> Search[list[int]]:
    """Return D(start, s + W) for each s from `low` to `high`."""
    query_region, forbidden = (0, circle.query_length), circle.forbidden(start, high)
    answers: list[list[int]] = yield [
        Sweep(start, high + circle.max_span, query_region, [0], high - low + 1, forbidden=forbidden)
    ]
    return answers[0]


def first_potentials(circle: Circle, low: int, count: int) -> Search[list[int]]:
    """Return a potential for the end of each of `count` windows, from the start `low` on.

    They charge for each base of the target what one more base typically gains. The best paths then
    have little to gain from spanning more or less than they may.
    """
    reach = min(count - 1, circle.max_span // _SLOPE_FRACTION) or 1
    scores = yield from scores_from(circle, low, low - reach, low + reach)
    gain = scores[-1] - scores[0]
    return [-gain * offset // (2 * reach) for offset in range(count)]


def bound_by_potentials(
    circle: Circle, low: int, end_potentials: list[int]
) -> Search[tuple[list[int], list[int]]]:
    """Bound the starts from `low` on, given a potential for the end of each one's window.

    Also return better potentials, with which to begin in a part of this range.
    """
    count = len(end_potentials)
    high = low + count - 1
    sweep = Sweep(
        low,
        high + circle.max_span,
        (0, circle.query_length),
        start_scores=end_potentials[::-1],
        end_count=count,
        is_backward=True,
        forbidden=circle.forbidden(low, high),
    )
    (from_start,) = yield [sweep]
    from_start.reverse()
    (to_end,) = yield [sweep._replace(start_scores=list(map(neg, from_start)), is_backward=False)]
    return list(map(add, from_start, to_end)), list(map(neg, to_end))


def query_cuts(path: Path, start_count: int) -> list[tuple[int, int]]:
    """Return the places at which to cut off a head and a tail, ever longer, for this many starts.

    A piece must be long enough to find its true place from each start. The pieces' best alignments
    are likeliest to join up in the middle of a long exact match, so the cuts avoid `path`'s edits.
    """
    matches = [(i, i + size) for size, kind, i, _ in path.runs() if kind == "="]

    def best_cut(low: int, high: int) -> int:
        clipped = ((max(start, low), min(stop, high)) for start, stop in matches)
        start, stop = max(clipped, key=lambda match: match[1] - match[0], default=(low, high))
        return (start + stop) // 2 if start < stop else low

    longest = (path.query_to - path.query_from) // MAX_PIECE_FRACTION
    lengths = [min(start_count // 2 + 1, longest)]
    while lengths[-1] < longest and len(lengths) < _MAX_CUTS:
        lengths.append(min(lengths[-1] * _PIECE_GROWTH, longest))
    return [
        (
            best_cut(path.query_from + length, path.query_from + length * 3 // 2),
            best_cut(path.query_to - length * 3 // 2, path.query_to - length),
        )
        for length in lengths
        if length
    ]


def bound_by_pieces(
    circle: Circle, low: int, high: int, cuts: tuple[int, int], upper_bound: int
) -> Search[list[int]]:
    """Bound the starts from `low` to `high`, with the query cut at two positions.

    `upper_bound` is the best score in the range's window.
    """
    scoring, stop = circle.scoring, high + circle.max_span
    max_substitution = scoring.max_substitution
    # Only alignments that reach this score are considered, so no bound is lower. Any number is
    # correct. This one allows for losing a match and paying for a gap at each start.
    min_score = (
        upper_bound - (high - low) * max_substitution + scoring.lowest_site_score(high - low)
    )
    free_ends = FreeEnds() if scoring.local else TARGET_ENDS
    middle: Hit
    (middle,) = yield [
        Window(
            low,
            stop,
            free_ends,
            circle_length=circle.size,
            needs_traceback=False,
            query_region=cuts,
        )
    ]
    head_length, tail_length = cuts[0], circle.query_length - cuts[1]

    def width(length: int, other_length: int) -> int:
        """Return how far from its end of the window a piece can reach, if `min_score` is met."""
        widths: list[float] = [stop - low]
        if max_substitution:  # The rest of the query needs room to gain the rest of the score.
            widths.append(stop - low + length - min_score // max_substitution)
        if scoring.rotate:  # The piece starts at a start, and each deleted base costs.
            piece_score = min_score - middle.score - other_length * max_substitution
            widths.append(high - low + scoring.max_target_span(length, piece_score))
        return int(max(min(widths), high - low))

    def sweep(start: int, width: int, region: tuple[int, int], *, is_backward: bool) -> Sweep:
        anywhere = [0] * (width + 1)
        return Sweep(
            start, start + width, region, anywhere, high - low + 1, is_backward, continues_gap=True
        )

    head_width, tail_width = width(head_length, tail_length), width(tail_length, head_length)
    heads, tails = yield [
        sweep(low, head_width, (0, cuts[0]), is_backward=True),
        sweep(stop - tail_width, tail_width, (cuts[1], circle.query_length), is_backward=False),
    ]
    return [
        max(head + middle.score + tail, min_score)
        for head, tail in zip(reversed(heads), tails, strict=True)
    ]
