"""The filled table, and where each of its numbers comes from."""

from collections.abc import Callable
from enum import Enum
from math import isqrt
from typing import NamedTuple

from nwsw.dp.fill import Problem, Row, Value, best_end, fill, fill_row

# The layers of a table, as positions in a `Row`.
BEST, GAP_IN_QUERY, GAP_IN_TARGET, PAIR = range(4)
LAYER_NAMES = Row._fields


class Move(Enum):
    START = "start"
    DIAGONAL = "diagonal"
    UP = "up"
    LEFT = "left"
    JUMP = "jump"  # to another layer of the same cell


class Node(NamedTuple):
    i: int
    j: int
    layer: int = BEST


class Candidate(NamedTuple):
    """One term of a maximum: the value at `source`, or 0 at a start, plus `change`."""

    move: Move
    source: Node | None
    change: int

    def total(self, value: Callable[[Node], Value]) -> Value:
        return (value(self.source) if self.source else 0) + self.change


class Table:
    def __init__(self, problem: Problem, *, frugal: bool = False) -> None:
        """Fill the table. A frugal one keeps few rows, and fills the others again on demand."""
        self.problem = problem
        self._stride = isqrt(len(problem.query)) + 1 if frugal else 1
        self._kept: list[Row] = []
        self._refilled: dict[int, Row] = {}
        self.score, i, j = best_end(problem, map(self._keep, enumerate(fill(problem))))
        self.end = Node(i, j)

    def _keep(self, numbered: tuple[int, Row]) -> Row:
        i, row = numbered
        if i % self._stride == 0:
            self._kept.append(row)
        return row

    def row(self, i: int) -> Row:
        block, below = divmod(i, self._stride)
        if not below:
            return self._kept[block]
        if i not in self._refilled:
            self._refilled = {}
            row = self._kept[block]
            for k in range(i - below + 1, i + 1):
                row = self._refilled[k] = fill_row(self.problem, k, row)
        return self._refilled[i]

    def value(self, node: Node) -> Value:
        return self.row(node.i)[node.layer][node.j]

    @property
    def layers(self) -> tuple[int, ...]:
        """The layers that a path can visit."""
        opening = self.problem.scoring.opening
        if opening == 0:
            return (BEST,)
        return (BEST, GAP_IN_QUERY, GAP_IN_TARGET, *([PAIR] if opening < 0 else []))

    def candidates(self, node: Node) -> list[Candidate]:
        """The terms whose maximum is this node's value, in the order that breaks ties."""
        query, target, scoring, forbidden = self.problem
        i, j, layer = node
        starts = self.problem.may_start(i, j)
        moves = []
        if layer in (BEST, PAIR):
            if starts:
                moves.append(Candidate(Move.START, None, 0))
            if i and j and (i, j) not in forbidden:
                score = scoring.pair(query[i - 1], target[j - 1])
                moves.append(Candidate(Move.DIAGONAL, Node(i - 1, j - 1), score))
        if layer in (BEST, GAP_IN_TARGET) and i and (j or not starts):
            cost = scoring.query_gap(query[i - 1])
            moves += self._gap(node, Move.UP, Node(i - 1, j, GAP_IN_TARGET), cost)
        if layer in (BEST, GAP_IN_QUERY) and j and (i or not starts):
            cost = scoring.target_gap(target[j - 1])
            moves += self._gap(node, Move.LEFT, Node(i, j - 1, GAP_IN_QUERY), cost)
        return moves

    def _gap(self, node: Node, move: Move, previous: Node, cost: int) -> list[Candidate]:
        opening = self.problem.scoring.opening
        i, j, gap = previous
        if opening == 0:
            return [Candidate(move, Node(i, j), -cost)]
        if node.layer == BEST:
            return [Candidate(Move.JUMP, Node(node.i, node.j, gap), 0)]
        # A cheap opening must not follow the same gap: the two would be one run.
        other_gap = GAP_IN_QUERY if gap == GAP_IN_TARGET else GAP_IN_TARGET
        openers = [BEST] if opening > 0 else [PAIR, other_gap]
        opened = [Candidate(move, Node(i, j, layer), -opening - cost) for layer in openers]
        return [*opened, Candidate(move, previous, -cost)]

    def column_of(self, arrow: Candidate) -> Move:
        """The kind of alignment column that an arrow stands for, looking through a jump."""
        if arrow.move is Move.JUMP and arrow.source:
            return Move.UP if arrow.source.layer == GAP_IN_TARGET else Move.LEFT
        return arrow.move

    def winners(self, node: Node) -> list[Candidate]:
        """The candidates that reach the node's value: its arrows."""
        value = self.value(node)
        if isinstance(value, float):  # minus infinity comes from nowhere
            return []
        return [move for move in self.candidates(node) if move.total(self.value) == value]
