"""Marks a table that was filled in by hand."""

from collections.abc import Mapping
from math import inf
from typing import NamedTuple

from nwsw.dp.fill import Value
from nwsw.dp.table import GAP_IN_QUERY, GAP_IN_TARGET, Node
from nwsw.homework.worksheet import Worksheet


class Answer(NamedTuple):
    text: str
    value: Value | None  # None if the text is not a number; a score, even where the text is a cost


class Marking(NamedTuple):
    filled: int
    empty: int
    wrong: list[Node]  # in fill order
    knock_on: list[Node]  # the wrong ones that are right, given the mistakes before them
    mirrored: tuple[str, ...] = ()  # the sheet is right once these are undone: negated, transposed


def mark(sheet: Worksheet, answers: Mapping[Node, Answer]) -> Marking:
    """`answers` holds the cells that are not empty, by their place as shown."""
    wrong, knock_on = [], []
    believed: dict[Node, Value] = {}
    for node in sheet.fill_order():
        moves = sheet.table.candidates(node)
        follows = max((move.total(believed.__getitem__) for move in moves), default=-inf)
        answer = answers.get(sheet.turned(node))
        believed[node] = follows if answer is None or answer.value is None else answer.value
        if answer and answer.value != sheet.table.value(node):
            wrong.append(node)
            if answer.value == follows:
                knock_on.append(node)
    return Marking(len(answers), len(believed) - len(answers), wrong, knock_on)


def mark_allowing_for_habits(
    sheet: Worksheet, answers: Mapping[Node, Answer], is_transposed: bool
) -> Marking | None:
    """Sees a sheet that is right but for its sign or its direction. `answers` are by their place
    on the sheet. None, for one that `is_transposed` by its letters and is wrong as well."""
    marking = None if is_transposed else mark(sheet, answers)
    # One slip of sign or place is no habit.
    if marking and len(marking.wrong) < 2:
        return marking
    swapped = {GAP_IN_QUERY: GAP_IN_TARGET, GAP_IN_TARGET: GAP_IN_QUERY}
    readings: list[tuple[tuple[str, ...], Mapping[Node, Answer]]] = (
        [] if is_transposed else [((), answers)]
    )
    if is_transposed or sheet.row_letters == sheet.column_letters:
        for layers in (swapped, {}):
            turned = {Node(j, i, layers.get(k, k)): answer for (i, j, k), answer in answers.items()}
            readings.append((("transposed",), turned))
    for ways, reading in readings:
        for sign, more in (1, ()), (-1, ("negated",)):
            if all(
                answer.value is not None
                and sign * answer.value == sheet.table.value(sheet.turned(place))
                for place, answer in reading.items()
            ):
                cells = len(sheet.layers) * len(sheet.row_letters) * len(sheet.column_letters)
                return Marking(len(answers), cells - len(answers), [], [], (*more, *ways))
    return marking
