"""From text to blocks of parsed entries, keeping a bad record from taking others with it."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from nwsw.errors import InputError, Notify
from nwsw.reading.parsers import (
    COMMENT_MARKS,
    FASTA,
    FASTA_WITH_DIGITS,
    Entry,
    Format,
    recognise,
    without_numbering,
)
from nwsw.scoring.alphabet import guess_alphabet

_OPENING = 32_000
_FORMATS = "FASTA, FASTQ, GenBank, EMBL, Swiss-Prot or a bare sequence"


class Malformed(NamedTuple):
    first_line: str
    cause: str


class Block(NamedTuple):
    """Whole records, as text."""

    text: str
    format: Format

    def opening(self) -> "Block":
        """The first few records."""
        start = re.compile(self.format.record_start)
        cut = start.search(self.text, _OPENING)
        # A FASTA record stays valid wherever it is cut, and may be a whole chromosome.
        stop = _OPENING if self.format is FASTA else cut and cut.start()
        return Block(self.text[:stop], self.format)

    def parse_as_is(self) -> list[Entry]:
        """The entries, or none if the text needs more care."""
        try:
            return self.format.parse(self.text)
        except ValueError:
            return []

    def parse_with_care(self, digits_are_letters: bool = False) -> Iterator[Entry | Malformed]:
        kind = FASTA_WITH_DIGITS if digits_are_letters and self.format is FASTA else self.format
        text = kind.clean(self.text)
        if entries := Block(text, self.format).parse_as_is():
            yield from entries
            return
        starts = [found.start() for found in re.finditer(self.format.record_start, text)]
        for start, stop in pairwise(sorted({0, *starts, len(text)})):
            try:
                yield from self.format.parse(text[start:stop])
            except ValueError as error:
                cause = " ".join(str(error).split())[:200]
                first_line = text[start:stop].lstrip("@").partition("\n")[0]
                yield Malformed(first_line, f"not valid {self.format.name}: {cause}")


def blocks_of(pieces: Iterator[str], label: str, bare_name: str, notify: Notify) -> Iterator[Block]:
    head = next(pieces)
    found = recognise(head)
    if not found:
        head = f">{bare_name}\n" + _bare_sequence(head, label, notify)
        found = recognise(head)
        assert found
    kind, start = found
    _check_title(head[:start], label, notify)

    pending = [head[start:]]
    record_start = re.compile(kind.record_start)
    for piece in pieces:
        # Skip the first line: it may have begun in the piece before.
        line = piece.find("\n") + 1
        if line and (cut := record_start.search(piece, line)):
            text, pending = "".join([*pending, piece[: cut.start()]]), [piece[cut.start() :]]
            yield Block(text, kind)
        else:
            pending.append(piece)
    text, pending = "".join(pending), []
    yield Block(text, kind)


def _content(text: str) -> list[str]:
    lines = (line.strip() for line in text.split("\n"))
    return [line for line in lines if line and not line.startswith(COMMENT_MARKS)]


def _is_prose(line: str) -> bool:
    """A sequence is spaced in groups of one size. Sentences and tables are not."""
    sizes = [len(group) for group in map(without_numbering, line.split()) if group]
    return len(set(sizes[:-1])) > 1 or (bool(sizes) and sizes[-1] > sizes[0])


def _is_sequence(line: str) -> bool:
    letters = without_numbering(line)
    pattern = r"(?i:[ACGTUN]{4,})|[A-Z]{20,}|[a-z]{30,}"
    return not _is_prose(line) and bool(re.fullmatch(pattern, letters))


def _bare_sequence(text: str, label: str, notify: Notify) -> str:
    lines = _content(text)
    if not lines:
        raise InputError(f"{label}: holds no sequence; it should be {_FORMATS}")
    if len(lines) > 1 and _is_title(*lines[:2]):
        _check_title(lines[0], label, notify)
        text = re.split(rf"(?m)^\s*{re.escape(lines.pop(0))}", text, maxsplit=1)[1]
    for line in filter(_is_prose, lines):
        raise InputError(f"{label}: not {_FORMATS}: it has no header, and reads {line[:40]!r}")
    return text


def _is_title(line: str, following: str) -> bool:
    if _is_sequence(line) or not _is_sequence(following):
        return False
    # A short first line may be letters too, so a title must differ in kind from what follows.
    kinds = {guess_alphabet(without_numbering(text).upper()) for text in (line, following)}
    return _is_prose(line) or line.istitle() or len(kinds) > 1


def _check_title(text: str, label: str, notify: Notify) -> None:
    lines = _content(text)
    for line in filter(_is_sequence, lines):
        raise InputError(
            f"{label}: letters before the first header ({line[:20]!r}); give them a '>name' line"
        )
    if lines:
        notify(f"{label}: skipped the text before the first record ({lines[0][:40]!r})")
