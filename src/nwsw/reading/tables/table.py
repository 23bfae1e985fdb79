"""Converts a table's rows to entries (name and sequence), reporting each row that gives none."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from nwsw.errors import InputError, Notify
from nwsw.reading.guessing.cells import (
    hides_rows,
    is_empty,
    is_header_cell,
    is_sequence_cell,
    is_words,
)
from nwsw.reading.guessing.headers import is_text_header, may_be_sequence_header
from nwsw.reading.guessing.rows import is_comment, is_decorative_row, is_later_header
from nwsw.reading.notations import header_says_three_to_five
from nwsw.reading.parsers.format import Entry, MalformedRecord, spaces_to_underscores
from nwsw.reading.sheets import SheetRow, clean_cell
from nwsw.reading.tables.layout import Layout

_BLOCK_CHARACTERS = 1 << 20
_ROW_CHARACTERS = 32  # added to a block's size for each row, besides the sequence's length
_LONGEST_WORD = 10  # no marker of a missing value, such as NULL, is longer


class SequenceTable(NamedTuple):
    """A table's rows, and the layout that says where its sequences and names are."""

    rows: Iterable[SheetRow]
    layout: Layout
    label: str
    delimiter: str | None = None  # a workbook has none

    def blocks(self, notify: Notify, verbatim: bool) -> Iterator[list[Entry | MalformedRecord]]:
        """Yield the entries in one or more blocks, none of them empty."""
        layout = self.layout
        if layout.sequence_column < len(layout.headers):
            self._check_direction(layout.header_line, layout.headers[layout.sequence_column])
        for note in layout.notes:
            notify(note)
        block: list[Entry | MalformedRecord] = []
        size = 0
        for entry in self.entries(notify, verbatim):
            if size > _BLOCK_CHARACTERS:
                yield block
                block, size = [], 0
            block.append(entry)
            size += len(entry[1]) + _ROW_CHARACTERS
        if not block:
            raise InputError(f"{self.label}: the table has a header, but no rows")
        yield block

    def entries(self, notify: Notify, verbatim: bool = False) -> Iterator[Entry | MalformedRecord]:
        layout = self.layout
        column, name_column = layout.sequence_column, layout.name_column
        column_header = layout.headers[column].upper() if column < len(layout.headers) else ""
        expects_sequences = layout.has_clear_sequences and not verbatim
        has_noted_word = False
        for row in self.rows:
            line, cells = row
            if self.delimiter and "\n" in "".join(cells):
                self._check_quotes(row, self.delimiter, notify)
            sequence = cells[column] if column < len(cells) else ""
            name = (
                cells[name_column] if name_column is not None and name_column < len(cells) else ""
            )
            name = f"line{line}" if name_column is None else spaces_to_underscores(clean_cell(name))
            is_clearly_sequence = (
                len(sequence) > _LONGEST_WORD and sequence.isalpha() and sequence.isupper()
            )
            if is_clearly_sequence and line >= layout.first_line and sequence != column_header:
                yield name, sequence
                continue
            row = SheetRow(line, list(map(clean_cell, cells)))
            sequence = clean_cell(sequence)
            if not self._is_record(row, sequence, notify):
                continue
            has_words = expects_sequences and is_words(sequence)
            if cause := self._row_error(row, sequence, is_remark=has_words and " " in sequence):
                yield MalformedRecord(name, cause)
                continue
            if has_words and not has_noted_word:
                has_noted_word = True
                notify(f"read {sequence!r} on line {line} as a sequence; if it is none, delete it")
            yield name, sequence if verbatim else "".join(sequence.split())

    def _check_direction(self, line: int, column_header: str) -> None:
        if header_says_three_to_five(column_header):
            raise InputError(
                f"{self.label}, line {line}: the header {column_header!r} says that the sequences "
                "are written from 3' to 5'; write them from 5' to 3', and change the header"
            )

    def _is_record(self, row: SheetRow, sequence: str, notify: Notify) -> bool:
        layout, (line, cells) = self.layout, row
        if not any(cells) or (line == layout.header_line and layout.is_chosen_by_header):
            return False
        if is_decorative_row(cells):
            return False
        if is_comment(cells, layout.sequence_column, layout.width):
            if len(cells) == layout.width:
                notify(f"took line {line} for a comment, and skipped it")
            return False
        if line < layout.first_line:
            notify(f"took line {line} for a title or a header, and skipped it")
            return False
        if self._is_repeated_header(row, sequence):
            notify(f"took line {line} for another header, and skipped it")
            return False
        return True

    def _is_repeated_header(self, row: SheetRow, sequence: str) -> bool:
        """Return whether a row is the header of an appended table, whose columns must match."""
        headers = self.layout.headers
        if list(filter(None, row.cells)) == list(filter(None, headers)):
            return True
        name_column = self.layout.name_column
        name = (
            row.cells[name_column]
            if name_column is not None and name_column < len(row.cells)
            else None
        )
        if is_later_header(sequence, name, headers):
            self._check_direction(row.line, sequence)
            return True
        is_header = sequence in headers or is_text_header(sequence)
        others = (cell for cell in row.cells if cell != sequence)
        if sequence and is_header and any(map(may_be_sequence_header, others)):
            raise InputError(
                f"{self.label}, line {row.line}: another header, with its columns in another "
                "order; give each list in a file of its own"
            )
        return False

    def _row_error(self, row: SheetRow, sequence: str, is_remark: bool) -> str | None:
        """Return why a row gives no sequence, or None if it gives one."""
        column = self.layout.sequence_column
        if (
            any(row.cells[self.layout.width :])
            and not is_empty(sequence)
            and not is_sequence_cell(sequence)
            and any(map(is_sequence_cell, row.cells[column:]))
        ):
            return (
                f"line {row.line} has more cells than the header, and its sequence is out of "
                f"column {column + 1}; put quotes around a cell that holds {self.delimiter!r}"
            )
        if is_remark or is_empty(sequence) or is_header_cell(sequence):
            cause = f"line {row.line} has no sequence in column {column + 1}"
            return f"{cause}, only {sequence[:40]!r}" if sequence else cause
        return None

    def _check_quotes(self, row: SheetRow, delimiter: str, notify: Notify) -> None:
        if not any(hides_rows(cell, delimiter) for cell in row.cells):
            return
        problem = f"line {row.line}: a quote makes one cell of several lines that look like rows"
        if delimiter == "\t":  # Unlike CSV, TSV has no standard for quoting.
            raise InputError(
                f"{self.label}, {problem}; remove it if they are rows, "
                "or else save the table as CSV"
            )
        notify(f"{problem}; remove it if they are")
