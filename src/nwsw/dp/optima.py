"""Counts and lists the co-optimal alignments of a filled matrix.

A cell has one score (a "layer") for each kind of last alignment column, and BEST, their maximum.
A node is one layer of one cell. A `Candidate` is one term of the maximum that gives a node its
score: the score at its `source` node plus its `change`. An arrow, or traceback pointer, is a
candidate that reaches the maximum. A JUMP arrow leads to another layer of the same cell, and adds
no alignment column; `Table.column_of` gives the kind of column in which that layer ends.

Local alignments can be counted by either of two rules.
Under "trimmed", an alignment begins and ends with a column that scores above zero. Under
"traceback", as in textbook answers, an alignment runs from a best cell to the first zero.
"""

import heapq
from collections import Counter
from collections.abc import Iterator
from math import comb

from nwsw.dp.table import Candidate, Move, Node, Table
from nwsw.dp.traceback import overhangs, path_of, traceback
from nwsw.model.path import Path


def count_possible(query_length: int, target_length: int) -> int:
    """Return the number of all global alignments, optimal or not: a Delannoy number."""
    return sum(
        comb(query_length, k) * comb(target_length, k) * 2**k
        for k in range(min(query_length, target_length) + 1)
    )


def count_optimal(table: Table, rule: str = "trimmed") -> int:
    """Count the traceback paths, visiting each node once, from the last to the first."""
    is_trimmed = table.problem.scoring.local and rule == "trimmed"
    total = 0
    path_counts: Counter[Node] = Counter()
    heap: list[tuple[int, int, int]] = []

    def follow(arrow: Candidate, count: int) -> None:
        nonlocal total
        if _starts_alignment(table, arrow, is_trimmed):
            total += count
        if source := arrow.source:
            if source not in path_counts:
                heapq.heappush(heap, (-source.i, -source.j, source.layer))
            path_counts[source] += count

    endings = list(_endings(table, is_trimmed))
    for _, arrow in endings:
        follow(arrow, 1)
    while heap:
        i, j, layer = heapq.heappop(heap)
        node = Node(-i, -j, layer)
        count = path_counts.pop(node)
        for arrow in _arrows(table, node, is_trimmed):
            follow(arrow, count)

    # An alignment of gaps alone was counted at each place where it can lie. Count it only once.
    gap_only_moves = [move for _, arrow in endings if (move := _gap_only_move(table, arrow))]
    duplicate_count = len(gap_only_moves) - len(set(gap_only_moves))
    return total - duplicate_count


def optimal_paths(table: Table, rule: str = "trimmed") -> Iterator[Path]:
    """Yield each optimal alignment once, starting with the one that the tie order selects.

    If no local alignment scores above zero, yield the empty one, which `count_optimal` does not
    count.
    """
    is_trimmed = table.problem.scoring.local and rule == "trimmed"
    first = traceback(table)
    yield first
    seen = {_distinct_key(first)}
    dead_ends: set[Node] = set()
    for end, arrow in _endings(table, is_trimmed):
        for path in _paths_ending_at(table, end, arrow, dead_ends, is_trimmed):
            if _distinct_key(path) not in seen:
                yield path
                if _is_gap_only(path):
                    seen.add(_distinct_key(path))


def _arrows(table: Table, node: Node, is_trimmed: bool) -> list[Candidate]:
    arrows = table.arrows(node)
    stops_at_zero = table.problem.scoring.local and not is_trimmed and arrows[0].move is Move.START
    return arrows[:1] if stops_at_zero else arrows


def _endings(table: Table, is_trimmed: bool) -> Iterator[tuple[Node, Candidate]]:
    """Yield each best end cell, with each arrow by which an alignment may end there.

    An alignment does not end in a free end gap (an overhang), which lies outside the alignment.
    """
    problem = table.problem
    if problem.scoring.local and not table.score:
        return
    score = table.score
    for i in range(len(problem.query) + 1):
        best = table.row(i).best
        for end in [Node(i, j) for j in problem.end_columns(i) if best[j] == score]:
            for arrow in table.arrows(end):
                if is_trimmed:
                    if _is_positive_substitution(arrow):
                        yield end, arrow
                elif not overhangs(problem, end, table.column_of(arrow)):
                    yield end, arrow


def _is_positive_substitution(arrow: Candidate) -> bool:
    return arrow.move is Move.DIAGONAL and arrow.change > 0


def _starts_alignment(table: Table, arrow: Candidate, is_trimmed: bool) -> bool:
    """Whether an alignment may begin with this arrow.

    Under "trimmed", a traceback can also continue through the arrow, to a longer alignment.
    """
    if arrow.source and is_trimmed:
        return _is_positive_substitution(arrow) and table.value(arrow.source) == 0
    return arrow.move is Move.START and not is_trimmed


def _paths_ending_at(
    table: Table, end: Node, last: Candidate, dead_ends: set[Node], is_trimmed: bool
) -> Iterator[Path]:
    """Yield the paths that end with `last`, depth first, entering no dead end twice."""
    path_count = 0
    trail: list[Candidate] = []
    stack = [(end, iter([last]), path_count)]
    while stack:
        node, arrows, count_on_entry = stack[-1]
        arrow = next(arrows, None)
        if arrow is None:
            stack.pop()
            del trail[-1:]
            if stack and path_count == count_on_entry:
                dead_ends.add(node)
            continue
        if _starts_alignment(table, arrow, is_trimmed):
            path_count += 1
            columns = (step for step in [*trail, arrow] if step.move not in (Move.JUMP, Move.START))
            moves = [step.move for step in columns for _ in range(step.length)]
            yield path_of(table.problem, arrow.source or node, reversed(moves))
        if arrow.source and arrow.source not in dead_ends:
            trail.append(arrow)
            stack.append((arrow.source, iter(_arrows(table, arrow.source, is_trimmed)), path_count))


# With free ends, an alignment that takes no letter from one sequence can slide along it and
# still read the same. It is one alignment, wherever it lies.


def _is_gap_only(path: Path) -> bool:
    return path.query_from == path.query_to or path.target_from == path.target_to


def _distinct_key(path: Path) -> Path | str:
    return path.cigar if _is_gap_only(path) else path


def _gap_only_move(table: Table, last: Candidate) -> Move | None:
    """Return the gap move that leads all the way from this ending to a start, if one does."""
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
            for arrow in table.arrows(previous.source)
            if arrow.move in (move, Move.JUMP, Move.START)
        }
    return None
