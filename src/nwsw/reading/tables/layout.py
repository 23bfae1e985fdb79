"""Finds a table's header row, and the columns that hold its sequences and their names."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from nwsw.errors import InputError
from nwsw.reading.guessing.cells import (
    cell_sequence,
    has_distinct_values,
    holds_bases,
    holds_sequences,
    is_empty,
    is_row_numbering,
    is_sequence_cell,
)
from nwsw.reading.guessing.headers import (
    is_name_header,
    is_sequence_header,
    is_storage_header,
    is_text_header,
    may_be_name_header,
    may_be_sequence_header,
)
from nwsw.reading.guessing.lines import is_sequence_line
from nwsw.reading.guessing.rows import (
    first_sequence,
    header_rank,
    is_comment,
    is_decorative_row,
    is_remark,
)
from nwsw.reading.parsers.format import spaces_to_underscores
from nwsw.reading.selection import is_standard_input, selection_example
from nwsw.reading.sheets import SheetRow, clean_cell, is_number

_SAMPLE_ROWS = 200
_SAMPLE_CHARACTERS = 4 << 20


class Layout(NamedTuple):
    """Where a table's header, records, sequences and names are. Columns count from 0."""

    headers: list[str]
    header_line: int  # 0 if there is no header
    first_line: int  # the line number at which the records begin
    width: int  # the number of columns
    sequence_column: int
    name_column: int | None
    is_chosen_by_header: bool  # the sequence column was chosen by its header
    is_column_named_by_user: bool  # the user named the sequence column
    has_clear_sequences: bool  # some cell of the sequence column is clearly a sequence
    notes: tuple[str, ...]  # notes that tell the user which of several columns were chosen


class NoSequences(InputError):
    """No column holds sequences, so the text may not be a table at all."""


def sample_of(rows: Iterable[SheetRow]) -> Iterator[SheetRow]:
    """Yield the first non-empty rows, with their cells trimmed."""
    count = size = 0
    for line, raw_cells in rows:
        if any(cells := list(map(clean_cell, raw_cells))):
            count += 1
            yield SheetRow(line, cells)
        size += sum(map(len, cells))
        if count == _SAMPLE_ROWS or (size > _SAMPLE_CHARACTERS and count > 3):
            return


def layout_of(rows: list[SheetRow], requested_column: str | None, label: str) -> Layout:
    """Return a table's layout, taking the sequences from `requested_column` if it exists."""
    header = _find_header(rows)
    try:
        layout = _inferred_layout(rows, header, label)
    except InputError:
        if requested := _requested_layout(rows, header, requested_column, label):
            return requested
        raise
    if layout.headers:
        header = SheetRow(layout.header_line, layout.headers)
    elif requested_column and requested_column not in _column(rows[:1], layout.sequence_column):
        return layout  # Its first row is a record, which `requested_column` may name.
    return _requested_layout(rows, header, requested_column, label) or layout


def _column(rows: list[SheetRow], column: int) -> list[str]:
    return [row.cells[column] if column < len(row.cells) else "" for row in rows]


def _width(rows: list[SheetRow]) -> int:
    return max((len(row.cells) for row in rows), default=0)


def _below(rows: list[SheetRow], header: SheetRow | None) -> list[SheetRow]:
    return [row for row in rows if header is None or row.line > header.line]


def _top_rows(rows: list[SheetRow]) -> list[SheetRow]:
    """Return the rows that may be the header: those up to the first with a sequence-like cell.

    That row is included, since a column header in capitals looks like a protein sequence.
    """
    for index, row in enumerate(rows):
        if any(map(is_sequence_cell, row.cells)) and not row.cells[0].startswith("# "):
            return rows[: index + 1]
    return rows


def _find_header(rows: list[SheetRow]) -> SheetRow | None:
    """Return the row that looks most like a header, judging by well-known column headers."""
    ranked = [
        (rank, -row.line, row)
        for row in _top_rows(rows)
        if (rank := header_rank(row.cells)) and not _is_record(row, _below(rows, row))
    ]
    if not ranked:
        return None
    _, _, header = max(ranked)
    body = _below(rows, header)
    # R's write.table gives its column of row names no header at all.
    shifted = SheetRow(header.line, ["", *header.cells])
    if {len(row.cells) for row in body} == {len(shifted.cells)} and not _headers_match_cells(
        header, body
    ):
        is_numbered = is_row_numbering(_column(body, 0))
        return shifted if is_numbered or _headers_match_cells(shifted, body) else header
    return header


