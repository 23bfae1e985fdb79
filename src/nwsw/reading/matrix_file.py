"""Parses a user's substitution matrix file, in any of the layouts that people write."""

from typing import NoReturn

from nwsw.errors import InputError, with_noun
from nwsw.reading.guessing.cells import is_row_numbering
from nwsw.reading.sheets import SheetRow, is_number, read_sheet, without_note_columns
from nwsw.reading.validation import upper
from nwsw.scoring.matrix import GAP, SPACE, Matrix
from nwsw.scoring.numbers import parse_score

_GAP_LABELS = ("-", "_", "φ", "ϕ", "Φ")


def matrix_letter(label: str, keep_case: bool) -> str:
    """Return the letter that a row's or a column's label stands for."""
    if label in _GAP_LABELS:
        return GAP
    return label.replace(SPACE, " ") if keep_case else upper(label)


class MatrixFile:
    """Parses a square or triangular substitution matrix, as text or from a spreadsheet."""

    def __init__(self, path: str, keep_case: bool = False) -> None:
        self._path, self._keep_case = path, keep_case

    def _label(self, cell: str) -> str:
        return matrix_letter(cell, self._keep_case)

    def _fail(self, row: SheetRow | None, cause: str) -> NoReturn:
        location = f"{self._path}, line {row.line}" if row else self._path
        raise InputError(f"{location}: {cause}")

    def read(self, name: str) -> Matrix:
        rows = _without_row_numbers(_with_row_letters_first(read_sheet(self._path)))
        columns, rows = self._split_header([_without_leading_blanks(row) for row in rows])
        # Rows without letters of their own follow the header's order.
        if len(rows) == len(columns) and all(
            len(row.cells) == len(columns) and is_number(row.cells[0]) for row in rows
        ):
            rows = [
                SheetRow(row.line, [letter, *row.cells])
                for letter, row in zip(columns, rows, strict=True)
            ]
        # A triangular matrix either has rows of growing length, or marks its unused half by
        # empty cells.
        is_triangle_with_blanks = self._scores_each_letter_pair_once(columns, rows)
        is_lower_triangle = len(rows[0].cells) == 2 and len(columns) > 1
        scores: dict[tuple[str, str], int] = {}
        seen = set()
        for row in rows:
            letter, cells = self._label(row.cells[0]), row.cells[1:]
            if letter not in columns:
                self._fail(row, f"row {row.cells[0]!r} is not a letter of the header")
            if letter in seen:
                self._fail(row, f"row {letter} is repeated")
            seen.add(letter)
            expected = columns[: columns.index(letter) + 1] if is_lower_triangle else columns
            if is_triangle_with_blanks:
                expected = [column for column, cell in zip(columns, cells, strict=False) if cell]
                cells = list(filter(None, cells))
            # The score of a gap against a gap is never used, so it may be left out.
            if len(cells) != len(expected) and not (
                expected[len(cells) :] == [GAP] and letter == GAP
            ):
                self._fail(
                    row,
                    f"row {letter} has {with_noun(len(cells), 'score')}, but needs {len(expected)}",
                )
            for column, cell in zip(expected, cells, strict=False):
                if not letter == column == GAP:
                    scores[letter, column] = self._score(row, column, cell)
        if missing := [letter for letter in columns if letter not in seen]:
            self._fail(None, f"there is no row for {', '.join(missing)}")
        if is_lower_triangle or is_triangle_with_blanks:
            scores |= {(b, a): score for (a, b), score in scores.items()}
        return Matrix(name, "".join(columns).replace(GAP, ""), scores)

    def _scores_each_letter_pair_once(self, columns: list[str], rows: list[SheetRow]) -> bool:
        """Return whether the filled cells are a triangle, in any order of rows and columns."""
        if any(len(row.cells) > len(columns) + 1 for row in rows):
            return False
        filled = [
            frozenset((self._label(row.cells[0]), column))
            for row in rows
            for column, cell in zip(columns, row.cells[1:], strict=False)
            if cell
        ]
        pairs = set(filled)
        needed = {frozenset((a, b)) for a in columns for b in columns}
        return len(filled) == len(pairs) and pairs | {frozenset(GAP)} == needed | {frozenset(GAP)}

    def _score(self, row: SheetRow, column: str, cell: str) -> int:
        try:
            return parse_score(cell)
        except ValueError as error:
            self._fail(row, f"row {row.cells[0]}, column {column}: {error}")

    def _split_header(self, rows: list[SheetRow]) -> tuple[list[str], list[SheetRow]]:
        """Return the column letters and the rows of scores, skipping any title above them."""
        first = next(
            (index for index, row in enumerate(rows) if _holds_scores(row, rows[:index])), None
        )
        if first is None:
            self._fail(
                None, "not a matrix: it needs a line of letters, then a row of scores for each"
            )
        body = rows[first:]
        if len(body[0].cells) == 2 and not (first and _is_header(rows[first - 1])):
            # A triangle may have its letters underneath, or only at the left.
            body = body[:-1] if len(body) > 1 and _is_header(body[-1]) else body
            header = SheetRow(body[0].line, [row.cells[0] for row in body])
        elif first:
            header = rows[first - 1]
        else:
            self._fail(body[0], "the line of column letters is missing above this row")
        headers = without_note_columns(header.cells)
        if header.cells != headers and len(headers) >= len(body):
            header = SheetRow(header.line, headers)
            body = [SheetRow(row.line, row.cells[: len(body) + 1]) for row in body]
        # The top left cell may hold a caption instead of a column letter.
        has_corner = (
            len(header.cells) == len(body) + 1 == len(body[-1].cells) or len(header.cells[0]) > 1
        )
        labels = header.cells[1:] if has_corner else header.cells
        columns = [self._label(cell) for cell in labels]
        for column in columns:
            if len(column) != 1:
                self._fail(header, f"column {column!r} is not a single letter")
            if columns.count(column) > 1:
                self._fail(header, f"column {column} is repeated")
        if not set(columns) - {GAP}:
            self._fail(header, "the header holds no letters")
        return columns, body


