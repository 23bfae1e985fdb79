"""A table as it is shown: in its direction, with its arrows and an alignment's path."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from nwsw.alignment import Alignment
from nwsw.dp.fill import Problem, Value
from nwsw.dp.table import BEST, GAP_IN_QUERY, GAP_IN_TARGET, LAYER_NAMES, PAIR, Move, Node, Table
from nwsw.errors import InputError
from nwsw.scoring.numbers import as_number


class Limit(NamedTuple):
    cells: int
    what: str
    instead: str


TABLE_LIMIT = Limit(250_000, "a table", "use shorter pieces, or see the whole with `nwsw dotplot`")
COUNT_LIMIT = Limit(
    4_000_000, "--count and --all", "use shorter pieces, or drop the option to get one alignment"
)

_ENDING = {"I": GAP_IN_TARGET, "D": GAP_IN_QUERY}


def check_size(query_length: int, target_length: int, limit: Limit) -> None:
    cells = max(query_length, 1) * max(target_length, 1)
    if cells > limit.cells:
        raise InputError(
            f"{query_length:,} by {target_length:,} letters make {cells:,} cells, "
            f"and the limit for {limit.what} is {limit.cells:,}; {limit.instead}"
        )


def problem_of(alignment: Alignment) -> Problem:
    return Problem(
        alignment.query_record.letters, alignment.target_record.letters, alignment.scoring
    )


class Cell(NamedTuple):
    value: Value
    arrows: tuple[Move, ...]  # to neighbours in the same layer
    jumps: tuple[int, ...]  # to these other layers
    on_path: bool
    taken: Move | None  # the arrow that the path follows from here
    is_end: bool


class Worksheet:
    """The backward table is the forward table of the reversed sequences, turned half round."""

    def __init__(self, alignment: Alignment, backward: bool) -> None:
        self.alignment, self.backward = alignment, backward
        query, target, scoring, _ = problem = problem_of(alignment)
        if backward:
            problem = Problem(
                query[::-1], target[::-1], replace(scoring, free=scoring.free.reversed())
            )
        self.table = Table(problem)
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
        return [Node(cell.i, cell.j, layer) for layer in (*self.layers[1:], BEST)]

    def _grid(self, layer: int) -> Iterator[list[Node]]:
        for i in range(len(self.row_letters)):
            yield [self.turned(Node(i, j, layer)) for j in range(len(self.column_letters))]

    def values(self, layer: int) -> list[list[Value]]:
        return [list(map(self.table.value, row)) for row in self._grid(layer)]

    def as_lists(self) -> dict[str, list[list[float | None]]]:
        return {
            LAYER_NAMES[layer]: [
                [as_number(v) if isinstance(v, int) else None for v in row]
                for row in self.values(layer)
            ]
            for layer in self.layers
            if layer != PAIR
        }

    @cached_property
    def route(self) -> list[Node]:
        """The nodes on the alignment's path, in the order of a traceback."""
        path, opening = self.alignment.path, self.alignment.scoring.opening
        if self.alignment.scoring.local and not path.length:
            return []
        columns = "".join(count * kind for count, kind in path.runs())
        corner = (
            Node(path.query_from, path.target_from)
            if self.backward
            else Node(path.query_to, path.target_to)
        )
        i, j, _ = self.turned(corner)
        nodes = []
        leaving = PAIR
        for kind in [*(columns if self.backward else columns[::-1]), "start"]:
            ending = _ENDING.get(kind, PAIR)
            via_best = opening == 0 or leaving == PAIR or (opening > 0 and ending != leaving)
            if via_best:
                nodes.append(Node(i, j))
            if opening and (ending != PAIR or not via_best):
                nodes.append(Node(i, j, ending))
            i, j, leaving = i - (kind != "D"), j - (kind != "I"), ending
        return nodes

    @property
    def marks_end(self) -> bool:
        """Whether the answer is the best of many cells, and not simply the corner."""
        scoring = self.table.problem.scoring
        return bool(self.route) and (
            scoring.local or scoring.free.query_end or scoring.free.target_end
        )

    def cells(self, layer: int) -> list[list[Cell]]:
        onward = dict(pairwise([*self.route, None]))
        ends = self.route[:1] if self.marks_end else []

        def cell(node: Node) -> Cell:
            winners = [(move, source) for move, source, _ in self.table.winners(node) if source]
            arrows = {
                source: move
                for move, source in winners
                if source.layer == layer or move is Move.DIAGONAL
            }
            jumps = tuple(source.layer for _, source in winners if source not in arrows)
            following = onward.get(node)
            taken = arrows.get(following) if following else None
            return Cell(
                self.table.value(node),
                tuple(arrows.values()),
                jumps,
                node in onward,
                taken,
                node in ends,
            )

        return [list(map(cell, row)) for row in self._grid(layer)]

    def trace(self) -> list[list[str]]:
        """Each cell's preferred move as a CIGAR letter, or nothing where an alignment starts."""
        query, target, scoring, _ = self.table.problem

        def letter(node: Node) -> str:
            move = self.table.column_of(self.table.winners(node)[0])
            if move is Move.DIAGONAL:
                return "=" if scoring.same(query[node.i - 1], target[node.j - 1]) else "X"
            return {Move.UP: "I", Move.LEFT: "D"}.get(move, "")

        return [list(map(letter, row)) for row in self._grid(BEST)]
