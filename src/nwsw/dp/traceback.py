"""From a filled table to its alignment."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from nwsw.dp.fill import Problem
from nwsw.dp.methods import fill_table
from nwsw.dp.table import Move, Node, Table
from nwsw.model.path import PAIRED, Path, cigar_of
from nwsw.model.rules import DEFAULT_TIES


def traceback(table: Table) -> Path:
    """Follow each node's first arrow, from the best end back to a start."""
    node = table.end
    moves: list[Move] = []
    while source := (arrow := table.winners(node)[0]).source:
        if arrow.move is not Move.JUMP and (
            moves or not overhangs(table.problem, node, arrow.move)
        ):
            moves += [arrow.move] * arrow.length
        node = source
    return path_of(table.problem, node, reversed(moves))


def overhangs(problem: Problem, end: Node, move: Move) -> bool:
    """Whether a last move runs along a free border, and so lies outside the alignment."""
    free = problem.scoring.free_ends
    if move is Move.UP:
        return free.query_end and end.j == len(problem.target)
    return move is Move.LEFT and free.target_end and end.i == len(problem.query)


def moves_of(path: Path) -> list[Move]:
    moves = dict.fromkeys(PAIRED, Move.DIAGONAL) | {"I": Move.UP, "D": Move.LEFT}
    return [moves[run.kind] for run in path.runs() for _ in range(run.size)]


def path_of(problem: Problem, start: Node, moves: Iterable[Move]) -> Path:
    query, target, scoring, _ = problem
    i, j, _ = start
    columns = []
    similarities = 0
    for move in moves:
        if move is Move.DIAGONAL:
            columns.append(kind := scoring.cigar_operation(query[i], target[j]))
            similarities += kind == "=" or scoring.pair_score(query[i], target[j]) > 0
        else:
            columns.append("I" if move is Move.UP else "D")
        i += move is not Move.LEFT
        j += move is not Move.UP
    return Path(
        *(start.i, i, start.j, j),
        length=len(columns),
        identities=columns.count("="),
        similarities=similarities,
        gaps=columns.count("I") + columns.count("D"),
        missing=columns.count("M"),
        cigar=cigar_of((len(list(run)), kind) for kind, run in groupby(columns)),
    )


def hits(
    problem: Problem,
    ties: tuple[str, ...] = DEFAULT_TIES,
    period: int = 0,
    *,
    checkpointed: bool = False,
    use_numpy: bool = False,
) -> Iterator[tuple[int, Path]]:
    """The best alignment, then the best that pairs no two positions again (Waterman-Eggert).

    With a `period`, the target is some laps of a circle, and each letter stands in every one.
    """
    table = fill_table(problem, ties, checkpointed=checkpointed, use_numpy=use_numpy)
    while True:
        path = traceback(table)
        yield (
            table.score,
            path.shifted_on_target(-(path.target_from // period) * period) if period else path,
        )
        used = set(paired_cells(path))
        if period:
            laps = range(0, len(problem.target), period)
            used = {(i, (j - 1) % period + 1 + lap) for i, j in used for lap in laps}
        problem = problem._replace(forbidden=problem.forbidden | used)
        table = fill_table(problem, ties, checkpointed=checkpointed, use_numpy=use_numpy)
        if table.score <= 0:
            return


def paired_cells(path: Path) -> Iterator[tuple[int, int]]:
    for size, kind, i, j in path.runs():
        if kind in PAIRED:
            yield from ((i + k, j + k) for k in range(1, size + 1))
