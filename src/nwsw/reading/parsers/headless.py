"""Text without headers: one bare sequence, or a sequence on each line. Both become FASTA."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

from nwsw.errors import InputError, Notify
from nwsw.reading.parsers.format import COMMENT_MARKS
from nwsw.reading.parsers.table import SEQUENCE_HEAD
from nwsw.reading.spellings import is_as_ordered, one_letter_form, plain_spelling, without_numbering
from nwsw.scoring.alphabet import guess_alphabet, is_clearly_dna

_ADVICE = "save it as FASTA, with a '>name' line above each sequence"


def _content(text: str) -> list[str]:
    lines = (line.strip() for line in text.split("\n"))
    return [line for line in lines if line and not line.startswith(COMMENT_MARKS)]


def _letters(line: str) -> str:
    return without_numbering(plain_spelling(line))


def _is_prose(line: str) -> bool:
    """A sequence is spaced in groups of one size. Sentences and tables are not."""
    if is_as_ordered(line):
        return False
    sizes = [len(group) for group in map(without_numbering, line.split()) if group]
    return len(set(sizes[:-1])) > 1 or (bool(sizes) and sizes[-1] > sizes[0])


def _is_sequence(line: str) -> bool:
    pattern = r"(?i:[ACGTUN]{4,})|[A-Z]{20,}|[a-z]{30,}"
    return not _is_prose(line) and bool(re.fullmatch(pattern, _letters(line)))


def _is_name(word: str, following: str) -> bool:
    """Whether a word differs in kind from the letters after it, as a short run of them may not."""
    letters, following = _letters(word), _letters(following)
    if not letters.replace("_", "").isalnum() or not following.isalpha() or one_letter_form(word):
        return False
    if is_clearly_dna(following.upper()) or _is_sequence(following):
        kinds = {guess_alphabet(text.upper()) for text in (letters, following)}
        if len(kinds) > 1 and len(letters) < len(following):
            return True
    if re.fullmatch(r"(?i)[ACGTUN]+", word):
        return False
    numbered = word[0].isalpha() and not word.isalpha() and len(letters) <= len(following)
    other_case = following.isupper() and not letters.isupper() and len(letters) < len(following)
    return numbered or other_case


def _is_title(line: str, following: str) -> bool:
    if re.fullmatch(SEQUENCE_HEAD, line) and not (line.isupper() and len(line) != 8):
        return True
    if _is_sequence(line):
        return False
    if _is_sequence(following) and (_is_prose(line) or line.istitle()):
        return not one_letter_form("".join(line.split()))
    return _is_name(line, following)


def check_title(text: str, label: str, notify: Notify) -> None:
    lines = _content(text)
    if letters := next(filter(_is_sequence, lines), None):
        raise InputError(
            f"{label}: letters before the first header ({letters[:20]!r}); give them a '>name' line"
        )
    if lines:
        notify(f"{label}: skipped the text before the first record ({lines[0][:40]!r})")


def sequence_lines(head: str, label: str, notify: Notify) -> str:
    """The text with its title blanked. Refuses what is more than letters and their numbering."""
    lines = _content(head)
    if not lines:
        raise InputError(f"{label}: holds no sequence")
    title = lines.pop(0) if len(lines) > 1 and _is_title(*lines[:2]) else None
    stranger = next(filter(_is_prose, lines), None) or _first_name(lines) or _first_count(lines)
    if stranger:
        raise InputError(
            f"{label}: not in a format that nwsw reads, and not a bare sequence: "
            f"it has no header, and reads {stranger[:40]!r}; {_ADVICE}"
        )
    if title is None:
        return head
    check_title(title, label, notify)
    return re.sub(rf"(?m)^[^\S\n]*{re.escape(title)}", "", head, count=1)


def _first_name(lines: list[str]) -> str | None:
    """The first line that is a name, or begins with one."""
    for line, following in pairwise([*lines[:1000], ""]):
        words = [word for word in line.split() if not word.isdecimal()]
        if words and _is_name(words[0], "".join(words[1:]) or following):
            return line
    return None


def _first_count(lines: list[str]) -> str | None:
    """The first line with a number that is no position: a fraction, or out of step."""
    before: tuple[int, set[int]] | None = None
    for line in lines[:1000]:
        if re.search(r"(?<!\S)-?\d+\.\d+(?!\S)", line):
            return line
        numbers = [int(word) for word in line.split() if word.isdecimal() and len(word) < 19]
        letters = without_numbering(line)
        if not (numbers and letters):
            before = None
            continue
        # A position stands before the letters or after them, and may leave the gaps out.
        sizes = {len(letters), sum(map(str.isalpha, letters))}
        if before and abs(numbers[0] - before[0]) not in sizes | before[1]:
            return line
        before = numbers[0], sizes
    return None


def joined(head: str, name: str, label: str, notify: Notify) -> str:
    if len(_content(head)) > 1:
        notify(f"{label}: joined its lines into one sequence; if each is a sequence, add --lines")
    return f">{name}\n{head}"


def line_by_line(pieces: Iterable[str]) -> Iterator[str]:
    number = 0

    def records(text: str) -> str:
        nonlocal number
        lines = text.split("\n")
        numbered = enumerate(lines, number + 1)
        number += len(lines)
        return "".join(f">line{k}\n{line}\n" for k, line in numbered if _content(line))

    unfinished: list[str] = []
    for piece in pieces:
        whole, newline, rest = piece.rpartition("\n")
        if newline:
            yield records("".join([*unfinished, whole]))
            unfinished = []
        unfinished.append(rest)
    yield records("".join(unfinished))
