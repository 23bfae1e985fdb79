"""PHYLIP. A file does not say which of four layouts it has, but its two numbers tell them apart."""

import io
from contextlib import suppress
from itertools import accumulate, product
from typing import Any, NamedTuple

from nwsw.errors import Notify
from nwsw.reading.parsers.format import Entry, as_name, lines_of, parsed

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
    from Bio.AlignIO import PhylipIO

    if not 0 < count <= len(lines):
        raise ValueError
    layout: Any = PhylipIO.PhylipIterator if interleaved else PhylipIO.SequentialPhylipIterator
    # Biopython stops after sequential rows, but would take any text for one more block.
    given = lines[: count * _blocks(lines[::count], length, relaxed)] if interleaved else lines
    parser = layout(io.StringIO("\n".join([f"{count} {length}", *given, ""])))
    if relaxed:
        parser._split_id = _name_and_letters
    records = parsed(lambda: next(parser))
    if [len(record) for record in records] != [length] * count:
        raise ValueError
    read = sum(_width(record.id + str(record.seq)) for record in records)
    used = list(accumulate(map(_width, lines))).index(read) + 1
    return _Reading([(as_name(record.id), str(record.seq)) for record in records], lines[used:])


def _blocks(first_row: list[str], length: int, relaxed: bool) -> int:
    """How many of these lines it takes to give the first row its letters."""
    named, *others = first_row
    letters = _name_and_letters(named)[1] if relaxed else named[_STRICT_NAME:]
    return list(accumulate(map(_width, [letters, *others]))).index(length) + 1


def _rows_go_on(reading: _Reading) -> bool:
    """Whether what follows is no remark but more letters, perhaps under a line with a name."""
    letters = set("ACGTN-?").union(*(row for _, row in reading.rows))
    endings = (
        "".join(line.split()[1:] or line.split())[-_ROW_ENDING:] for line in reading.after[:2]
    )
    return any(set(ending) <= letters and ending.strip("-*") for ending in endings)


def _width(text: str) -> int:
    return len("".join(text.split()))


def _name_and_letters(line: str) -> tuple[str, str]:
    name, *groups = line.split() or [""]
    return name, "".join(groups)
