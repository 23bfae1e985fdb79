"""An alignment as text: its match line, and its rows cut into numbered blocks."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.coordinates import CoordinateMap
from nwsw.scoring.matrix import GAP, NO_LETTER
from nwsw.scoring.scheme import MISSING_DATA_OPERATION

IDENTICAL, SIMILAR, DIFFERENT, MISSING, GAPPED = "|", ":", ".", "?", " "
_PLAIN_WIDTH = 60

Block = tuple[int, str, int, str, int, str, int]
"""Some columns of an alignment: the query's line, the match line, and the target's line.

A sequence's line is three values: the position of its first residue, its text, and the position of
its last residue. A line that is all gaps repeats the previous line's last position.
"""
MarkStyles = Mapping[str, tuple[str, str]]
"""For each symbol of the match line, what to put before and after the letters that have it."""
NO_STYLES: MarkStyles = {}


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


def blocks_of(
    alignment: AlignedPair, starts: Sequence[int], styles: MarkStyles = NO_STYLES
) -> list[Block]:
    """Return the alignment cut into blocks that begin at the columns `starts`.

    `_kernel/rows/blocks.hpp` is the C++ equivalent.
    """
    spans = [slice(*bounds) for bounds in pairwise([*starts, alignment.path.length])]
    # Gaps are NO_LETTER for now, because under --verbatim a sequence may contain dashes.
    rows = *alignment.rows(NO_LETTER), match_line(alignment)
    queries, targets, marks = ([row[span] for span in spans] for row in rows)

    def lines(
        texts: list[str], coordinates: CoordinateMap, index: int
    ) -> Iterator[tuple[int, str, int]]:
        last = 0
        for text, block_marks in zip(texts, marks, strict=True):
            first, residue_count = last, len(text) - text.count(NO_LETTER)
            if residue_count:
                first, last = coordinates.span(index, index + residue_count)
            if coordinates.strand == "-":
                first, last = last, first
            index += residue_count
            yield first, _styled(text.replace(NO_LETTER, GAP), block_marks, styles), last

    query_lines = lines(queries, alignment.query.coordinates, alignment.path.query_from)
    target_lines = lines(targets, alignment.target.coordinates, alignment.path.target_from)
    return [
        (*query, block_marks, *target)
        for query, block_marks, target in zip(query_lines, marks, target_lines, strict=True)
    ]


def _styled(letters: str, marks: str, styles: MarkStyles) -> str:
    if not styles:
        return letters
    runs = re.finditer(r"(.)\1*", marks)
    return "".join(letters[run.start() : run.end()].join(styles[run[1]]) for run in runs)


def position_digits(alignment: AlignedPair) -> int:
    """Return the number of digits in the largest position that a block can show."""
    target = alignment.target
    origin = target.coordinates.record_offset(target.size) if alignment.crosses_origin else 0
    return len(str(max(*alignment.query_span, *alignment.target_span, origin)))


def plain_text(alignment: AlignedPair) -> str:
    """Return the text that `str(Alignment)` gives."""
    name_width = max(len(alignment.query.name), len(alignment.target.name))
    digits = position_digits(alignment)

    def row(name: str, first: int, text: str, last: int) -> str:
        return f"{name:<{name_width}} {first:>{digits}} {text} {last}"

    scoring = alignment.scoring
    lines = [f"{scoring.mode} {scoring.measure} {alignment.format_score()} ({scoring})"]
    for block in blocks_of(alignment, range(0, alignment.path.length, _PLAIN_WIDTH)):
        query, target = (
            row(alignment.query.name, *block[:3]),
            row(alignment.target.name, *block[4:]),
        )
        lines += ["", query, (" " * (name_width + digits + 2) + block[3]).rstrip(), target]
    return "\n".join(lines)
