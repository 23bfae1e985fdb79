"""Reads a small table (a matrix, a gap profile or an answer sheet) into rows of cells.

The cells may be separated by commas, semicolons, tabs, bars or spaces.
"""

import csv
import re
from collections.abc import Iterable
from typing import NamedTuple

from nwsw.errors import InputError
from nwsw.reading.guessing.rows import is_decoration
from nwsw.reading.text import read_small_file
from nwsw.scoring.numbers import normalize_minus, parse_decimal

# A "#" begins a comment, unless it labels a row of scores or is the spreadsheet error #NAME?.
_COMMENT = r'\s*"?#(?!NAME\?|[,;](?:-?\d|-?inf|[,;]))'
_DECIMAL_COMMA = r"[-+]?\d*,\d+"
# A number such as 1,200 or 1.200, whose mark may separate thousands. Group 1 is the mark.
THOUSANDS = r"[-+]?[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*"
# A one-character label and two or more numbers, separated by spaces.
_SPACED_ROW = r"\s*\S(?=.* )(?:[ \t]+[-+]?\d[\d.,]*(?<!,)){2,}\s*"
# A formula's result with more decimals than a spreadsheet shows, such as 0.30000000000000004.
_INEXACT_NUMBER = r"-?\d+\.\d{12,}|-?\d(\.\d+)?e-\d+"
_SHOWN_DECIMALS = 10


class SheetRow(NamedTuple):
    line: int
    cells: list[str]


def _is_row(line: str) -> bool:
    return bool(line.strip()) and not (re.match(_COMMENT, line) or is_decoration(line))


def read_sheet(path: str) -> list[SheetRow]:
    """Return the rows of a table file, with decimal commas converted to points."""
    rows, delimiter = read_raw_sheet(path)
    check_thousands(rows, delimiter, path)
    return [SheetRow(line, list(map(with_decimal_point, raw_cells))) for line, raw_cells in rows]


def tidy_workbook_rows(rows: Iterable[SheetRow], label: str) -> list[SheetRow]:
    """Return a workbook's rows as `read_sheet` would give them if the sheet were saved as CSV."""
    tidied = [
        SheetRow(line, cells)
        for line, raw_cells in rows
        if _is_row(",".join(raw_cells)) and (cells := _trimmed(raw_cells))
    ]
    check_thousands(tidied, None, label)
    return [
        SheetRow(line, [_as_shown(with_decimal_point(cell)) for cell in cells])
        for line, cells in tidied
    ]


def _as_shown(cell: str) -> str:
    if re.fullmatch(_INEXACT_NUMBER, cell):
        return f"{float(cell):.{_SHOWN_DECIMALS}f}".rstrip("0").removesuffix(".")
    return cell


def _trimmed(raw_cells: list[str]) -> list[str]:
    """Return the cleaned cells, without the empty ones at the end."""
    cells = [clean_cell(normalize_minus(cell)) for cell in raw_cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def check_thousands(rows: list[SheetRow], delimiter: str | None, path: str) -> None:
    """Reject a number such as 1,200, unless the table shows that "," is its decimal mark."""
    cells = [cell for row in rows for cell in row.cells]
    numbers = [cell for cell in cells if is_number(with_decimal_point(cell))]
    if delimiter != "," and _are_rounded_to_three_places(numbers):
        return
    unambiguous = [cell for cell in numbers if not _may_have_thousands_separator(cell)]
    marks = {mark for mark in ",." if any(mark in cell for cell in unambiguous)}
    # Spreadsheets separate cells by semicolons where the comma is the decimal mark.
    decimal_marks = marks or {"," if delimiter == ";" else "."}
    for line, raw_cells in rows:
        for cell in filter(_may_have_thousands_separator, raw_cells):
            if (mark := cell[-4]) not in decimal_marks:
                raise InputError(
                    f"{path}, line {line}: the {mark!r} in {cell} may mark thousands or decimals; "
                    f"write {cell.replace(mark, '')}, or a decimal with a fourth place"
                )


def _are_rounded_to_three_places(numbers: list[str]) -> bool:
    """Return whether all numbers but 0 have one mark and three more digits, as log-odds scores do.

    If they all end in 0, as 1,000 and 1,200 do, they may well be round thousands.
    """
    nonzero = [number for number in numbers if number != "0"]
    marks = {number[-4:-3] for number in nonzero}
    return marks in ({","}, {"."}) and not all(number.endswith("0") for number in nonzero)


def _may_have_thousands_separator(cell: str) -> bool:
    return bool(re.fullmatch(THOUSANDS, cell))


def with_decimal_point(cell: str) -> str:
    return cell.replace(",", ".") if re.fullmatch(_DECIMAL_COMMA, cell) else cell


def read_raw_sheet(path: str) -> tuple[list[SheetRow], str | None]:
    """Return the non-empty rows, trimmed and without comments, and the delimiter."""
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
        if cells := _trimmed(cells):
            rows.append(SheetRow(number, cells))
    return rows, delimiter


def is_number(cell: str) -> bool:
    try:
        parse_decimal(cell)
    except ValueError:
        return False
    return True


def without_note_columns(headers: list[str]) -> list[str]:
    """Return a header row without its trailing columns of notes, whose headers are words."""
    while len(headers) > 1 and len(headers[-1]) > 2:
        headers = headers[:-1]
    return headers


def _separator(lines: list[str]) -> str | None:
    """Return the separator that occurs in most rows, if any does."""
    rows = [line for line in lines if len(line.strip()) > 1]
    return next(
        (mark for mark in ";\t|," if 2 * sum(mark in row for row in rows) > len(rows)), None
    )


def _delimiter(lines: list[str]) -> str | None:
    """Return the delimiter, or None if spaces separate the cells and commas mark decimals."""
    if any(re.fullmatch(_SPACED_ROW, normalize_minus(line).rstrip()) for line in lines):
        return None
    return _separator(lines)


def clean_cell(cell: str) -> str:
    """Strip a cell of spaces and of the quoting with which a spreadsheet marks text."""
    cell = cell.strip()
    if not cell.startswith(("'", '="')):
        return cell
    # Spreadsheets keep a value as text with a leading quote, or with ="...".
    return re.sub(r"""^'(?=.)|^="(.*)"$""", r"\1", cell)
