"""Read and mark a student's DP table, in the CSV layout that `--table-out` writes.

The file has one block of rows for each layer, that is, each matrix of the recurrence.
"""

from collections.abc import Iterator
from math import inf
from typing import NamedTuple

from nwsw.dp.table import GAP_IN_QUERY, GAP_IN_TARGET, LAYER_NAMES, PAIR, Node
from nwsw.errors import InputError
from nwsw.homework.marking import Answer, Marking, mark_allowing_for_conventions
from nwsw.homework.worksheet import Worksheet
from nwsw.reading.sheets import SheetRow, read_sheet, without_note_columns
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


class _SheetLayout(NamedTuple):
    sheet: Worksheet
    rows: list[str]  # the normalized row headers
    columns: list[str]


def _normalize_header(cell: str) -> str:
    """Return a header in comparable form.

    A spreadsheet may leave the header of the border row or column, or of a space, empty.
    """
    return upper(normalize_minus(cell)).replace(SPACE, "") or GAP


def mark_answer_sheet(path: str, sheet: Worksheet) -> tuple[dict[Node, Answer], Marking]:
    """Read and mark an answer sheet. Return its filled cells, by displayed position, and the
    result.
    """
    lines = read_sheet(path)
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
    path: str, rows: Iterator[SheetRow], layout: _SheetLayout
) -> dict[Node, Answer] | None:
    """Return the filled cells of all layers, or None if no row has the expected column headers."""
    answers: dict[Node, Answer] = {}
    unread_layers = list(layout.sheet.layers)
    for row in rows:
        corner = _corner_column(row, layout)
        if corner is None:  # a title or a comment
            continue
        name = row.cells[corner].lower()
        layer: int | None
        if name in _LAYERS:
            layer = _LAYERS[name]
        elif name == "m" and layout.sheet.is_three_state:
            layer = PAIR
        else:
            layer = unread_layers[0] if unread_layers else None
        if layer is None or layer not in unread_layers:
            raise InputError(
                f"{path}, line {row.line}: this scoring has no further table {name!r}; {_ADVICE}"
            )
        unread_layers.remove(layer)
        has_comments = without_note_columns(row.cells) != row.cells
        columns = slice(corner, corner + 1 + len(layout.columns) if has_comments else None)
        answers |= _read_layer(path, rows, columns, layout, layer)
    return answers if len(unread_layers) < len(layout.sheet.layers) else None


def _corner_column(row: SheetRow, layout: _SheetLayout) -> int | None:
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
    path: str, rows: Iterator[SheetRow], columns: slice, layout: _SheetLayout, layer: int
) -> dict[Node, Answer]:
    answers: dict[Node, Answer] = {}
    width, sign = len(layout.columns), layout.sheet.alignment.scoring.sign
    for i, letter in enumerate(layout.rows):
        row = next(rows, None)
        if row is None:
            raise InputError(f"{path}: the table ends before row {i}; {_ADVICE}")
        location = f"{path}, line {row.line}"
        label, *cells = row.cells[columns] or [""]
        if _normalize_header(label) != letter:
            raise InputError(
                f"{location}: row {i} begins with {label!r}, not {letter!r}; {_ADVICE}"
            )
        if len(cells) > width:
            raise InputError(f"{location}: {len(cells)} cells, but the table has {width} columns")
        answers |= {
            Node(i, j, layer): _parse_answer(cell, sign) for j, cell in enumerate(cells) if cell
        }
    return answers


def _parse_answer(text: str, sign: int) -> Answer:
    if infinity := _INFINITIES.get(text.lower().replace(" ", "")):
        return Answer(text, sign * infinity)
    try:
        scaled_score = parse_decimal(text) * SCORE_UNIT * sign
    except ValueError:
        return Answer(text, None)
    return Answer(text, int(scaled_score) if scaled_score == int(scaled_score) else None)
