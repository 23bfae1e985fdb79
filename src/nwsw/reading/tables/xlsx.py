"""The sheets of an .xlsx workbook, and the text of their cells.

The XML is streamed, and only cells that hold a value are kept. Spreadsheet libraries build every
cell up to the last formatted one, and refuse a workbook over styles that do not matter here.
Namespaces are ignored, so that the Strict Open XML variant is read too. A part is one file within
the workbook's zip archive.
"""

import io
import posixpath
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, cached_property
from typing import NamedTuple
from xml.parsers import expat
from zipfile import ZipFile

from nwsw.errors import InputError
from nwsw.reading.sheets import SheetRow
from nwsw.reading.text import INVISIBLE
from nwsw.reading.unsupported import OTHER_ZIP

MAX_UNPACKED_BYTES = 256 << 20
MAX_CELLS = 10_000_000
_MAX_ROWS, _MAX_COLUMNS = 1 << 20, 1 << 14  # the format's own limits
_MAX_CACHED_ROWS = 256
_READ_SIZE = 1 << 16
_CELL_TAGS = (b"<c ", b"<c/", b"<c>", b":c ", b":c/")
_ENCODINGS = r"(?i)utf-?8|utf-16([lb]e)?|(us-)?ascii|iso-8859-[1-9]|windows-125[0-8]"
_BUILT_IN_DATE_FORMATS = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}

Attributes = dict[str, str]
Cells = dict[int, str]  # by column, from 0


class Sheet(NamedTuple):
    name: str
    is_visible: bool
    part: str  # its file within the zip archive


class Date(str):
    """The text of a cell that the spreadsheet holds as a date or a time."""


class _Damaged(Exception):
    """The file breaks the format's rules."""


