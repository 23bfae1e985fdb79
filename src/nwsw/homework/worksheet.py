"""A table as it is shown: in its direction, with its arrows and an alignment's path."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import pairwise, zip_longest
from typing import NamedTuple

from nwsw.dp.fill import Problem, Value
from nwsw.dp.methods import fill_table
from nwsw.dp.table import BEST, COLUMN_OF_LAYER, LAYER_NAMES, PAIR, Candidate, Move, Node, Table
from nwsw.dp.three_state import ThreeStateTable
from nwsw.dp.traceback import moves_of
from nwsw.errors import FURTHER_HIT, OptionError
from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.layout import match_line
from nwsw.scoring.matrix import SPACE
from nwsw.scoring.numbers import as_number


def problem_of(alignment: AlignedPair) -> Problem:
    if alignment.scoring.circular:
        raise OptionError("a table is of a linear target; align without circular or rotate")
    return Problem(alignment.query.sequence, alignment.target.sequence, alignment.scoring)


def check_is_best(alignment: AlignedPair, table: Table) -> None:
    """A filter may have dropped the best hit, and left one that only looks like the first."""
    if alignment.scaled_score != table.score:
        raise OptionError(FURTHER_HIT)


class Cell(NamedTuple):
    value: Value
    arrows: tuple[Move, ...]  # to neighbours in the same layer
    jumps: tuple[int, ...]  # to these other layers
    on_path: bool
    taken: Move | None  # the arrow that the path follows from here
    is_end: bool
    long_gaps: tuple["LongGap", ...] = ()


class LongGap(NamedTuple):
    """An arrow that passes over cells."""

    move: Move
    length: int
    is_taken: bool


class Worksheet:
    """The backward table is the forward table of the reversed sequences, turned half round."""

    def __init__(self, alignment: AlignedPair, backward: bool) -> None:
        self.alignment, self.backward = alignment, backward
        query, target, scoring, _ = problem = problem_of(alignment)
        if backward and scoring.gap_profile:
            raise OptionError("a gap profile is for the forward table alone")
        if backward:
            problem = Problem(
                query[::-1], target[::-1], replace(scoring, free_ends=scoring.free_ends.reversed())
            )
        self.filled = fill_table(problem, alignment.rules.traceback.ties, use_numpy=True)
        check_is_best(alignment, self.filled)
        self.by_ending = alignment.rules.traceback.three_state
        self.table = ThreeStateTable(self.filled) if self.by_ending else self.filled
        self.size = max(len(query), 1) * max(len(target), 1)
        query, target = query.replace(" ", SPACE), target.replace(" ", SPACE)
        self.layers = self.table.layers
        # The border row and column have no letter.
        self.row_letters = [*query, ""] if backward else ["", *query]
        self.column_letters = [*target, ""] if backward else ["", *target]

    def turned(self, node: Node) -> Node:
        """From a node of `table` to its place as shown, or back."""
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
        """A cell's nodes in the order of filling: the best needs the others."""
        layers = self.layers if self.by_ending else (*self.layers[1:], BEST)
        return [Node(cell.i, cell.j, layer) for layer in layers]

    def _grid(self, layer: int) -> Iterator[list[Node]]:
        for i in range(len(self.row_letters)):
            yield [self.turned(Node(i, j, layer)) for j in range(len(self.column_letters))]

    def values(self, layer: int) -> Iterator[list[Value]]:
        return (list(map(self.table.value, row)) for row in self._grid(layer))

    def as_lists(self) -> dict[str, list[list[float | None]]]:
        sign = self.alignment.scoring.sign
        return {
            LAYER_NAMES[layer]: [
                [as_number(sign * v) if isinstance(v, int) else None for v in row]
                for row in self.values(layer)
            ]
            for layer in self.layers
            if layer != PAIR or self.by_ending
        }

    @cached_property
    def route(self) -> list[Node]:
        """The nodes on the alignment's path, in the order of a traceback."""
        path = self.alignment.path
        if self.alignment.scoring.local and not path.length:
            return []
        # The moves still to make, with the next one last.
        moves = moves_of(path)
        if self.backward:
            node = self.turned(Node(path.query_from, path.target_from))
            moves.reverse()
        else:
            node = Node(path.query_to, path.target_to)
        if self.by_ending:
            node = node._replace(layer=next(k for k in self.layers if _may_end(k, moves[-1:])))
        nodes = [node]
        while source := (arrow := self._arrow_for(nodes[-1], moves)).source:
            nodes.append(source)
            if arrow.move is not Move.JUMP:
                del moves[-arrow.length :]
        return nodes

    def _arrow_for(self, node: Node, moves: list[Move]) -> Candidate:
        def fits(arrow: Candidate) -> bool:
            if not (arrow.source and moves):
                return not (arrow.source or moves)
            if arrow.move is Move.JUMP:
                return _may_end(arrow.source.layer, moves[-1:])
            taken, following = moves[-arrow.length :], moves[-arrow.length - 1 : -arrow.length]
            if taken != [arrow.move] * arrow.length:
                return False
            if arrow.source.layer != BEST:
                return _may_end(arrow.source.layer, following)
            # A gap that leaves for the best layer must be over, unless it goes a column at a time.
            return arrow.move is Move.DIAGONAL or following != [arrow.move] or self.table.is_linear

        return next(filter(fits, self.table.winners(node)))

    def growing_rows(self) -> Iterator[list[str]]:
        """For each node of the route, the alignment's rows as far as they are traced there."""
        found = self.alignment
        query, target = found.rows()
        rows = query, match_line(found), target
        traced = 0
        for node, following in pairwise([*self.route[:1], *self.route]):
            traced += max(node.i - following.i, node.j - following.j)
            start = found.path.length - traced
            yield [row[:traced] if self.backward else " " * start + row[start:] for row in rows]

    @cached_property
    def marks_end(self) -> bool:
        """Whether the answer is the best of many cells, and not simply the corner."""
        scoring = self.table.problem.scoring
        return bool(self.route) and (
            scoring.local or scoring.free_ends.query_end or scoring.free_ends.target_end
        )

    @cached_property
    def _onward(self) -> dict[Node, Node | None]:
        return dict(zip_longest(self.route, self.route[1:]))

    def is_on_path(self, place: Node) -> bool:
        return self.turned(place) in self._onward

    def is_end(self, place: Node) -> bool:
        return self.marks_end and self.turned(place) == self.route[0]

    def cell(self, place: Node) -> Cell:
        node = self.turned(place)
        arrows: dict[Node, Move] = {}
        jumps = []
        long_gaps = []
        following = self._onward.get(node)
        for move, source, _, length in self.table.winners(node):
            if not source:
                continue
            is_diagonal = move is Move.DIAGONAL
            if length > 1:
                is_taken = following is not None and source[:2] == following[:2]
                long_gaps.append(LongGap(move, length, is_taken))
            elif source.layer == node.layer or is_diagonal:
                arrows[source] = move
            names_its_table = self.by_ending if is_diagonal else source.layer != node.layer
            if names_its_table:
                jumps.append(source.layer)
        return Cell(
            self.table.value(node),
            tuple(dict.fromkeys(arrows.values())),
            tuple(jumps),
            node in self._onward,
            arrows.get(following) if following else None,
            self.is_end(place),
            tuple(dict.fromkeys(long_gaps)),
        )

    def move_at(self, place: Node) -> str:
        """A cell's preferred move as a CIGAR letter, or nothing where an alignment starts."""
        query, target, scoring, _ = self.filled.problem
        node = self.turned(place)
        move = self.filled.column_of(self.filled.winners(node)[0])
        if move is Move.DIAGONAL:
            return scoring.cigar_operation(query[node.i - 1], target[node.j - 1])
        return {Move.UP: "I", Move.LEFT: "D"}.get(move, "")


def _may_end(layer: int, last_move: list[Move]) -> bool:
    """Whether a layer holds the alignments that end so. The empty one is with the pairs."""
    return [COLUMN_OF_LAYER[layer]] == (last_move or [Move.DIAGONAL])
