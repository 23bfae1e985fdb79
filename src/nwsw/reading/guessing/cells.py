"""What a table's cell, or a column of cells, holds."""

import re

from nwsw.reading.guessing.headers import is_head_word, may_head_sequences
from nwsw.reading.spellings import is_as_ordered, one_letter_form, plain_spelling
from nwsw.scoring.alphabet import guess_alphabet

_NO_VALUE = {"", "NA", "N/A", "n/a", "#N/A", "<NA>", "nan", "NaN", "NULL", "null", "None"}


def is_empty(cell: str) -> bool:
    """What R, pandas, a database or a spreadsheet writes where there is no value.

    >>> is_empty("NA"), is_empty("NAN")
    (True, False)
    """
    return cell in _NO_VALUE


def cell_letters(cell: str) -> str:
    """The letters of a cell that could be a sequence, or nothing.

    >>> cell_letters("5'-ACG T-3'"), cell_letters("P68871"), cell_letters("HBB\\tMVHL")
    ('ACGT', '', '')
    """
    if "\t" in cell or is_empty(cell) or may_head_sequences(cell):
        return ""
    letters = re.sub(r"[-.~*]", "", plain_spelling("".join(cell.split())))
    return letters if letters.isascii() and letters.isalpha() else ""


def is_sequence_cell(cell: str) -> bool:
    """A cell that is unlike a word or a name.

    >>> is_sequence_cell("acgt"), is_sequence_cell("SIINFEKL"), is_sequence_cell("Firmicutes")
    (True, True, False)
    """
    letters, text = cell_letters(cell), "".join(cell.split())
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


def is_head_cell(cell: str) -> bool:
    """A cell that speaks of sequences, as a column header or a remark does, and holds none.

    >>> is_head_cell("DNA sequence"), is_head_cell("PEPTIDE"), is_head_cell("ACGT (seq failed)")
    (True, False, False)
    """
    if cell.isalpha():
        return is_head_word(cell)
    return may_head_sequences(cell) and not any(map(is_sequence_cell, cell.split()))


def is_words(cell: str) -> bool:
    """A cell in ordinary spelling, which is unlike the sequences around it.

    >>> is_words("not found"), is_words("Failed"), is_words("MKV"), is_words("acg t")
    (True, True, False, False)
    """
    if not re.fullmatch(r"[A-Za-z ]+", cell) or may_be_sequence_cell(cell):
        return False
    return not re.fullmatch(r"(?i)[ACGTUN ]+", cell)


def may_be_sequence_cell(cell: str) -> bool:
    """Among sequences, capitals of any length are one more.

    >>> may_be_sequence_cell("MKV"), may_be_sequence_cell("today")
    (True, False)
    """
    return cell_letters(cell).isupper() or is_sequence_cell(cell)


def hides_rows(cell: str, mark: str) -> bool:
    """A quoted cell of several lines that may be rows, between two stray quotes.

    >>> hides_rows("old\\nm1,MKVL,5", ","), hides_rows("old,\\nand thawed", ",")
    (True, False)
    """
    lines = [line for line in cell.split("\n") if mark in line] if "\n" in cell else []
    return any(may_be_sequence_cell(part.strip()) for line in lines for part in line.split(mark))


def holds_sequences(cells: list[str]) -> bool:
    """Most of a column's cells are sequences.

    >>> holds_sequences(["ACGT", "NA", ""]), holds_sequences(["HEMOGLOBIN", "actin"])
    (True, False)
    """
    filled = [cell for cell in cells if not is_empty(cell)]
    return 2 * sum(map(is_sequence_cell, filled)) > len(filled)


def holds_bases(cells: list[str]) -> bool:
    """Most of a column's cells are bases, however few.

    >>> holds_bases(["TGG", "NGG"]), holds_bases(["DNA", "RNA"])
    (True, False)
    """
    return 2 * sum(bool(re.fullmatch(r"(?i)[ACGTUN]+", cell)) for cell in cells) > len(cells)


def counts_rows(cells: list[str]) -> bool:
    """The row numbers that R and pandas add.

    >>> counts_rows(["0", "1", "2"]), counts_rows(["1", "5"])
    (True, False)
    """
    return any(cells == [str(first + k) for k in range(len(cells))] for first in (0, 1))


def tells_rows_apart(cells: list[str]) -> bool:
    """A column that can give names.

    >>> tells_rows_apart(["fwd", "rev"]), tells_rows_apart(["P1", "P1"])
    (True, False)
    """
    filled = list(filter(None, cells))
    return len(set(filled)) == len(filled) and 2 * len(filled) >= len(cells)
