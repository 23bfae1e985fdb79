"""Whether a table's row is a header, a comment, decoration or a record."""

import re

from nwsw.reading.guessing.cells import (
    cell_letters,
    is_empty,
    is_head_cell,
    is_sequence_cell,
    may_be_sequence_cell,
)
from nwsw.reading.guessing.headers import (
    heads_text,
    is_head_word,
    may_head_sequences,
    says_sequence,
)
from nwsw.reading.guessing.lines import is_sequence_line


def is_decoration(line: str) -> bool:
    """Excel's hint of the separator, or Markdown's fence or rule.

    >>> is_decoration("|---|---|"), is_decoration("sep=;"), is_decoration("a,---")
    (True, True, False)
    """
    return bool(re.match(r'"?sep=.|```|[|: ]*---[-|: ]*$', line))


def is_decorative_row(cells: list[str]) -> bool:
    """The same, once it is cut into cells. A row with letters in a later cell is none.

    >>> is_decorative_row(["", "---", "---"]), is_decorative_row(["sep=", "MKV"])
    (True, False)
    """
    return is_decoration("|".join(cells)) and not any(map(cell_letters, cells[1:]))


def is_remark(cells: list[str]) -> bool:
    """A comment in words, which says nothing about what the columns hold.

    >>> is_remark(["# made today", "by me"]), is_remark(["# 12", "MKV"])
    (True, False)
    """
    return cells[0].startswith(("# ", "; ")) and not any(map(may_be_sequence_cell, cells[1:]))


def is_comment(cells: list[str], column: int, width: int) -> bool:
    """A line that begins as a comment does, and lacks the table's shape.

    >>> is_comment(["# thawed", "today"], 1, 2), is_comment(["#12", "mkv"], 1, 2)
    (True, False)
    """
    if not cells[0].startswith(("#", ";")) or is_empty(cells[0]):
        return False
    if not 0 < column < len(cells):
        return True
    has_shape = len(cells) == width and cells[column] and " " not in cells[0] + cells[column]
    return not (has_shape or may_be_sequence_cell(cells[column]))


def is_later_header(sequence_cell: str, name_cell: str | None, heads: list[str]) -> bool:
    """The header of a list that was joined to the first, and not a record with a remark.

    >>> is_later_header("DNA sequence", "ID", []), is_later_header("no sequence", "b", [])
    (True, False)
    """
    if not is_head_cell(sequence_cell):
        return False
    if name_cell is None:
        return all(map(is_head_word, re.findall(r"[A-Za-z]{2,}", sequence_cell.lower())))
    return name_cell in heads or heads_text(name_cell) or is_head_word(name_cell)


def header_rank(cells: list[str]) -> tuple[bool, bool, int] | None:
    """How much a row is like a header and unlike a title, if it has any known head.

    >>> header_rank(["id", "seq"]) > header_rank(["My sequences", ""]), header_rank(["seq1", "MK"])
    (True, None)
    """
    if any(is_sequence_line(cell) for cell in cells if cell_letters(cell)):
        return None
    heads = [cell for cell in cells if may_head_sequences(cell) or heads_text(cell)]
    if all(re.search(r"(?i)(?<!cdr)\d$", head) for head in heads):
        return None
    return sum(map(bool, cells)) > 1, any(map(says_sequence, heads)), len(heads)


def first_sequence(cells: list[str]) -> int:
    """Where a column's sequences begin. A short one has the others' letter case; a head has not.

    >>> first_sequence(["Order", "bases", "MKV", "SIINFEKL"])
    2
    """
    first = next((at for at, cell in enumerate(cells) if is_sequence_cell(cell)), 0)
    while first and cells[first - 1].isupper() and cells[first].isupper():
        first -= 1
    return first
