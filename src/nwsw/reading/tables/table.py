"""From a table's rows to entries. A row that gives none is named."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from nwsw.errors import InputError, Notify
from nwsw.reading.guessing.cells import (
    hides_rows,
    is_empty,
    is_head_cell,
    is_sequence_cell,
    is_words,
)
from nwsw.reading.guessing.headers import heads_text, may_head_sequences
from nwsw.reading.guessing.rows import is_comment, is_decorative_row, is_later_header
from nwsw.reading.parsers.format import Entry, Malformed, as_name
from nwsw.reading.sheets import SheetRow, tidy_text
from nwsw.reading.spellings import says_three_to_five
from nwsw.reading.tables.layout import Layout

_BLOCK_CHARACTERS = 1 << 20
_ROW_CHARACTERS = 32  # what a row weighs in a block, beyond its letters
_LONGEST_WORD = 10  # "no value" is never spelled longer


class SequenceTable(NamedTuple):
    rows: Iterable[SheetRow]
    layout: Layout
    label: str
    mark: str | None = None  # a workbook has none

    def blocks(self, notify: Notify, verbatim: bool) -> Iterator[list[Entry | Malformed]]:
        """At least one, and none empty."""
        layout = self.layout
        if layout.sequences < len(layout.heads):
            self._check_direction(layout.header_line, layout.heads[layout.sequences])
        for note in layout.notes:
            notify(note)
        block: list[Entry | Malformed] = []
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

    def entries(self, notify: Notify, verbatim: bool = False) -> Iterator[Entry | Malformed]:
        layout = self.layout
        column, names = layout.sequences, layout.names
        head = layout.heads[column].upper() if column < len(layout.heads) else ""
        expects_sequences = layout.has_clear_sequences and not verbatim
        has_noted_word = False
        for row in self.rows:
            line, cells = row
            if self.mark and "\n" in "".join(cells):
                self._check_quotes(row, self.mark, notify)
            letters = cells[column] if column < len(cells) else ""
            name = cells[names] if names is not None and names < len(cells) else ""
            name = f"line{line}" if names is None else as_name(tidy_text(name))
            is_plain = len(letters) > _LONGEST_WORD and letters.isalpha() and letters.isupper()
            if is_plain and line >= layout.first_line and letters != head:
                yield name, letters
                continue
            row = SheetRow(line, list(map(tidy_text, cells)))
            letters = tidy_text(letters)
            if not self._is_record(row, letters, notify):
                continue
            has_words = expects_sequences and is_words(letters)
            if cause := self._fault(row, letters, is_remark=has_words and " " in letters):
                yield Malformed(name, cause)
                continue
            if has_words and not has_noted_word:
                has_noted_word = True
                notify(f"read {letters!r} on line {line} as a sequence; if it is none, delete it")
            yield name, letters if verbatim else "".join(letters.split())

    def _check_direction(self, line: int, head: str) -> None:
        if says_three_to_five(head):
            raise InputError(
                f"{self.label}, line {line}: the header {head!r} says that the sequences are "
                "written from 3' to 5'; write them from 5' to 3', and change the header"
            )

    def _is_record(self, row: SheetRow, letters: str, notify: Notify) -> bool:
        layout, (line, cells) = self.layout, row
        if not any(cells) or (line == layout.header_line and layout.is_headed):
            return False
        if is_decorative_row(cells):
            return False
        if is_comment(cells, layout.sequences, layout.width):
            if len(cells) == layout.width:
                notify(f"took line {line} for a comment, and skipped it")
            return False
        if line < layout.first_line:
            notify(f"took line {line} for a title or a header, and skipped it")
            return False
        if self._is_header_again(row, letters):
            notify(f"took line {line} for another header, and skipped it")
            return False
        return True

    def _is_header_again(self, row: SheetRow, letters: str) -> bool:
        """Joined lists each bring a header, which must keep the sequences in their column."""
        heads = self.layout.heads
        if list(filter(None, row.cells)) == list(filter(None, heads)):
            return True
        names = self.layout.names
        name = row.cells[names] if names is not None and names < len(row.cells) else None
        if is_later_header(letters, name, heads):
            self._check_direction(row.line, letters)
            return True
        is_head = letters in heads or heads_text(letters)
        others = (cell for cell in row.cells if cell != letters)
        if letters and is_head and any(map(may_head_sequences, others)):
            raise InputError(
                f"{self.label}, line {row.line}: another header, with its columns in another "
                "order; give each list in a file of its own"
            )
        return False

    def _fault(self, row: SheetRow, letters: str, is_remark: bool) -> str | None:
        column = self.layout.sequences
        if (
            any(row.cells[self.layout.width :])
            and not is_empty(letters)
            and not is_sequence_cell(letters)
            and any(map(is_sequence_cell, row.cells[column:]))
        ):
            return (
                f"line {row.line} has more cells than the header, and its sequence is out of "
                f"column {column + 1}; put quotes around a cell that holds {self.mark!r}"
            )
        if is_remark or is_empty(letters) or is_head_cell(letters):
            return f"line {row.line} has no sequence in column {column + 1}" + (
                letters and f", only {letters[:40]!r}"
            )
        return None

    def _check_quotes(self, row: SheetRow, mark: str, notify: Notify) -> None:
        if not any(hides_rows(cell, mark) for cell in row.cells):
            return
        doubt = f"line {row.line}: a quote makes one cell of several lines that look like rows"
        if mark == "\t":  # CSV says what a quote means, but TSV does not.
            raise InputError(
                f"{self.label}, {doubt}; remove it if they are rows, or else save the table as CSV"
            )
        notify(f"{doubt}; remove it if they are")