class Workbook:
    def __init__(self, data: bytes, label: str) -> None:
        self.label = label
        self._checked: set[Sheet] = set()
        # Sheets with few filled rows are cached. Sampling one reads it to its end, which may mean
        # parsing a great many empty rows.
        self._short_sheets: dict[Sheet, list[tuple[int, Cells]]] = {}
        with self._reporting_damage():
            with _unzipping():
                self._archive = ZipFile(io.BytesIO(data))
            self._parts = {part.filename.lower(): part for part in self._archive.infolist()}
            self._check_archive()
            main = dict(self._relationships("").values()).get("officeDocument", "xl/workbook.xml")
            links = self._relationships(main)
            self._part_of_kind = dict(links.values())
            self.sheets: list[Sheet] = []
            self._counts_from_1904 = False
            for _, tag, attributes in self._elements(main):
                if tag == "workbookPr" and attributes.get("date1904") in ("1", "true"):
                    self._counts_from_1904 = True
                elif tag == "sheet":
                    kind, part = links.get(attributes.get("id", ""), ("worksheet", ""))
                    if kind == "worksheet":
                        name = _unescaped(attributes.get("name", ""))
                        is_visible = attributes.get("state", "visible") == "visible"
                        self.sheets.append(Sheet(name, is_visible, part))
            if not self.sheets or any(s.part.lower() not in self._parts for s in self.sheets):
                raise _Damaged("a sheet is missing")

    def rows(self, sheet: Sheet) -> Iterator[SheetRow]:
        """Yield the rows that hold anything, each with the text of its cells from column A on."""
        return (as_row(number, cells) for number, cells in self.cells(sheet))

    def cells(self, sheet: Sheet) -> Iterator[tuple[int, Cells]]:
        """Yield the number and the filled cells of each row that has any."""
        if sheet in self._short_sheets:
            yield from self._short_sheets[sheet]
            return
        kept: list[tuple[int, Cells]] = []
        with self._reporting_damage():
            self._check_sheet(sheet)
            parser = _SheetParser(self._cell_text)
            for _ in self._parse(sheet.part, parser.start, parser.end, parser.characters):
                rows, parser.rows = parser.rows, []
                kept += rows[: _MAX_CACHED_ROWS - len(kept)]
                yield from rows
        if len(kept) < _MAX_CACHED_ROWS:
            self._short_sheets[sheet] = kept

    @contextmanager
    def _reporting_damage(self) -> Iterator[None]:
        try:
            yield
        except (_Damaged, expat.ExpatError) as error:
            cause = " ".join(str(error).split())[:100]
            raise InputError(
                f"{self.label}: the workbook is truncated or damaged ({cause}); "
                "copy it again, or save its sheet as CSV"
            ) from None

    def _check_archive(self) -> None:
        if not any(name.startswith("xl/") and name.endswith(".xml") for name in self._parts):
            raise InputError(f"{self.label}: this is {OTHER_ZIP}")
        # The stated sizes can be trusted, since zipfile never unpacks a part past its own.
        size = sum(part.file_size for part in self._parts.values())
        if size > MAX_UNPACKED_BYTES:
            raise InputError(
                f"{self.label}: the workbook unpacks to {size >> 20:,} MiB, past the limit of "
                f"{MAX_UNPACKED_BYTES >> 20} MiB; save its sheet as CSV"
            )

    def _check_sheet(self, sheet: Sheet) -> None:
        """Count the cells, and so verify the checksum too, before any row is given out."""
        if sheet in self._checked:
            return
        count = 0
        for chunk in self._chunks(sheet.part):
            count += sum(map(chunk.count, _CELL_TAGS))
            if count > MAX_CELLS:
                raise InputError(
                    f"{self.label}: the sheet {sheet.name!r} is past the limit of {MAX_CELLS:,} "
                    "cells, counting empty ones that are formatted; save it as CSV"
                )
        self._checked.add(sheet)

    def _chunks(self, part: str) -> Iterator[bytes]:
        if part.lower() not in self._parts:
            raise _Damaged(f"{part} is missing")
        with _unzipping(), self._archive.open(self._parts[part.lower()]) as stream:
            while chunk := stream.read(_READ_SIZE):
                yield chunk

    def _parse(
        self,
        part: str,
        start: Callable[[str, Attributes], None],
        end: Callable[[str], object],
        characters: Callable[[str], None] | None = None,
    ) -> Iterator[None]:
        """Pass a part's XML to the handlers, pausing after each piece of it."""
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler = characters
        parser.StartDoctypeDeclHandler = _refuse_doctype
        parser.XmlDeclHandler = _check_encoding
        for chunk in self._chunks(part):
            parser.Parse(chunk)
            yield
        parser.Parse(b"", True)
        yield

    def _elements(self, part: str) -> Iterator[tuple[str, str, Attributes]]:
        """Yield each element's parent tag, own tag and attributes."""
        path = [""]
        elements: list[tuple[str, str, Attributes]] = []

        def start(tag: str, attributes: Attributes) -> None:
            path.append(_local_name(tag))
            elements.append(
                (path[-2], path[-1], {_local_name(k): v for k, v in attributes.items()})
            )

        for _ in self._parse(part, start, lambda _: path.pop()):
            yield from elements
            elements.clear()

    def _relationships(self, part: str) -> dict[str, tuple[str, str]]:
        """Return the type and the name of each part that a part refers to, by relationship id."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        if listing.lower() not in self._parts:
            return {}
        return {
            link.get("Id", ""): (
                posixpath.basename(link.get("Type", "")),
                posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/"),
            )
            for _, tag, link in self._elements(listing)
            if tag == "Relationship"
        }

    @cached_property
    def _shared_strings(self) -> list[str]:
        parser = _StringsParser()
        part = self._part_of_kind.get("sharedStrings", "xl/sharedStrings.xml")
        for _ in self._parse(part, parser.start, parser.end, parser.characters):
            pass
        return parser.strings

    @cached_property
    def _date_styles(self) -> set[str]:
        part = self._part_of_kind.get("styles", "xl/styles.xml")
        if part.lower() not in self._parts:
            return set()
        is_date = dict.fromkeys(map(str, _BUILT_IN_DATE_FORMATS), True)
        formats = []
        for parent, tag, attributes in self._elements(part):
            number_format = attributes.get("numFmtId", "0")
            if (parent, tag) == ("numFmts", "numFmt"):
                is_date[number_format] = _is_date_format(attributes.get("formatCode", ""))
            elif (parent, tag) == ("cellXfs", "xf"):
                formats.append(number_format)
        return {str(style) for style, used in enumerate(formats) if is_date.get(used)}

    def _cell_text(self, value: str, attributes: Attributes) -> str:
        kind = attributes.get("t", "n")  # s: shared string, n: number, b: boolean, d: date
        if kind == "s":
            if (index := _whole_number(value)) >= len(self._shared_strings):
                raise _Damaged("a cell's text is missing")
            return self._shared_strings[index]
        if kind == "n":
            return self._number_text(value, attributes.get("s", "0") in self._date_styles)
        if kind == "b":
            return str(value not in ("0", "false"))
        if kind == "d":
            return Date(value.replace("T", " "))
        return _unescaped(value)

    def _number_text(self, value: str, is_date: bool) -> str:
        try:
            number = float(value) if re.search("[.eE]", value) else int(value)
        except ValueError:
            return value
        if not is_date:
            return str(number)
        from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900, from_excel

        epoch = CALENDAR_MAC_1904 if self._counts_from_1904 else CALENDAR_WINDOWS_1900
        try:
            return Date(from_excel(number, epoch))
        except (OverflowError, ValueError):  # The number is outside the range of dates.
            return str(number)


class _TextParser:
    """Collects a string or a value, which may come in several runs, without its phonetic guide."""

    def __init__(self) -> None:
        self._text: list[str] = []
        self._collecting: list[str] | None = None
        self._is_phonetic = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag in ("t", "v") and not self._is_phonetic:
            self._collecting = self._text
        elif tag == "rPh":
            self._is_phonetic = True

    def characters(self, text: str) -> None:
        if self._collecting is not None:
            self._collecting.append(text)

    def end(self, tag: str) -> None:
        self._collecting = None
        if tag == "rPh":
            self._is_phonetic = False


class _StringsParser(_TextParser):
    def __init__(self) -> None:
        super().__init__()
        self.strings: list[str] = []

    def start(self, tag: str, attributes: Attributes) -> None:
        super().start(_local_name(tag), attributes)

    def end(self, tag: str) -> None:
        super().end(tag := _local_name(tag))
        if tag == "si":
            self.strings.append(_unescaped("".join(self._text)))
            self._text = []


class _SheetParser(_TextParser):
    def __init__(self, cell_text: Callable[[str, Attributes], str]) -> None:
        super().__init__()
        self.rows: list[tuple[int, Cells]] = []
        self._cell_text = cell_text
        self._row = self._column = 0
        self._cells: Cells = {}
        self._attributes: Attributes = {}
        self._formula: list[str] = []

    def start(self, tag: str, attributes: Attributes) -> None:
        if ":" in tag:
            tag = _local_name(tag)
        if tag == "c":
            reference = attributes.get("r")
            self._column = (
                _column_of(reference.rstrip("0123456789")) if reference else self._column + 1
            )
            self._attributes, self._text, self._formula = attributes, [], []
        elif tag == "row":
            number = attributes.get("r")
            self._row = _whole_number(number) if number else self._row + 1
            self._column = -1
            if self._row > _MAX_ROWS:
                raise _Damaged(f"a row lies past {_MAX_ROWS:,}")
        elif tag == "f":
            self._collecting = self._formula = ["="]
        else:
            super().start(tag, attributes)

    def end(self, tag: str) -> None:
        if ":" in tag:
            tag = _local_name(tag)
        if tag == "c":
            if self._text:
                if text := self._cell_text("".join(self._text), self._attributes):
                    self._cells[self._column] = text
            elif self._formula and self._attributes.get("t", "n") == "n":
                # A formula that was never evaluated is kept as text, so its row is not lost.
                self._cells[self._column] = "".join(self._formula)
        elif tag != "row":
            super().end(tag)
        elif self._cells:
            self.rows.append((self._row, self._cells))
            self._cells = {}


def as_row(number: int, cells: Cells) -> SheetRow:
    texts = [""] * (max(cells) + 1)
    for column, text in cells.items():
        texts[column] = text
    return SheetRow(number, texts)


@contextmanager
def _unzipping() -> Iterator[None]:
    try:
        yield
    except (MemoryError, ImportError):
        raise
    except Exception as error:  # zipfile and each of its decompressors raise different types.
        raise _Damaged(str(error) or "it ends too soon") from None


def _refuse_doctype(*_: object) -> None:
    """The format allows no DTD, whose entities could expand without limit."""
    raise _Damaged("its XML has a DTD")


def _check_encoding(version: str, encoding: str | None, standalone: int) -> None:
    if encoding and not re.fullmatch(_ENCODINGS, encoding):
        raise _Damaged(f"its XML is encoded as {encoding}")


def _local_name(name: str) -> str:
    return name.rpartition(":")[2]


def _whole_number(text: str) -> int:
    digits = text.strip().removesuffix(".0")
    if not digits.isdecimal() or len(digits) > 18:
        raise _Damaged(f"{text!r} is not a whole number")
    return int(digits)


@cache
def _column_of(letters: str) -> int:
    number = 0
    if match := re.fullmatch(r"\$?([A-Z]{1,3})\$?", letters.upper()):
        for letter in match[1]:
            number = 26 * number + ord(letter) - ord("A") + 1
    if not 0 < number <= _MAX_COLUMNS:
        raise _Damaged(f"there is no column {letters!r}")
    return number - 1


def _is_date_format(code: str) -> bool:
    """Look for a day, month, year, hour or second, outside quotes, brackets and escapes."""
    return bool(re.search("(?i)[dmyhs]", re.sub(r'"[^"]*"|\[[^]]*]|[\\_*].', "", code)))


def _unescaped(text: str) -> str:
    """Decode the escapes, such as _x000D_ for a carriage return, and drop invisible characters."""
    if "_x" in text:
        text = re.sub(r"_x([0-9A-Fa-f]{4})_", lambda code: chr(int(code[1], 16)), text)
        text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return text if text.isascii() and "\x1a" not in text else text.translate(INVISIBLE)
