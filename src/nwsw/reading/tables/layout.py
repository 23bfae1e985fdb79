"""Which row of a table is its header, and which columns hold its sequences and their names."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from nwsw.errors import InputError
from nwsw.reading.guessing.cells import (
    cell_letters,
    counts_rows,
    holds_bases,
    holds_sequences,
    is_empty,
    is_sequence_cell,
    tells_rows_apart,
)
from nwsw.reading.guessing.headers import (
    heads_places,
    heads_text,
    may_head_names,
    may_head_sequences,
    says_name,
    says_sequence,
)
from nwsw.reading.guessing.lines import is_sequence_line
from nwsw.reading.guessing.rows import (
    first_sequence,
    header_rank,
    is_comment,
    is_decorative_row,
    is_remark,
)
from nwsw.reading.parsers.format import as_name
from nwsw.reading.sheets import SheetRow, is_number, tidy_text

_SAMPLE_ROWS = 200
_SAMPLE_CHARACTERS = 4 << 20


class Layout(NamedTuple):
    heads: list[str]
    header_line: int  # 0 if there is no header
    first_line: int  # of the records
    width: int
    sequences: int
    names: int | None
    is_headed: bool  # a head chose the sequences, and not their looks
    is_asked_for: bool  # the user chose them
    has_clear_sequences: bool  # so that a cell of words among them is out of place
    notes: tuple[str, ...]  # on the columns that were chosen among several


class NoSequences(InputError):
    """No column fits, so the text may be no table at all."""


def sample_of(rows: Iterable[SheetRow]) -> Iterator[SheetRow]:
    """The first rows that hold anything, trimmed."""
    count = size = 0
    for line, written in rows:
        if any(cells := list(map(tidy_text, written))):
            count += 1
            yield SheetRow(line, cells)
        size += sum(map(len, cells))
        if count == _SAMPLE_ROWS or (size > _SAMPLE_CHARACTERS and count > 3):
            return


def layout_of(rows: list[SheetRow], wanted: str | None, label: str) -> Layout:
    """`wanted` chooses the sequences, if it is the head of a column."""
    header = _header(rows)
    try:
        layout = _unasked(rows, header, label)
    except InputError:
        if asked := _asked(rows, header, wanted, label):
            return asked
        raise
    if layout.heads:
        header = SheetRow(layout.header_line, layout.heads)
    elif wanted and wanted not in _column(rows[:1], layout.sequences):
        return layout  # Its first row is a record, which `wanted` may name.
    return _asked(rows, header, wanted, label) or layout


def _column(rows: list[SheetRow], column: int) -> list[str]:
    return [row.cells[column] if column < len(row.cells) else "" for row in rows]


def _width(rows: list[SheetRow]) -> int:
    return max((len(row.cells) for row in rows), default=0)


def _below(rows: list[SheetRow], header: SheetRow | None) -> list[SheetRow]:
    return [row for row in rows if header is None or row.line > header.line]


def _opening(rows: list[SheetRow]) -> list[SheetRow]:
    """The rows down to the first with anything like a sequence, which may be a head in capitals."""
    for at, row in enumerate(rows):
        if any(map(is_sequence_cell, row.cells)) and not row.cells[0].startswith("# "):
            return rows[: at + 1]
    return rows


def _header(rows: list[SheetRow]) -> SheetRow | None:
    """The row whose heads are known words."""
    ranked = [
        (rank, -row.line, row)
        for row in _opening(rows)
        if (rank := header_rank(row.cells)) and not _is_record(row, _below(rows, row))
    ]
    if not ranked:
        return None
    header = max(ranked)[2]
    body = _below(rows, header)
    # R's write.table gives its column of row names no head at all.
    shifted = SheetRow(header.line, ["", *header.cells])
    if {len(row.cells) for row in body} == {len(shifted.cells)} and not _heads_fit(header, body):
        is_numbered = counts_rows(_column(body, 0))
        return shifted if is_numbered or _heads_fit(shifted, body) else header
    return header


def _heads_fit(header: SheetRow, body: list[SheetRow]) -> bool:
    return any(
        may_head_sequences(head) and holds_sequences(_column(body, at))
        for at, head in enumerate(header.cells)
    )


def _is_record(row: SheetRow, body: list[SheetRow]) -> bool:
    """Whether a row has a sequence above others, so that its words are a name or a remark."""
    return not _heads_fit(row, body) and any(
        is_sequence_cell(cell)
        and not heads_text(cell)
        and (not body or holds_sequences(_column(body, at)))
        for at, cell in enumerate(row.cells)
    )


def _asked(
    rows: list[SheetRow], header: SheetRow | None, wanted: str | None, label: str
) -> Layout | None:
    if not wanted or not (header := header or _likely_header(rows)):
        return None
    columns = [at for at, head in enumerate(header.cells) if wanted in (head, as_name(head))]
    if len(columns) > 1:
        raise InputError(f"{label}: several columns are headed {wanted!r}; rename all but one")
    if not columns:
        return None
    return _layout(rows, header, columns[0], is_headed=True)._replace(is_asked_for=True)


def _likely_header(rows: list[SheetRow]) -> SheetRow | None:
    """Where no head is a known word: the fullest row above the plain records."""
    opening = [row for row in _opening(rows) if not any(map(is_sequence_line, row.cells))]
    return max(opening, key=lambda row: sum(map(bool, row.cells)), default=None)


def _unasked(rows: list[SheetRow], header: SheetRow | None, label: str) -> Layout:
    body = _below(rows, header)
    columns, passed_over, is_headed = _sequence_columns(header, body)
    if not columns:
        raise NoSequences(
            f"{label}: this reads as a table, but no column holds sequences; "
            f"if one does, head it 'sequence', or name its head as in {label}:HEAD"
        )
    if len(columns) > 1:
        raise InputError(_choose_one(columns, header or _likely_header(rows), label))
    if is_headed:
        layout = _layout(rows, header, columns[0], is_headed)
    else:
        first = first_sequence(_column(body, columns[0]))
        above = [row for row in body[:first] if _column([row], columns[0])[0]]
        layout = _layout(body[first:], above[-1] if above else header, columns[0], is_headed)
        layout = layout._replace(first_line=body[first].line)
    if not passed_over:
        return layout
    others = " or ".join(_described(at, layout.heads) for at in passed_over)
    note = (
        f"took the sequences from column {_described(columns[0], layout.heads)}, and not {others}; "
        f"{label}:HEAD chooses a column"
    )
    return layout._replace(notes=(note, *layout.notes))


def _described(column: int, heads: list[str]) -> str:
    head = heads[column] if column < len(heads) else ""
    return f"{column + 1} ({as_name(head)})" if head else f"{column + 1}"


class _Candidates(NamedTuple):
    best: list[int]  # the columns with the best claim to hold the sequences
    passed_over: list[int]
    is_headed: bool  # the claim rests on their headers


def _sequence_columns(header: SheetRow | None, body: list[SheetRow]) -> _Candidates:
    """Among several columns of sequences, only one headed plainly `sequence` wins."""
    plain, headed, alike, hinted, empty = [], [], [], [], []
    body = [row for row in body if not is_remark(row.cells)]
    for at in range(_width([header, *body] if header else body)):
        head = _column([header], at)[0] if header else ""
        if heads_text(head):
            continue
        filled = [cell for cell in _column(body, at) if not is_empty(cell)]
        has_letters = any(map(cell_letters, filled))
        if says_sequence(head):
            if has_letters:
                plain.append(at)
            else:
                empty.append(at)
        elif may_head_sequences(head):
            if any(map(is_sequence_cell, filled)) or holds_bases(filled):
                headed.append(at)
            elif has_letters:
                hinted.append(at)
        # The first cell may be a head that is no known word.
        elif holds_sequences(filled if head else filled[1:] or filled):
            alike.append(at)
    clear = sorted(headed + alike)
    if plain:
        return _Candidates(plain, clear, is_headed=True)
    if clear:
        return _Candidates(clear, sorted(hinted + empty), is_headed=bool(headed))
    return _Candidates(hinted or empty, empty if hinted else [], is_headed=True)


def _choose_one(columns: list[int], header: SheetRow | None, label: str) -> str:
    numbers = " and ".join(str(at + 1) for at in columns[:2])
    heads = [_column([header], at)[0] for at in columns] if header else [""]
    advice = (
        f"choose one, as in {' or '.join(f'{label}:{as_name(head)}' for head in heads)}"
        if all(heads)
        else f"add a header, and choose one as in {label}:HEAD"
    )
    return (
        f"{label}: a table needs one column of sequences, but columns {numbers} both hold them; "
        f"{advice}"
    )


def _layout(rows: list[SheetRow], header: SheetRow | None, column: int, is_headed: bool) -> Layout:
    heads, line = (header.cells, header.line) if header else ([], 0)
    body = [row for row in _below(rows, header) if row.cells != heads]
    width = len(heads) or _width(body)
    records = [
        row
        for row in body
        if not is_comment(row.cells, column, width) and not is_decorative_row(row.cells)
    ]
    others = {at: _column(records, at) for at in range(_width(records)) if at != column}
    others = {at: cells for at, cells in others.items() if any(cells)}
    names = _name_column(others, heads, column) if others else None
    notes = []
    leftmost = min([column, *others, *(at for at, head in enumerate(heads) if head)])
    if names is not None and names != leftmost:
        notes.append(f"took the names from column {_described(names, heads)}")
    return Layout(
        heads=heads,
        header_line=line,
        first_line=line + 1,
        width=width,
        sequences=column,
        names=names,
        is_headed=is_headed,
        is_asked_for=False,
        has_clear_sequences=any(map(is_sequence_cell, _column(records, column))),
        notes=tuple(notes),
    )


def _name_column(cells: dict[int, list[str]], heads: list[str], sequences: int) -> int:
    """The first column beside the sequences, unless a header or its own cells speak against it."""
    head = dict.fromkeys(cells, "") | dict(enumerate(heads))
    # Another column of sequences gives no names, if there is anything else.
    others = [at for at in cells if not all(map(is_sequence_line, cells[at]))] or [*cells]
    # R and pandas put row numbers before the table's own columns.
    is_numbered = not head[others[0]] and counts_rows(cells[others[0]])
    if is_numbered and len(others) > 1 and may_head_names(head[others[1]]):
        del others[0]
    first = others[0]
    named = [at for at in others if may_head_names(head[at]) and not heads_places(head[at])]
    if first in named:
        return first
    if said := [at for at in named if says_name(head[at])]:
        return said[0]
    is_place = heads_places(head[first])
    if is_place and named:
        return named[0]
    distinct = [at for at in others if tells_rows_apart(cells[at])]
    if first in distinct and (head[first] or not counts_rows(cells[first])):
        return first
    if hinted := [at for at in named if at in distinct]:
        return hinted[0]
    if head[first] and not is_place:
        return first  # Under a header, names may repeat.
    # What follows the sequences is mostly remarks, and is a last resort.
    is_unheaded = not head[first] and sum(map(bool, heads)) > 1
    is_constant = not heads and len(cells[first]) > 1 == len(set(cells[first]))
    texts = [
        at
        for at in distinct
        if not all(map(is_number, cells[at])) and (at < sequences or is_unheaded or is_constant)
    ]
    return [*texts, first][0]
