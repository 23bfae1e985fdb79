"""Which sheet of an .xlsx workbook is meant, and its table of sequences."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from nwsw.errors import InputError, Notify, ignore
from nwsw.reading.guessing.cells import is_empty, is_sequence_cell
from nwsw.reading.guessing.headers import says_sequence
from nwsw.reading.parsers.format import Malformed, as_name
from nwsw.reading.selection import EVERYTHING, Selection
from nwsw.reading.sheets import SheetRow
from nwsw.reading.tables.layout import Layout, NoSequences, layout_of, sample_of
from nwsw.reading.tables.table import SequenceTable
from nwsw.reading.tables.xlsx import Date, Sheet, Workbook, as_row

_NEAR_COLUMNS = 100


class SheetTable(NamedTuple):
    table: SequenceTable
    choice: Selection  # what is still to be chosen within the sheet
    sheets: list[str]  # all of them, unless one was named


def table_in_workbook(data: bytes, choice: Selection, label: str, notify: Notify) -> SheetTable:
    book = Workbook(data, label)
    if named := _named_sheet(book, choice):
        sheet, choice = named
        return SheetTable(_table(book, sheet, choice, notify), choice, [])
    sheet = _default_sheet(book, choice)
    table = _table(book, sheet, choice, notify)
    if others := [other for other in book.sheets if other != sheet and _is_filled(book, other)]:
        notify(
            f"read the sheet {sheet.name!r}, and not {_listed(others)}; "
            "to choose a sheet, add :SHEET to the file's name"
        )
    return SheetTable(table, choice, [sheet.name for sheet in book.sheets])


def _named_sheet(book: Workbook, choice: Selection) -> tuple[Sheet, Selection] | None:
    """Return the sheet that a choice begins with, if it does, and the rest of the choice."""
    name, _, rest = choice.text.partition(":")  # A sheet's name cannot hold a colon.
    sheets = [sheet for sheet in book.sheets if sheet.name == name] or [
        sheet for sheet in book.sheets if as_name(sheet.name) == name
    ]
    if not name or not sheets:
        return None
    if len(sheets) > 1:
        raise InputError(f"{book.label}: {name} may be {_listed(sheets)}; write the name in full")
    sheet, rest = sheets[0], rest.removeprefix(":")
    within = Selection.of(book.label, rest) if rest else EVERYTHING
    if not (other := _fit_in_default_sheet(book, choice)):
        return sheet, within
    default, what, is_whole = other
    if (sheet == default and is_whole) or not _has_sequences(book, sheet, within):
        return None
    raise InputError(
        f"{book.label}: {name} is both a sheet and a {what} of the sheet {default.name!r}; "
        f"write {book.label}:{name}:{rest and ':'}{rest} for the sheet, "
        f"or {book.label}:{as_name(default.name)}:{choice.text} for the {what}"
    )


def _fit_in_default_sheet(book: Workbook, choice: Selection) -> tuple[Sheet, str, bool] | None:
    """Return the default sheet, what a choice names in it, and whether that is all it has."""
    try:
        sheet = _default_sheet(book, choice)
        table = _table(book, sheet, choice, ignore)
        if table.layout.is_asked_for:
            with suppress(InputError):
                unasked = _table(book, sheet, EVERYTHING, ignore).layout
                return sheet, "column", unasked.sequences == table.layout.sequences
            return sheet, "column", True  # The sheet cannot be read without naming a column.
        wanted = {as_name(choice.text), as_name(choice.name or choice.text)}
        region = None if choice.name else choice.region
        is_named, holds_region, count = False, bool(region), 0
        for entry in table.entries(ignore):
            count += 1
            is_named |= entry[0] in wanted
            if region and not isinstance(entry, Malformed):
                holds_region &= len(entry[1]) >= region.stop
    except InputError:
        return None
    if is_named:
        return sheet, "record", count == 1
    return (sheet, "region", False) if holds_region else None


def _default_sheet(book: Workbook, choice: Selection) -> Sheet:
    visible = [sheet for sheet in book.sheets if sheet.is_visible]
    for sheet in visible:
        if _has_sequences(book, sheet, choice):
            return sheet
    # The first that reads as a table at all will give its records, or the best error.
    for sheet in visible:
        if sample := list(sample_of(_rows(book, sheet))):
            if len(book.sheets) == 1:
                return sheet
            with suppress(NoSequences):
                layout_of(sample, choice.name, book.label)
                return sheet
    if len(book.sheets) == 1 and visible:
        return visible[0]
    raise InputError(
        f"{book.label}: no visible sheet has a column of sequences; its sheets are "
        f"{_listed(book.sheets)}; head the column 'sequence', or name it as in "
        f"{book.label}:SHEET:HEAD"
    )


def _has_sequences(book: Workbook, sheet: Sheet, choice: Selection) -> bool:
    if not (sample := list(sample_of(_rows(book, sheet)))):
        return False
    try:
        layout = layout_of(sample, choice.name, book.label)
    except NoSequences:
        return False
    except InputError:  # Several columns have them.
        return True
    column = layout.sequences
    cells = [
        row.cells[column]
        for row in sample
        if row.line >= layout.first_line and column < len(row.cells)
    ]
    head = layout.heads[column] if column < len(layout.heads) else ""
    if layout.is_asked_for or says_sequence(head):
        return not all(map(is_empty, cells))
    return any(map(is_sequence_cell, cells))


def _table(book: Workbook, sheet: Sheet, choice: Selection, notify: Notify) -> SequenceTable:
    label = f"{book.label}:{as_name(sheet.name)}" if len(book.sheets) > 1 else book.label
    if not (sample := list(sample_of(_rows(book, sheet)))):
        raise InputError(f"{book.label}: the sheet {sheet.name!r} is empty")
    try:
        layout = layout_of(sample, choice.name, label)
    except InputError as error:
        if choice.name and len(book.sheets) > 1:  # It may be a sheet's name, mistyped.
            raise InputError(f"{error}; the sheets are {_listed(book.sheets)}") from None
        raise
    return SequenceTable(_noting_dates(_rows(book, sheet), layout, notify), layout, label)


def _rows(book: Workbook, sheet: Sheet) -> Iterator[SheetRow]:
    """Yield the rows, closing up empty columns far to the right so that they cost no time."""
    moved: dict[int, int] = {}

    def place(column: int) -> int:
        if column < _NEAR_COLUMNS:
            return column
        return moved.setdefault(column, _NEAR_COLUMNS + len(moved))

    for number, cells in book.cells(sheet):
        if max(cells) >= _NEAR_COLUMNS:
            cells = {place(column): text for column, text in cells.items()}
        yield as_row(number, cells)


def _noting_dates(rows: Iterator[SheetRow], layout: Layout, notify: Notify) -> Iterator[SheetRow]:
    column = layout.names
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


def _listed(sheets: list[Sheet]) -> str:
    return ", ".join(
        repr(sheet.name) + ("" if sheet.is_visible else " (hidden)") for sheet in sheets
    )
