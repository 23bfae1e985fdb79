"""Rows of cells from a small table, as a spreadsheet or a person saves it."""

import csv
import re
from typing import NamedTuple

from nwsw.errors import InputError
from nwsw.reading.guessing.rows import is_decoration
from nwsw.reading.text import read_small_file
from nwsw.scoring.numbers import parse_decimal, plain_minus

# A # that is a letter with scores, or a spreadsheet's error, begins no comment.
_COMMENT = r'\s*"?#(?!NAME\?|[,;](?:-?\d|-?inf|[,;]))'
_DECIMAL_COMMA = r"[-+]?\d*,\d+"
THOUSANDS = r"[-+]?[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*"
_SPACED_ROW = r"\s*\S(?=.* )(?:[ \t]+[-+]?\d[\d.,]*(?<!,)){2,}\s*"


class SheetRow(NamedTuple):
    line: int
    cells: list[str]


def _is_row(line: str) -> bool:
    return bool(line.strip()) and not (re.match(_COMMENT, line) or is_decoration(line))


def read_sheet(path: str) -> list[SheetRow]:
    """As `written_sheet`, with decimal commas as points."""
    rows, delimiter = written_sheet(path)
    check_thousands(rows, delimiter, path)
    return [SheetRow(line, list(map(with_point, written))) for line, written in rows]


def check_thousands(rows: list[SheetRow], delimiter: str | None, path: str) -> None:
    """Refuse a number such as 1,200, unless the sheet shows that the mark is its decimal mark."""
    cells = [cell for row in rows for cell in row.cells]
    decimals = [cell for cell in cells if is_number(with_point(cell)) and not _is_grouped(cell)]
    marks = {mark for mark in ",." if any(mark in cell for cell in decimals)}
    # Spreadsheets separate cells by semicolons where the comma is the decimal mark.
    decimal_marks = marks or {"," if delimiter == ";" else "."}
    for line, written in rows:
        for cell in filter(_is_grouped, written):
            if (mark := cell[-4]) not in decimal_marks:
                raise InputError(
                    f"{path}, line {line}: the {mark!r} in {cell} may mark thousands or decimals; "
                    f"write {cell.replace(mark, '')}, or a decimal with a fourth place"
                )


def _is_grouped(cell: str) -> bool:
    return bool(re.fullmatch(THOUSANDS, cell))


def with_point(cell: str) -> str:
    return cell.replace(",", ".") if re.fullmatch(_DECIMAL_COMMA, cell) else cell


def written_sheet(path: str) -> tuple[list[SheetRow], str | None]:
    """The rows that hold anything, trimmed and without comments; and what separates the cells."""
    lines = [
        (number, line)
        for number, line in enumerate(read_small_file(path).split("\n"), 1)
        if _is_row(line)
    ]
    delimiter = _delimiter([line for _, line in lines])
    rows = []
    for number, line in lines:
        try:
            cells = (
                next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
                if delimiter
                else [re.sub(r'^"(.*)"$', r"\1", word) for word in line.split()]
            )
        except csv.Error as error:
            raise InputError(f"{path}, line {number}: not valid CSV: {error}") from None
        cells = [tidy_text(plain_minus(cell)) for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(SheetRow(number, cells))
    return rows, delimiter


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


def _separator(lines: list[str]) -> str | None:
    """The separator that most rows hold."""
    rows = [line for line in lines if len(line.strip()) > 1]
    return next(
        (mark for mark in ";\t|," if 2 * sum(mark in row for row in rows) > len(rows)), None
    )


def _delimiter(lines: list[str]) -> str | None:
    """None stands for spaces. Between spaced numbers, a comma is a decimal mark."""
    if any(re.fullmatch(_SPACED_ROW, plain_minus(line).rstrip()) for line in lines):
        return None
    return _separator(lines)


def tidy_text(cell: str) -> str:
    cell = cell.strip()
    if not cell.startswith(("'", '="')):
        return cell
    # Spreadsheets keep a value as text with a leading quote, or with ="...".
    return re.sub(r"""^'(?=.)|^="(.*)"$""", r"\1", cell)
