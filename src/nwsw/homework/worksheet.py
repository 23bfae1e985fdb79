"""A DP table prepared for display, with its traceback pointers and an alignment's path.

A layer is one matrix of the recurrence (such as Gotoh's H, E and F), and a node is a cell in one
layer. A position is where a node is displayed, which differs only in a backward table.

BEST is the layer H, and PAIR the layer of alignments that end with two aligned residues. An arrow
is a traceback pointer: a `Candidate`, or term of the recurrence, that attains the maximum. A JUMP
move changes layer within one cell, and adds no alignment column.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from nwsw.dp.fill import Problem, Value
from nwsw.dp.methods import fill_table
from nwsw.dp.table import BEST, COLUMN_OF_LAYER, LAYER_NAMES, PAIR, Candidate, Move, Node, Table
from nwsw.dp.three_state import ThreeStateTable
from nwsw.dp.traceback import moves_of
from nwsw.errors import FURTHER_HIT_MESSAGE, OptionError
from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.layout import match_line
from nwsw.scoring.matrix import SPACE
from nwsw.scoring.numbers import as_number


def problem_of(alignment: AlignedPair) -> Problem:
    if alignment.scoring.circular:
        raise OptionError("a table is of a linear target; align without circular or rotate")
    return Problem(alignment.query.sequence, alignment.target.sequence, alignment.scoring)


def check_is_best(alignment: AlignedPair, table: Table) -> None:
    """Raise an error unless the alignment has the optimal score of the table.

    A filter may have dropped the best hit and left a later one in first place.
    """
    if alignment.scaled_score != table.score:
        raise OptionError(FURTHER_HIT_MESSAGE)


class Cell(NamedTuple):
    """The value and traceback pointers of a displayed cell."""

    value: Value
    arrows: tuple[Move, ...]  # to neighbours in the same layer
    jumps: tuple[int, ...]  # to these other layers
    on_path: bool
    taken: Move | None  # the arrow that the path follows from here
    is_end: bool
    long_gaps: tuple["LongGap", ...] = ()


class LongGap(NamedTuple):
    """A traceback pointer that skips cells, for a whole gap scored by a gap function."""

    move: Move
    length: int
    is_taken: bool


class Worksheet:
    """The filled DP table of an alignment, computed forward or backward.

    The backward table is the forward table of the reversed sequences, rotated by 180 degrees.
    """

    def __init__(self, alignment: AlignedPair, backward: bool) -> None:
        self.alignment, self.backward = alignment, backward
        query, target, scoring, _ = problem = problem_of(alignment)
        if backward and scoring.gap_profile:
            raise OptionError("a gap profile is for the forward table alone")
        if backward:
            problem = Problem(
                query[::-1], target[::-1], replace(scoring, free_ends=scoring.free_ends.reversed())
            )
        # `filled` has Gotoh's layers. `table` is what is shown: the same, or M, Ix and Iy.
        self.filled = fill_table(problem, alignment.rules.traceback.ties, use_numpy=True)
        check_is_best(alignment, self.filled)
        self.is_three_state = alignment.rules.traceback.three_state
        self.table = ThreeStateTable(self.filled) if self.is_three_state else self.filled
        self.size = max(len(query), 1) * max(len(target), 1)
        query, target = query.replace(" ", SPACE), target.replace(" ", SPACE)
        self.layers = self.table.layers
        # The border row and column have no letter.
        self.row_letters = [*query, ""] if backward else ["", *query]
        self.column_letters = [*target, ""] if backward else ["", *target]

    def flip_if_backward(self, node: Node) -> Node:
        """Convert a node of `table` to its displayed position, or the reverse."""
        if not self.backward:
            return node
        return Node(
            len(self.row_letters) - 1 - node.i, len(self.column_letters) - 1 - node.j, node.layer
        )

    def fill_order(self) -> Iterator[Node]:
        for i in range(len(self.row_letters)):
            for j in range(len(self.column_letters)):
                yield from self.nodes_of(Node(i, j))

    def nodes_of(self, cell: Node) -> list[Node]:
        """Return a cell's nodes in fill order; H comes last because it depends on the others."""
        layers = self.layers if self.is_three_state else (*self.layers[1:], BEST)
        return [Node(cell.i, cell.j, layer) for layer in layers]

    def _displayed_nodes(self, layer: int) -> Iterator[list[Node]]:
        for i in range(len(self.row_letters)):
            yield [
                self.flip_if_backward(Node(i, j, layer)) for j in range(len(self.column_letters))
            ]

    def values(self, layer: int) -> Iterator[list[Value]]:
        return (list(map(self.table.value, row)) for row in self._displayed_nodes(layer))

    def as_lists(self) -> dict[str, list[list[float | None]]]:
        sign = self.alignment.scoring.sign
        return {
            LAYER_NAMES[layer]: [
                [as_number(sign * value) if isinstance(value, int) else None for value in row]
                for row in self.values(layer)
            ]
            for layer in self.layers
            if layer != PAIR or self.is_three_state
        }

    @cached_property
    def route(self) -> list[Node]:
        """The nodes on the alignment's path, in the order of a traceback."""
        return list(self._path_pointers)

    @cached_property
    def _path_pointers(self) -> dict[Node, Candidate]:
        """The pointer that the path follows from each of its nodes, in the order of a traceback."""
        path = self.alignment.path
        if self.alignment.scoring.local and not path.length:
            return {}
        # The moves still to make, with the next one last.
        moves = moves_of(path)
        if self.backward:
            node = self.flip_if_backward(Node(path.query_from, path.target_from))
            moves.reverse()
        else:
            node = Node(path.query_to, path.target_to)
        if self.is_three_state:
            node = node._replace(
                layer=next(k for k in self.layers if _layer_ends_with(k, moves[-1:]))
            )
        pointers = {}
        while True:
            arrow = pointers[node] = self._pointer_on_path(node, moves)
            if not arrow.source:
                return pointers
            node = arrow.source
            if arrow.move is not Move.JUMP:
                del moves[-arrow.length :]

    def winners(self, node: Node) -> list[Candidate]:
        """Return the candidates that attain a node's value, with the one that wins a tie first.

        On the path, that is the one that the path follows. The tie rule picks the alignment in
        the forward table, so applying the rule again in a backward table could pick another.
        """
        followed = self._path_pointers.get(node)
        return sorted(self.table.arrows(node), key=lambda arrow: arrow != followed)

    def _pointer_on_path(self, node: Node, moves: list[Move]) -> Candidate:
        """Return the traceback pointer from `node` that agrees with the remaining moves."""

        def matches_path(arrow: Candidate) -> bool:
            # A pointer without a source starts the alignment, so it fits only if no move remains.
            if not (arrow.source and moves):
                return not (arrow.source or moves)
            if arrow.move is Move.JUMP:
                return _layer_ends_with(arrow.source.layer, moves[-1:])
            taken, following = moves[-arrow.length :], moves[-arrow.length - 1 : -arrow.length]
            if taken != [arrow.move] * arrow.length:
                return False
            if arrow.source.layer != BEST:
                return _layer_ends_with(arrow.source.layer, following)
            # The traceback leaves a gap for H only at its start, unless gap penalties are linear.
            return arrow.move is Move.DIAGONAL or following != [arrow.move] or self.table.is_linear

        return next(filter(matches_path, self.table.arrows(node)))

    def partial_alignments(self) -> Iterator[list[str]]:
        """Yield, for each node of the traceback, the part of the alignment recovered so far."""
        alignment = self.alignment
        query, target = alignment.rows()
        rows = query, match_line(alignment), target
        traced = 0
        for node, next_node in pairwise([*self.route[:1], *self.route]):
            traced += max(node.i - next_node.i, node.j - next_node.j)
            start = alignment.path.length - traced
            yield [row[:traced] if self.backward else " " * start + row[start:] for row in rows]

    @cached_property
    def marks_end(self) -> bool:
        """Whether the answer is the best of many cells, and not simply the corner."""
        scoring = self.table.problem.scoring
        return bool(self.route) and (
            scoring.local or scoring.free_ends.query_end or scoring.free_ends.target_end
        )

    def is_on_path(self, position: Node) -> bool:
        return self.flip_if_backward(position) in self._path_pointers

    def is_end(self, position: Node) -> bool:
        return self.marks_end and self.flip_if_backward(position) == self.route[0]

    def cell(self, position: Node) -> Cell:
        node = self.flip_if_backward(position)
        arrows: dict[Node, Move] = {}
        jumps = []
        long_gaps = []
        followed = self._path_pointers.get(node)
        next_node = followed.source if followed else None
        for move, source, _, length in self.table.arrows(node):
            if not source:
                continue
            is_diagonal = move is Move.DIAGONAL
            if length > 1:
                is_taken = next_node is not None and (source.i, source.j) == (
                    next_node.i,
                    next_node.j,
                )
                long_gaps.append(LongGap(move, length, is_taken))
            elif source.layer == node.layer or is_diagonal:
                arrows[source] = move
            shows_source_layer = self.is_three_state if is_diagonal else source.layer != node.layer
            if shows_source_layer:
                jumps.append(source.layer)
        return Cell(
            self.table.value(node),
            tuple(dict.fromkeys(arrows.values())),
            tuple(jumps),
            followed is not None,
            arrows.get(next_node) if next_node else None,
            self.is_end(position),
            tuple(dict.fromkeys(long_gaps)),
        )

    def move_at(self, position: Node) -> str:
        """Return a cell's preferred move as a CIGAR operation, or "" where an alignment starts."""
        query, target, scoring, _ = self.filled.problem
        node = self.flip_if_backward(position)
        best_moves = list(map(self.filled.column_of, self.filled.arrows(node)))
        move = best_moves[0]
        if self.backward:  # The path wins a tie, as in `winners`.
            pointers = filter(None, map(self._path_pointers.get, self.nodes_of(node)))
            move = next((arrow.move for arrow in pointers if arrow.move in best_moves), move)
        if move is Move.DIAGONAL:
            return scoring.cigar_operation(query[node.i - 1], target[node.j - 1])
        return {Move.UP: "I", Move.LEFT: "D"}.get(move, "")


def _layer_ends_with(layer: int, last_move: list[Move]) -> bool:
    """Return whether a layer scores the alignments that end with this move.

    `last_move` is empty for the empty alignment, which belongs to the layer of residue pairs.
    """
    return [COLUMN_OF_LAYER[layer]] == (last_move or [Move.DIAGONAL])
