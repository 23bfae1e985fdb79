"""Chooses a sheet of an .xlsx workbook, and reads its table of sequences.

A selection is the text after the colon in `FILE:SELECTION`, and may name a sheet, a column, a
record or a region. The default sheet is the one that is read when the selection names no sheet.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from nwsw.errors import InputError, Notify, ignore_note
from nwsw.reading.guessing.cells import is_empty, is_sequence_cell
from nwsw.reading.guessing.headers import is_sequence_header
from nwsw.reading.parsers.format import MalformedRecord, spaces_to_underscores
from nwsw.reading.selection import EVERYTHING, Selection, is_standard_input, selection_example
from nwsw.reading.sheets import SheetRow
from nwsw.reading.tables.layout import Layout, NoSequences, layout_of, sample_of
from nwsw.reading.tables.table import SequenceTable
from nwsw.reading.tables.xlsx import Date, Sheet, Workbook, as_row

# Filled columns from this index on are renumbered consecutively, leaving out the empty ones.
_FIRST_COMPACTED_COLUMN = 100


class SheetTable(NamedTuple):
    table: SequenceTable
    selection: Selection  # what is still to be chosen within the sheet
    sheets: list[str]  # every sheet's name, for error messages; empty if the user named a sheet


class _SelectionMatch(NamedTuple):
    """What a selection names in the default sheet."""

    sheet: Sheet
    noun: str  # "column", "record" or "region"
    equals_whole_sheet: bool  # selecting it gives the same records as reading the whole sheet


def table_in_workbook(data: bytes, selection: Selection, label: str, notify: Notify) -> SheetTable:
    book = Workbook(data, label)
    if named := _named_sheet(book, selection):
        sheet, selection = named
        return SheetTable(_table(book, sheet, selection, notify), selection, [])
    sheet = _default_sheet(book, selection)
    table = _table(book, sheet, selection, notify)
    if others := [other for other in book.sheets if other != sheet and _is_filled(book, other)]:
        save_first = "save the input as a file and " if is_standard_input(label) else ""
        notify(
            f"read the sheet {sheet.name!r}, and not {_list_sheets(others)}; "
            f"to choose a sheet, {save_first}add :SHEET to the file's name"
        )
    return SheetTable(table, selection, [sheet.name for sheet in book.sheets])


def _named_sheet(book: Workbook, selection: Selection) -> tuple[Sheet, Selection] | None:
    """Return the sheet that a selection begins with, if any, and the rest of the selection."""
    name, _, rest = selection.text.partition(":")  # A sheet's name cannot hold a colon.
    sheets = [sheet for sheet in book.sheets if sheet.name == name] or [
        sheet for sheet in book.sheets if spaces_to_underscores(sheet.name) == name
    ]
    if not name or not sheets:
        return None
    if len(sheets) > 1:
        raise InputError(
            f"{book.label}: {name} may be {_list_sheets(sheets)}; write the name in full"
        )
    sheet, rest = sheets[0], rest.removeprefix(":")
    sheet_selection = Selection.of(book.label, rest) if rest else EVERYTHING
    if not (match := _look_up_in_default_sheet(book, selection)):
        return sheet, sheet_selection
    # The name has two meanings, which is an error only if they give different records.
    default, noun = match.sheet, match.noun
    if (sheet == default and match.equals_whole_sheet) or not _has_sequences(
        book, sheet, sheet_selection
    ):
        return None
    suffix = f":{rest}" if rest else ""
    raise InputError(
        f"{book.label}: {name} is both a sheet and a {noun} of the sheet {default.name!r}; "
        f"write {book.label}:{name}:{suffix} for the sheet, "
        f"or {book.label}:{spaces_to_underscores(default.name)}:{selection.text} for the {noun}"
    )


def _look_up_in_default_sheet(book: Workbook, selection: Selection) -> _SelectionMatch | None:
    """Return the column, record or region that a selection names in the default sheet, if any."""
    try:
        sheet = _default_sheet(book, selection)
        table = _table(book, sheet, selection, ignore_note)
        if table.layout.is_column_named_by_user:
            with suppress(InputError):
                inferred = _table(book, sheet, EVERYTHING, ignore_note).layout
                is_default_column = inferred.sequence_column == table.layout.sequence_column
                return _SelectionMatch(sheet, "column", equals_whole_sheet=is_default_column)
            # The sheet cannot be read at all without naming a column.
            return _SelectionMatch(sheet, "column", equals_whole_sheet=True)
        requested_names = {
            spaces_to_underscores(selection.text),
            spaces_to_underscores(selection.name or selection.text),
        }
        region = None if selection.name else selection.region
        is_named, holds_region, count = False, bool(region), 0
        for entry in table.entries(ignore_note):
            count += 1
            is_named |= entry[0] in requested_names
            if region and not isinstance(entry, MalformedRecord):
                holds_region &= len(entry[1]) >= region.stop
    except InputError:
        return None
    if is_named:
        return _SelectionMatch(sheet, "record", equals_whole_sheet=count == 1)
    return _SelectionMatch(sheet, "region", equals_whole_sheet=False) if holds_region else None


def _default_sheet(book: Workbook, selection: Selection) -> Sheet:
    visible = [sheet for sheet in book.sheets if sheet.is_visible]
    for sheet in visible:
        if _has_sequences(book, sheet, selection):
            return sheet
    # No sheet clearly holds sequences. Take the first that has the layout of a table: reading it
    # either gives records, or raises an error that is more specific than the one below.
    for sheet in visible:
        if sample := list(sample_of(_rows(book, sheet))):
            if len(book.sheets) == 1:
                return sheet
            with suppress(NoSequences):
                layout_of(sample, selection.name, book.label)
                return sheet
    if len(book.sheets) == 1 and visible:
        return visible[0]
    raise InputError(
        f"{book.label}: no visible sheet has a column of sequences; its sheets are "
        f"{_list_sheets(book.sheets)}; give the column the header 'sequence', or name it as in "
        f"{selection_example(book.label, 'SHEET:COLUMN')}"
    )


def _has_sequences(book: Workbook, sheet: Sheet, selection: Selection) -> bool:
    if not (sample := list(sample_of(_rows(book, sheet)))):
        return False
    try:
        layout = layout_of(sample, selection.name, book.label)
    except NoSequences:
        return False
    except InputError:  # Several columns hold sequences.
        return True
    column = layout.sequence_column
    cells = [
        row.cells[column]
        for row in sample
        if row.line >= layout.first_line and column < len(row.cells)
    ]
    column_header = layout.headers[column] if column < len(layout.headers) else ""
    if layout.is_column_named_by_user or is_sequence_header(column_header):
        return not all(map(is_empty, cells))
    return any(map(is_sequence_cell, cells))


def _table(book: Workbook, sheet: Sheet, selection: Selection, notify: Notify) -> SequenceTable:
    label = (
        f"{book.label}:{spaces_to_underscores(sheet.name)}" if len(book.sheets) > 1 else book.label
    )
    if not (sample := list(sample_of(_rows(book, sheet)))):
        raise InputError(f"{book.label}: the sheet {sheet.name!r} is empty")
    try:
        layout = layout_of(sample, selection.name, label)
    except InputError as error:
        if selection.name and len(book.sheets) > 1:  # It may be a sheet's name, mistyped.
            raise InputError(f"{error}; the sheets are {_list_sheets(book.sheets)}") from None
        raise
    return SequenceTable(_noting_dates(_rows(book, sheet), layout, notify), layout, label)


def _rows(book: Workbook, sheet: Sheet) -> Iterator[SheetRow]:
    """Yield the rows, without the empty columns far to the right, which would be slow to scan."""
    compacted_indices: dict[int, int] = {}

    def compact_index(column: int) -> int:
        if column < _FIRST_COMPACTED_COLUMN:
            return column
        return compacted_indices.setdefault(
            column, _FIRST_COMPACTED_COLUMN + len(compacted_indices)
        )

    for number, cells in book.cells(sheet):
        if max(cells) >= _FIRST_COMPACTED_COLUMN:
            cells = {compact_index(column): text for column, text in cells.items()}
        yield as_row(number, cells)


def _noting_dates(rows: Iterator[SheetRow], layout: Layout, notify: Notify) -> Iterator[SheetRow]:
    """Yield the rows, with a note at the first name that the spreadsheet turned into a date.

    Excel silently converts gene names such as SEPT2 to dates (2 September).
    """
    column = layout.name_column
    for row in rows:
        yield row
        if column is None or column >= len(row.cells) or row.line < layout.first_line:
            continue
        if isinstance(name := row.cells[column], Date):
            notify(
                f"the name in row {row.line} is a date, {name.removesuffix(' 00:00:00')}, as "
                "spreadsheets make of names like SEPT2; if it should not be, format the column "
                "as text and type such names again"
            )
            break
    yield from rows


def _is_filled(book: Workbook, sheet: Sheet) -> bool:
    try:
        return any(book.cells(sheet))
    except InputError:  # A fault in a sheet that is not read need not stop the run.
        return True


def _list_sheets(sheets: list[Sheet]) -> str:
    return ", ".join(
        repr(sheet.name) + ("" if sheet.is_visible else " (hidden)") for sheet in sheets
    )
