"""Reads a gap profile: a table of sequence positions and the gap penalty (cost) at each."""

import re
from itertools import takewhile

from nwsw.errors import InputError
from nwsw.reading.guessing.cells import is_row_numbering
from nwsw.reading.guessing.headers import is_cost_header, is_position_header, is_row_number_header
from nwsw.reading.sheets import (
    THOUSANDS,
    SheetRow,
    check_thousands,
    is_number,
    read_raw_sheet,
    with_decimal_point,
)
from nwsw.scoring.numbers import parse_decimal, parse_score
from nwsw.scoring.profile import GapProfile, Site


def load_profile(path: str) -> GapProfile:
    raw_rows, delimiter = read_raw_sheet(path)
    rows = [
        SheetRow(line, list(takewhile(lambda cell: not cell.startswith("#"), cells)))
        for line, cells in raw_rows
    ]
    header_rows = list(takewhile(_is_header, rows))
    headers = header_rows[-1].cells if header_rows else []
    rows = rows[len(header_rows) :]
    if not rows:
        raise InputError(f"{path}: no line holds a position and a cost, such as `5 2`")
    columns = _columns(headers, rows, path)
    for line, cells in rows:
        if not max(columns) < len(cells) <= max(2, len(headers)):
            has_extra_cells = headers and len(cells) > len(headers)
            advice = "; save it without row numbers" if has_extra_cells else ""
            raise InputError(
                f"{path}, line {line}: {' '.join(cells)!r} is not a position and a cost, "
                f"such as `5 2`{advice}"
            )
    positions, costs = ([row.cells[index] for row in rows] for index in columns)
    check_thousands([SheetRow(line, [cells[columns[1]]]) for line, cells in rows], delimiter, path)
    sites: dict[int, Site] = {}
    for (line, _), cell, cost in zip(rows, positions, costs, strict=True):
        try:
            position = _position(cell, positions, costs)
            site = Site(position, abs(parse_score(with_decimal_point(cost))), line)
        except ValueError as error:
            raise InputError(f"{path}, line {line}: {error}") from None
        if earlier := sites.get(position):
            raise InputError(
                f"{path}, line {line}: position {position:,} is on line {earlier.line} too"
            )
        sites[position] = site
    return GapProfile(path, tuple(sites.values()))


def _is_header(row: SheetRow) -> bool:
    """Return whether a row is a header or a title.

    Such a row has no numbers, except that pandas gives unnamed columns the headers 0 and 1.
    """
    has_number = any(is_number(with_decimal_point(cell)) for cell in row.cells)
    return row.cells == ["", "0", "1"] or not has_number


def _columns(headers: list[str], rows: list[SheetRow], path: str) -> tuple[int, int]:
    """Return the indices of the position column and the cost column.

    They are the first two after any row numbers, unless the column headers say otherwise.
    """
    position_column = next(
        (index for index, header in enumerate(headers) if is_position_header(header)), None
    )
    cost_column = next(
        (index for index, header in enumerate(headers) if is_cost_header(header)), None
    )
    numeric = [is_number(with_decimal_point(cell)) for cell in rows[0].cells[: len(headers)]]
    # Skip leading columns of row numbers, as long as two more columns remain after them.
    first_column = 0
    while any(numeric[first_column + 2 : first_column + 3]) and is_row_number_header(
        headers[first_column]
    ):
        cells = [cell for row in rows for cell in row.cells[first_column : first_column + 1]]
        is_decided_by_headers = position_column is not None or (
            cost_column is not None and cost_column > first_column + 1
        )
        if not (is_decided_by_headers or is_row_numbering(cells)):
            # The numbers do not run 1, 2, 3, so they may be positions. But R and pandas keep the
            # original row numbers when rows are filtered out, so under a header that they generate
            # (empty, or like "Unnamed: 0") the column is ambiguous.
            if not headers[first_column].isalpha() and cost_column is None:
                raise InputError(
                    f"{path}: column {first_column + 1} may hold positions or row numbers; "
                    "give the columns to read the headers 'position' and 'cost'"
                )
            break
        first_column += 1
    if position_column is None and cost_column is not None and cost_column > 0:
        # A table that is indexed by position has its positions where row numbers would be,
        # so always leave one column before the costs.
        first_column = min(first_column, cost_column - 1)
    if position_column is not None and cost_column is not None:
        # In "site,cost,PAM position", the column after the costs is only a remark.
        is_remark = cost_column == first_column + 1 and position_column > cost_column
        if not is_remark:
            return position_column, cost_column
    if position_column == first_column + 1:
        if any(numeric[first_column + 2 : first_column + 3]):
            raise InputError(
                f"{path}: the costs may be in column {first_column + 1} or {first_column + 3}; "
                "give their column the header 'cost'"
            )
        return position_column, first_column
    return first_column, first_column + 1


def _position(cell: str, positions: list[str], costs: list[str]) -> int:
    """Parse a position; in one like 1,200 or 1.200, the mark may be for thousands or decimals.

    The other positions and the costs are used to decide which.
    """
    if grouped := re.fullmatch(THOUSANDS, cell):
        separator = grouped[1]
        has_decimal_comma = any("," in cost for cost in costs)
        if separator == "," and not has_decimal_comma and cell[0].isdigit():
            return int(cell.replace(",", ""))
        # Read 5.000 as 5 only if the costs use the same decimal mark, and every position has the
        # mark too, as when a spreadsheet shows the whole column to three decimal places.
        decimal_mark = "," if has_decimal_comma else "."
        if separator != decimal_mark or not all(separator in text for text in positions):
            raise ValueError(
                f"the {separator!r} in {cell} may mark thousands or decimals; "
                "write the digits alone"
            )
    position = parse_decimal(with_decimal_point(cell))
    if position < 0 or position != int(position):
        raise ValueError(f"{cell} is not a position, which is a whole number from 0")
    return int(position)
