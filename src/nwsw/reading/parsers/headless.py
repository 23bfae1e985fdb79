"""Text without headers: one bare sequence, or a sequence on each line. Both become FASTA."""

import re
from collections.abc import Iterable, Iterator

from nwsw.errors import InputError, Notify
from nwsw.reading.guessing.headers import is_head_word
from nwsw.reading.guessing.lines import (
    first_counted_line,
    first_named_line,
    is_prose,
    is_sequence_line,
    is_title,
)
from nwsw.reading.parsers.format import COMMENT_MARKS
from nwsw.reading.spellings import says_three_to_five

_ADVICE = "save it as FASTA, with a '>name' line above each sequence"
_SAMPLE_LINES = 1000


def content(text: str) -> list[str]:
    """The lines that are neither blank nor comments."""
    lines = (line.strip() for line in text.split("\n"))
    return [line for line in lines if line and not line.startswith(COMMENT_MARKS)]


def check_title(text: str, label: str, notify: Notify) -> None:
    lines = content(text)
    if letters := next(filter(is_sequence_line, lines), None):
        raise InputError(
            f"{label}: letters before the first header ({letters[:20]!r}); give them a '>name' line"
        )
    if lines:
        notify(f"{label}: skipped the text before the first record ({lines[0][:40]!r})")


def has_title(lines: list[str], by_line: bool = False) -> bool:
    if len(lines) < 2:
        return False
    if by_line and lines[0].isalpha():
        return is_head_word(lines[0])
    return is_title(*lines[:2])


def sequence_lines(head: str, by_line: bool, label: str, notify: Notify) -> str:
    """The text with its title blanked. Refuses what is more than letters and their numbering."""
    lines = content(head)
    if not lines:
        raise InputError(f"{label}: holds no sequence")
    title = lines.pop(0) if has_title(lines, by_line) else None
    sample = lines[:_SAMPLE_LINES]
    # The user has said what a line of letters is.
    is_said = by_line and all(map(str.isalpha, sample))
    stranger = (
        next(filter(is_prose, lines), None)
        or (None if is_said else first_named_line(sample))
        or first_counted_line(sample)
    )
    if stranger:
        raise InputError(
            f"{label}: not in a format that nwsw reads, and not a bare sequence: "
            f"it has no header, and reads {stranger[:40]!r}; {_ADVICE}"
        )
    if title is None:
        return head
    # A word after the direction makes it part of a name, as in "3'-5' exonuclease".
    if says_three_to_five(title) and not title[-1].isalpha():
        raise InputError(
            f"{label}: {title[:40]!r} says that it is written from 3' to 5'; write it from 5' to 3'"
        )
    check_title(title, label, notify)
    return re.sub(rf"(?m)^[^\S\n]*{re.escape(title)}", "", head, count=1)


def joined(head: str, name: str, label: str, notify: Notify) -> str:
    lines = content(head)
    if len(lines) > 1:
        notify(f"{label}: joined its lines into one sequence; if each is a sequence, add --lines")
    elif lines and sum(any(map(str.isalpha, part)) for part in lines[0].split("\t")) > 1:
        notify(f"{label}: joined its tab-separated parts into one sequence")
    return f">{name}\n{head}"


def line_by_line(pieces: Iterable[str]) -> Iterator[str]:
    number = 0

    def records(text: str) -> str:
        nonlocal number
        lines = text.split("\n")
        numbered = enumerate(lines, number + 1)
        number += len(lines)
        return "".join(f">line{k}\n{line}\n" for k, line in numbered if content(line))

    unfinished: list[str] = []
    for piece in pieces:
        whole, newline, rest = piece.rpartition("\n")
        if newline:
            yield records("".join([*unfinished, whole]))
            unfinished = []
        unfinished.append(rest)
    yield records("".join(unfinished))
