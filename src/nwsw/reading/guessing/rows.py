"""Heuristics for whether a table's row is a header, a comment, decoration or a record."""

import re

from nwsw.reading.guessing.cells import (
    cell_sequence,
    is_empty,
    is_header_cell,
    is_sequence_cell,
    may_be_sequence_cell,
)
from nwsw.reading.guessing.headers import (
    is_sequence_header,
    is_sequence_header_word,
    is_text_header,
    may_be_sequence_header,
)
from nwsw.reading.guessing.lines import is_sequence_line


def is_decoration(line: str) -> bool:
    """Return whether a line is Excel's `sep=` hint, or a Markdown code fence or rule.

    >>> is_decoration("|---|---|"), is_decoration("sep=;"), is_decoration("a,---")
    (True, True, False)
    """
    return bool(re.match(r'"?sep=.|```|[|: ]*---[-|: ]*$', line))


def is_decorative_row(cells: list[str]) -> bool:
    """Return whether a row is decoration, with no sequence after its first cell.

    >>> is_decorative_row(["", "---", "---"]), is_decorative_row(["sep=", "MKV"])
    (True, False)
    """
    return is_decoration("|".join(cells)) and not any(map(cell_sequence, cells[1:]))


def is_remark(cells: list[str]) -> bool:
    """Return whether a row is a comment in words, with nothing like a sequence in it.

    >>> is_remark(["# made today", "by me"]), is_remark(["# 12", "MKV"])
    (True, False)
    """
    return cells[0].startswith(("# ", "; ")) and not any(map(may_be_sequence_cell, cells[1:]))


def is_comment(cells: list[str], column: int, width: int) -> bool:
    """Return whether a row begins with # or ; and lacks the shape of the table's records.

    >>> is_comment(["# thawed", "today"], 1, 2), is_comment(["#12", "mkv"], 1, 2)
    (True, False)
    """
    if not cells[0].startswith(("#", ";")) or is_empty(cells[0]):
        return False
    if not 0 < column < len(cells):
        return True
    has_shape = len(cells) == width and cells[column] and " " not in cells[0] + cells[column]
    return not (has_shape or may_be_sequence_cell(cells[column]))


def is_later_header(sequence_cell: str, name_cell: str | None, headers: list[str]) -> bool:
    """Return whether a row is the header of a second table that was appended to the first.

    >>> is_later_header("DNA sequence", "ID", []), is_later_header("no sequence", "b", [])
    (True, False)
    """
    if not is_header_cell(sequence_cell):
        return False
    if name_cell is None:
        return all(map(is_sequence_header_word, re.findall(r"[A-Za-z]{2,}", sequence_cell.lower())))
    return name_cell in headers or is_text_header(name_cell) or is_sequence_header_word(name_cell)


def header_rank(cells: list[str]) -> tuple[bool, bool, int] | None:
    """Return a sort key for how much a row looks like a header, or None if it cannot be one.

    >>> header_rank(["id", "seq"]) > header_rank(["My sequences", ""]), header_rank(["seq1", "MK"])
    (True, None)
    """
    if any(is_sequence_line(cell) for cell in cells if cell_sequence(cell)):
        return None
    headers = [cell for cell in cells if may_be_sequence_header(cell) or is_text_header(cell)]
    # A cell that ends in a digit, such as seq1, is a record's name. CDR3 is a real header.
    if all(re.search(r"(?i)(?<!cdr)\d$", header) for header in headers):
        return None
    return sum(map(bool, cells)) > 1, any(map(is_sequence_header, headers)), len(headers)


def first_sequence(cells: list[str]) -> int:
    """Return the index of a column's first sequence.

    A short cell directly above it counts as a sequence too if both are in capitals.

    >>> first_sequence(["Order", "bases", "MKV", "SIINFEKL"])
    2
    """
    first = next((index for index, cell in enumerate(cells) if is_sequence_cell(cell)), 0)
    while first and cells[first - 1].isupper() and cells[first].isupper():
        first -= 1
    return first
