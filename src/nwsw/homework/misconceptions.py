"""The exercises that lie a single step from the one that was set, and their DP tables.

DP is dynamic programming. A layer is one matrix of the recurrence, such as Gotoh's H, E or F, and
a node is one cell of one layer. Each description completes the sentence "The table ...".
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial
from itertools import product
from math import inf
from typing import NamedTuple

from nwsw.dp.fill import Value
from nwsw.dp.methods import fill_table
from nwsw.dp.table import Node
from nwsw.homework.worksheet import Worksheet
from nwsw.scoring.gaps import GapCosts
from nwsw.scoring.matrix import MatchMismatch
from nwsw.scoring.numbers import format_score
from nwsw.scoring.scheme import FreeEnds, Scoring

_ZERO_BORDER = "has a border of zeros instead of gap penalties"

Values = Callable[[Node], Value]
"""A filled table, as the function that looks up a node."""


class Misconception(NamedTuple):
    """A changed rule, which gives one definite table."""

    description: str
    fill: Callable[[], Values]
    scoring: Scoring | None = None  # None if the recurrence itself is changed


class Penalty(NamedTuple):
    """A number of the scoring that a student may get wrong. No score rises when it grows."""

    start: int  # its value in the exercise, from which the search for the student's value begins
    scoring_with: Callable[[int], Scoring]
    # Takes the student's value, and whether every larger value would give the same cells.
    describe: Callable[[int, bool], str]
    may_be_negative: bool = False
    # Whether the changed exercise has one table, which a student may write in the sheet's first.
    needs_one_layer: bool = False


def refill(sheet: Worksheet, scoring: Scoring) -> Values:
    return fill_table(sheet.filled.problem._replace(scoring=scoring), use_numpy=True).value


def misconceptions(sheet: Worksheet) -> Iterator[Misconception]:
    scoring = sheet.filled.problem.scoring
    for description, changed in (*_other_modes(scoring), *_other_gap_style(scoring)):
        yield Misconception(description, cache(partial(refill, sheet, changed)), changed)
    if not (scoring.local or all(_free_starts(scoring))):
        for zeroes_infinities in False, True:
            fill = partial(_fill_from_zero_border, sheet, zeroes_infinities)
            yield Misconception(_ZERO_BORDER, cache(fill))
    taken, asked = ("maximum", "minimum") if scoring.minimize else ("minimum", "maximum")
    yield Misconception(
        f"takes the {taken} in each cell instead of the {asked}",
        cache(partial(_fill_with_worst_terms, sheet)),
    )


def _free_starts(scoring: Scoring) -> tuple[bool, bool]:
    return scoring.free_ends.query_start, scoring.free_ends.target_start


def _other_modes(scoring: Scoring) -> Iterator[tuple[str, Scoring]]:
    penalized = replace(scoring, local=False, free_ends=FreeEnds())
    zero_border = replace(penalized, free_ends=FreeEnds(query_start=True, target_start=True))
    if scoring.local:
        yield "is for global alignment instead of local", penalized
        yield "lets scores fall below zero, which local alignment does not", zero_border
        return
    if not scoring.minimize:
        yield "is for local alignment instead of global", replace(penalized, local=True)
    if not all(_free_starts(scoring)):
        yield _ZERO_BORDER, zero_border
    if any(_free_starts(scoring)):
        yield "has gap penalties in its border, where the end gaps are free", penalized


def _other_gap_style(scoring: Scoring) -> Iterator[tuple[str, Scoring]]:
    """Yield the scoring that takes the stated opening penalty in the other --gap-style."""
    gaps = scoring.gaps
    if not gaps or gaps.function or gaps.profile or not _is_affine(gaps):
        return
    first_column = gaps.open - gaps.extend if gaps.blast_style else gaps.open + gaps.extend
    other = GapCosts(first_column, gaps.extend, not gaps.blast_style)
    style = "blast" if other.blast_style else "emboss"
    yield (
        f"charges {other.formula()} for a gap of length k (--gap-style {style}) "
        f"instead of {gaps.formula()}",
        replace(scoring, gaps=other),
    )


def _is_affine(gaps: GapCosts) -> bool:
    return gaps.open != gaps.extend or gaps.blast_style


def _fill_from_zero_border(sheet: Worksheet, zeroes_infinities: bool) -> Values:
    """Follow the recurrence from zeros in the border of every layer.

    Free end gaps, in contrast, leave minus infinity in the borders of the layers for gaps.
    """
    values: dict[Node, Value] = {}
    for node in sheet.fill_order():
        if node.i and node.j:
            values[node] = max(_terms(sheet, node, values), default=-inf)
        else:
            values[node] = 0 if zeroes_infinities or sheet.table.value(node) > -inf else -inf
    return values.__getitem__


def _fill_with_worst_terms(sheet: Worksheet) -> Values:
    values: dict[Node, Value] = {}
    for node in sheet.fill_order():
        values[node] = min(_terms(sheet, node, values), default=-inf)
    return values.__getitem__


def _terms(sheet: Worksheet, node: Node, values: dict[Node, Value]) -> Iterator[Value]:
    """Yield the finite terms of the recurrence for a node, given the earlier nodes' values."""
    totals = (term.total(values.__getitem__) for term in sheet.table.candidates(node))
    return (total for total in totals if total > -inf)


