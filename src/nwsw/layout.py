"""An alignment as text: its match line, and its rows cut into numbered blocks."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from nwsw.scoring.matrix import GAP, NO_LETTER

if TYPE_CHECKING:
    from nwsw.alignment import Alignment

IDENTICAL, SIMILAR, DIFFERENT, GAPPED = "|", ":", ".", " "
_PLAIN_WIDTH = 60


class Line(NamedTuple):
    """One sequence's part of a block. With no letter in it, both positions are the last one."""

    first: int
    letters: str
    last: int


class Block(NamedTuple):
    query: Line
    marks: str
    target: Line


def match_line(alignment: "Alignment") -> str:
    """A mark for each column."""
    query_row, target_row = alignment.query_aligned, alignment.target_aligned
    marks = []
    column = 0
    for count, operation in alignment.path.runs():
        if operation == "X":
            span = slice(column, column + count)
            scores = map(alignment.scoring.pair, query_row[span], target_row[span])
            marks += [SIMILAR if score > 0 else DIFFERENT for score in scores]
        else:
            marks.append((IDENTICAL if operation == "=" else GAPPED) * count)
        column += count
    return "".join(marks)


def blocks_of(alignment: "Alignment", starts: Iterable[int]) -> Iterator[Block]:
    """The rows cut into blocks that begin at these columns."""
    spans = [slice(*pair) for pair in pairwise([*starts, alignment.length])]
    query_row, target_row = alignment.rows()
    rows = query_row, match_line(alignment), target_row
    query, marks, target = ([row[span] for span in spans] for row in rows)
    if alignment.strand == "+":
        query_lines = _lines(query, alignment.query_start, 1)
    else:
        query_lines = _lines(query, alignment.query_end, -1)
    target_lines = _lines(target, alignment.target_start, 1)
    if alignment.crosses_origin:
        size = alignment.target_length
        target_lines = (
            Line(
                first - size if first > size else first,
                letters,
                last - size if last > size else last,
            )
            for first, letters, last in target_lines
        )
    return map(Block, query_lines, marks, target_lines)


def position_digits(alignment: "Alignment") -> int:
    return len(
        str(
            max(
                alignment.query_end,
                min(alignment.path.target_to, alignment.target_length)
                if alignment.target_end
                else 0,
            )
        )
    )


def _lines(pieces: list[str], position: int, step: int) -> Iterator[Line]:
    last = 0
    for row in pieces:
        piece = row.replace(NO_LETTER, GAP)
        if letters := len(row) - row.count(NO_LETTER):
            first, last = position, position + step * (letters - 1)
            position = last + step
            yield Line(first, piece, last)
        else:
            yield Line(last, piece, last)


def plain_text(alignment: "Alignment") -> str:
    """What `print` shows of an alignment in Python."""
    names = max(len(alignment.query), len(alignment.target))
    digits = position_digits(alignment)

    def row(name: str, line: Line) -> str:
        return f"{name:<{names}} {line.first:>{digits}} {line.letters} {line.last}"

    scoring = alignment.scoring
    lines = [f"{scoring.mode} {scoring.measure} {scoring.shown(alignment.thousandths)} ({scoring})"]
    for query, marks, target in blocks_of(alignment, range(0, alignment.length, _PLAIN_WIDTH)):
        middle = " " * (names + digits + 2) + marks
        lines += ["", row(alignment.query, query), middle.rstrip(), row(alignment.target, target)]
    return "\n".join(lines)
