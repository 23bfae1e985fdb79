"""From text to blocks of parsed entries, keeping a bad record from taking others with it."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain
from typing import TYPE_CHECKING

from nwsw.errors import InputError, Notify
from nwsw.model.records import LONGEST
from nwsw.reading.foreign import ZIP_MAGIC
from nwsw.reading.parsers.fasta import FASTA
from nwsw.reading.parsers.format import Context, Entry, InputFormat, Malformed
from nwsw.reading.parsers.recognition import recognise
from nwsw.reading.selection import Selection
from nwsw.reading.text import BYTES_AS_TEXT, Opening

if TYPE_CHECKING:
    from nwsw.reading.tables.table import SequenceTable

_TABLE = InputFormat("table", "", lambda text, context: [])  # Its blocks come parsed.
_OPENING = 32_000
_LARGEST_KEPT = 1 << 24  # of a first block, with which later ones are compared
_LONGEST_HEADER = 1 << 20


class TextBlock:
    """Whole records: as text, or as `entries` if they are parsed already."""

    def __init__(
        self,
        text: str,
        kind: InputFormat,
        context: Context,
        entries: list[Entry | Malformed] | None = None,
    ) -> None:
        self._text, self._kind, self._context = text, kind, context
        self._entries = entries

    def first_entries(self) -> list[Entry | Malformed]:
        """At least the first few entries."""
        kind = self._kind
        if not (kind.read_tidy and kind.record_start):
            return self.parse_lenient()
        # A FASTA record stays valid wherever it is cut, and may be a whole chromosome.
        cut = None if kind is FASTA else re.compile(kind.record_start).search(self._text, _OPENING)
        stop = _OPENING if kind is FASTA else cut and cut.start()
        return list(kind.read(self._text[:stop], self._context))

    def parse_strict(self) -> list[Entry]:
        """The entries, or none if the text needs more care."""
        if not self._kind.read_tidy:
            entries = self.parse_lenient()
            whole = [entry for entry in entries if not isinstance(entry, Malformed)]
            return whole if len(whole) == len(entries) else []
        try:
            return self._kind.read_tidy(self._text)
        except ValueError:
            return []

    def parse_lenient(self, digits_are_letters: bool = False) -> list[Entry | Malformed]:
        if self._entries is None:
            context = self._context._replace(digits_are_letters=digits_are_letters)
            self._entries = list(self._kind.read(self._text, context))
        return self._entries


class Reader:
    """Tells a text's format, and cuts it into blocks.

    In a table, `column` gives the sequences if it is a head, and `took_column` then says so.
    """

    def __init__(
        self,
        label: str,
        bare_name: str,
        by_line: bool,
        verbatim: bool,
        notify: Notify,
        column: str | None = None,
    ) -> None:
        self._label, self._bare_name, self._notify = label, bare_name, notify
        self._by_line, self._verbatim, self._column = by_line, verbatim, column
        self.is_headless = self.took_column = False
        self.heads: list[str] = []
        self.circles: set[str] = set()
        self.sheets: list[str] = []  # of a workbook, unless one of them was named
        self._choice: Selection | None = None
        self.choice_left: Selection | None = None

    def choose(self, choice: "Selection") -> None:
        """Say what followed the file's name. Reading takes a sheet's name off `choice_left`."""
        self._choice = self.choice_left = choice

    def blocks(self, pieces: Iterator[str], file_name: str) -> Iterator[TextBlock]:
        context = Context(
            file_name, lambda note: self._notify(f"{self._label}: {note}"), self.circles
        )
        text = Opening(pieces)
        if table := self._table(text, context):
            self.heads = list(filter(None, table.layout.heads))
            self.took_column = table.layout.is_asked_for
            for entries in table.blocks(context.notify, self._verbatim):
                yield TextBlock("", _TABLE, context, entries)
            return
        kind, pieces = self._recognise(text.head, text.after_head())
        del text  # It holds the first pieces, which are large.
        if kind.record_start is None:
            yield TextBlock("".join(pieces), kind, context)
            return
        for number, part in enumerate(self._cut(pieces, kind)):
            yield TextBlock(part, kind, context)
            if not number and len(part) <= _LARGEST_KEPT:
                context = context._replace(first_block=part)

    def _table(self, text: Opening, context: Context) -> "SequenceTable | None":
        head = text.head
        if head.startswith(ZIP_MAGIC.decode()):
            return self._sheet(head.encode(BYTES_AS_TEXT), context.notify)
        start = _format_start(head)
        # A semicolon begins an IntelliGenetics file, but also a row whose first cell is empty.
        if (start == 0 and not head.startswith(";")) or (self._verbatim and not self._column):
            return None
        from nwsw.reading.tables.separated import table_in

        table = table_in(text, self._column, self._label, may_be_other=start is not None)
        if table is None or (self._verbatim and not table.layout.is_asked_for):
            return None
        # Once a table has begun, a line that looks like another format is only a cell's text.
        layout = table.layout
        lines = layout.header_line if layout.is_headed else layout.first_line
        top = "\n".join([*head.split("\n", lines)[:lines], ""])
        return table if start is None or _format_start(top) is None else None

    def _sheet(self, data: bytes, notify: Notify) -> "SequenceTable":
        from nwsw.reading.tables.workbook import table_in_workbook

        choice = self._choice or Selection(self._column or "", self._column, None)
        table, self.choice_left, self.sheets = table_in_workbook(data, choice, self._label, notify)
        return table

    def _recognise(self, head: str, pieces: Iterator[str]) -> tuple[InputFormat, Iterator[str]]:
        label, notify = self._label, self._notify
        if self._verbatim:
            return self._as_typed(head), chain([head], pieces)
        try:
            found = recognise(head)
        except ValueError as error:
            raise InputError(f"{label}: {error}") from None
        if found and not found[1]:
            return found[0], chain([head], pieces)
        from nwsw.reading.parsers import headless

        if found:
            kind, start = found
            headless.check_title(head[:start], label, notify)
            return kind, chain([head[start:]], pieces)
        self.is_headless = True
        head = headless.sequence_lines(head, self._by_line, label, notify)
        if self._by_line:
            return FASTA, filter(None, headless.line_by_line(chain([head], pieces)))
        return FASTA, chain([headless.joined(head, self._bare_name, label, notify)], pieces)

    def _as_typed(self, head: str) -> InputFormat:
        from nwsw.reading.parsers.verbatim import VERBATIM_FASTA, verbatim_lines

        if head.lstrip("\n").startswith(">"):
            return VERBATIM_FASTA
        with suppress(ValueError):  # Any text will do, whatever else it may be.
            if (found := recognise(head)) and not found[1] and (head[0] != "@" or "\n+" in head):
                return found[0]
        self.is_headless = True
        return verbatim_lines(self._bare_name, self._by_line)

    def _cut(self, pieces: Iterator[str], kind: InputFormat) -> Iterator[str]:
        assert kind.record_start
        record_start = re.compile(kind.record_start)
        pending = [next(pieces)]
        size = 0
        for piece in pieces:
            # The first line may have begun in the piece before, and a pattern may look behind.
            line = piece.find("\n", 2) + 1
            if line and (cut := record_start.search(piece, line)):
                text, pending = "".join([*pending, piece[: cut.start()]]), [piece[cut.start() :]]
                size = 0
                yield text
                continue
            pending.append(piece)
            size += len(piece) - piece.count("\n") - piece.count(" ")
            # In the other formats, qualities or numbering take up to as much again.
            if size > (LONGEST if kind is FASTA else 2 * LONGEST) + _LONGEST_HEADER:
                raise too_long(self._label)
        text, pending = "".join(pending), []
        yield text


def _format_start(head: str) -> int | None:
    """Where a format other than a table begins, if one does: -1 for one that is not read."""
    try:
        found = recognise(head)
    except ValueError:
        return -1
    return found[1] if found else None


def too_long(where: str) -> InputError:
    return InputError(
        f"{where}: a record is longer than the limit of {LONGEST:,} letters; cut it into pieces"
    )
