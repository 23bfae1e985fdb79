"""The filled dynamic programming matrix, and the traceback pointers (arrows) of its cells.

Each cell has a score in each of four layers: one for each kind of last column, and the best of
those. A node is one layer of one cell.
"""

from collections.abc import Callable, Iterator
from enum import Enum
from math import inf, isqrt
from typing import NamedTuple

from nwsw.dp.fill import Problem, Row, Value, best_end, fill_row
from nwsw.model.rules import DEFAULT_TIES

# The layers of a table, as positions in a `Row`.
BEST, GAP_IN_QUERY, GAP_IN_TARGET, PAIR = range(4)
LAYER_NAMES = Row._fields
_MIN_CELLS_FOR_NUMPY = 30_000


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
    """The matrix of the recurrence in `fill`. Subclasses override parts for other recurrences."""

    def __init__(
        self,
        problem: Problem,
        ties: tuple[str, ...] = DEFAULT_TIES,
        *,
        checkpointed: bool = False,
        use_numpy: bool = False,
    ) -> None:
        """Fill the matrix, with NumPy if `use_numpy` is set and the matrix is large.

        A checkpointed table stores about the square root of its rows, and recomputes the others on
        demand.
        """
        self.problem, self._ties = problem, ties
        self._rank = {Move(name): rank for rank, name in enumerate(ties)}
        self._stride = isqrt(len(problem.query)) + 1 if checkpointed else 1
        self._checkpoints: list[Row] = []
        self._refilled: dict[int, Row] = {}
        self.score, i, j = best_end(
            problem, map(self._store_checkpoint, enumerate(self.rows(use_numpy)))
        )
        self.end = Node(i, j)

    def fill_row(self, i: int, above: Row | None) -> Row:
        return fill_row(self.problem, i, above)

    def rows(self, use_numpy: bool) -> Iterator[Row]:
        query, target, _, _ = self.problem
        if use_numpy and len(query) * len(target) > _MIN_CELLS_FOR_NUMPY:
            from nwsw.dp.arrays import fill_with_numpy

            yield from fill_with_numpy(self.problem)
            return
        row = None
        for i in range(len(query) + 1):
            row = self.fill_row(i, row)
            yield row

    def _store_checkpoint(self, numbered: tuple[int, Row]) -> Row:
        i, row = numbered
        if i % self._stride == 0:
            self._checkpoints.append(row)
        return row

    def row(self, i: int) -> Row:
        block, offset = divmod(i, self._stride)
        if not offset:
            return self._checkpoints[block]
        if i not in self._refilled:
            self._refilled = {}
            row = self._checkpoints[block]
            for k in range(i - offset + 1, i + 1):
                row = self._refilled[k] = self.fill_row(k, row)
        return self._refilled[i]

    def value(self, node: Node) -> Value:
        value = self.row(node.i)[node.layer][node.j]
        return value if value == -inf else int(value)

    def opening_at(self, j: int) -> int:
        """Return the extra penalty for the first column of a gap that opens at column j."""
        return self.problem.scoring.opening_penalty

    def gap_opening_layers(self, other_gap: int) -> list[int]:
        """Return the layers that a gap opens from; an empty list if gaps need no layers.

        `other_gap` is the layer of gaps in the other sequence.
        """
        opening = self.problem.scoring.opening_penalty
        if opening < 0:  # Opening is cheaper than extending, so a gap must not reopen from itself.
            return [PAIR, other_gap]
        return [BEST] if opening else []

    @property
    def is_linear(self) -> bool:
        """Whether the gap penalty is linear, so that a single layer is enough."""
        return self.layers == (BEST,)

    @property
    def layers(self) -> tuple[int, ...]:
        """The layers that a path can visit."""
        opening_layers = self.gap_opening_layers(GAP_IN_QUERY)
        if not opening_layers:
            return (BEST,)
        return (BEST, GAP_IN_QUERY, GAP_IN_TARGET, *([PAIR] if PAIR in opening_layers else []))

    def candidates(self, node: Node) -> list[Candidate]:
        """Return the terms whose maximum is this node's value, in the order that breaks ties."""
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
            moves += self._gap_candidates(node, GAP_IN_TARGET)
        if layer in (BEST, GAP_IN_QUERY) and j and (i or not starts):
            moves += self._gap_candidates(node, GAP_IN_QUERY)
        if layer == BEST and self._ties != DEFAULT_TIES:
            # A start has no rank, and stays first.
            moves.sort(key=lambda arrow: self._rank.get(self.column_of(arrow), -1))
        return moves

    def _gap_candidates(self, node: Node, gap: int) -> list[Candidate]:
        opening_layers = self.gap_opening_layers(
            GAP_IN_QUERY if gap == GAP_IN_TARGET else GAP_IN_TARGET
        )
        if opening_layers and node.layer == BEST:
            return [Candidate(Move.JUMP, Node(node.i, node.j, gap), 0)]
        return self.gap_moves(node, gap, self.in_tie_order(opening_layers))

    def in_tie_order(self, layers: list[int]) -> list[int]:
        if len(layers) < 2:
            return layers
        return sorted(layers, key=lambda layer: self._rank[COLUMN_OF_LAYER[layer]])

    def gap_moves(self, node: Node, gap: int, opening_layers: list[int]) -> list[Candidate]:
        """Return the candidates that end in this kind of gap: openings, then the extension."""
        query, target, scoring, _ = self.problem
        move = COLUMN_OF_LAYER[gap]
        if move is Move.UP:
            i, j, penalty = node.i - 1, node.j, scoring.query_gap_penalty(query[node.i - 1])
        else:
            i, j, penalty = node.i, node.j - 1, scoring.target_gap_penalty(target[node.j - 1])
        if not opening_layers:
            return [Candidate(move, Node(i, j), -penalty)]
        opened = [
            Candidate(move, Node(i, j, layer), -self.opening_at(j) - penalty)
            for layer in opening_layers
        ]
        return [*opened, Candidate(move, Node(i, j, gap), -penalty)]

    def column_of(self, arrow: Candidate) -> Move:
        """Return the kind of alignment column of an arrow; for a jump, that of its layer."""
        if arrow.move is Move.JUMP and arrow.source:
            return COLUMN_OF_LAYER[arrow.source.layer]
        return arrow.move

    def arrows(self, node: Node) -> list[Candidate]:
        """Return the node's arrows: the candidates that reach its value."""
        value = self.value(node)
        if isinstance(value, float):  # Minus infinity: no alignment ends here.
            return []
        return [move for move in self.candidates(node) if move.total(self.value) == value]
