"""Conversion to FASTA of text without headers: one bare sequence, or one on each line."""

import re
from collections.abc import Iterable, Iterator

from nwsw.errors import InputError, Notify
from nwsw.reading.guessing.headers import is_sequence_header_word
from nwsw.reading.guessing.lines import (
    first_line_with_non_position_number,
    first_named_line,
    is_prose,
    is_sequence_line,
    is_title,
)
from nwsw.reading.notations import header_says_three_to_five
from nwsw.reading.parsers.format import COMMENT_MARKS

_ADVICE = "save it as FASTA, with a '>name' line above each sequence"
_SAMPLE_LINES = 1000


def content_lines(text: str) -> list[str]:
    """Return the lines that are neither blank nor comments."""
    lines = (line.strip() for line in text.split("\n"))
    return [line for line in lines if line and not line.startswith(COMMENT_MARKS)]


def check_title(text: str, label: str, notify: Notify) -> None:
    """Give a note about any text before the first record; raise if that text is a sequence."""
    lines = content_lines(text)
    if sequence_line := next(filter(is_sequence_line, lines), None):
        raise InputError(
            f"{label}: letters before the first header ({sequence_line[:20]!r}); give them a "
            "'>name' line"
        )
    if lines:
        notify(f"{label}: skipped the text before the first record ({lines[0][:40]!r})")


def has_title(lines: list[str], by_line: bool = False) -> bool:
    """Return whether the first line is a title or column header rather than sequence."""
    if len(lines) < 2:
        return False
    if by_line and lines[0].isalpha():
        return is_sequence_header_word(lines[0])
    return is_title(*lines[:2])


def strip_title(text: str, by_line: bool, label: str, notify: Notify) -> str:
    """Return the text without its title. Raise an error unless the rest is bare sequence."""
    lines = content_lines(text)
    if not lines:
        raise InputError(f"{label}: holds no sequence")
    title = lines.pop(0) if has_title(lines, by_line) else None
    sample = lines[:_SAMPLE_LINES]
    # With --lines, a line of letters is a sequence even if it looks like a name.
    are_all_sequences = by_line and all(map(str.isalpha, sample))
    non_sequence_line = (
        next(filter(is_prose, lines), None)
        or (None if are_all_sequences else first_named_line(sample))
        or first_line_with_non_position_number(sample)
    )
    if non_sequence_line:
        raise InputError(
            f"{label}: not in a format that nwsw reads, and not a bare sequence: "
            f"it has no header, and reads {non_sequence_line[:40]!r}; {_ADVICE}"
        )
    if title is None:
        return text
    # A word after the direction makes it part of a name, as in "3'-5' exonuclease".
    if header_says_three_to_five(title) and not title[-1].isalpha():
        raise InputError(
            f"{label}: {title[:40]!r} says that it is written from 3' to 5'; write it from 5' to 3'"
        )
    check_title(title, label, notify)
    return re.sub(rf"(?m)^[^\S\n]*{re.escape(title)}", "", text, count=1)


def as_one_record(text: str, name: str, label: str, notify: Notify) -> str:
    """Return the text as one FASTA record, with a note if lines or columns were joined."""
    lines = content_lines(text)
    if len(lines) > 1:
        notify(f"{label}: joined its lines into one sequence; if each is a sequence, add --lines")
    elif lines and sum(any(map(str.isalpha, part)) for part in lines[0].split("\t")) > 1:
        notify(f"{label}: joined its tab-separated parts into one sequence")
    return f">{name}\n{text}"


def as_record_per_line(blocks: Iterable[str]) -> Iterator[str]:
    """Convert blocks of text to FASTA, with a record for each line, named by its line number."""
    lines_read = 0

    def to_fasta(text: str) -> str:
        nonlocal lines_read
        lines = text.split("\n")
        numbered = enumerate(lines, lines_read + 1)
        lines_read += len(lines)
        return "".join(
            f">line{line_number}\n{line}\n" for line_number, line in numbered if content_lines(line)
        )

    unfinished: list[str] = []
    for block in blocks:
        complete_lines, newline, rest = block.rpartition("\n")
        if newline:
            yield to_fasta("".join([*unfinished, complete_lines]))
            unfinished = []
        unfinished.append(rest)
    yield to_fasta("".join(unfinished))
