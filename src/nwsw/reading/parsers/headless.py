"""Text without headers: one bare sequence, or a sequence on each line. Both become FASTA."""

import re
from collections.abc import Iterable, Iterator

from nwsw.errors import InputError, Notify
from nwsw.reading import guesses
from nwsw.reading.parsers.format import COMMENT_MARKS

_ADVICE = "save it as FASTA, with a '>name' line above each sequence"
_SAMPLE_LINES = 1000


def content(text: str) -> list[str]:
    """The lines that are neither blank nor comments."""
    lines = (line.strip() for line in text.split("\n"))
    return [line for line in lines if line and not line.startswith(COMMENT_MARKS)]


def check_title(text: str, label: str, notify: Notify) -> None:
    lines = content(text)
    if letters := next(filter(guesses.is_sequence_line, lines), None):
        raise InputError(
            f"{label}: letters before the first header ({letters[:20]!r}); give them a '>name' line"
        )
    if lines:
        notify(f"{label}: skipped the text before the first record ({lines[0][:40]!r})")


def has_title(lines: list[str], by_line: bool = False) -> bool:
    if len(lines) < 2:
        return False
    if by_line and lines[0].isalpha():
        return guesses.is_head_word(lines[0])
    return guesses.is_title(*lines[:2])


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
        next(filter(guesses.is_prose, lines), None)
        or (None if is_said else guesses.first_named_line(sample))
        or guesses.first_counted_line(sample)
    )
    if stranger:
        raise InputError(
            f"{label}: not in a format that nwsw reads, and not a bare sequence: "
            f"it has no header, and reads {stranger[:40]!r}; {_ADVICE}"
        )
    if title is None:
        return head
    check_title(title, label, notify)
    return re.sub(rf"(?m)^[^\S\n]*{re.escape(title)}", "", head, count=1)


def joined(head: str, name: str, label: str, notify: Notify) -> str:
    if len(content(head)) > 1:
        notify(f"{label}: joined its lines into one sequence; if each is a sequence, add --lines")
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
