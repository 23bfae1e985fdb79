"""Where records come from: a file, a pipe, or sequences given directly."""

import os
import re
import stat
import sys
from abc import ABC, abstractmethod
from collections.abc import Generator, Iterable, Iterator, Mapping, Sequence, Set
from contextlib import ExitStack, nullcontext
from dataclasses import replace
from itertools import chain, islice
from typing import IO, NamedTuple
from weakref import ref

from nwsw.errors import InputError, Notify, ignore_note
from nwsw.model.records import NO_QUALITY, InputFile, Records
from nwsw.reading.entries import Reader, TextBlock
from nwsw.reading.notations import (
    bare_sequence,
    one_letter_form,
    without_spaced_numbers,
)
from nwsw.reading.parsers.format import BINARY_MAGIC, Entry, MalformedRecord, spaces_to_underscores
from nwsw.reading.text import INVISIBLE, STANDARD_INPUT, open_binary, read_text
from nwsw.reading.validation import RecordValidator, upper, without_gaps
from nwsw.scoring.alphabet import AMINO_ACIDS, GAP_CHARACTERS, guess_alphabet

SAMPLE_LENGTH = 10_000  # how many characters of a sequence are used to detect its alphabet
_MAX_BLOCK_RECORDS = 4096
_MIN_PASTED_LENGTH = 20  # A shorter argument that is not DNA may be a phrase, not a sequence.
_VERBATIM_ADVICE = "--verbatim counts every character"


class ReadOptions(NamedTuple):
    """The options that affect how every input is read."""

    any_symbols: bool = False  # digits and punctuation may be letters of the alphabet
    by_line: bool = False  # each line of a headerless file is a record
    verbatim: bool = False  # every character counts, including spaces and case
    skip_invalid: bool = False


class Source(ABC):
    """One input of a run, which yields validated records."""

    label = ""
    paths: Sequence[str] = ()

    @abstractmethod
    def first_entries(self) -> Iterator[Entry]:
        """Return at least the first few unvalidated records of each file, perhaps cut short."""

    @abstractmethod
    def blocks(self, validator: RecordValidator) -> Iterator[Records]:
        """Yield all the records, in blocks that are never empty."""

    @abstractmethod
    def allow_rereading(self) -> None:
        """Let `blocks` be called more than once. Call this before anything is read."""

    def samples(self) -> list[str]:
        """Return the first two non-empty sequences, from which to detect the alphabet."""
        return list(
            islice(filter(None, (_alphabet_sample(entry[1]) for entry in self.first_entries())), 2)
        )

    def has_qualities(self) -> bool:
        return any("".join(entry[2:]).strip(NO_QUALITY) for entry in self.first_entries())

    def fraction_read(self) -> float | None:
        return 1.0

    def size(self) -> int | None:
        """Return the size in bytes, or None if it is unknown."""
        return None

    def release(self) -> None:
        """Close any file that `first_entries` left open."""
        return

    def is_headerless(self) -> bool:
        return False

    def holds_typed_gaps(self) -> bool:
        """Return whether a sequence given directly, and not in a file, has gap characters."""
        return False

    def circular_names(self) -> Set[str]:
        """Return the names of the records read so far that are annotated as circular."""
        return frozenset()

    def name_file(self, input_files: Mapping[str, InputFile]) -> None:
        """Mark the records with their file's entry in `input_files`, which is keyed by path."""
        return

    def regions(self) -> set[range]:
        """Return the regions selected with `FILE:FROM-TO`."""
        return set()


def _alphabet_sample(raw_sequence: str) -> str:
    if one_letter_form(raw_sequence):  # AlaCysGly is protein, though ACG would pass for DNA.
        return AMINO_ACIDS
    return without_gaps(upper(bare_sequence(raw_sequence[:SAMPLE_LENGTH])))


class InMemorySource(Source):
    """Sequences typed on the command line or passed from Python, read only as far as needed."""

    def __init__(self, entries: Iterable[Entry]) -> None:
        self._entries = iter(entries)
        self._buffered = list(islice(self._entries, 2))

    def first_entries(self) -> Iterator[Entry]:
        return iter(self._buffered[:2])

    def has_qualities(self) -> bool:
        while (
            self._buffered and not self._buffered[-1][2:] and (entry := next(self._entries, None))
        ):
            self._buffered.append(entry)
        return not self._buffered or any(entry[2:] for entry in self._buffered)

    def blocks(self, validator: RecordValidator) -> Iterator[Records]:
        entries = chain(self._buffered, self._entries)
        # Small blocks first, so that the first results do not wait for thousands of others.
        size = 64
        while block := list(islice(entries, size)):
            records = validator.fast_path(block) or validator.validate_each(block, self.label, 0)
            if records:
                yield records
            size = min(4 * size, _MAX_BLOCK_RECORDS)

    def allow_rereading(self) -> None:
        self._buffered += self._entries

    def holds_typed_gaps(self) -> bool:
        sequence = "".join(bare_sequence(entry[1]) for entry in self._buffered)
        return any(gap in sequence for gap in GAP_CHARACTERS)


def name_from_path(path: str) -> str:
    """Return a file's name without its extensions, in the form of a record's name."""
    stem = re.sub(r"(?i)(\.\w+)?(\.(gz|bz2|xz|zst))?$", "", os.path.basename(path), count=1)
    return "" if path == "-" else spaces_to_underscores(stem)


def _regular_size(file: str | int) -> int | None:
    """Return the size of a regular file, given its path or descriptor; for anything else, None."""
    try:
        status = os.stat(file)
    except OSError:
        return None
    return status.st_size if stat.S_ISREG(status.st_mode) else None


