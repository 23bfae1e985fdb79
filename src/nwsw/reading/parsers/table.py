"""CSV and TSV: one column of sequences, with names from the first other column."""

import csv
import io
import re
from collections.abc import Iterator
from functools import partial

from nwsw.errors import InputError
from nwsw.reading.parsers.format import Context, Entry, Format, Malformed, as_name
from nwsw.reading.sheets import SheetRow, is_row, separator, tidy_text
from nwsw.reading.spellings import is_as_ordered, one_letter_form, plain_spelling
from nwsw.scoring.alphabet import guess_alphabet

SEQUENCE_HEAD = (
    r"(?i).*(?:sequence|(?<![a-z])seqs?(?![a-z])|5'\W*(?:to)?\W*3').*"
    r"|(?:peptide|protein|primer|oligo|barcode|dna|rna|cdr3|aa|nt)s?"
)
_NAME_HEAD = r"(?i).*(?:name|(?<![a-z])id)|gene|sample|label|description|notes?|comments?"
_SAMPLE_ROWS = 200


def table_format(head: str, label: str) -> Format | None:
    """The format of a text without headers, if its lines are rows of cells."""
    lines = [line for line in head.split("\n", _SAMPLE_ROWS)[:_SAMPLE_ROWS] if is_row(line)]
    lines = [line for line in lines if not re.fullmatch(r"\s*;+[^;]*", line)]  # comments
    mark = separator(lines) or separator(lines[-1:] if len(lines) < 3 else lines[1:])
    if mark is None or (mark == "\t" and _is_numbered_sequence(lines)):
        return None
    return Format("table", "", partial(_read, mark, label))


def _is_numbered_sequence(lines: list[str]) -> bool:
    """Whether tabs only set off one sequence's groups of ten and its positions."""
    before = 0
    for line in lines:
        groups = [word for word in line.split() if not word.isdecimal()]
        after = before + len("".join(groups))
        numbers = {word for word in line.split() if word.isdecimal()}
        if {len(group) for group in groups[:-1]} - {10} or numbers - {f"{before + 1}", f"{after}"}:
            return False
        before = after
    return True


def _rows(text: str, mark: str, label: str) -> list[SheetRow]:
    lines = (f"{line}\n" if is_row(line) or '"' in line else "\n" for line in text.split("\n"))
    reader = csv.reader(io.StringIO("".join(lines)), delimiter=mark, skipinitialspace=True)
    limit = csv.field_size_limit(2**31 - 1)
    try:
        rows = [SheetRow(reader.line_num, list(map(tidy_text, cells))) for cells in reader]
    except csv.Error as error:
        raise InputError(f"{label}, line {reader.line_num}: not valid CSV: {error}") from None
    finally:
        csv.field_size_limit(limit)
    return [row for row in rows if any(row.cells) and is_row(mark.join(row.cells))]


def _cell(row: SheetRow, column: int) -> str:
    return row.cells[column] if column < len(row.cells) else ""


def _letters(cell: str) -> str:
    """The letters of a cell that could be a sequence, or nothing."""
    text = "".join(cell.split())
    letters = re.sub(r"[-.~*]", "", plain_spelling(text))
    if re.fullmatch(SEQUENCE_HEAD, cell) or not (letters.isascii() and letters.isalpha()):
        return ""
    return letters


def _is_sequence(cell: str) -> bool:
    """Whether a cell is unlike a word or a name."""
    letters, text = _letters(cell), "".join(cell.split())
    if not letters or is_as_ordered(text) or (len(letters) > 1 and one_letter_form(text)):
        return bool(letters)
    if len({len(group) for group in cell.split()[:-1]}) > 1:
        return False
    if re.fullmatch(r"(?i)[ACGTUN]{4,}", letters):
        return True
    if letters.isupper():
        return len(letters) >= 8
    is_dna = guess_alphabet(letters.upper()) == "dna"
    return len(letters) >= (10 if is_dna else 20) and (is_dna or " " not in cell)


def _sequence_column(rows: list[SheetRow], label: str) -> int:
    width = max((len(row.cells) for row in rows), default=0)
    like, headed = [], []
    for column in range(width):
        cells = [cell for row in rows if (cell := _cell(row, column))]
        first = next((at for at, cell in enumerate(cells) if _is_sequence(cell)), len(cells))
        heads, body = cells[: min(first, 4)], cells[first:]
        if any(re.fullmatch(_NAME_HEAD, head) for head in heads[-1:] + heads[:1]):
            continue
        if any(re.fullmatch(SEQUENCE_HEAD, head) for head in heads):
            if body:
                like.append(column)
            elif _letters(cells[-1]):
                headed.append(column)
        elif 2 * sum(map(_is_sequence, cells[1:] or cells)) > len(cells[1:]):
            like.append(column)
    columns = like or headed
    if len(columns) > 1:
        numbers = " and ".join(str(column + 1) for column in columns[:2])
        raise InputError(
            f"{label}: a table needs one column of sequences, but columns {numbers} both hold "
            "them; give each in a file of its own"
        )
    if not columns:
        raise InputError(
            f"{label}: this reads as a table, but no column holds sequences; "
            "if one does, head it 'sequence'"
        )
    return columns[0]


def _read(mark: str, label: str, text: str, context: Context) -> Iterator[Entry | Malformed]:
    rows = _rows(text, mark, label)
    column = _sequence_column(rows[:_SAMPLE_ROWS], label)
    first = _first_record(rows, column)
    for row in rows[:first]:
        if not re.fullmatch(SEQUENCE_HEAD, _cell(row, column)):
            context.notify(f"took line {row.line} for a title or a header, and skipped it")
    rows = rows[first:]
    others = {k for row in rows[:_SAMPLE_ROWS] for k, cell in enumerate(row.cells) if cell}
    names = min(others - {column}, default=None)
    for row in rows:
        name = f"line{row.line}" if names is None else as_name(_cell(row, names))
        if letters := "".join(_cell(row, column).split()):
            yield name, letters
        else:
            yield Malformed(name, f"line {row.line} has no sequence in column {column + 1}")


def _first_record(rows: list[SheetRow], column: int) -> int:
    cells = [_cell(row, column) for row in rows[:_SAMPLE_ROWS]]
    clear = next((at for at, cell in enumerate(cells) if _is_sequence(cell)), len(cells) - 1)
    for at in reversed(range(clear)):
        if re.fullmatch(SEQUENCE_HEAD, cells[at]):
            return at + 1
    # A short or damaged sequence is still in the letter case of the others, and a head is not.
    while clear and cells[clear - 1].isupper() and cells[clear].isupper():
        clear -= 1
    return clear
