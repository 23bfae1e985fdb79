"""The filled table, and where each of its numbers comes from."""

from collections.abc import Callable, Iterator
from enum import Enum
from math import inf, isqrt
from typing import NamedTuple

from nwsw.dp.fill import Problem, Row, Value, best_end, fill_row
from nwsw.model.rules import DEFAULT_TIES

# The layers of a table, as positions in a `Row`.
BEST, GAP_IN_QUERY, GAP_IN_TARGET, PAIR = range(4)
LAYER_NAMES = Row._fields
_WORTH_ARRAYS = 30_000  # cells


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
    length: int = 1  # in columns

    def total(self, value: Callable[[Node], Value]) -> Value:
        return (value(self.source) if self.source else 0) + self.change


COLUMN_OF_LAYER = {PAIR: Move.DIAGONAL, GAP_IN_TARGET: Move.UP, GAP_IN_QUERY: Move.LEFT}


class Table:
    """Of the recurrence in `fill`. Each other method changes a few of its parts."""

    def __init__(
        self,
        problem: Problem,
        ties: tuple[str, ...] = DEFAULT_TIES,
        *,
        checkpointed: bool = False,
        use_numpy: bool = False,
    ) -> None:
        """Fill the table. A frugal one keeps few rows, and fills the others again on demand.
        A hasty one is filled by arrays, if it is large."""
        self.problem, self._ties = problem, ties
        self._rank = {Move(name): rank for rank, name in enumerate(ties)}
        self._stride = isqrt(len(problem.query)) + 1 if checkpointed else 1
        self._kept: list[Row] = []
        self._refilled: dict[int, Row] = {}
        self.score, i, j = best_end(problem, map(self._keep, enumerate(self.rows(use_numpy))))
        self.end = Node(i, j)

    def fill_row(self, i: int, above: Row | None) -> Row:
        return fill_row(self.problem, i, above)

    def rows(self, use_numpy: bool) -> Iterator[Row]:
        query, target, _, _ = self.problem
        if use_numpy and len(query) * len(target) > _WORTH_ARRAYS:
            from nwsw.dp.arrays import fill_by_arrays

            yield from fill_by_arrays(self.problem)
            return
        row = None
        for i in range(len(query) + 1):
            yield (row := self.fill_row(i, row))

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
                row = self._refilled[k] = self.fill_row(k, row)
        return self._refilled[i]

    def value(self, node: Node) -> Value:
        value = self.row(node.i)[node.layer][node.j]
        return value if value == -inf else int(value)

    def opening_at(self, j: int) -> int:
        """What the first column of a gap costs beyond the others, if it leaves column j."""
        return self.problem.scoring.opening_penalty

    def gap_opening_layers(self, other_gap: int) -> list[int]:
        """The layers that a gap opens from. None, where gaps need no layers of their own."""
        opening = self.problem.scoring.opening_penalty
        if opening < 0:  # A cheap opening must not follow the same gap: the two would be one run.
            return [PAIR, other_gap]
        return [BEST] if opening else []

    @property
    def is_linear(self) -> bool:
        """Whether each gap column stands alone."""
        return self.layers == (BEST,)

    @property
    def layers(self) -> tuple[int, ...]:
        """The layers that a path can visit."""
        openers = self.gap_opening_layers(GAP_IN_QUERY)
        if not openers:
            return (BEST,)
        return (BEST, GAP_IN_QUERY, GAP_IN_TARGET, *([PAIR] if PAIR in openers else []))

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
                score = scoring.pair_score(query[i - 1], target[j - 1])
                moves.append(Candidate(Move.DIAGONAL, Node(i - 1, j - 1), score))
        if layer in (BEST, GAP_IN_TARGET) and i and (j or not starts):
            moves += self._gap(node, GAP_IN_TARGET)
        if layer in (BEST, GAP_IN_QUERY) and j and (i or not starts):
            moves += self._gap(node, GAP_IN_QUERY)
        if layer == BEST and self._ties != DEFAULT_TIES:
            moves.sort(key=lambda arrow: self._rank.get(self.column_of(arrow), -1))
        return moves

    def _gap(self, node: Node, gap: int) -> list[Candidate]:
        openers = self.gap_opening_layers(GAP_IN_QUERY if gap == GAP_IN_TARGET else GAP_IN_TARGET)
        if openers and node.layer == BEST:
            return [Candidate(Move.JUMP, Node(node.i, node.j, gap), 0)]
        return self.gap_moves(node, gap, self.in_tie_order(openers))

    def in_tie_order(self, layers: list[int]) -> list[int]:
        return (
            layers
            if len(layers) < 2
            else sorted(layers, key=lambda k: self._rank[COLUMN_OF_LAYER[k]])
        )

    def gap_moves(self, node: Node, gap: int, openers: list[int]) -> list[Candidate]:
        """The ways into a node by a column of this gap: its openings, then its extension."""
        query, target, scoring, _ = self.problem
        move = COLUMN_OF_LAYER[gap]
        if move is Move.UP:
            i, j, cost = node.i - 1, node.j, scoring.query_gap_penalty(query[node.i - 1])
        else:
            i, j, cost = node.i, node.j - 1, scoring.target_gap_penalty(target[node.j - 1])
        if not openers:
            return [Candidate(move, Node(i, j), -cost)]
        opened = [
            Candidate(move, Node(i, j, layer), -self.opening_at(j) - cost) for layer in openers
        ]
        return [*opened, Candidate(move, Node(i, j, gap), -cost)]

    def column_of(self, arrow: Candidate) -> Move:
        """The kind of alignment column that an arrow stands for, looking through a jump."""
        if arrow.move is Move.JUMP and arrow.source:
            return COLUMN_OF_LAYER[arrow.source.layer]
        return arrow.move

    def winners(self, node: Node) -> list[Candidate]:
        """The candidates that reach the node's value: its arrows."""
        value = self.value(node)
        if isinstance(value, float):  # minus infinity comes from nowhere
            return []
        return [move for move in self.candidates(node) if move.total(self.value) == value]
