"""Where records come from: a file, a pipe, or sequences given directly."""

import os
import re
import stat
import sys
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, nullcontext
from dataclasses import replace
from itertools import chain, islice
from typing import IO, NamedTuple

from nwsw.errors import InputError, Notify, ignore
from nwsw.model.records import NO_QUALITY, Records
from nwsw.reading.entries import Reader, TextBlock
from nwsw.reading.parsers.format import BINARY_MAGIC, Entry, Malformed, as_name
from nwsw.reading.spellings import (
    one_letter_form,
    plain_spelling,
    without_spaced_numbers,
)
from nwsw.reading.text import INVISIBLE, open_binary, read_text
from nwsw.reading.validation import RecordValidator, upper, without_gaps
from nwsw.scoring.alphabet import AMINO_ACIDS, GAP_CHARACTERS, guess_alphabet

SAMPLE_LETTERS = 10_000
_GIVEN_BLOCK = 4096
_SHORTEST_PASTE = 20
_AS_TYPED = "--verbatim counts every character"


class ReadOptions(NamedTuple):
    """How inputs are to be read."""

    any_symbols: bool = False
    by_line: bool = False
    verbatim: bool = False
    skip_invalid: bool = False


class Source(ABC):
    label = ""
    paths: Sequence[str] = ()

    @abstractmethod
    def first_entries(self) -> Iterator[Entry]:
        """At least the first few entries of each file. A long one may be cut short."""

    @abstractmethod
    def blocks(self, validator: RecordValidator) -> Iterator[Records]:
        """All the records, in blocks that are never empty."""

    @abstractmethod
    def allow_rereading(self) -> None:
        """Let `blocks` be called more than once. Call this before anything is read."""

    def samples(self) -> list[str]:
        """The letters of the first two records that have any, to tell the alphabet by."""
        return list(islice(filter(None, (_sample(entry[1]) for entry in self.first_entries())), 2))

    def has_qualities(self) -> bool:
        return any("".join(entry[2:]).strip(NO_QUALITY) for entry in self.first_entries())

    def fraction_read(self) -> float | None:
        return 1.0

    def size(self) -> int | None:
        """In bytes."""
        return None

    def release(self) -> None:
        """Give back any file that `opening` left open."""
        return

    def is_headerless(self) -> bool:
        return False

    def holds_typed_gaps(self) -> bool:
        return False

    def is_circular(self, name: str) -> bool:
        """Whether a record that has been read said so."""
        return False

    def regions(self) -> set[range]:
        return set()


def _sample(written: str) -> str:
    if one_letter_form(written):  # AlaCysGly is protein, though ACG would pass for DNA.
        return AMINO_ACIDS
    return without_gaps(upper(plain_spelling(written[:SAMPLE_LETTERS])))


class InMemorySource(Source):
    """Sequences typed on the command line or passed from Python, read only as far as needed."""

    def __init__(self, entries: Iterable[Entry]) -> None:
        self._entries = iter(entries)
        self._first = list(islice(self._entries, 2))

    def first_entries(self) -> Iterator[Entry]:
        return iter(self._first[:2])

    def has_qualities(self) -> bool:
        while self._first and not self._first[-1][2:] and (entry := next(self._entries, None)):
            self._first.append(entry)
        return not self._first or any(entry[2:] for entry in self._first)

    def blocks(self, validator: RecordValidator) -> Iterator[Records]:
        entries = chain(self._first, self._entries)
        # Small blocks first, so that the first results do not wait for thousands of others.
        size = 64
        while block := list(islice(entries, size)):
            if records := validator.fast_path(block) or validator.validate_each(
                block, self.label, 0
            ):
                yield records
            size = min(4 * size, _GIVEN_BLOCK)

    def allow_rereading(self) -> None:
        self._first += self._entries

    def holds_typed_gaps(self) -> bool:
        letters = "".join(plain_spelling(entry[1]) for entry in self._first)
        return any(gap in letters for gap in GAP_CHARACTERS)


