"""Gap profiles: lines of a position and a cost."""

import re
from itertools import takewhile

from nwsw.errors import InputError
from nwsw.reading.guessing.cells import counts_rows
from nwsw.reading.guessing.headers import heads_costs, heads_positions, heads_row_numbers
from nwsw.reading.sheets import (
    THOUSANDS,
    SheetRow,
    check_thousands,
    is_number,
    with_point,
    written_sheet,
)
from nwsw.scoring.numbers import parse_decimal, parse_score
from nwsw.scoring.profile import GapProfile, Site


def load_profile(path: str) -> GapProfile:
    written_rows, delimiter = written_sheet(path)
    rows = [
        SheetRow(line, list(takewhile(lambda cell: not cell.startswith("#"), cells)))
        for line, cells in written_rows
    ]
    above = list(takewhile(_is_header, rows))
    heads, rows = above[-1].cells if above else [], rows[len(above) :]
    if not rows:
        raise InputError(f"{path}: no line holds a position and a cost, such as `5 2`")
    columns = _columns(heads, rows, path)
    for line, cells in rows:
        if not max(columns) < len(cells) <= max(2, len(heads)):
            advice = "; save it without row numbers" if heads and len(cells) > len(heads) else ""
            raise InputError(
                f"{path}, line {line}: {' '.join(cells)!r} is not a position and a cost, "
                f"such as `5 2`{advice}"
            )
    positions, costs = ([row.cells[at] for row in rows] for at in columns)
    check_thousands([SheetRow(line, [cells[columns[1]]]) for line, cells in rows], delimiter, path)
    sites: dict[int, Site] = {}
    for (line, _), written, cost in zip(rows, positions, costs, strict=True):
        try:
            position = _position(written, positions, costs)
            site = Site(position, abs(parse_score(with_point(cost))), line)
        except ValueError as error:
            raise InputError(f"{path}, line {line}: {error}") from None
        if earlier := sites.get(position):
            raise InputError(
                f"{path}, line {line}: position {position:,} is on line {earlier.line} too"
            )
        sites[position] = site
    return GapProfile(path, tuple(sites.values()))


def _is_header(row: SheetRow) -> bool:
    """Or a title. pandas numbers the columns that have no names."""
    return row.cells == ["", "0", "1"] or not any(map(is_number, map(with_point, row.cells)))


def _columns(heads: list[str], rows: list[SheetRow], path: str) -> tuple[int, int]:
    """Those of the positions and of the costs: the first two, unless the heads say otherwise."""
    position = next((at for at, head in enumerate(heads) if heads_positions(head)), None)
    cost = next((at for at, head in enumerate(heads) if heads_costs(head)), None)
    numeric = [is_number(with_point(cell)) for cell in rows[0].cells[: len(heads)]]
    first = 0
    while numeric[first + 2 : first + 3] == [True] and heads_row_numbers(heads[first]):
        cells = [cell for row in rows for cell in row.cells[first : first + 1]]
        is_told = position is not None or (cost is not None and cost > first + 1)
        if not (is_told or counts_rows(cells)):
            # Under a header that R or pandas made up, they may be the numbers of filtered rows.
            if not heads[first].isalpha() and cost is None:
                raise InputError(
                    f"{path}: column {first + 1} may hold positions or row numbers; "
                    "head the columns to read 'position' and 'cost'"
                )
            break
        first += 1
    if position is None and cost is not None and cost > 0:
        first = min(first, cost - 1)  # The positions may be the rows' own names.
    pair = first, first + 1
    if position is not None and cost is not None and (cost not in pair or position in pair):
        return position, cost
    if position == first + 1:
        if numeric[first + 2 : first + 3] == [True]:
            raise InputError(
                f"{path}: the costs may be in column {first + 1} or {first + 3}; head theirs 'cost'"
            )
        return position, first
    return pair


def _position(written: str, positions: list[str], costs: list[str]) -> int:
    if grouped := re.fullmatch(THOUSANDS, written):
        mark = grouped[1]
        has_decimal_comma = any("," in cost for cost in costs)
        if mark == "," and not has_decimal_comma and written[0].isdigit():
            return int(written.replace(",", ""))
        # Three decimals are a number format, which the whole column would have.
        if has_decimal_comma != (mark == ",") or not all(mark in other for other in positions):
            raise ValueError(
                f"the {mark!r} in {written} may mark thousands or decimals; write the digits alone"
            )
    position = parse_decimal(with_point(written))
    if position < 0 or position != int(position):
        raise ValueError(f"{written} is not a position, which is a whole number from 0")
    return int(position)