def _with_row_letters_first(rows: list[SheetRow]) -> list[SheetRow]:
    """Move the column of row letters to the left, if it stands among the scores or after them."""
    last = rows[-1].cells if rows else []
    columns = [index for index, cell in enumerate(last) if cell and not is_number(cell)]
    if not columns or columns[0] == 0:
        return rows
    column = columns[0]
    for header_index, header in enumerate(rows[:-1]):
        letters = {
            upper("".join(row.cells[column : column + 1])) for row in rows[header_index + 1 :]
        }
        headers = {upper(cell) for cell in header.cells if len(cell) == 1}
        # Row numbers or empty cells before the letters have no letter above them.
        if len(letters) > 1 and letters <= headers and upper(header.cells[0]) in letters:
            return [_with_column_first(row, column) for row in rows[header_index:]]
    return rows


def _with_column_first(row: SheetRow, column: int) -> SheetRow:
    moved = "".join(row.cells[column : column + 1])
    return SheetRow(row.line, [moved, *row.cells[:column], *row.cells[column + 1 :]])


def _without_row_numbers(rows: list[SheetRow]) -> list[SheetRow]:
    """Remove the row numbers that R and pandas write under an empty column header.

    They are kept if the matrix's own letters are digits.
    """
    if len(rows) < 2 or rows[0].cells[0] or any(map(str.isdigit, rows[0].cells)):
        return rows
    numbers = [row.cells[0] for row in rows[1:] if len(row.cells) > 1]
    if len(numbers) < len(rows) - 1 or not is_row_numbering(numbers):
        return rows
    # Row numbers add a cell to each row; scores that happen to run 1, 2, 3 do not.
    if len(rows[-1].cells) < len(rows):
        return rows
    return [SheetRow(row.line, row.cells[1:]) for row in rows]


def _without_leading_blanks(row: SheetRow) -> SheetRow:
    start = next(index for index, cell in enumerate(row.cells) if cell)
    return SheetRow(row.line, row.cells[start:])


def _is_header(row: SheetRow) -> bool:
    return all(len(cell) == 1 and not cell.isdigit() for cell in row.cells[1:]) and (
        len(row.cells) > 1 or len(row.cells[0]) == 1
    )


def _holds_scores(row: SheetRow, above: list[SheetRow]) -> bool:
    # A row of numbers alone is the header of a matrix whose letters are digits, unless the row
    # above it is a header already.
    if all(map(is_number, row.cells)):
        return (
            bool(above)
            and all(len(cell) == 1 for cell in above[-1].cells[1:])
            and len(above[-1].cells) > 1
        )
    return len(row.cells[0]) == 1 and any(map(is_number, row.cells[1:]))
