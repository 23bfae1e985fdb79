"""Detects the format of a text and splits it into blocks of whole records.

An entry is a record as parsed and not yet validated: a header, a sequence and perhaps base
qualities. A record that cannot be parsed becomes a `MalformedRecord`, so the others are still read.
A chunk is a piece of the text as it was read, which may end in the middle of a record.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain
from typing import TYPE_CHECKING

from nwsw.errors import InputError, Notify
from nwsw.model.records import MAX_RECORD_LENGTH
from nwsw.reading.parsers.fasta import FASTA
from nwsw.reading.parsers.format import Entry, InputFormat, MalformedRecord, ParseContext
from nwsw.reading.parsers.recognition import recognise
from nwsw.reading.text import BYTES_AS_TEXT, ReplayableText
from nwsw.reading.unsupported import ZIP_MAGIC

if TYPE_CHECKING:
    from nwsw.reading.selection import Selection
    from nwsw.reading.tables.table import SequenceTable

_TABLE = InputFormat("table", "", lambda text, context: [])  # Tables are parsed elsewhere.
_SAMPLE_CHARACTERS = 32_000
# The first block is kept, up to this many characters, for parsers to compare later blocks with.
_MAX_FIRST_BLOCK = 1 << 24
_MAX_HEADER_LENGTH = 1 << 20


class TextBlock:
    """A run of whole records, held as text or as entries that are already parsed."""

    def __init__(
        self,
        text: str,
        input_format: InputFormat,
        context: ParseContext,
        entries: list[Entry | MalformedRecord] | None = None,
    ) -> None:
        self._text, self._format, self._context = text, input_format, context
        self._entries = entries

    def first_entries(self) -> list[Entry | MalformedRecord]:
        """Return at least the first few entries; a long FASTA record may be cut short."""
        input_format = self._format
        if not (input_format.read_strict and input_format.record_start):
            return self.parse_lenient()
        # A FASTA record stays valid wherever it is cut, and may be a whole chromosome.
        stop: int | None = _SAMPLE_CHARACTERS
        if input_format is not FASTA:
            boundary = re.compile(input_format.record_start).search(self._text, _SAMPLE_CHARACTERS)
            stop = boundary.start() if boundary else None
        return list(input_format.read(self._text[:stop], self._context))

    def parse_strict(self) -> list[Entry]:
        """Return the entries, or an empty list if the block needs `parse_lenient`."""
        if not self._format.read_strict:
            entries = self.parse_lenient()
            valid = [entry for entry in entries if not isinstance(entry, MalformedRecord)]
            return valid if len(valid) == len(entries) else []
        try:
            return self._format.read_strict(self._text)
        except ValueError:
            return []

    def parse_lenient(self, digits_are_letters: bool = False) -> list[Entry | MalformedRecord]:
        """Return the entries, allowing for comments, position numbers and malformed records."""
        if self._entries is None:
            context = self._context._replace(digits_are_symbols=digits_are_letters)
            self._entries = list(self._format.read(self._text, context))
        return self._entries


class Reader:
    """Detects the format of one input and splits its text into blocks.

    If the input is a table and `column` is one of its column headers, the sequences are taken from
    that column, and `is_column_selected` is set.
    """

    def __init__(
        self,
        label: str,
        default_name: str,
        by_line: bool,
        verbatim: bool,
        notify: Notify,
        column: str | None = None,
    ) -> None:
        self._label, self._default_name, self._notify = label, default_name, notify
        self._by_line, self._verbatim, self._column = by_line, verbatim, column
        self.is_headerless = self.is_column_selected = False
        self.headers: list[str] = []
        self.circular_names: set[str] = set()  # the names of circular records
        self.sheets: list[str] = []  # a workbook's sheet names, unless one was selected
        self._selection: Selection | None = None
        self.remaining_selection: Selection | None = None

    def select(self, selection: "Selection") -> None:
        """Record the selection that follows the file name and a colon.

        Reading a workbook removes any sheet name from it and leaves the rest in
        `remaining_selection`.
        """
        self._selection = self.remaining_selection = selection

    def blocks(self, chunks: Iterator[str], file_name: str) -> Iterator[TextBlock]:
        context = ParseContext(
            file_name, lambda note: self._notify(f"{self._label}: {note}"), self.circular_names
        )
        text = ReplayableText(chunks)
        if table := self._find_table(text, context):
            self.headers = list(filter(None, table.layout.headers))
            self.is_column_selected = table.layout.is_column_named_by_user
            for entries in table.blocks(context.notify, self._verbatim):
                yield TextBlock("", _TABLE, context, entries)
            return
        input_format, chunks = self._recognise(text.prefix, text.after_prefix())
        del text  # It holds the first chunks, which are large.
        if input_format.record_start is None:
            yield TextBlock("".join(chunks), input_format, context)
            return
        for number, part in enumerate(self._split_at_records(chunks, input_format)):
            yield TextBlock(part, input_format, context)
            if not number and len(part) <= _MAX_FIRST_BLOCK:
                context = context._replace(first_block=part)

    def _find_table(self, text: ReplayableText, context: ParseContext) -> "SequenceTable | None":
        """Return the text as a table of sequences, or None if it has another format."""
        prefix = text.prefix
        if prefix.startswith(ZIP_MAGIC.decode()):
            return self._workbook_table(prefix.encode(BYTES_AS_TEXT), context.notify)
        start = _format_start(prefix)
        # A semicolon begins an IntelliGenetics file, but also a row whose first cell is empty.
        if (start == 0 and not prefix.startswith(";")) or (self._verbatim and not self._column):
            return None
        from nwsw.reading.tables.separated import table_in

        table = table_in(text, self._column, self._label, may_be_other_format=start is not None)
        if table is None or (self._verbatim and not table.layout.is_column_named_by_user):
            return None
        # Once a table has begun, a line that looks like another format is only a cell's text.
        layout = table.layout
        line_count = layout.header_line if layout.is_chosen_by_header else layout.first_line
        top_lines = "\n".join([*prefix.split("\n", line_count)[:line_count], ""])
        return table if start is None or _format_start(top_lines) is None else None

    def _workbook_table(self, data: bytes, notify: Notify) -> "SequenceTable":
        from nwsw.reading.selection import Selection
        from nwsw.reading.tables.workbook import table_in_workbook

        selection = self._selection or Selection(self._column or "", self._column, None)
        table, self.remaining_selection, self.sheets = table_in_workbook(
            data, selection, self._label, notify
        )
        return table

    def _recognise(self, prefix: str, chunks: Iterator[str]) -> tuple[InputFormat, Iterator[str]]:
        """Return the format, and the text to parse. Headerless input is rewritten as FASTA."""
        label, notify = self._label, self._notify
        if self._verbatim:
            return self._verbatim_format(prefix), chain([prefix], chunks)
        try:
            detected = recognise(prefix)
        except ValueError as error:
            raise InputError(f"{label}: {error}") from None
        if detected:
            input_format, start = detected
            if start:
                from nwsw.reading.parsers import headerless

                headerless.check_title(prefix[:start], label, notify)
            return input_format, chain([prefix[start:]], chunks)
        from nwsw.reading.parsers import headerless

        self.is_headerless = True
        prefix = headerless.strip_title(prefix, self._by_line, label, notify)
        if self._by_line:
            return FASTA, filter(None, headerless.as_record_per_line(chain([prefix], chunks)))
        return FASTA, chain(
            [headerless.as_one_record(prefix, self._default_name, label, notify)], chunks
        )

    def _verbatim_format(self, prefix: str) -> InputFormat:
        """Return the format for --verbatim, under which any text is a valid sequence."""
        from nwsw.reading.parsers.verbatim import VERBATIM_FASTA, verbatim_lines

        if prefix.lstrip("\n").startswith(">"):
            return VERBATIM_FASTA
        with suppress(ValueError):  # Even an unsupported format is read as plain text.
            if detected := recognise(prefix):
                input_format, start = detected
                # A leading "@" means FASTQ only if a "+" line follows.
                if start == 0 and (prefix[0] != "@" or "\n+" in prefix):
                    return input_format
        self.is_headerless = True
        return verbatim_lines(self._default_name, self._by_line)

    def _split_at_records(self, chunks: Iterator[str], input_format: InputFormat) -> Iterator[str]:
        """Regroup chunks of text so that each ends at a record boundary."""
        assert input_format.record_start
        record_start = re.compile(input_format.record_start)
        pending = [next(chunks)]
        size = 0
        for chunk in chunks:
            # The first line may have begun in the previous chunk, and a pattern may look behind.
            line_start = chunk.find("\n", 2) + 1
            if line_start and (boundary := record_start.search(chunk, line_start)):
                text = "".join([*pending, chunk[: boundary.start()]])
                pending = [chunk[boundary.start() :]]
                size = 0
                yield text
                continue
            pending.append(chunk)
            size += len(chunk) - chunk.count("\n") - chunk.count(" ")
            # In the other formats, qualities or position numbers may double the size of a record.
            if (
                size
                > (MAX_RECORD_LENGTH if input_format is FASTA else 2 * MAX_RECORD_LENGTH)
                + _MAX_HEADER_LENGTH
            ):
                raise too_long_error(self._label)
        text, pending = "".join(pending), []
        yield text


def _format_start(prefix: str) -> int | None:
    """Return the offset at which a sequence format other than a table begins.

    The result is None if there is no such format, and -1 if the format is unsupported.
    """
    try:
        detected = recognise(prefix)
    except ValueError:
        return -1
    return detected[1] if detected else None


def too_long_error(location: str) -> InputError:
    return InputError(
        f"{location}: a record is longer than the limit of {MAX_RECORD_LENGTH:,} bases or "
        "residues; split it into shorter records"
    )
