"""PHYLIP. A file does not say which of four layouts it has, but its two numbers tell them apart.

Biopython has no reader for sequential rows with long names, and none that says where the rows end.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import product
from typing import NamedTuple

from nwsw.errors import Notify
from nwsw.reading.parsers.format import Entry, as_name, lines_of

_STRICT_NAME = 10
_ROW_ENDING = 10  # enough letters to tell a row from prose


class _Reading(NamedTuple):
    rows: list[Entry]
    after: list[str]  # the lines that follow them


def phylip_rows(text: str, notify: Notify) -> list[Entry]:
    header, *lines = lines_of(text.replace("\t", " "))
    count, length = map(int, header.split()[:2])
    readings = []
    for interleaved, relaxed in product((True, False), repeat=2):
        with suppress(ValueError):
            readings.append(_reading(lines, count, length, interleaved, relaxed))
    whole = [found for found in readings if not found.after]
    readings = whole or [found for found in readings if not _rows_go_on(found)]
    if not readings:
        dots = ", and a . cannot stand for the first row's letter" if "." in text else ""
        raise ValueError(f"it does not hold the {count} rows of {length} that it promises{dots}")
    # Where two layouts fit, the rows' names are the words at the margin.
    margin = tuple({line.split()[0][:3] for line in lines if not line[0].isspace()})
    named = [found for found in readings if all(name.startswith(margin) for name, _ in found.rows)]
    first, *others = named or readings
    if any(other != first for other in others):
        raise ValueError("it reads both as interleaved and as sequential; save it as FASTA")
    if first.after:
        notify(f"skipped the text after its {count} rows ({first.after[0].strip()[:40]!r})")
    return first.rows


def _reading(
    lines: list[str], count: int, length: int, interleaved: bool, relaxed: bool
) -> _Reading:
    """Raises a ValueError if the lines do not begin with the promised rows in this layout."""
    if not 0 < count <= len(lines):
        raise ValueError
    if interleaved:
        rows = [_row(iter(lines[first::count]), length, relaxed) for first in range(count)]
        if len({height for _, height in rows}) > 1:
            raise ValueError
    else:
        remaining = iter(lines)
        rows = [_row(remaining, length, relaxed) for _ in range(count)]
    return _Reading([entry for entry, _ in rows], lines[sum(height for _, height in rows) :])


def _row(lines: Iterator[str], length: int, relaxed: bool) -> tuple[Entry, int]:
    """The row that begins at the next line, and the number of lines that it takes."""
    first = next(lines, "")
    if not first:
        raise ValueError
    name = first.split()[0] if relaxed else first[:_STRICT_NAME]
    pieces = ["".join(first.partition(name)[2].split())]
    missing = length - len(pieces[0])
    while missing > 0 and (line := next(lines, "")):
        pieces.append("".join(line.split()))
        missing -= len(pieces[-1])
    letters = "".join(pieces)
    if missing or "." in letters:
        raise ValueError
    return (as_name(name), letters), len(pieces)


def _rows_go_on(reading: _Reading) -> bool:
    """Whether what follows is no remark but more letters, perhaps under a line with a name."""
    letters = set("ACGTN-?").union(*(row for _, row in reading.rows))
    endings = (
        "".join(line.split()[1:] or line.split())[-_ROW_ENDING:] for line in reading.after[:2]
    )
    return any(set(ending) <= letters and ending.strip("-*") for ending in endings)
