"""Several inputs that are read in order as one, with only one of them open at a time."""

from collections.abc import Iterator, Sequence

from nwsw.errors import InputError
from nwsw.model.records import SKIPPED_UNKNOWN_COUNT, Record, Records
from nwsw.reading.parsers.format import Entry
from nwsw.reading.sources import ReadOptions, Source
from nwsw.reading.validation import RecordValidator


class MultiSource(Source):
    """The files of a folder, or several arguments, read one after another."""

    def __init__(self, label: str, members: Sequence[Source], read_options: ReadOptions) -> None:
        self.label, self._skip_invalid = label, read_options.skip_invalid
        self._members: list[Source] = []
        for member in members:
            self._members += member._members if isinstance(member, MultiSource) else [member]
        self.paths = [path for member in self._members for path in member.paths]
        self._unreadable: dict[Source, InputError] = {}
        self._sizes = [member.size() or 1 for member in self._members]
        self._total_bytes, self._bytes_done, self._current = sum(self._sizes), 0, 0

    def _first_entries_of(self, member: Source) -> list[Entry]:
        if member not in self._unreadable:
            try:
                return list(member.first_entries())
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
                yield from member.blocks(validator)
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

    def is_circular(self, name: str) -> bool:
        return any(member.is_circular(name) for member in self._members)

    def regions(self) -> set[range]:
        return set().union(*(member.regions() for member in self._members))

    def _readable_members(self) -> Iterator[Source]:
        for member in self._members:
            if self._first_entries_of(member):
                yield member
            member.release()
