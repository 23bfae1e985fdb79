"""Every optimal alignment: how many there are, and each of them once.

A local one is `trimmed` if it begins and ends with a pair that scores above zero. Answer keys list
instead each `traceback` from a best cell to its first zero.
"""

import heapq
from collections import Counter
from collections.abc import Iterator
from math import comb

from nwsw.dp.table import Candidate, Move, Node, Table
from nwsw.dp.traceback import overhangs, path_of, traceback
from nwsw.model.path import Path


def count_possible(query_length: int, target_length: int) -> int:
    """The number of global alignments, good or bad: a Delannoy number."""
    return sum(
        comb(query_length, k) * comb(target_length, k) * 2**k
        for k in range(min(query_length, target_length) + 1)
    )


def count_optimal(table: Table, rule: str = "trimmed") -> int:
    """Count the ways back along the arrows, visiting each node once, last node first."""
    is_trimmed = table.problem.scoring.local and rule == "trimmed"
    total = 0
    ways: Counter[Node] = Counter()
    waiting: list[tuple[int, int, int]] = []

    def follow(arrow: Candidate, count: int) -> None:
        nonlocal total
        if _completes(table, arrow, is_trimmed):
            total += count
        if source := arrow.source:
            if source not in ways:
                heapq.heappush(waiting, (-source.i, -source.j, source.layer))
            ways[source] += count

    endings = list(_endings(table, is_trimmed))
    for _, arrow in endings:
        follow(arrow, 1)
    while waiting:
        i, j, layer = heapq.heappop(waiting)
        node = Node(-i, -j, layer)
        count = ways.pop(node)
        for arrow in _arrows(table, node, is_trimmed):
            follow(arrow, count)

    one_sided = [kind for _, arrow in endings if (kind := _one_sided(table, arrow))]
    return total - len(one_sided) + len(set(one_sided))


def optimal_paths(table: Table, rule: str = "trimmed") -> Iterator[Path]:
    """Lazily, with the tie rule's alignment first.

    If a local alignment finds nothing, this yields the empty one, which is not counted.
    """
    is_trimmed = table.problem.scoring.local and rule == "trimmed"
    first = traceback(table)
    yield first
    seen = {_identity(first)}
    dead_ends: set[Node] = set()
    for end, arrow in _endings(table, is_trimmed):
        for path in _paths_behind(table, end, arrow, dead_ends, is_trimmed):
            if _identity(path) not in seen:
                yield path
                if _is_one_sided(path):
                    seen.add(_identity(path))


def _arrows(table: Table, node: Node, is_trimmed: bool) -> list[Candidate]:
    arrows = table.winners(node)
    stops = table.problem.scoring.local and not is_trimmed and arrows[0].move is Move.START
    return arrows[:1] if stops else arrows


def _endings(table: Table, is_trimmed: bool) -> Iterator[tuple[Node, Candidate]]:
    """Each best end cell, with each arrow by which an alignment may end there."""
    problem = table.problem
    if problem.scoring.local and not table.score:
        return
    score = table.score
    for i in range(len(problem.query) + 1):
        best = table.row(i).best
        for end in [Node(i, j) for j in problem.end_columns(i) if best[j] == score]:
            for arrow in table.winners(end):
                if is_trimmed:
                    if _is_positive_pair(arrow):
                        yield end, arrow
                elif not overhangs(problem, end, table.column_of(arrow)):
                    yield end, arrow


def _is_positive_pair(arrow: Candidate) -> bool:
    return arrow.move is Move.DIAGONAL and arrow.change > 0


def _completes(table: Table, arrow: Candidate, is_trimmed: bool) -> bool:
    """Whether an alignment may begin with this arrow. A trimmed one may also go on behind it."""
    if arrow.source and is_trimmed:
        return _is_positive_pair(arrow) and table.value(arrow.source) == 0
    return arrow.move is Move.START and not is_trimmed


def _paths_behind(
    table: Table, end: Node, last: Candidate, dead_ends: set[Node], is_trimmed: bool
) -> Iterator[Path]:
    """A depth-first search that never enters a dead end twice."""
    found = 0
    trail: list[Candidate] = []
    stack = [(end, iter([last]), found)]
    while stack:
        node, arrows, found_before = stack[-1]
        arrow = next(arrows, None)
        if arrow is None:
            stack.pop()
            del trail[-1:]
            if stack and found == found_before:
                dead_ends.add(node)
            continue
        if _completes(table, arrow, is_trimmed):
            found += 1
            columns = (one for one in [*trail, arrow] if one.move not in (Move.JUMP, Move.START))
            moves = [one.move for one in columns for _ in range(one.length)]
            yield path_of(table.problem, arrow.source or node, reversed(moves))
        if arrow.source and arrow.source not in dead_ends:
            trail.append(arrow)
            stack.append((arrow.source, iter(_arrows(table, arrow.source, is_trimmed)), found))


# With free ends, an alignment that takes no letter from one sequence can slide along it and
# still read the same. It is one alignment, wherever it lies.


def _is_one_sided(path: Path) -> bool:
    return path.query_from == path.query_to or path.target_from == path.target_to


def _identity(path: Path) -> Path | str:
    return path.cigar if _is_one_sided(path) else path


def _one_sided(table: Table, last: Candidate) -> Move | None:
    """The one move, if any, that leads all the way from this ending to a start."""
    move = table.column_of(last)
    if move is Move.DIAGONAL:
        return None
    reached = {last}
    while reached:
        if any(arrow.move is Move.START for arrow in reached):
            return move
        reached = {
            arrow
            for previous in reached
            if previous.source
            for arrow in table.winners(previous.source)
            if arrow.move in (move, Move.JUMP, Move.START)
        }
    return None
