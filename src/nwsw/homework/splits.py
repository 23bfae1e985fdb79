"""Hirschberg's method, split by split."""

from collections.abc import Iterator

from nwsw.dp.hirschberg import Part, Piece, Split, hirschberg, joined
from nwsw.homework.worksheet import problem_of
from nwsw.model.aligned_pair import AlignedPair
from nwsw.render.grid import GridRow, column_heads, grid
from nwsw.render.pretty import blocks
from nwsw.render.terminal import Terminal, paragraph
from nwsw.scoring.matrix import GAP
from nwsw.scoring.scheme import Scoring


def splits(alignment: AlignedPair, terminal: Terminal) -> Iterator[str]:
    problem, scoring = problem_of(alignment), alignment.scoring
    best = "least" if scoring.minimize else "greatest"
    yield terminal.prose(
        [
            "Hirschberg: forward holds the upper half of the query against the target up to each "
            "column, and backward the lower half against the rest. The path crosses at the first "
            f"column with the {best} sum."
        ]
    )
    pieces = []
    for step in hirschberg(
        Part(problem.query, problem.target), scoring, alignment.rules.traceback.ties
    ):
        if isinstance(step, Split):
            yield from _split(step, scoring, terminal)
        else:
            pieces.append(step)
            yield _piece(step, scoring, terminal)

    found = alignment._replace(path=joined(problem, pieces))
    total = scoring.format_score(sum(piece.score for piece in pieces))
    said = f"The pieces in order give {scoring.measure} {total}."
    if found.path != alignment.path:
        said += (
            " This is another of the optimal alignments: the table's tie rule gives the one above."
        )
    yield terminal.prose([said])
    yield from blocks(found, terminal)


def _named(part: Part) -> str:
    def span(word: str, before: int, letters: str) -> str:
        return f"{word}s {before}-{before + len(letters)}" if letters else f"{word} {before}"

    return f"{span('Row', part.row, part.query)}, {span('column', part.column, part.target)}"


def _split(split: Split, scoring: Scoring, terminal: Terminal) -> Iterator[str]:
    part = split.part
    heading = (
        f"{_named(part)}: split at row {part.row + split.middle}, "
        f"column {part.column + split.crossing}"
    )
    rows = [
        *column_heads(terminal.visible(part.target), part.column),
        GridRow("forward", list(map(scoring.format_score, split.forward))),
        GridRow("backward", list(map(scoring.format_score, split.backward))),
        GridRow("sum", list(map(scoring.format_score, split.sums)), [split.crossing]),
    ]
    return grid(heading, rows, terminal)


def _piece(piece: Piece, scoring: Scoring, terminal: Terminal) -> str:
    top = terminal.visible(piece.path.query_row(piece.part.query, GAP))
    bottom = terminal.visible(piece.path.target_row(piece.part.target, GAP))
    said = f"{top} over {bottom}, {scoring.measure} {scoring.format_score(piece.score)}"
    return paragraph(terminal.wrap(f"{_named(piece.part)}: {said}", indent=2))
