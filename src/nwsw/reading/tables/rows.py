"""Splits delimited text (CSV or TSV) into rows of cells, one row at a time."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import chain

from nwsw.errors import InputError
from nwsw.reading.sheets import SheetRow

_MAX_CELL_LENGTH = 2**31 - 1


class OpenQuote(InputError):
    """A quoted cell has no end."""


def lines_in(chunks: Iterable[str]) -> Iterator[str]:
    unfinished: list[str] = []
    for chunk in chunks:
        *lines, rest = chunk.split("\n")
        if lines:
            lines[0], unfinished = "".join([*unfinished, lines[0]]), []
            yield from lines
        unfinished.append(rest)
    yield "".join(unfinished)


def rows_in(chunks: Iterable[str], delimiter: str, label: str) -> Iterator[SheetRow]:
    """Yield every row, with its untrimmed cells and the number of the line where it begins."""
    lines = enumerate(lines_in(chunks), 1)
    for number, line in lines:
        if '"' not in line:
            yield SheetRow(number, line.split(delimiter))
            continue
        cells, row_lines = _quoted_row(line, (next_line for _, next_line in lines), delimiter)
        if cells is not None:
            yield SheetRow(number, cells)
        elif delimiter == "\t":
            # An unclosed quote shows that this TSV file, like most, does not use quoting.
            for line_number, unquoted_line in chain(enumerate(row_lines, number), lines):
                yield SheetRow(line_number, unquoted_line.split(delimiter))
        else:
            raise OpenQuote(
                f"{label}, line {number}: a quote opens a cell and never closes it; "
                'remove it, or put the cell in quotes and write the quote as ""'
            )


def _quoted_row(
    first: str, rest: Iterator[str], delimiter: str
) -> tuple[list[str] | None, list[str]]:
    """Return a row's cells (None if a quote is never closed) and the lines that it spans."""
    row_lines: list[str] = []
    reached_end = False

    def feed() -> Iterator[str]:
        nonlocal reached_end
        for line in chain([first], rest):
            row_lines.append(line)
            yield f"{line}\n"
        reached_end = True

    limit = csv.field_size_limit(_MAX_CELL_LENGTH)
    try:
        cells = next(csv.reader(feed(), delimiter=delimiter, skipinitialspace=True))
        if len(row_lines) > 1:
            # A quote that ends in mid-cell, lines later, belongs to another row.
            trimmed_lines = (re.sub(r'"[ \u00a0]+', '"', line) for line in row_lines)
            list(csv.reader(trimmed_lines, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        return None, row_lines
    finally:
        csv.field_size_limit(limit)
    return None if reached_end else cells, row_lines
