"""Traceback: recovers alignments from a filled dynamic programming matrix.

An arrow is a traceback pointer. A JUMP arrow changes between the affine states of one cell, and
adds no alignment column.
"""

from collections.abc import Iterable, Iterator
from itertools import groupby

from nwsw.dp.fill import Problem
from nwsw.dp.methods import fill_table
from nwsw.dp.table import Move, Node, Table
from nwsw.model.path import PAIRED_OPERATIONS, Path, cigar_of
from nwsw.model.rules import DEFAULT_TIES
from nwsw.scoring.scheme import MISSING_DATA_OPERATION


def traceback(table: Table) -> Path:
    """Follow each node's first arrow, from the best end back to a start."""
    node = table.end
    moves: list[Move] = []
    while True:
        arrow = table.arrows(node)[0]
        if not arrow.source:
            break
        is_free_end_gap = not moves and overhangs(table.problem, node, arrow.move)
        if arrow.move is not Move.JUMP and not is_free_end_gap:
            moves += [arrow.move] * arrow.length
        node = arrow.source
    return path_of(table.problem, node, reversed(moves))


def overhangs(problem: Problem, end: Node, move: Move) -> bool:
    """Whether a last move runs along a free border, and so lies outside the alignment."""
    free_ends = problem.scoring.free_ends
    if move is Move.UP:
        return free_ends.query_end and end.j == len(problem.target)
    return move is Move.LEFT and free_ends.target_end and end.i == len(problem.query)


def moves_of(path: Path) -> list[Move]:
    moves = dict.fromkeys(PAIRED_OPERATIONS, Move.DIAGONAL) | {"I": Move.UP, "D": Move.LEFT}
    return [moves[run.kind] for run in path.runs() for _ in range(run.size)]


def path_of(problem: Problem, start: Node, moves: Iterable[Move]) -> Path:
    query, target, scoring, _ = problem
    i, j, _ = start
    columns = []
    similarities = 0
    for move in moves:
        if move is Move.DIAGONAL:
            operation = scoring.cigar_operation(query[i], target[j])
            columns.append(operation)
            if operation == "=" or scoring.pair_score(query[i], target[j]) > 0:
                similarities += 1
            i, j = i + 1, j + 1
        elif move is Move.UP:
            columns.append("I")
            i += 1
        else:
            columns.append("D")
            j += 1
    return Path(
        query_from=start.i,
        query_to=i,
        target_from=start.j,
        target_to=j,
        length=len(columns),
        identities=columns.count("="),
        similarities=similarities,
        gaps=columns.count("I") + columns.count("D"),
        missing=columns.count(MISSING_DATA_OPERATION),
        cigar=cigar_of((len(list(run)), kind) for kind, run in groupby(columns)),
    )


def hits(
    problem: Problem,
    ties: tuple[str, ...] = DEFAULT_TIES,
    circle_length: int = 0,
    *,
    checkpointed: bool = False,
    use_numpy: bool = False,
) -> Iterator[tuple[int, Path]]:
    """Yield the best alignment, then each next best that reuses no aligned pair (Waterman-Eggert).

    With a `circle_length`, the target is an unrolled circle, and an aligned pair is forbidden in
    every turn.
    """
    table = fill_table(problem, ties, checkpointed=checkpointed, use_numpy=use_numpy)
    while True:
        path = traceback(table)
        if circle_length:
            start_of_turn = path.target_from // circle_length * circle_length
            yield table.score, path.shifted_on_target(-start_of_turn)
        else:
            yield table.score, path
        aligned_cells = set(paired_cells(path))
        if circle_length:
            turn_starts = range(0, len(problem.target), circle_length)
            aligned_cells = {
                (i, (j - 1) % circle_length + 1 + turn_start)
                for i, j in aligned_cells
                for turn_start in turn_starts
            }
        problem = problem._replace(forbidden=problem.forbidden | aligned_cells)
        table = fill_table(problem, ties, checkpointed=checkpointed, use_numpy=use_numpy)
        if table.score <= 0:
            return


def paired_cells(path: Path) -> Iterator[tuple[int, int]]:
    for size, kind, i, j in path.runs():
        if kind in PAIRED_OPERATIONS:
            yield from ((i + k, j + k) for k in range(1, size + 1))
