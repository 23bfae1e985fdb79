"""From text to blocks of parsed entries, keeping a bad record from taking others with it."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from nwsw.errors import InputError, Notify
from nwsw.reading.parsers import (
    COMMENT_MARKS,
    FASTA,
    Entry,
    Format,
    recognise,
    without_numbering,
)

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

    def parse_with_care(self) -> Iterator[Entry | Malformed]:
        text = self.format.clean(self.text)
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
        head = f">{bare_name}\n" + _bare_sequence(head, label)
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


def _bare_sequence(text: str, label: str) -> str:
    lines = _content(text)
    if not lines:
        raise InputError(f"{label}: holds no sequence; it should be {_FORMATS}")
    for line in lines:
        # Sequences are spaced in groups of one size. Sentences and tables are not.
        sizes = [len(group) for group in map(without_numbering, line.split()) if group]
        if len(set(sizes[:-1])) > 1 or (sizes and sizes[-1] > sizes[0]):
            raise InputError(
                f"{label}: not {_FORMATS}: it has no header, and a line reads {line[:40]!r}"
            )
    return text


def _check_title(text: str, label: str, notify: Notify) -> None:
    lines = _content(text)
    for line in lines:
        if re.fullmatch(r"(?i)[ACGTUN]{4,}", without_numbering(line)) or re.fullmatch(
            r"[A-Z]{20,}|[a-z]{30,}", line
        ):
            raise InputError(
                f"{label}: letters before the first header ({line[:20]!r}); give them a '>name' line"
            )
    if lines:
        notify(f"{label}: skipped the text before the first record ({lines[0][:40]!r})")
