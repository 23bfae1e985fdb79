"""An alignment as text: its match line, and its rows cut into numbered blocks."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.coordinates import CoordinateMap
from nwsw.scoring.matrix import GAP, NO_LETTER

IDENTICAL, SIMILAR, DIFFERENT, MISSING, GAPPED = "|", ":", ".", "?", " "
_PLAIN_WIDTH = 60


class BlockLine(NamedTuple):
    """One sequence's part of a block. With no letter in it, both positions are the last one."""

    first: int
    text: str
    last: int


class AlignmentBlock(NamedTuple):
    query: BlockLine
    marks: str
    target: BlockLine


def match_line(found: AlignedPair) -> str:
    """A mark for each column."""
    query, target = found.query.sequence, found.target.sequence
    marks = []
    for size, kind, i, j in found.path.runs():
        if kind == "X":
            scores = map(found.scoring.pair_score, query[i : i + size], target[j : j + size])
            marks += [SIMILAR if score > 0 else DIFFERENT for score in scores]
        else:
            marks.append({"=": IDENTICAL, "M": MISSING}.get(kind, GAPPED) * size)
    return "".join(marks)


def blocks_of(found: AlignedPair, starts: Iterable[int]) -> Iterator[AlignmentBlock]:
    """The rows cut into blocks that begin at these columns."""
    spans = [slice(*pair) for pair in pairwise([*starts, found.path.length])]
    rows = *found.rows(NO_LETTER), match_line(found)  # Under --verbatim, a dash may be a letter.
    query, target, marks = ([row[span] for span in spans] for row in rows)
    query_lines = _lines(query, found.query.coordinates, found.path.query_from)
    target_lines = _lines(target, found.target.coordinates, found.path.target_from)
    return map(AlignmentBlock, query_lines, marks, target_lines)


def position_digits(found: AlignedPair) -> int:
    origin = (
        found.target.coordinates.record_offset(found.target.size) if found.crosses_origin else 0
    )
    return len(str(max(*found.query_span, *found.target_span, origin)))


def _lines(pieces: list[str], placement: CoordinateMap, index: int) -> Iterator[BlockLine]:
    last = 0
    for row in pieces:
        letters = len(row) - row.count(NO_LETTER)
        first, last = placement.span(index, index + letters) if letters else (last, last)
        if placement.strand == "-":
            first, last = last, first
        index += letters
        yield BlockLine(first, row.replace(NO_LETTER, GAP), last)


def plain_text(found: AlignedPair) -> str:
    """What `print` shows of an alignment in Python."""
    names = max(len(found.query.name), len(found.target.name))
    digits = position_digits(found)

    def row(name: str, line: BlockLine) -> str:
        return f"{name:<{names}} {line.first:>{digits}} {line.text} {line.last}"

    scoring = found.scoring
    lines = [f"{scoring.mode} {scoring.measure} {found.format_score()} ({scoring})"]
    for query, marks, target in blocks_of(found, range(0, found.path.length, _PLAIN_WIDTH)):
        middle = (" " * (names + digits + 2) + marks).rstrip()
        lines += ["", row(found.query.name, query), middle, row(found.target.name, target)]
    return "\n".join(lines)
