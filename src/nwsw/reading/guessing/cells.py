"""Heuristics for what a table's cell, or a column of cells, holds."""

import re

from nwsw.reading.guessing.headers import is_sequence_header_word, may_be_sequence_header
from nwsw.reading.notations import bare_sequence, is_oligo_notation, one_letter_form
from nwsw.scoring.alphabet import guess_alphabet

_NO_VALUE = {"", "NA", "N/A", "n/a", "#N/A", "<NA>", "nan", "NaN", "NULL", "null", "None"}


def is_empty(cell: str) -> bool:
    """Return whether a cell is blank or a missing value of R, pandas, SQL or a spreadsheet.

    >>> is_empty("NA"), is_empty("NAN")
    (True, False)
    """
    return cell in _NO_VALUE


def cell_sequence(cell: str) -> str:
    """Return a cell's bases or residues if it could be a sequence, or else an empty string.

    >>> cell_sequence("5'-ACG T-3'"), cell_sequence("P68871"), cell_sequence("HBB\\tMVHL")
    ('ACGT', '', '')
    """
    if "\t" in cell or is_empty(cell) or may_be_sequence_header(cell):
        return ""
    sequence = re.sub(r"[-.~*]", "", bare_sequence("".join(cell.split())))
    return sequence if sequence.isascii() and sequence.isalpha() else ""


def is_sequence_cell(cell: str) -> bool:
    """Return whether a cell looks like a sequence, and unlike a word or a name.

    >>> is_sequence_cell("acgt"), is_sequence_cell("SIINFEKL"), is_sequence_cell("Firmicutes")
    (True, True, False)
    """
    sequence, text = cell_sequence(cell), "".join(cell.split())
    if not sequence or is_oligo_notation(text) or (len(sequence) > 1 and one_letter_form(text)):
        return bool(sequence)
    # A spaced sequence has groups of one length, except for the last; words do not.
    if len({len(group) for group in cell.split()[:-1]}) > 1:
        return False
    if re.fullmatch(r"(?i)[ACGTUN]{4,}", sequence):
        return True
    # The less a cell resembles a sequence, the longer it must be to rule out a word.
    if sequence.isupper():
        return len(sequence) >= 8
    is_dna = guess_alphabet(sequence.upper()) == "dna"
    return len(sequence) >= (10 if is_dna else 20) and (is_dna or " " not in cell)


def is_header_cell(cell: str) -> bool:
    """Return whether a cell mentions sequences, as a column header does, and holds none.

    >>> is_header_cell("DNA sequence"), is_header_cell("PEPTIDE")
    (True, False)
    >>> is_header_cell("ACGT (seq failed)")
    False
    """
    if cell.isalpha():
        return is_sequence_header_word(cell)
    return may_be_sequence_header(cell) and not any(map(is_sequence_cell, cell.split()))


def is_words(cell: str) -> bool:
    """Return whether a cell looks like ordinary words rather than a sequence.

    >>> is_words("not found"), is_words("Failed"), is_words("MKV"), is_words("acg t")
    (True, True, False, False)
    """
    if not re.fullmatch(r"[A-Za-z ]+", cell) or may_be_sequence_cell(cell):
        return False
    return not re.fullmatch(r"(?i)[ACGTUN ]+", cell)


def may_be_sequence_cell(cell: str) -> bool:
    """Return whether a cell could be a sequence; capital letters of any length could.

    >>> may_be_sequence_cell("MKV"), may_be_sequence_cell("today")
    (True, False)
    """
    return cell_sequence(cell).isupper() or is_sequence_cell(cell)


def hides_rows(cell: str, delimiter: str) -> bool:
    """Return whether a multi-line cell looks like rows enclosed by two stray quotes.

    >>> hides_rows("old\\nm1,MKVL,5", ","), hides_rows("old,\\nand thawed", ",")
    (True, False)
    """
    lines = [line for line in cell.split("\n") if delimiter in line] if "\n" in cell else []
    return any(
        may_be_sequence_cell(part.strip()) for line in lines for part in line.split(delimiter)
    )


def holds_sequences(cells: list[str]) -> bool:
    """Return whether most of a column's filled cells are sequences.

    >>> holds_sequences(["ACGT", "NA", ""]), holds_sequences(["HEMOGLOBIN", "actin"])
    (True, False)
    """
    filled = [cell for cell in cells if not is_empty(cell)]
    return 2 * sum(map(is_sequence_cell, filled)) > len(filled)


def holds_bases(cells: list[str]) -> bool:
    """Return whether most of a column's cells consist of bases, however few.

    >>> holds_bases(["TGG", "NGG"]), holds_bases(["DNA", "RNA"])
    (True, False)
    """
    return 2 * sum(bool(re.fullmatch(r"(?i)[ACGTUN]+", cell)) for cell in cells) > len(cells)


def is_row_numbering(cells: list[str]) -> bool:
    """Return whether a column counts up from 0 or 1, as the row numbers of pandas and R do.

    >>> is_row_numbering(["0", "1", "2"]), is_row_numbering(["1", "5"])
    (True, False)
    """
    return any(cells == [str(first + k) for k in range(len(cells))] for first in (0, 1))


def has_distinct_values(cells: list[str]) -> bool:
    """Return whether a column's values are distinct, and at least half its cells are filled.

    >>> has_distinct_values(["fwd", "rev"]), has_distinct_values(["P1", "P1"])
    (True, False)
    """
    filled = list(filter(None, cells))
    return len(set(filled)) == len(filled) and 2 * len(filled) >= len(cells)
