"""Name the nearby exercise that a student's wrong DP table solves exactly.

DP is dynamic programming. A layer is one matrix of the recurrence, such as Gotoh's H, E or F, and
a node is one cell of one layer. A slip is a wrong cell that does not follow from earlier ones.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from math import gcd, inf
from typing import TYPE_CHECKING

from nwsw.dp.fill import Value
from nwsw.dp.table import BEST, PAIR, Node
from nwsw.homework.misconceptions import Penalty, Values, misconceptions, penalties, refill
from nwsw.homework.worksheet import Worksheet
from nwsw.scoring.numbers import LARGEST, SCORE_UNIT
from nwsw.scoring.scheme import Scoring

if TYPE_CHECKING:
    from nwsw.homework.marking import Answer, Marking

# One slip is the simpler explanation of a table, whatever other exercise it happens to solve.
_MIN_SLIPS_FOR_A_RULE = 2
# A number that is read from the table is chosen to fit one slip, which is then no evidence.
_MIN_SLIPS_FOR_A_NUMBER = _MIN_SLIPS_FOR_A_RULE + 1
_CACHED_CELLS_PER_PENALTY = 100_000
_MAX_PENALTY = LARGEST * SCORE_UNIT
_CONVENTIONS = {
    "negated": "has the sign of every number reversed",
    "transposed": "is transposed, with the query across and the target down",
}

_Cells = dict[Node, Value]


class Diagnoser:
    """Explains the wrong tables of one exercise, and keeps the tables that it refills for that."""

    def __init__(self, sheet: Worksheet) -> None:
        self._sheet = sheet
        self._misconceptions = list(misconceptions(sheet))
        self._searches = [_PenaltySearch(sheet, penalty) for penalty in penalties(sheet)]

    def diagnose(self, answers: Mapping[Node, "Answer"], marking: "Marking") -> str | None:
        """Return a sentence that names each nearby exercise that explains every filled cell.

        `answers` are the filled cells, by displayed position, and `marking` is their result.
        """
        if marking.convention_differences:
            found = [_CONVENTIONS[name] for name in marking.convention_differences]
            return f"The table {', and '.join(found)}."
        cells = {
            self._sheet.flip_if_backward(position): answer.value
            for position, answer in answers.items()
            if answer.value is not None
        }
        if len(cells) < len(answers):  # No exercise explains a cell that is not a number.
            return None
        slips = len(marking.wrong) - len(marking.follow_on)
        found = list(dict.fromkeys(self._explanations(cells, slips)))
        return f"The table {'; or it '.join(found)}." if found else None

    def _explanations(self, cells: _Cells, slips: int) -> Iterator[str]:
        # The other gap style gives the same scoring as another opening penalty. Each scoring is
        # named once, and the changed rule comes first because it tells the student more.
        named_scorings: list[Scoring] = []
        if slips >= _MIN_SLIPS_FOR_A_RULE:
            for misconception in self._misconceptions:
                if _fits(cells, misconception.fill()):
                    if misconception.scoring:
                        named_scorings.append(_without_gap_style(misconception.scoring))
                    yield misconception.description
        if slips >= _MIN_SLIPS_FOR_A_NUMBER:
            for search in self._searches:
                if found := search.explain(cells):
                    description, scoring = found
                    if _without_gap_style(scoring) not in named_scorings:
                        named_scorings.append(_without_gap_style(scoring))
                        yield description


def _without_gap_style(scoring: Scoring) -> Scoring:
    """Return the scoring without its gap style, which only words the formula."""
    return replace(scoring, gaps=scoring.gaps and replace(scoring.gaps, blast_style=False))


def _fits(cells: _Cells, table: Values) -> bool:
    # Either infinity marks an impossible cell, since a student who takes minima writes +inf.
    return all(table(node) == (-inf if value == inf else value) for node, value in cells.items())


class _PenaltySearch:
    """Reads from a student's cells the value of one penalty that gives them all.

    No score rises with a penalty, so bisection finds it, whichever cells are filled.
    """

    def __init__(self, sheet: Worksheet, penalty: Penalty) -> None:
        self._penalty = penalty
        self._table: Callable[[int], Values] = lru_cache(_CACHED_CELLS_PER_PENALTY // sheet.size)(
            lambda value: refill(sheet, penalty.scoring_with(value))
        )

    def explain(self, cells: _Cells) -> tuple[str, Scoring] | None:
        """Return the description and the scoring of the value that fits, if there is one."""
        readings = [cells]
        if self._penalty.needs_one_layer and all(node.layer == PAIR for node in cells):
            # A student who fills only M, the first of M, Ix and Iy, means the one linear table.
            readings.append({node._replace(layer=BEST): value for node, value in cells.items()})
        for reading in readings:
            # A student's penalty has no finer decimals than the numbers on the sheet.
            finite = (int(value) for value in reading.values() if abs(value) != inf)
            step = gcd(SCORE_UNIT, self._penalty.start, *finite)
            value = self._lowest_fit(reading, step)
            if value is not None:
                # Once a score stops falling as the penalty grows, it never falls again.
                or_more = _fits(reading, self._table(value + step))
                return self._penalty.describe(value, or_more), self._penalty.scoring_with(value)
        return None

    def _lowest_fit(self, cells: _Cells, step: int) -> int | None:
        """Return the lowest multiple of `step` that gives all the cells, or None."""
        low = -_MAX_PENALTY if self._penalty.may_be_negative else 0
        high, fit = _MAX_PENALTY, None
        value, stride = self._penalty.start, SCORE_UNIT
        while low <= high:
            table = self._table(value)
            scores_too_high = any(table(node) > written for node, written in cells.items())
            scores_too_low = any(table(node) < written for node, written in cells.items())
            if scores_too_high and scores_too_low:
                break
            if not (scores_too_high or scores_too_low):
                fit = value
            # Move in doubling strides, since the value is near, but never past the range's middle.
            if scores_too_high:
                low = value + step
                value = min(value + stride, _middle(low, high, step))
            else:
                high = value - step
                value = max(value - stride, _middle(low, high, step))
            stride *= 2
        return fit


def _middle(low: int, high: int, step: int) -> int:
    return (low + high) // (2 * step) * step