def _headers_match_cells(header: SheetRow, body: list[SheetRow]) -> bool:
    """Return whether a column header that suggests sequences does stand above sequences."""
    return any(
        may_be_sequence_header(column_header) and holds_sequences(_column(body, index))
        for index, column_header in enumerate(header.cells)
    )


def _is_record(row: SheetRow, body: list[SheetRow]) -> bool:
    """Return whether a row has a sequence in a column of sequences, and so is not a header."""
    return not _headers_match_cells(row, body) and any(
        is_sequence_cell(cell)
        and not is_text_header(cell)
        and (not body or holds_sequences(_column(body, index)))
        for index, cell in enumerate(row.cells)
    )


def _requested_layout(
    rows: list[SheetRow], header: SheetRow | None, requested_column: str | None, label: str
) -> Layout | None:
    """Return the layout for the column that the user named, or None if there is no such column."""
    if not requested_column or not (header := header or _likely_header(rows)):
        return None
    columns = [
        index
        for index, column_header in enumerate(header.cells)
        if requested_column in (column_header, spaces_to_underscores(column_header))
    ]
    if len(columns) > 1:
        raise InputError(
            f"{label}: several columns have the header {requested_column!r}; rename all but one"
        )
    if not columns:
        return None
    return _build_layout(rows, header, columns[0], is_chosen_by_header=True)._replace(
        is_column_named_by_user=True
    )


def _likely_header(rows: list[SheetRow]) -> SheetRow | None:
    """Return the fullest row above the records, for a table with no well-known column header."""
    top_rows = [row for row in _top_rows(rows) if not any(map(is_sequence_line, row.cells))]
    return max(top_rows, key=lambda row: sum(map(bool, row.cells)), default=None)


def _inferred_layout(rows: list[SheetRow], header: SheetRow | None, label: str) -> Layout:
    """Return the layout that the column headers and the cells suggest."""
    body = _below(rows, header)
    columns, rejected, is_chosen_by_header = _sequence_columns(header, body)
    if not columns:
        raise NoSequences(
            f"{label}: this reads as a table, but no column holds sequences; "
            f"if one does, give it the header 'sequence', "
            f"or name its header as in {selection_example(label, 'COLUMN')}"
        )
    if len(columns) > 1:
        raise InputError(_ambiguity_message(columns, header or _likely_header(rows), label))
    if is_chosen_by_header:
        layout = _build_layout(rows, header, columns[0], is_chosen_by_header)
    else:
        first = first_sequence(_column(body, columns[0]))
        above = [row for row in body[:first] if _column([row], columns[0])[0]]
        layout = _build_layout(
            body[first:], above[-1] if above else header, columns[0], is_chosen_by_header
        )
        layout = layout._replace(first_line=body[first].line)
    if not rejected:
        return layout
    others = " or ".join(_describe_column(index, layout.headers) for index in rejected)
    note = (
        f"took the sequences from column {_describe_column(columns[0], layout.headers)}, "
        f"and not {others}; {selection_example(label, 'COLUMN')} chooses a column"
    )
    return layout._replace(notes=(note, *layout.notes))


def _describe_column(column: int, headers: list[str]) -> str:
    column_header = headers[column] if column < len(headers) else ""
    return (
        f"{column + 1} ({spaces_to_underscores(column_header)})"
        if column_header
        else f"{column + 1}"
    )


class _SequenceColumns(NamedTuple):
    best: list[int]  # the columns most likely to hold the sequences
    rejected: list[int]  # less likely columns, which a note mentions
    is_chosen_by_header: bool  # the best columns were chosen by their headers


def _sequence_columns(header: SheetRow | None, body: list[SheetRow]) -> _SequenceColumns:
    """Return the columns that may hold the sequences; the header `sequence` beats all others."""
    explicit, by_header_and_cells, by_cells, by_header, empty = [], [], [], [], []
    body = [row for row in body if not is_remark(row.cells)]
    for index in range(_width([header, *body] if header else body)):
        column_header = _column([header], index)[0] if header else ""
        if is_text_header(column_header):
            continue
        filled = [cell for cell in _column(body, index) if not is_empty(cell)]
        has_letters = any(map(cell_sequence, filled))
        if is_sequence_header(column_header):
            if has_letters:
                explicit.append(index)
            else:
                empty.append(index)
        elif may_be_sequence_header(column_header):
            if any(map(is_sequence_cell, filled)) or holds_bases(filled):
                by_header_and_cells.append(index)
            elif has_letters:
                by_header.append(index)
        # The first cell may be an unfamiliar column header.
        elif holds_sequences(filled if column_header else filled[1:] or filled):
            by_cells.append(index)
    likely = sorted(by_header_and_cells + by_cells)
    if explicit:
        return _SequenceColumns(explicit, likely, is_chosen_by_header=True)
    if likely:
        return _SequenceColumns(
            likely, sorted(by_header + empty), is_chosen_by_header=bool(by_header_and_cells)
        )
    return _SequenceColumns(
        by_header or empty, empty if by_header else [], is_chosen_by_header=True
    )


