"""From separated text to rows of cells, one at a time."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import chain

from nwsw.errors import InputError
from nwsw.reading.sheets import SheetRow

_LONGEST_CELL = 2**31 - 1


class OpenQuote(InputError):
    """A quoted cell has no end."""


def lines_in(pieces: Iterable[str]) -> Iterator[str]:
    unfinished: list[str] = []
    for piece in pieces:
        *lines, rest = piece.split("\n")
        if lines:
            lines[0], unfinished = "".join([*unfinished, lines[0]]), []
            yield from lines
        unfinished.append(rest)
    yield "".join(unfinished)


def rows_in(pieces: Iterable[str], mark: str, label: str) -> Iterator[SheetRow]:
    """Every row, with its cells untrimmed and the line that it begins on."""
    lines = enumerate(lines_in(pieces), 1)
    for number, line in lines:
        if '"' not in line:
            yield SheetRow(number, line.split(mark))
            continue
        cells, taken = _quoted_row(line, (more for _, more in lines), mark)
        if cells is not None:
            yield SheetRow(number, cells)
        elif mark == "\t":  # Most TSV is never quoted, and this one has just shown that it is not.
            for at, plain in chain(enumerate(taken, number), lines):
                yield SheetRow(at, plain.split(mark))
        else:
            raise OpenQuote(
                f"{label}, line {number}: a quote opens a cell and never closes it; "
                'remove it, or put the cell in quotes and write the quote as ""'
            )


def _quoted_row(first: str, rest: Iterator[str], mark: str) -> tuple[list[str] | None, list[str]]:
    """A row's cells, or None if a quote is left open; and the lines that it took."""
    taken: list[str] = []
    has_run_out = False

    def feed() -> Iterator[str]:
        nonlocal has_run_out
        for line in chain([first], rest):
            taken.append(line)
            yield f"{line}\n"
        has_run_out = True

    limit = csv.field_size_limit(_LONGEST_CELL)
    try:
        cells = next(csv.reader(feed(), delimiter=mark, skipinitialspace=True))
        if len(taken) > 1:
            # A quote that ends in mid-cell, lines later, belongs to another row.
            tight = (re.sub(r'"[ \u00a0]+', '"', line) for line in taken)
            list(csv.reader(tight, delimiter=mark, skipinitialspace=True, strict=True))
    except csv.Error:
        return None, taken
    finally:
        csv.field_size_limit(limit)
    return None if has_run_out else cells, taken
