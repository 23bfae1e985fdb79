"""A DP table that was filled in by hand, in the layout that `--table-out` writes as CSV."""

from collections.abc import Iterator
from math import inf

from nwsw.dp.marking import Answer
from nwsw.dp.table import LAYER_NAMES, Node
from nwsw.dp.worksheet import Worksheet
from nwsw.errors import InputError
from nwsw.reading.letters import upper
from nwsw.reading.sheets import SheetRow, read_sheet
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
        answers |= _block(path, rows, corner, sheet, layer)
    if len(unread) == len(sheet.layers):
        raise InputError(f"{path}: no row holds the target's letters as column heads; {_ADVICE}")
    return answers


def _corner(row: SheetRow, sheet: Worksheet) -> int | None:
    """If this row heads a table, the column of its corner."""
    heads = [letter or GAP for letter in sheet.column_letters]
    cells = [upper(cell) or GAP for cell in row.cells]
    if sheet.backward and cells[-1] != GAP:
        cells.append(GAP)
    corner = len(cells) - len(heads) - 1
    return corner if corner >= 0 and cells[corner + 1 :] == heads else None


def _block(
    path: str, rows: Iterator[SheetRow], corner: int, sheet: Worksheet, layer: int
) -> dict[Node, Answer]:
    answers = {}
    for i, letter in enumerate(sheet.row_letters):
        row = next(rows, None)
        if row is None:
            raise InputError(f"{path}: the table ends before row {i}; {_ADVICE}")
        label, *cells = row.cells[corner:] or [""]
        if (upper(label) or GAP) != (letter or GAP):
            raise InputError(
                f"{path}, line {row.line}: row {i} should begin with {letter or GAP!r}, not {label!r}; {_ADVICE}"
            )
        if len(cells) > len(sheet.column_letters):
            raise InputError(
                f"{path}, line {row.line}: {len(cells)} cells, but the table has {len(sheet.column_letters)} columns"
            )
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