def _ambiguity_message(columns: list[int], header: SheetRow | None, label: str) -> str:
    """Return the error message for a table with several columns of sequences."""
    numbers = " and ".join(str(index + 1) for index in columns[:2])
    headers = [_column([header], index)[0] for index in columns] if header else [""]
    if all(headers):
        examples = [
            selection_example(label, spaces_to_underscores(column_header))
            for column_header in headers
        ]
        advice = f"choose one, as in {' or '.join(examples)}"
    else:
        advice = f"add a header, and choose one as in {selection_example(label, 'COLUMN')}"
    if is_standard_input(label):
        advice = f"save it as a file, then {advice}"
    return (
        f"{label}: a table needs one column of sequences, but columns {numbers} both hold them; "
        f"{advice}"
    )


def _build_layout(
    rows: list[SheetRow], header: SheetRow | None, column: int, is_chosen_by_header: bool
) -> Layout:
    headers, line = (header.cells, header.line) if header else ([], 0)
    body = [row for row in _below(rows, header) if row.cells != headers]
    width = len(headers) or _width(body)
    records = [
        row
        for row in body
        if not is_comment(row.cells, column, width) and not is_decorative_row(row.cells)
    ]
    others = {index: _column(records, index) for index in range(_width(records)) if index != column}
    others = {index: cells for index, cells in others.items() if any(cells)}
    name_column = _name_column(others, headers, column) if others else None
    notes = []
    leftmost = min(
        [column, *others, *(index for index, column_header in enumerate(headers) if column_header)]
    )
    if name_column is not None and name_column != leftmost:
        notes.append(f"took the names from column {_describe_column(name_column, headers)}")
    return Layout(
        headers=headers,
        header_line=line,
        first_line=line + 1,
        width=width,
        sequence_column=column,
        name_column=name_column,
        is_chosen_by_header=is_chosen_by_header,
        is_column_named_by_user=False,
        has_clear_sequences=any(map(is_sequence_cell, _column(records, column))),
        notes=tuple(notes),
    )


def _name_column(cells: dict[int, list[str]], headers: list[str], sequence_column: int) -> int:
    """Return the column of names: the leftmost, unless the headers or cells favour another."""
    header_of = dict.fromkeys(cells, "") | dict(enumerate(headers))
    # A second column of sequences is used for the names only if there is no other column.
    others = [index for index in cells if not all(map(is_sequence_line, cells[index]))] or [*cells]
    # R and pandas put row numbers before the table's own columns.
    is_numbered = not header_of[others[0]] and is_row_numbering(cells[others[0]])
    if is_numbered and len(others) > 1 and may_be_name_header(header_of[others[1]]):
        del others[0]
    first = others[0]
    by_header = [
        index
        for index in others
        if may_be_name_header(header_of[index]) and not is_storage_header(header_of[index])
    ]
    if first in by_header:
        return first
    if explicit := [index for index in by_header if is_name_header(header_of[index])]:
        return explicit[0]
    is_storage = is_storage_header(header_of[first])
    if is_storage and by_header:
        return by_header[0]
    distinct = [index for index in others if has_distinct_values(cells[index])]
    if first in distinct and (header_of[first] or not is_row_numbering(cells[first])):
        return first
    if distinct_by_header := [index for index in by_header if index in distinct]:
        return distinct_by_header[0]
    if header_of[first] and not is_storage:
        return first  # Under a header, names may repeat.
    # Columns to the right of the sequences mostly hold remarks. They give the names only if the
    # first column lacks a header while others have one, or has the same value in every row.
    lacks_header = not header_of[first] and sum(map(bool, headers)) > 1
    is_constant = not headers and len(cells[first]) > 1 == len(set(cells[first]))
    text_columns = [
        index
        for index in distinct
        if not all(map(is_number, cells[index]))
        and (index < sequence_column or lacks_header or is_constant)
    ]
    return text_columns[0] if text_columns else first
