"""Show each divide-and-conquer step of Hirschberg's linear-space algorithm (--hirschberg).

A piece is a subproblem small enough to be aligned directly, without a further split.
"""

from collections.abc import Iterator

from nwsw.dp.hirschberg import BaseCase, Split, Subproblem, hirschberg, join_pieces
from nwsw.homework.worksheet import problem_of
from nwsw.model.aligned_pair import AlignedPair
from nwsw.render.blocks import BlockView
from nwsw.render.grid import GridRow, column_headers, grid
from nwsw.render.terminal import Terminal, paragraph
from nwsw.scoring.matrix import GAP
from nwsw.scoring.scheme import Scoring


def splits(alignment: AlignedPair, terminal: Terminal) -> Iterator[str]:
    """Yield each split and each directly solved subproblem, then the alignment that they form."""
    problem, scoring = problem_of(alignment), alignment.scoring
    extreme = "least" if scoring.minimize else "greatest"
    yield terminal.prose(
        [
            "Hirschberg: forward holds the upper half of the query against the target up to each "
            "column, and backward the lower half against the rest. The path crosses at the first "
            f"column with the {extreme} sum."
        ]
    )
    pieces = []
    for step in hirschberg(
        Subproblem(problem.query, problem.target), scoring, alignment.rules.traceback.ties
    ):
        if isinstance(step, Split):
            yield from _format_split(step, scoring, terminal)
        else:
            pieces.append(step)
            yield _format_piece(step, scoring, terminal)

    joined_alignment = alignment._replace(path=join_pieces(problem, pieces))
    total = scoring.format_score(sum(piece.score for piece in pieces))
    message = f"The pieces in order give {scoring.measure} {total}."
    if joined_alignment.path != alignment.path:
        message += (
            " This is another of the optimal alignments: the table's tie rule gives the one above."
        )
    yield terminal.prose([message])
    yield from BlockView(scoring, terminal).texts(joined_alignment)


def _describe_range(part: Subproblem) -> str:
    def span(axis: str, offset: int, residues: str) -> str:
        return f"{axis}s {offset}-{offset + len(residues)}" if residues else f"{axis} {offset}"

    return f"{span('Row', part.row, part.query)}, {span('column', part.column, part.target)}"


def _format_split(split: Split, scoring: Scoring, terminal: Terminal) -> Iterator[str]:
    part = split.part
    heading = (
        f"{_describe_range(part)}: split at row {part.row + split.middle}, "
        f"column {part.column + split.crossing}"
    )
    rows = [
        *column_headers(terminal.visible(part.target), part.column),
        GridRow("forward", list(map(scoring.format_score, split.forward))),
        GridRow("backward", list(map(scoring.format_score, split.backward))),
        GridRow("sum", list(map(scoring.format_score, split.sums)), [split.crossing]),
    ]
    return grid(heading, rows, terminal)


def _format_piece(piece: BaseCase, scoring: Scoring, terminal: Terminal) -> str:
    query_row = terminal.visible(piece.path.query_row(piece.part.query, GAP))
    target_row = terminal.visible(piece.path.target_row(piece.part.target, GAP))
    message = (
        f"{query_row} over {target_row}, {scoring.measure} {scoring.format_score(piece.score)}"
    )
    return paragraph(terminal.wrap(f"{_describe_range(piece.part)}: {message}", indent=2))
