"""Where records come from: a file, a pipe, or sequences given directly."""

import os
import re
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from dataclasses import replace
from itertools import chain, islice
from typing import IO, NamedTuple, Protocol

from nwsw.errors import InputError, Notify, ignore
from nwsw.model.records import Records
from nwsw.reading.entries import Block, Reader
from nwsw.reading.letters import Checker, upper, without_gaps
from nwsw.reading.parsers.format import BINARY_MAGIC, Entry, Malformed, as_name
from nwsw.reading.spellings import (
    is_as_ordered,
    one_letter_form,
    plain_spelling,
    without_spaced_numbers,
)
from nwsw.reading.text import INVISIBLE, open_binary, read_text
from nwsw.scoring.alphabet import AMINO_ACIDS, GAP_CHARACTERS

SAMPLE_LETTERS = 10_000
_GIVEN_BLOCK = 4096
_EXTENSIONS = (
    r"fa|fas|fasta|fna|faa|ffn|frn|mfa|afa|fq|fastq|gb|gbk|gbff|genbank|embl|dat|seq|pep|aln|txt"
    r"|a2m|a3m|sto|sth|phy|msf|nex|nxs|pir|ig|ab1|abi|dna|csv|tsv|gz|bz2|xz|zst"
)


class Source(Protocol):
    label: str
    circles: set[str]  # the names of the records so far that say they are circular

    def samples(self) -> list[str]:
        """The letters of the first two records that have any, to tell the alphabet by."""

    def blocks(self, checker: Checker) -> Iterator[Records]:
        """All the records, in blocks that are never empty."""

    def fraction_read(self) -> float | None: ...

    @property
    def is_headless(self) -> bool:
        """Known once `samples` has been called."""

    def allow_rereading(self) -> None:
        """Let `blocks` be called more than once. Call this before anything is read."""


def _samples(entries: Iterable[Entry | Malformed]) -> list[str]:
    valid = (entry for entry in entries if not isinstance(entry, Malformed))
    return list(islice(filter(None, (_sample(entry[1]) for entry in valid)), 2))


def _sample(written: str) -> str:
    if one_letter_form(written):  # AlaCysGly is protein, though ACG would pass for DNA.
        return AMINO_ACIDS
    return without_gaps(upper(plain_spelling(written[:SAMPLE_LETTERS])))


class Given:
    """Sequences typed on the command line or passed from Python, read only as far as needed."""

    label = ""
    is_headless = False

    def __init__(self, entries: Iterable[Entry]) -> None:
        self.circles: set[str] = set()
        self._entries = iter(entries)
        self._first = list(islice(self._entries, 2))

    def samples(self) -> list[str]:
        return _samples(self._first[:2])

    def blocks(self, checker: Checker) -> Iterator[Records]:
        entries = chain(self._first, self._entries)
        # Small blocks first, so that the first results do not wait for thousands of others.
        size = 64
        while block := list(islice(entries, size)):
            if records := checker.at_a_glance(block) or checker.one_by_one(block, self.label, 0):
                yield records
            size = min(4 * size, _GIVEN_BLOCK)

    def fraction_read(self) -> float | None:
        return 1.0

    def allow_rereading(self) -> None:
        self._first += self._entries

    @property
    def holds_gaps(self) -> bool:
        letters = "".join(plain_spelling(entry[1]) for entry in self._first)
        return any(gap in letters for gap in GAP_CHARACTERS)


