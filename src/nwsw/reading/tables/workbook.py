"""The first sheet of an .xlsx workbook, as a table."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any
from zipfile import ZipFile

from nwsw.errors import InputError, Notify
from nwsw.reading.foreign import OTHER_ZIP
from nwsw.reading.sheets import SheetRow
from nwsw.reading.tables.layout import layout_of, sample_of
from nwsw.reading.tables.table import Table
from nwsw.reading.text import BYTES_AS_TEXT, INVISIBLE

LARGEST_UNPACKED = 256 << 20
_MOST_ROWS = 1 << 20  # the format's own limit
_BATCH = 256


def first_sheet(text: str, wanted: str | None, label: str, notify: Notify) -> Table:
    data = text.encode(BYTES_AS_TEXT)
    with _guarded(label):
        _check_parts(data, label)
        first, *others = _sheets(data, values_only=False)
        filled = ", ".join(repr(sheet.title) for sheet in others if _holds_cells(sheet))
    sample = list(sample_of(_rows(first, data, label)))
    if not sample:
        advice = f"; move the one to read to the front ({filled})" if filled else ""
        raise InputError(f"{label}: its first sheet, {first.title!r}, is empty{advice}")
    if filled:
        notify(f"read only the first sheet, {first.title!r}, and not {filled}")
    return Table(_rows(first, data, label), layout_of(sample, wanted, label), label)


@contextmanager
def _guarded(label: str) -> Iterator[None]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # They are about styles and extensions.
        try:
            yield
        except (InputError, MemoryError, ImportError):
            raise
        except Exception as error:  # The zip, XML and workbook readers each have their own.
            cause = " ".join(str(error).split())[:100]
            raise InputError(
                f"{label}: the workbook is truncated or damaged ({cause}); "
                "copy it again, or save its sheet as CSV"
            ) from None


def _check_parts(data: bytes, label: str) -> None:
    archive = ZipFile(io.BytesIO(data))
    if not any(name.startswith("xl/") and name.endswith(".xml") for name in archive.namelist()):
        raise InputError(f"{label}: this is {OTHER_ZIP}")
    # No part is ever unpacked past the size that it states.
    size = sum(part.file_size for part in archive.infolist())
    if size > LARGEST_UNPACKED:
        raise InputError(
            f"{label}: the workbook unpacks to {size >> 20:,} MiB, past the limit of "
            f"{LARGEST_UNPACKED >> 20} MiB; save its sheet as CSV"
        )
    if part := archive.testzip():
        raise ValueError(f"in {part}")


def _sheets(data: bytes, values_only: bool) -> list[Any]:
    from openpyxl.reader.excel import ExcelReader

    reader = ExcelReader(io.BytesIO(data), read_only=True, data_only=values_only, keep_links=False)
    reader.read()
    sheets: list[Any] = reader.wb.worksheets
    # openpyxl passes over a lost sheet, and the second would be taken for the first.
    if len(reader.wb.sheetnames) < len(reader.parser.sheets):
        raise ValueError("a sheet is missing")
    for sheet in sheets:
        sheet.reset_dimensions()  # Some programs state too few rows.
    return sheets


def _holds_cells(sheet: Any) -> bool:
    return any(value is not None for row in islice(sheet.values, _MOST_ROWS) for value in row)


def _rows(sheet: Any, data: bytes, label: str) -> Iterator[SheetRow]:
    rows = _unguarded_rows(sheet, data)
    while True:
        with _guarded(label):
            batch = list(islice(rows, _BATCH))
        if not batch:
            return
        yield from batch


def _unguarded_rows(sheet: Any, data: bytes) -> Iterator[SheetRow]:
    results = None  # a second reading of the sheet, begun at the first formula
    for number, cells in enumerate(sheet.rows, 1):
        if number > _MOST_ROWS:
            raise ValueError(f"a row lies past {_MOST_ROWS:,}")
        if results is None and any(cell.data_type == "f" for cell in cells):
            results = islice(_sheets(data, values_only=True)[0].rows, number - 1, None)
        computed = cells if results is None else next(results)
        if cells:
            yield SheetRow(number, list(map(_text, cells, computed)))


def _text(cell: Any, result: Any) -> str:
    """A formula that was never worked out stands as written, so that its row is not lost."""
    value = cell.value if result.value is None and result.data_type == "n" else result.value
    return "" if value is None else str(value).translate(INVISIBLE)
