"""Rows of cells from a small table, as a spreadsheet or a person saves it."""

import csv
import re
from typing import NamedTuple

from nwsw.errors import InputError
from nwsw.reading.text import read_small_file
from nwsw.scoring.numbers import parse_decimal, plain_minus

# A comment, Excel's hint of the separator, or Markdown's fence or rule.
_NOT_A_ROW = r'\s*"?#(?!NAME\?|[,;](?:-?\d|-?inf|[,;]))|"?sep=.|```|[|: ]*---[-|: ]*$'


_SPACED_ROW = r"\s*\S(?=.* )(?:[ \t]+[-+]?\d[\d.,]*(?<!,)){2,}\s*"


class SheetRow(NamedTuple):
    line: int
    cells: list[str]  # trimmed, with no empty ones at the end


def is_row(line: str) -> bool:
    return bool(line.strip()) and not re.match(_NOT_A_ROW, line)


def read_sheet(path: str) -> list[SheetRow]:
    """The rows that hold anything, without comments."""
    lines = [
        (number, line)
        for number, line in enumerate(read_small_file(path).split("\n"), 1)
        if is_row(line)
    ]
    delimiter = _delimiter([line for _, line in lines])
    rows = []
    for number, line in lines:
        try:
            cells = (
                next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
                if delimiter
                else line.split()
            )
        except csv.Error as error:
            raise InputError(f"{path}, line {number}: not valid CSV: {error}") from None
        cells = [_tidy(cell) for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(SheetRow(number, cells))
    return rows


def is_number(cell: str) -> bool:
    try:
        parse_decimal(cell)
    except ValueError:
        return False
    return True


def without_remarks(heads: list[str]) -> list[str]:
    """A header row, less the columns at its end that a word heads and not a letter."""
    while len(heads) > 1 and len(heads[-1]) > 2:
        heads = heads[:-1]
    return heads


def separator(lines: list[str]) -> str | None:
    """The separator that most rows hold."""
    rows = [line for line in lines if len(line.strip()) > 1]
    return next(
        (mark for mark in ";\t|," if 2 * sum(mark in row for row in rows) > len(rows)), None
    )


def _delimiter(lines: list[str]) -> str | None:
    """None stands for spaces. Between spaced numbers, a comma is a decimal mark."""
    if any(re.fullmatch(_SPACED_ROW, plain_minus(line).rstrip()) for line in lines):
        return None
    return separator(lines)


def tidy_text(cell: str) -> str:
    # Spreadsheets keep a value as text with a leading quote, or with ="...".
    return re.sub(r"""^'(?=.)|^="(.*)"$""", r"\1", cell.strip())


def _tidy(cell: str) -> str:
    cell = tidy_text(plain_minus(cell))
    return cell.replace(",", ".") if re.fullmatch(r"[-+]?\d*,\d+", cell) else cell
