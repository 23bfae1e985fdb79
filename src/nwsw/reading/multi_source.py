"""Several inputs that are read in order as one, with only one of them open at a time."""

import os
from collections import Counter
from collections.abc import Iterator, Sequence, Set
from itertools import chain

from nwsw.errors import InputError
from nwsw.model.records import SKIPPED_UNKNOWN_COUNT, InputFile, Record, Records
from nwsw.reading.parsers.format import Entry
from nwsw.reading.sources import ReadOptions, Source, name_from_path
from nwsw.reading.validation import RecordValidator


class MultiSource(Source):
    """The files of a folder, or several arguments, read one after another."""

    def __init__(self, label: str, members: Sequence[Source], read_options: ReadOptions) -> None:
        self.label, self._skip_invalid = label, read_options.skip_invalid
        self._members: list[Source] = []
        for member in members:
            self._members += member._members if isinstance(member, MultiSource) else [member]
        self.paths = [path for member in self._members for path in member.paths]
        if input_files := _told_apart(self.paths):
            for member in self._members:
                member.name_file(input_files)
        self._circular_names: set[str] = set()
        self._unreadable: dict[Source, InputError] = {}
        self._sizes = [member.size() or 1 for member in self._members]
        self._total_bytes, self._bytes_done, self._current = sum(self._sizes), 0, 0

    def _first_entries_of(self, member: Source) -> list[Entry]:
        if member not in self._unreadable:
            try:
                entries = list(member.first_entries())
                self._circular_names |= member.circular_names()
                return entries
            except InputError as error:
                if not self._skip_invalid:
                    raise
                self._unreadable[member] = error
        return []

    def first_entries(self) -> Iterator[Entry]:
        for member in self._members:
            entries = self._first_entries_of(member)
            member.release()
            yield from entries

    def blocks(self, validator: RecordValidator) -> Iterator[Records]:
        self._bytes_done = 0
        for number, member in enumerate(self._members):
            self._current = number
            if self._skip_invalid:
                self._first_entries_of(member)
            if member not in self._unreadable:
                for records in member.blocks(validator):
                    self._circular_names |= member.circular_names()
                    yield records
            else:
                (validator.report or validator.notify)(f"skipped {self._unreadable[member]}")
                if validator.keep_placeholders:
                    yield Records.of([Record(SKIPPED_UNKNOWN_COUNT, "")])
            self._bytes_done += self._sizes[number]
        if len(self._unreadable) == len(self._members):
            raise InputError(f"{self.label}: no file holds sequences")

    def fraction_read(self) -> float | None:
        fraction = self._members[self._current].fraction_read()
        if fraction is None:
            return None
        return min(
            (self._bytes_done + fraction * self._sizes[self._current]) / self._total_bytes, 1.0
        )

    def allow_rereading(self) -> None:
        for member in self._members:
            member.allow_rereading()

    def is_headerless(self) -> bool:
        return any(member.is_headerless() for member in self._readable_members())

    def holds_typed_gaps(self) -> bool:
        return any(member.holds_typed_gaps() for member in self._members)

    def circular_names(self) -> Set[str]:
        return self._circular_names

    def regions(self) -> set[range]:
        return set().union(*(member.regions() for member in self._members))

    def _readable_members(self) -> Iterator[Source]:
        for member in self._members:
            if self._first_entries_of(member):
                yield member
            member.release()


def _told_apart(paths: Sequence[str]) -> dict[str, InputFile]:
    """Return each file by its path, with the short names that tell it from the others."""
    short_paths = {path: os.path.basename(path) for path in paths}
    if len(short_paths) < 2:  # A single file needs no telling apart.
        return {}
    name_counts = Counter(short_paths.values())
    endings = {path: _endings(path) for path, name in short_paths.items() if name_counts[name] > 1}
    ending_counts = Counter(chain.from_iterable(endings.values()))
    for path in endings:
        short_paths[path] = next((end for end in endings[path] if ending_counts[end] == 1), path)
    stems = {path: name_from_path(path) for path in short_paths}
    stem_counts = Counter(stems.values())
    return {
        path: InputFile(path, short_paths[path], stem if stem_counts[stem] == 1 else "")
        for path, stem in stems.items()
    }


def _endings(path: str) -> list[str]:
    """Return the file's name, then that with its folder, and so on up to the whole path."""
    parts = os.path.normpath(path).split(os.sep)
    return [os.sep.join(parts[start:]) for start in reversed(range(len(parts)))]
