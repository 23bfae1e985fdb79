"""Marks a table that was filled in by hand."""

from collections.abc import Mapping
from math import inf
from typing import NamedTuple

from nwsw.dp.fill import Value
from nwsw.dp.table import Node
from nwsw.homework.worksheet import Worksheet


class Answer(NamedTuple):
    text: str
    value: Value | None  # None if the text is not a number


class Marking(NamedTuple):
    filled: int
    empty: int
    wrong: list[Node]  # in fill order
    knock_on: list[Node]  # the wrong ones that are right, given the mistakes before them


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