class File:
    """A file, a pipe or standard input (`-`)."""

    def __init__(
        self,
        path: str,
        bare_name: str,
        notify: Notify,
        resources: ExitStack,
        by_line: bool = False,
        verbatim: bool = False,
    ) -> None:
        self.label = "standard input" if path == "-" else path
        self.reader = Reader(self.label, bare_name, by_line, verbatim, notify)
        self.circles = self.reader.circles
        stem = re.sub(r"(?i)(\.\w+)?(\.(gz|bz2|xz|zst))?$", "", os.path.basename(path), count=1)
        self._file_name = bare_name if path == "-" else as_name(stem) or bare_name
        self._resources, self._verbatim = resources, verbatim
        if path == "-" and sys.stdin is None:
            raise InputError("standard input is closed")
        self._stream: IO[bytes] = (
            sys.stdin.buffer if path == "-" else resources.enter_context(open_binary(path))
        )
        self._begun: Iterator[Block] | None = None
        self._exhausted = False
        self._start = self._stream.tell() if self._size() is not None else None

    @property
    def is_headless(self) -> bool:
        return self.reader.is_headless

    def _size(self) -> int | None:
        try:
            status = os.fstat(self._stream.fileno())
        except OSError:
            return None
        return status.st_size if stat.S_ISREG(status.st_mode) else None

    def allow_rereading(self) -> None:
        if self._start is None:  # a pipe
            import shutil
            import tempfile

            try:
                copy = self._resources.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
                shutil.copyfileobj(self._stream, copy)
                copy.seek(0)
            except OSError as error:
                raise InputError(
                    f"{self.label}: cannot keep a temporary copy: {error.strerror}; set TMPDIR"
                ) from None
            self._stream, self._start = copy, 0

    def _text_blocks(self) -> Iterator[Block]:
        if self._begun:
            blocks, self._begun = self._begun, None
            return blocks
        if self._start is not None:
            self._stream.seek(self._start)
        return self.reader.blocks(self._pieces(), self._file_name)

    def _pieces(self) -> Iterator[str]:
        self._exhausted = False
        yield from read_text(self._stream, self.label, BINARY_MAGIC, not self._verbatim)
        self._exhausted = True

    def samples(self) -> list[str]:
        blocks = self._text_blocks()
        first = next(blocks)
        self._begun = chain([first], blocks)
        return _samples(first.opening())

    def blocks(self, checker: Checker) -> Iterator[Records]:
        seen = 0
        for block in self._text_blocks():
            if records := checker.at_a_glance(block.if_tidy()):
                seen += len(records)
            else:
                entries = block.with_care(checker.scoring.can_score("1"))
                records = checker.one_by_one(entries, self.label, seen)
                seen += len(entries)
            if records:
                yield records

    def fraction_read(self) -> float | None:
        if self._exhausted:
            return 1.0
        size = self._size()
        return min(self._stream.tell() / size, 1.0) if size else None


def quietly(source: Source, checker: Checker) -> Iterator[Records]:
    """An extra pass, which leaves it to the real one to report skipped records."""
    return source.blocks(replace(checker, notify=ignore, report=ignore))


def typed_letters(argument: str) -> str:
    if argument.isalpha():
        return argument
    return without_spaced_numbers(argument if argument.isascii() else argument.translate(INVISIBLE))


class Habits(NamedTuple):
    """How arguments are to be read."""

    any_symbols: bool = False
    by_line: bool = False
    verbatim: bool = False


def looks_like_path(argument: str, habits: Habits) -> bool:
    has_extension = bool(re.search(rf"(?i)\.({_EXTENSIONS})$", argument))
    if habits.verbatim or has_extension:
        return has_extension
    if is_as_ordered(argument):
        return False
    if "/" in argument or "\\" in argument:
        return True
    if re.fullmatch(r"[ACGTUNacgtun._~-]*", argument):
        return False
    if re.search(r"[^.]\.[a-z][a-z0-9]*$", argument):
        return True
    return not habits.any_symbols and bool(re.fullmatch(r"[A-Za-z_-]+[0-9]+", argument))


def open_argument(
    argument: str, name: str, habits: Habits, notify: Notify, resources: ExitStack
) -> Given | File:
    if argument == "-" or os.path.lexists(argument):
        return File(argument, name, notify, resources, habits.by_line, habits.verbatim)
    if looks_like_path(argument, habits):
        raise InputError(f"{argument}: no such file")
    return Given([(name, argument if habits.verbatim else typed_letters(argument))])
