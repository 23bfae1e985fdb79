"""Find the students' answer sheets in a folder, and read one, whether it is text or a workbook."""

import os
import re
from typing import NamedTuple

from nwsw.errors import InputError
from nwsw.options.output_name import content_extension
from nwsw.reading.sheets import read_sheet, tidy_workbook_rows
from nwsw.reading.text import open_binary
from nwsw.reading.unsupported import ZIP_MAGIC

# The last three cannot be read, but a student who hands one in must not drop out of the marks.
_SHEET_EXTENSIONS = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods", ".numbers")
# Hidden files, Excel's lock files, and what macOS and Windows leave in a folder.
_SYSTEM_FILE = r"(?i)\.|~\$|(__MACOSX|Thumbs\.db|desktop\.ini)$"


class AnswerRow(NamedTuple):
    location: str  # the file and line, for messages
    cells: list[str]
    tab: str | None = None  # the name of the workbook's sheet; None in a text file


class ClassFolder(NamedTuple):
    sheets: list[str]  # paths
    other_names: list[str]  # of the subfolders, and of the files that are not spreadsheets


def has_sheet_extension(path: str) -> bool:
    return content_extension(path) in _SHEET_EXTENSIONS


def list_class_folder(folder: str) -> ClassFolder:
    try:
        names = [name for name in os.listdir(folder) if not re.match(_SYSTEM_FILE, name)]
    except OSError as error:
        raise InputError(f"{folder}: cannot be read: {error.strerror}") from None
    found = ClassFolder([], [])
    for name in sorted(names, key=lambda name: (name.casefold(), name)):
        if has_sheet_extension(name):
            found.sheets.append(os.path.join(folder, name))
        else:
            found.other_names.append(name)
    if not found.sheets:
        raise InputError(
            f"{folder}: this folder holds no CSV or .xlsx sheet "
            "(hidden files and subfolders are not read)"
        )
    return found


def read_answer_rows(path: str) -> list[AnswerRow]:
    """Return the rows that hold anything. A workbook's visible sheets are read in their order."""
    if os.path.isfile(path):  # A pipe can be read only once, so it is taken for text.
        with open_binary(path) as file:
            if file.read(len(ZIP_MAGIC)) == ZIP_MAGIC:
                return _workbook_rows(ZIP_MAGIC + file.read(), path)
    return [AnswerRow(f"{path}, line {line}", cells) for line, cells in read_sheet(path)]


def _workbook_rows(data: bytes, path: str) -> list[AnswerRow]:
    from nwsw.reading.tables.xlsx import Workbook

    book = Workbook(data, path)
    rows = []
    for sheet in book.sheets:
        if sheet.is_visible:
            label = f"{path}, sheet {sheet.name!r}"
            rows += [
                AnswerRow(f"{label}, row {number}", cells, sheet.name)
                for number, cells in tidy_workbook_rows(book.rows(sheet), label)
            ]
    return rows
