"""The parser of PHYLIP alignments.

A file may be interleaved or sequential, with strict (10-character) or relaxed names, and does not
say which. Each layout is tried against the row count and length on the first line. Biopython has no
reader for sequential rows with relaxed names, and none that says where the rows end.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import product
from typing import NamedTuple

from nwsw.errors import Notify
from nwsw.reading.parsers.format import Entry, non_blank_lines, spaces_to_underscores

_STRICT_NAME_WIDTH = 10
_ROW_ENDING_LENGTH = 10  # enough characters to tell a row from prose


class _ParsedLayout(NamedTuple):
    """The result of parsing the file in one layout."""

    rows: list[Entry]
    trailing_lines: list[str]  # the lines after the last row


def phylip_rows(text: str, notify: Notify) -> list[Entry]:
    header, *lines = non_blank_lines(text.replace("\t", " "))
    count, length = map(int, header.split()[:2])
    candidates = []
    for interleaved, relaxed in product((True, False), repeat=2):
        with suppress(ValueError):
            candidates.append(_parse_layout(lines, count, length, interleaved, relaxed))
    exact = [candidate for candidate in candidates if not candidate.trailing_lines]
    candidates = exact or [
        candidate for candidate in candidates if not _has_more_sequence(candidate)
    ]
    if not candidates:
        dot_hint = ", and a . cannot stand for the first row's letter" if "." in text else ""
        raise ValueError(
            f"it does not hold the {count} rows of {length} that it promises{dot_hint}"
        )
    # Where two layouts fit, the rows' names are the words that begin unindented lines.
    name_prefixes = tuple({line.split()[0][:3] for line in lines if not line[0].isspace()})
    with_valid_names = [
        candidate
        for candidate in candidates
        if all(name.startswith(name_prefixes) for name, _ in candidate.rows)
    ]
    first, *others = with_valid_names or candidates
    if any(other != first for other in others):
        raise ValueError("it reads both as interleaved and as sequential; save it as FASTA")
    if first.trailing_lines:
        notify(
            f"skipped the text after its {count} rows ({first.trailing_lines[0].strip()[:40]!r})"
        )
    return first.rows


def _parse_layout(
    lines: list[str], count: int, length: int, interleaved: bool, relaxed: bool
) -> _ParsedLayout:
    """Parse the lines in one layout. Raise a ValueError if they do not fit it."""
    if not 0 < count <= len(lines):
        raise ValueError
    if interleaved:
        rows = [_parse_row(iter(lines[first::count]), length, relaxed) for first in range(count)]
        if len({line_count for _, line_count in rows}) > 1:
            raise ValueError
    else:
        remaining = iter(lines)
        rows = [_parse_row(remaining, length, relaxed) for _ in range(count)]
    return _ParsedLayout(
        [entry for entry, _ in rows], lines[sum(line_count for _, line_count in rows) :]
    )


def _parse_row(lines: Iterator[str], length: int, relaxed: bool) -> tuple[Entry, int]:
    """Return the row that begins at the next line, and the number of lines that it spans."""
    first = next(lines, "")
    if not first:
        raise ValueError
    name = first.split()[0] if relaxed else first[:_STRICT_NAME_WIDTH]
    pieces = ["".join(first.partition(name)[2].split())]
    missing = length - len(pieces[0])
    while missing > 0 and (line := next(lines, "")):
        pieces.append("".join(line.split()))
        missing -= len(pieces[-1])
    sequence = "".join(pieces)
    if missing or "." in sequence:
        raise ValueError
    return (spaces_to_underscores(name), sequence), len(pieces)


def _has_more_sequence(candidate: _ParsedLayout) -> bool:
    """Return whether the lines after the rows look like more sequence rather than a comment."""
    alphabet = set("ACGTN-?").union(*(row for _, row in candidate.rows))
    endings = (
        "".join(line.split()[1:] or line.split())[-_ROW_ENDING_LENGTH:]
        for line in candidate.trailing_lines[:2]
    )
    return any(set(ending) <= alphabet and ending.strip("-*") for ending in endings)
