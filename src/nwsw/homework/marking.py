"""Mark a student's DP table, telling original mistakes from those that only follow from them.

DP is dynamic programming. A layer is one matrix of the recurrence, such as Gotoh's H, E or F. A
node is one cell of one layer, and its candidates are the terms of its maximum in the recurrence.
"""

from collections.abc import Mapping
from math import inf
from typing import NamedTuple

from nwsw.dp.fill import Value
from nwsw.dp.table import GAP_IN_QUERY, GAP_IN_TARGET, Node
from nwsw.homework.worksheet import Worksheet


class Answer(NamedTuple):
    """What the student wrote in one cell."""

    text: str
    value: Value | None  # None if the text is not a number; a score, even where the text is a cost


class Marking(NamedTuple):
    """The counts of filled and empty cells, and the mistakes among the filled ones."""

    filled: int
    empty: int
    wrong: list[Node]  # in fill order
    follow_on: list[Node]  # wrong cells that follow correctly from earlier mistakes
    # "negated", "transposed" or both, if the student's table is otherwise right.
    convention_differences: tuple[str, ...] = ()
    contradicts_headers: bool = False  # the numbers are transposed, and the headers are not

    @property
    def passes(self) -> bool:
        """Whether some cell is filled in, and every filled cell is as the exercise asks."""
        return self.filled > 0 and not (self.wrong or self.convention_differences)


def mark(sheet: Worksheet, answers: Mapping[Node, Answer]) -> Marking:
    """Compare the answers (the filled cells, by displayed position) with the true table."""
    wrong, follow_on = [], []
    student_values: dict[Node, Value] = {}
    for node in sheet.fill_order():
        candidates = sheet.table.candidates(node)
        # The value that the recurrence gives from the student's own earlier cells.
        implied_value = max(
            (candidate.total(lambda source: student_values[source]) for candidate in candidates),
            default=-inf,
        )
        answer = answers.get(sheet.flip_if_backward(node))
        student_values[node] = (
            implied_value if answer is None or answer.value is None else answer.value
        )
        if answer and answer.value != sheet.table.value(node):
            wrong.append(node)
            if answer.value == implied_value:
                follow_on.append(node)
    return Marking(len(answers), len(student_values) - len(answers), wrong, follow_on)


def mark_allowing_for_conventions(
    sheet: Worksheet, answers: Mapping[Node, Answer], is_transposed: bool
) -> Marking | None:
    """Mark the answers, recognizing a table that is right but negated or transposed.

    `answers` are keyed by their position on the student's sheet. `is_transposed` says that its
    headers have the query running across; if such a sheet is also wrong, return None.
    """
    if not answers:
        return mark(sheet, answers)
    marking = None if is_transposed else mark(sheet, answers)
    # A single wrong cell is a slip, not evidence of another convention.
    if marking and len(marking.wrong) < 2:
        return marking
    swapped_gap_layers = {GAP_IN_QUERY: GAP_IN_TARGET, GAP_IN_TARGET: GAP_IN_QUERY}
    interpretations: list[tuple[tuple[str, ...], Mapping[Node, Answer]]] = (
        [] if is_transposed else [((), answers)]
    )
    if is_transposed or len(sheet.row_letters) == len(sheet.column_letters):
        # Transposing exchanges the two gap matrices, which the student may not have renamed.
        for layers in (swapped_gap_layers, {}):
            transposed = {
                Node(j, i, layers.get(k, k)): answer for (i, j, k), answer in answers.items()
            }
            interpretations.append((("transposed",), transposed))
    headers_allow_transposing = is_transposed or sheet.row_letters == sheet.column_letters
    for transposition, interpretation in interpretations:
        for sign, negation in (1, ()), (-1, ("negated",)):
            if all(
                answer.value is not None
                and sign * answer.value == sheet.table.value(sheet.flip_if_backward(position))
                for position, answer in interpretation.items()
            ):
                return (marking or mark(sheet, interpretation))._replace(
                    convention_differences=(*negation, *transposition),
                    contradicts_headers=bool(transposition) and not headers_allow_transposing,
                )
    return marking
