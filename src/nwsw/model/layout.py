"""An alignment as text: its match line, and its rows cut into numbered blocks."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.coordinates import CoordinateMap
from nwsw.scoring.matrix import GAP, NO_LETTER
from nwsw.scoring.scheme import MISSING_DATA_OPERATION

IDENTICAL, SIMILAR, DIFFERENT, MISSING, GAPPED = "|", ":", ".", "?", " "
_PLAIN_WIDTH = 60


class BlockLine(NamedTuple):
    """One sequence's line in a block, with the positions of its first and last residue.

    A line that is all gaps repeats the previous line's last position.
    """

    first: int
    text: str
    last: int


class AlignmentBlock(NamedTuple):
    query: BlockLine
    marks: str
    target: BlockLine


def match_line(alignment: AlignedPair) -> str:
    """Return the line between the two rows, with a symbol such as | or : for each column."""
    query, target = alignment.query.sequence, alignment.target.sequence
    marks = []
    for size, kind, i, j in alignment.path.runs():
        if kind == "X":
            scores = map(alignment.scoring.pair_score, query[i : i + size], target[j : j + size])
            marks += [SIMILAR if score > 0 else DIFFERENT for score in scores]
        else:
            marks.append({"=": IDENTICAL, MISSING_DATA_OPERATION: MISSING}.get(kind, GAPPED) * size)
    return "".join(marks)


def blocks_of(alignment: AlignedPair, starts: Iterable[int]) -> Iterator[AlignmentBlock]:
    """Return the alignment cut into blocks that begin at the columns `starts`."""
    spans = [slice(*bounds) for bounds in pairwise([*starts, alignment.path.length])]
    # Gaps are NO_LETTER for now, because under --verbatim a sequence may contain dashes.
    rows = *alignment.rows(NO_LETTER), match_line(alignment)
    query, target, marks = ([row[span] for span in spans] for row in rows)
    query_lines = _numbered_lines(query, alignment.query.coordinates, alignment.path.query_from)
    target_lines = _numbered_lines(target, alignment.target.coordinates, alignment.path.target_from)
    return map(AlignmentBlock, query_lines, marks, target_lines)


def position_digits(alignment: AlignedPair) -> int:
    """Return the number of digits in the largest position that a block can show."""
    target = alignment.target
    origin = target.coordinates.record_offset(target.size) if alignment.crosses_origin else 0
    return len(str(max(*alignment.query_span, *alignment.target_span, origin)))


def _numbered_lines(
    block_rows: list[str], coordinates: CoordinateMap, index: int
) -> Iterator[BlockLine]:
    last = 0
    for row in block_rows:
        residue_count = len(row) - row.count(NO_LETTER)
        first, last = (
            coordinates.span(index, index + residue_count) if residue_count else (last, last)
        )
        if coordinates.strand == "-":
            first, last = last, first
        index += residue_count
        yield BlockLine(first, row.replace(NO_LETTER, GAP), last)


def plain_text(alignment: AlignedPair) -> str:
    """Return the text that `str(Alignment)` gives."""
    name_width = max(len(alignment.query.name), len(alignment.target.name))
    digits = position_digits(alignment)

    def row(name: str, line: BlockLine) -> str:
        return f"{name:<{name_width}} {line.first:>{digits}} {line.text} {line.last}"

    scoring = alignment.scoring
    lines = [f"{scoring.mode} {scoring.measure} {alignment.format_score()} ({scoring})"]
    for query, marks, target in blocks_of(alignment, range(0, alignment.path.length, _PLAIN_WIDTH)):
        middle = (" " * (name_width + digits + 2) + marks).rstrip()
        lines += ["", row(alignment.query.name, query), middle, row(alignment.target.name, target)]
    return "\n".join(lines)
