"""A DP table that was filled in by hand, in the layout that `--table-out` writes as CSV."""

from collections.abc import Iterator
from math import inf

from nwsw.dp.table import LAYER_NAMES, Node
from nwsw.errors import InputError
from nwsw.homework.marking import Answer
from nwsw.homework.worksheet import Worksheet
from nwsw.reading.letters import upper
from nwsw.reading.sheets import SheetRow, read_sheet, without_remarks
from nwsw.scoring.matrix import GAP
from nwsw.scoring.numbers import ONE, parse_decimal

# A spreadsheet takes -inf for a formula, and saves the last of these in its place.
_MINUS_INFINITY = ("-inf", "-infinity", "-∞", "=-inf", "#name?")
_ADVICE = "`--table-out FILE.csv --blank`, with the same sequences and options, writes the layout"


def read_answers(path: str, sheet: Worksheet) -> dict[Node, Answer]:
    """The cells that are not empty, by their place as shown."""
    answers: dict[Node, Answer] = {}
    unread = list(sheet.layers)
    rows = iter(read_sheet(path))
    for row in rows:
        corner = _corner(row, sheet)
        if corner is None:  # a title or a remark
            continue
        name = row.cells[corner].lower()
        layer = LAYER_NAMES.index(name) if name in LAYER_NAMES else min(unread, default=None)
        if layer not in unread:
            raise InputError(
                f"{path}, line {row.line}: this scoring has no further table {name!r}; {_ADVICE}"
            )
        unread.remove(layer)
        has_remarks = without_remarks(row.cells) != row.cells
        columns = slice(corner, corner + 1 + len(sheet.column_letters) if has_remarks else None)
        answers |= _block(path, rows, columns, sheet, layer)
    if len(unread) == len(sheet.layers):
        raise InputError(f"{path}: no row holds the target's letters as column heads; {_ADVICE}")
    return answers


def _corner(row: SheetRow, sheet: Worksheet) -> int | None:
    """If this row heads a table, the column of its corner. Worded heads after it are remarks."""
    heads = [letter or GAP for letter in sheet.column_letters]
    cells = [upper(cell) or GAP for cell in without_remarks(row.cells)]
    if sheet.backward and cells[-1] != GAP:
        cells.append(GAP)
    corner = len(cells) - len(heads) - 1
    return corner if corner >= 0 and cells[corner + 1 :] == heads else None


def _block(
    path: str, rows: Iterator[SheetRow], columns: slice, sheet: Worksheet, layer: int
) -> dict[Node, Answer]:
    answers: dict[Node, Answer] = {}
    width = len(sheet.column_letters)
    for i, letter in enumerate(sheet.row_letters):
        row = next(rows, None)
        if row is None:
            raise InputError(f"{path}: the table ends before row {i}; {_ADVICE}")
        where = f"{path}, line {row.line}"
        label, *cells = row.cells[columns] or [""]
        if (upper(label) or GAP) != (letter or GAP):
            raise InputError(
                f"{where}: row {i} begins with {label!r}, not {letter or GAP!r}; {_ADVICE}"
            )
        if len(cells) > width:
            raise InputError(f"{where}: {len(cells)} cells, but the table has {width} columns")
        answers |= {Node(i, j, layer): _answer(cell) for j, cell in enumerate(cells) if cell}
    return answers


def _answer(text: str) -> Answer:
    if text.lower().replace(" ", "") in _MINUS_INFINITY:
        return Answer(text, -inf)
    try:
        thousandths = parse_decimal(text) * ONE
    except ValueError:
        return Answer(text, None)
    return Answer(text, int(thousandths) if thousandths == int(thousandths) else None)