def penalties(sheet: Worksheet) -> Iterator[Penalty]:
    query, target, scoring, _ = sheet.filled.problem
    if not scoring.gaps:  # The matrix scores the gaps too, letter by letter.
        return
    yield from _gap_penalties(scoring, scoring.gaps)
    if substitution := _as_match_mismatch(scoring, query, target):
        yield _mismatch_penalty(scoring, substitution)


def _gap_penalties(scoring: Scoring, gaps: GapCosts) -> Iterator[Penalty]:
    def linear(penalty: int) -> Scoring:
        return replace(scoring, gaps=GapCosts(penalty, penalty))

    if not (_is_affine(gaps) or gaps.function or gaps.profile):
        yield Penalty(gaps.open, linear, partial(_describe_gap, gaps.open), may_be_negative=True)
        return

    def describe_linear(penalty: int, or_more: bool) -> str:
        return (
            f"uses a linear gap penalty of {_number(penalty, or_more)} "
            f"instead of {gaps.formula()} for a gap of length k"
        )

    def with_numbers(opening: int, extend: int) -> Scoring:
        first_column = opening + extend if gaps.blast_style else opening
        return replace(scoring, gaps=replace(gaps, open=first_column, extend=extend))

    yield Penalty(gaps.open, linear, describe_linear, needs_one_layer=True)
    # The opening penalty as the exercise states it, which in BLAST's style excludes the extension.
    opening = gaps.open - gaps.extend if gaps.blast_style else gaps.open
    yield Penalty(
        opening,
        lambda penalty: with_numbers(penalty, gaps.extend),
        partial(_describe, "gap opening penalty", opening),
    )
    yield Penalty(
        gaps.extend,
        lambda penalty: with_numbers(opening, penalty),
        partial(_describe, "gap extension penalty", gaps.extend),
    )


def _as_match_mismatch(scoring: Scoring, query: str, target: str) -> MatchMismatch | None:
    """Return the substitution scores as two numbers, if these letters need no more.

    That holds for a matrix such as NUC.4.4 too, when the letters are A, C, G and T.
    """
    if isinstance(scoring.substitution, MatchMismatch):
        return scoring.substitution
    matches: set[int] = set()
    mismatches: set[int] = set()
    for letters in product(set(query), set(target)):
        is_match = scoring.cigar_operation(*letters) == "="
        (matches if is_match else mismatches).add(scoring.sign * scoring.pair_score(*letters))
    if len(matches) > 1 or len(mismatches) != 1:
        return None
    return MatchMismatch(max(matches, default=0), mismatches.pop())


def _mismatch_penalty(scoring: Scoring, substitution: MatchMismatch) -> Penalty:
    to_stated = -scoring.sign  # A cost is a penalty as it stands, and a score is its negative.

    def scoring_with(penalty: int) -> Scoring:
        return replace(scoring, substitution=MatchMismatch(substitution.match, to_stated * penalty))

    def describe(penalty: int, or_more: bool) -> str:
        bound = (" or more" if scoring.minimize else " or less") if or_more else ""
        return (
            f"uses a mismatch {scoring.measure} of {format_score(to_stated * penalty)}{bound} "
            f"instead of {format_score(substitution.mismatch)}"
        )

    return Penalty(to_stated * substitution.mismatch, scoring_with, describe, may_be_negative=True)


def _describe_gap(asked: int, penalty: int, or_more: bool) -> str:
    if penalty < 0:
        return (
            f"rewards each gap position with {format_score(-penalty)} "
            f"instead of charging {format_score(asked)}"
        )
    return _describe("gap penalty", asked, penalty, or_more)


def _describe(name: str, asked: int, penalty: int, or_more: bool) -> str:
    return f"uses a {name} of {_number(penalty, or_more)} instead of {format_score(asked)}"


def _number(penalty: int, or_more: bool) -> str:
    return format_score(penalty) + (" or more" if or_more else "")