class FileSource(Source):
    """A file, a pipe or standard input (`-`). A file is open only while it is being read."""

    def __init__(
        self,
        path: str,
        bare_name: str,
        notify: Notify,
        resources: ExitStack,
        read_options: ReadOptions = ReadOptions(),  # noqa: B008 (a tuple)
        column: str | None = None,
    ) -> None:
        """Without a `bare_name`, a sequence that has no header is named after the file."""
        self.label, self.paths = "standard input" if path == "-" else path, [path]
        stem = re.sub(r"(?i)(\.\w+)?(\.(gz|bz2|xz|zst))?$", "", os.path.basename(path), count=1)
        self._file_name = (path != "-" and as_name(stem)) or bare_name or "unnamed"
        self.reader = Reader(
            self.label,
            bare_name or self._file_name,
            read_options.by_line,
            read_options.verbatim,
            notify,
            column,
        )
        self._resources, self._verbatim = resources, read_options.verbatim
        if path == "-" and sys.stdin is None:
            raise InputError("standard input is closed")
        self._held: IO[bytes] | None = None  # what cannot be opened a second time
        if path == "-":
            self._held = sys.stdin.buffer
        elif not os.path.isfile(path) or path.startswith(("/dev/", "/proc/")):
            self._held = resources.enter_context(open_binary(path))
        self._start = self._held.tell() if self._held and self.size() is not None else None
        self._begun: tuple[TextBlock, Iterator[TextBlock]] | None = None
        self._fraction: float | None = 0.0
        resources.callback(self.release)

    def size(self) -> int | None:
        try:
            status = os.stat(self._held.fileno() if self._held else self.paths[0])
        except OSError:
            return None
        return status.st_size if stat.S_ISREG(status.st_mode) else None

    def allow_rereading(self) -> None:
        if self._held and self._start is None:  # a pipe
            import shutil
            import tempfile

            try:
                copy = self._resources.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
                shutil.copyfileobj(self._held, copy)
                copy.flush()
            except OSError as error:
                raise InputError(
                    f"{self.label}: cannot keep a temporary copy: {error.strerror}; set TMPDIR"
                ) from None
            self._held, self._start = copy, 0

    def release(self) -> None:
        if not self._held:
            self._begun = None

    def _pieces(self) -> Iterator[str]:
        size = self.size()
        with nullcontext(self._held) if self._held else open_binary(self.paths[0]) as stream:
            if self._start is not None:
                stream.seek(self._start)
            for piece in read_text(stream, self.label, BINARY_MAGIC, not self._verbatim):
                self._fraction = min(stream.tell() / size, 1.0) if size else None
                yield piece
        self._fraction = 1.0

    def first_block(self) -> TextBlock:
        if not self._begun:
            blocks = self.reader.blocks(self._pieces(), self._file_name)
            self._begun = next(blocks), blocks
        return self._begun[0]

    def text_blocks(self) -> Iterator[TextBlock]:
        self.first_block()
        assert self._begun
        (first, others), self._begun = self._begun, None
        return chain([first], others)

    def first_entries(self) -> Iterator[Entry]:
        return (one for one in self.first_block().first_entries() if not isinstance(one, Malformed))

    def blocks(self, validator: RecordValidator) -> Iterator[Records]:
        seen = 0
        for block in self.text_blocks():
            if records := validator.fast_path(block.parse_strict()):
                seen += len(records)
            else:
                entries = block.parse_lenient(validator.scoring.can_score("1"))
                records = validator.validate_each(entries, self.label, seen)
                seen += len(entries)
            if records:
                yield records

    def fraction_read(self) -> float | None:
        return self._fraction

    def is_headerless(self) -> bool:
        return self.reader.is_headless

    def is_circular(self, name: str) -> bool:
        return name in self.reader.circles


def reread_quietly(source: Source, validator: RecordValidator) -> Iterator[Records]:
    """An extra pass, which leaves it to the real one to report skipped records."""
    return source.blocks(replace(validator, notify=ignore, report=ignore))


def clean_typed_sequence(argument: str, is_text: bool, notify: Notify) -> str:
    """Without spaces and position numbers, which a pasted sequence has but a phrase may need."""
    if argument.isalpha():
        return argument
    letters = without_spaced_numbers(
        argument if argument.isascii() else argument.translate(INVISIBLE)
    )
    loses_digits = sum(map(str.isdigit, letters)) < sum(map(str.isdigit, argument))
    is_phrase = len(letters) < _SHORTEST_PASTE and guess_alphabet(letters.upper()) != "dna"
    if loses_digits and (is_text or is_phrase):
        notify(f"a number in typed text was dropped as a position; {_AS_TYPED}")
    if is_text and any(gap in letters for gap in GAP_CHARACTERS):
        notify(f"- _ . and ~ in typed text are read as gaps; {_AS_TYPED}")
    return letters
