"""Read and mark a student's DP table, in the layout of the CSV that `--table-out` writes.

The file has one block of rows for each layer, that is, each matrix of the recurrence. In a
workbook, the blocks may be on one sheet or on several, which this module calls tabs.
A variable named `sheet` is the exercise's solved table, and not the student's file.
"""

from collections.abc import Iterator
from math import inf
from typing import NamedTuple

from nwsw.dp.table import GAP_IN_QUERY, GAP_IN_TARGET, LAYER_NAMES, PAIR, Node
from nwsw.errors import InputError
from nwsw.homework.diagnosis import Diagnoser
from nwsw.homework.marking import Answer, Marking, mark_allowing_for_conventions
from nwsw.homework.notation import Notation
from nwsw.homework.sheet_files import AnswerRow, read_answer_rows
from nwsw.homework.worksheet import Worksheet
from nwsw.reading.sheets import without_note_columns
from nwsw.reading.validation import upper
from nwsw.scoring.matrix import GAP, SPACE
from nwsw.scoring.numbers import SCORE_UNIT, normalize_minus, parse_decimal

_INFINITIES = {
    # A spreadsheet takes -inf for a formula, and saves "=-inf" or "#NAME?" in its place.
    **dict.fromkeys(("-inf", "-infinity", "-∞", "=-inf", "#name?"), -inf),
    **dict.fromkeys(("inf", "infinity", "∞", "+inf", "+infinity", "+∞"), inf),
}
_LAYERS = {name: k for k, name in enumerate(LAYER_NAMES)} | {
    "ix": GAP_IN_TARGET,
    "iy": GAP_IN_QUERY,
}
_ADVICE = "`--table-out FILE.csv --blank`, with the same sequences and options, writes the layout"


class MarkedSheet(NamedTuple):
    answers: dict[Node, Answer]  # the filled cells, by displayed position
    marking: Marking
    diagnosis: str  # a sentence on the exercise that a wrong table does solve, or ""


class Marker:
    """Marks any number of answer sheets for one exercise."""

    def __init__(self, sheet: Worksheet) -> None:
        self.sheet = sheet
        self._diagnoser = Diagnoser(sheet)

    def mark(self, path: str) -> MarkedSheet:
        answers, marking = _read_and_mark(path, self.sheet)
        return MarkedSheet(answers, marking, self._diagnoser.diagnose(answers, marking) or "")


def looks_like_answer_sheet(path: str) -> bool:
    """Return whether a file has a header row as `--table-out` writes it, for any exercise."""
    try:
        rows = read_answer_rows(path)
    except InputError:
        return False
    return any(
        corner in LAYER_NAMES and GAP in headers and all(len(header) == 1 for header in headers)
        for corner, *headers in (row.cells for row in rows)
    )


class _SheetLayout(NamedTuple):
    sheet: Worksheet
    rows: list[str]  # the normalized row headers
    columns: list[str]


def _normalize_header(cell: str) -> str:
    """Return a header in comparable form.

    A spreadsheet may leave the header of the border row or column, or of a space, empty.
    """
    return upper(normalize_minus(cell)).replace(SPACE, "") or GAP


def _read_and_mark(path: str, sheet: Worksheet) -> tuple[dict[Node, Answer], Marking]:
    """Return a sheet's filled cells, by displayed position, and the result of marking them."""
    lines = read_answer_rows(path)
    if not lines:
        raise InputError(f"{path}: the file is blank, without even a table's headers; {_ADVICE}")
    rows, columns = (
        list(map(_normalize_header, side)) for side in (sheet.row_letters, sheet.column_letters)
    )
    for layout in _SheetLayout(sheet, rows, columns), _SheetLayout(sheet, columns, rows):
        answers = _read_answers(path, iter(lines), layout)
        if answers is None:
            continue
        is_transposed = layout.rows != rows
        if marking := mark_allowing_for_conventions(sheet, answers, is_transposed):
            return answers, marking
        raise InputError(f"{path}: the sheet is transposed; to have it marked, swap the sequences")
    raise InputError(f"{path}: no row holds the target's residues as column headers; {_ADVICE}")


