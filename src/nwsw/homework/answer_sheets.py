"""A DP table that was filled in by hand, in the layout that `--table-out` writes as CSV."""

from collections.abc import Iterator
from math import inf
from typing import NamedTuple

from nwsw.dp.table import GAP_IN_QUERY, GAP_IN_TARGET, LAYER_NAMES, PAIR, Node
from nwsw.errors import InputError
from nwsw.homework.marking import Answer, Marking, mark_allowing_for_habits
from nwsw.homework.worksheet import Worksheet
from nwsw.reading.sheets import SheetRow, read_sheet, without_remarks
from nwsw.reading.validation import upper
from nwsw.scoring.matrix import GAP, SPACE
from nwsw.scoring.numbers import SCORE_UNIT, parse_decimal, plain_minus

_INFINITIES = {
    # A spreadsheet takes -inf for a formula, and saves the last of these in its place.
    **dict.fromkeys(("-inf", "-infinity", "-∞", "=-inf", "#name?"), -inf),
    **dict.fromkeys(("inf", "infinity", "∞", "+inf", "+infinity", "+∞"), inf),
}
_LAYERS = {name: k for k, name in enumerate(LAYER_NAMES)} | {
    "ix": GAP_IN_TARGET,
    "iy": GAP_IN_QUERY,
}
_ADVICE = "`--table-out FILE.csv --blank`, with the same sequences and options, writes the layout"


class _Layout(NamedTuple):
    sheet: Worksheet
    rows: list[str]  # as `_head` spells them
    columns: list[str]


def _head(cell: str) -> str:
    """A spreadsheet leaves the border's head, or a space, empty."""
    return upper(plain_minus(cell)).replace(SPACE, "") or GAP


def marked(path: str, sheet: Worksheet) -> tuple[dict[Node, Answer], Marking]:
    """The cells that are not empty, by their place as shown, and the verdict on them."""
    lines = read_sheet(path)
    rows, columns = (list(map(_head, side)) for side in (sheet.row_letters, sheet.column_letters))
    for layout in _Layout(sheet, rows, columns), _Layout(sheet, columns, rows):
        answers = _read(path, iter(lines), layout)
        if answers is None:
            continue
        if marking := mark_allowing_for_habits(sheet, answers, layout.rows != rows):
            return answers, marking
        raise InputError(f"{path}: the sheet is transposed; to have it marked, swap the sequences")
    raise InputError(f"{path}: no row holds the target's letters as column heads; {_ADVICE}")


def _read(path: str, rows: Iterator[SheetRow], layout: _Layout) -> dict[Node, Answer] | None:
    answers: dict[Node, Answer] = {}
    unread = list(layout.sheet.layers)
    for row in rows:
        corner = _corner(row, layout)
        if corner is None:  # a title or a remark
            continue
        name = row.cells[corner].lower()
        usual = PAIR if name == "m" and layout.sheet.by_ending else unread[0] if unread else None
        layer = _LAYERS.get(name, usual)
        if layer not in unread:
            raise InputError(
                f"{path}, line {row.line}: this scoring has no further table {name!r}; {_ADVICE}"
            )
        unread.remove(layer)
        has_remarks = without_remarks(row.cells) != row.cells
        columns = slice(corner, corner + 1 + len(layout.columns) if has_remarks else None)
        answers |= _block(path, rows, columns, layout, layer)
    return answers if len(unread) < len(layout.sheet.layers) else None


def _corner(row: SheetRow, layout: _Layout) -> int | None:
    """If this row heads a table, the column of its corner. Worded heads after it are remarks."""
    cells = list(map(_head, without_remarks(row.cells)))
    if layout.sheet.backward and cells[-1] != GAP:
        cells.append(GAP)
    corner = len(cells) - len(layout.columns) - 1
    return corner if corner >= 0 and cells[corner + 1 :] == layout.columns else None


def _block(
    path: str, rows: Iterator[SheetRow], columns: slice, layout: _Layout, layer: int
) -> dict[Node, Answer]:
    answers: dict[Node, Answer] = {}
    width, sign = len(layout.columns), layout.sheet.alignment.scoring.sign
    for i, letter in enumerate(layout.rows):
        row = next(rows, None)
        if row is None:
            raise InputError(f"{path}: the table ends before row {i}; {_ADVICE}")
        where = f"{path}, line {row.line}"
        label, *cells = row.cells[columns] or [""]
        if _head(label) != letter:
            raise InputError(f"{where}: row {i} begins with {label!r}, not {letter!r}; {_ADVICE}")
        if len(cells) > width:
            raise InputError(f"{where}: {len(cells)} cells, but the table has {width} columns")
        answers |= {Node(i, j, layer): _answer(cell, sign) for j, cell in enumerate(cells) if cell}
    return answers


def _answer(text: str, sign: int) -> Answer:
    if infinity := _INFINITIES.get(text.lower().replace(" ", "")):
        return Answer(text, sign * infinity)
    try:
        thousandths = parse_decimal(text) * SCORE_UNIT * sign
    except ValueError:
        return Answer(text, None)
    return Answer(text, int(thousandths) if thousandths == int(thousandths) else None)