class FileSource(Source):
    """A file, a pipe or standard input (`-`). A file is open only while it is being read."""

    def __init__(
        self,
        path: str,
        default_name: str,
        notify: Notify,
        resources: ExitStack,
        read_options: ReadOptions = ReadOptions(),  # noqa: B008 (a tuple)
        column: str | None = None,
    ) -> None:
        """Without a `default_name`, a sequence that has no header is named after the file."""
        self.label = STANDARD_INPUT if path == "-" else path
        self.paths, self.input_file = [path], InputFile(path)
        self._file_name = name_from_path(path) or default_name or "unnamed"
        self.reader = Reader(
            self.label,
            default_name or self._file_name,
            read_options.by_line,
            read_options.verbatim,
            notify,
            column,
        )
        self._resources, self._verbatim = resources, read_options.verbatim
        if path == "-" and sys.stdin is None:
            raise InputError("standard input is closed")
        self._open_stream: IO[bytes] | None = None  # a stream that cannot be opened again
        self._size = None if path == "-" else _regular_size(path)
        if path == "-":
            self._open_stream = sys.stdin.buffer
        elif self._size is None or path.startswith(("/dev/", "/proc/")):
            self._open_stream = resources.enter_context(open_binary(path))
        self._start = (
            self._open_stream.tell() if self._open_stream and self.size() is not None else None
        )
        self._started_blocks: tuple[TextBlock, Iterator[TextBlock]] | None = None
        self._fraction: float | None = 0.0
        self._passes: list[ref[Generator[str, None, None]]] = []  # the readings of the file
        resources.callback(self._close)

    def size(self) -> int | None:
        if not self._open_stream:
            return self._size
        try:
            return _regular_size(self._open_stream.fileno())
        except OSError:  # Standard input may have been replaced by an object with no descriptor.
            return None

    def allow_rereading(self) -> None:
        if self._open_stream and self._start is None:  # a pipe
            import shutil
            import tempfile

            try:
                copy = self._resources.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
                shutil.copyfileobj(self._open_stream, copy)
                copy.flush()
            except OSError as error:
                raise InputError(
                    f"{self.label}: cannot keep a temporary copy: {error.strerror}; set TMPDIR"
                ) from None
            self._open_stream, self._start = copy, 0

    def release(self) -> None:
        if not self._open_stream:
            self._started_blocks = None

    def _close(self) -> None:
        """End every unfinished reading, which an error's traceback could otherwise keep open."""
        self.release()
        for reference in self._passes:
            if chunks := reference():
                chunks.close()

    def _chunks(self) -> Generator[str, None, None]:
        size = self.size()
        with (
            nullcontext(self._open_stream)
            if self._open_stream
            else open_binary(self.paths[0]) as stream
        ):
            if self._start is not None:
                stream.seek(self._start)
            for chunk in read_text(
                stream, self.label, BINARY_MAGIC, allow_cp1252=not self._verbatim
            ):
                self._fraction = min(stream.tell() / size, 1.0) if size else None
                yield chunk
        self._fraction = 1.0

    def first_block(self) -> TextBlock:
        if not self._started_blocks:
            chunks = self._chunks()
            self._passes.append(ref(chunks))
            blocks = self.reader.blocks(chunks, self._file_name)
            self._started_blocks = next(blocks), blocks
        return self._started_blocks[0]

    def text_blocks(self) -> Iterator[TextBlock]:
        self.first_block()
        assert self._started_blocks
        (first, others), self._started_blocks = self._started_blocks, None
        return chain([first], others)

    def first_entries(self) -> Iterator[Entry]:
        return (
            entry
            for entry in self.first_block().first_entries()
            if not isinstance(entry, MalformedRecord)
        )

    def blocks(self, validator: RecordValidator) -> Iterator[Records]:
        record_count = 0
        for block in self.text_blocks():
            if records := validator.fast_path(block.parse_strict()):
                record_count += len(records)
            else:
                entries = block.parse_lenient(digits_are_letters=validator.scoring.can_score("1"))
                records = validator.validate_each(entries, self.label, record_count)
                record_count += len(entries)
            if records:
                yield records.in_file(self.input_file)

    def fraction_read(self) -> float | None:
        return self._fraction

    def is_headerless(self) -> bool:
        return self.reader.is_headerless

    def circular_names(self) -> Set[str]:
        return self.reader.circular_names

    def name_file(self, input_files: Mapping[str, InputFile]) -> None:
        self.input_file = input_files[self.input_file.path]


def reread_quietly(source: Source, validator: RecordValidator) -> Iterator[Records]:
    """Read the records in an extra pass, leaving notes and reports to the main pass."""
    return source.blocks(replace(validator, notify=ignore_note, report=ignore_note))


def clean_typed_sequence(argument: str, is_text: bool, notify: Notify) -> str:
    """Remove spaces and position numbers from a sequence typed as an argument.

    A note is given where the argument may be ordinary text that needs those characters.
    """
    if argument.isalpha():
        return argument
    sequence = without_spaced_numbers(
        argument if argument.isascii() else argument.translate(INVISIBLE)
    )
    loses_digits = sum(map(str.isdigit, sequence)) < sum(map(str.isdigit, argument))
    is_phrase = len(sequence) < _MIN_PASTED_LENGTH and guess_alphabet(sequence.upper()) != "dna"
    if loses_digits and (is_text or is_phrase):
        notify(f"a number in typed text was dropped as a position; {_VERBATIM_ADVICE}")
    if is_text and any(gap in sequence for gap in GAP_CHARACTERS):
        notify(f"- _ . and ~ in typed text are read as gaps; {_VERBATIM_ADVICE}")
    return sequence