def _read_answers(
    path: str, rows: Iterator[AnswerRow], layout: _SheetLayout
) -> dict[Node, Answer] | None:
    """Return the filled cells of all layers, or None if no row has the expected column headers."""
    answers: dict[Node, Answer] = {}
    unread_layers = list(layout.sheet.layers)
    for row in rows:
        corner = _corner_column(row, layout)
        if corner is None:  # a title or a comment
            continue
        name = row.cells[corner].lower()
        layer = _named_layer(name, row.tab, layout.sheet)
        if layer is None and unread_layers:
            layer = unread_layers[0]
        if layer is None or layer not in unread_layers:
            raise InputError(
                f"{row.location}: this scoring has no further table {name!r}; {_ADVICE}"
            )
        unread_layers.remove(layer)
        has_comments = without_note_columns(row.cells) != row.cells
        columns = slice(corner, corner + 1 + len(layout.columns) if has_comments else None)
        answers |= _read_layer(path, rows, columns, layout, layer)
    return answers if len(unread_layers) < len(layout.sheet.layers) else None


def _named_layer(corner: str, tab: str | None, sheet: Worksheet) -> int | None:
    """Return the layer that a table's top left cell names, or else the one that its tab names."""
    layers = _LAYERS | {"m": PAIR} if sheet.is_three_state else _LAYERS
    if corner in layers:
        return layers[corner]
    if tab is None or len(sheet.layers) == 1:
        return None
    # Tabs are easily put in another order, so a symbol such as E counts as a name too.
    layers = layers | {symbol.lower(): k for k, symbol in Notation(sheet).symbols.items()}
    return layers.get(corner, layers.get(tab.strip().lower()))


def _corner_column(row: AnswerRow, layout: _SheetLayout) -> int | None:
    """Return the column of a table's top left corner if this is its header row, or else None.

    Words after the last column header are comments.
    """
    cells = list(map(_normalize_header, without_note_columns(row.cells)))
    # A backward table ends with the border column, whose empty header may have been trimmed.
    if layout.sheet.backward and cells[-1] != GAP:
        cells.append(GAP)
    corner = len(cells) - len(layout.columns) - 1
    return corner if corner >= 0 and cells[corner + 1 :] == layout.columns else None


def _read_layer(
    path: str, rows: Iterator[AnswerRow], columns: slice, layout: _SheetLayout, layer: int
) -> dict[Node, Answer]:
    answers: dict[Node, Answer] = {}
    width, sign = len(layout.columns), layout.sheet.alignment.scoring.sign
    for i, letter in enumerate(layout.rows):
        row = next(rows, None)
        if row is None:
            raise InputError(f"{path}: the table ends before row {i}; {_ADVICE}")
        label, *cells = row.cells[columns] or [""]
        if _normalize_header(label) != letter:
            raise InputError(
                f"{row.location}: row {i} begins with {label!r}, not {letter!r}; {_ADVICE}"
            )
        if len(cells) > width:
            raise InputError(
                f"{row.location}: {len(cells)} cells, but the table has {width} columns"
            )
        if row.tab is not None:
            _refuse_formulas(cells, row.location)
        answers |= {
            Node(i, j, layer): _parse_answer(cell, sign) for j, cell in enumerate(cells) if cell
        }
    return answers


def _refuse_formulas(cells: list[str], location: str) -> None:
    """Raise an error for a formula, whose text a workbook gives only if no value was saved."""
    for cell in cells:
        if cell.startswith("=") and cell.lower() not in _INFINITIES:
            raise InputError(
                f"{location}: the formula {cell} has no saved value; "
                "open the workbook in a spreadsheet, and save it again"
            )


def _parse_answer(text: str, sign: int) -> Answer:
    if infinity := _INFINITIES.get(text.lower().replace(" ", "")):
        return Answer(text, sign * infinity)
    try:
        scaled_score = parse_decimal(text) * SCORE_UNIT * sign
    except ValueError:
        return Answer(text, None)
    return Answer(text, int(scaled_score) if scaled_score == int(scaled_score) else None)
