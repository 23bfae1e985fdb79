"""The letters that are aligned, each with the record that they come from and their place in it."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, repeat
from typing import NamedTuple, TypeVar

from nwsw.model.placement import AS_READ, Placement
from nwsw.model.records import Record, Records, bounds_of

Item = TypeVar("Item")


Piece = tuple[str, Placement]
"""A `Placed` without its record, which is much cheaper to make by the million."""


class Placed(NamedTuple):
    record: Record
    letters: str
    placement: Placement = AS_READ

    @classmethod
    def as_read(cls, record: Record) -> "Placed":
        return cls(record, record.letters)

    @property
    def name(self) -> str:
        return self.record.name

    @property
    def is_stretch(self) -> bool:
        """Whether the record has more to align. A frame's odd bases are not that."""
        low, high = sorted(map(self.placement.border, (0, self.size)))
        return max(low, len(self.record.letters) - high) >= abs(self.placement.step)

    @property
    def frame(self) -> int:
        return self.placement.frame(len(self.record.letters))

    @property
    def how_read(self) -> str:
        """To follow its name, for people."""
        if self.frame:
            return f", frame {self.frame:+}"
        return ", minus strand" if self.placement.strand == "-" else ""

    @property
    def size(self) -> int:
        """The letters that there are to align, which for a circle is one lap."""
        return self.placement.period or len(self.letters)


@dataclass(frozen=True)
class PlacedBlock:
    """Many `Placed`, packed for the kernels. Records that are aligned as read cost nothing more."""

    records: Records
    letters: str
    bounds: "array[int]"
    owners: Sequence[int] = ()  # each one's record; empty if as read
    placements: Sequence[Placement] = ()  # likewise

    @classmethod
    def as_read(cls, records: Records) -> "PlacedBlock":
        return cls(records, records.letters, records.bounds)

    @classmethod
    def of(cls, items: Sequence[Placed]) -> "PlacedBlock":
        return cls(
            Records.of([item.record for item in items]),
            "".join(item.letters for item in items),
            bounds_of(item.letters for item in items),
            range(len(items)),
            [item.placement for item in items],
        )

    def __add__(self, other: "PlacedBlock") -> "PlacedBlock":
        owners = other.owners or range(len(other))
        return PlacedBlock(
            Records.join([self.records, other.records]),
            self.letters + other.letters,
            self.bounds + array("q", map(len(self.letters).__add__, other.bounds[1:])),
            [*(self.owners or range(len(self))), *map(len(self.records).__add__, owners)],
            [one for part in (self, other) for one in part.placements or [AS_READ] * len(part)],
        )

    def __len__(self) -> int:
        return len(self.bounds) - 1

    def __getitem__(self, index: int) -> Placed:
        if not self.placements:
            return Placed.as_read(self.records[index])
        letters = self.letters[self.bounds[index] : self.bounds[index + 1]]
        return Placed(self.records[self.owners[index]], letters, self.placements[index])

    def pieces(self) -> list[Piece]:
        letters = (self.letters[start:stop] for start, stop in pairwise(self.bounds))
        return list(zip(letters, self.placements or repeat(AS_READ), strict=False))

    def placement(self, index: int) -> Placement:
        return self.placements[index] if self.placements else AS_READ

    def length(self, index: int) -> int:
        return self.bounds[index + 1] - self.bounds[index]

    def size(self, index: int) -> int:
        return self.placement(index).period or self.length(index)

    def owners_of(self, indices: Sequence[int]) -> Sequence[int]:
        return picked(self.owners, indices) if self.owners else indices


@dataclass(frozen=True)
class Pairs:
    """A chunk of work: pair k is query `query_index[k]` against target `target_index[k]`."""

    queries: PlacedBlock
    targets: PlacedBlock
    query_index: Sequence[int]
    target_index: Sequence[int]
    query_number: Sequence[int]  # each pair's query, counted over the whole run

    def __len__(self) -> int:
        return len(self.query_index)

    def __getitem__(self, index: int) -> tuple[Placed, Placed]:
        return self.queries[self.query_index[index]], self.targets[self.target_index[index]]

    def letters(self, index: int) -> tuple[str, str]:
        queries, q, targets, t = (
            self.queries,
            self.query_index[index],
            self.targets,
            self.target_index[index],
        )
        return (
            queries.letters[queries.bounds[q] : queries.bounds[q + 1]],
            targets.letters[targets.bounds[t] : targets.bounds[t + 1]],
        )

    def sizes(self) -> "zip[tuple[int, int]]":
        queries = map(self.queries.size, self.query_index)
        return zip(queries, map(self.targets.size, self.target_index), strict=True)

    def take(self, kept: Sequence[int]) -> "Pairs":
        if kept == range(len(self)):
            return self
        return Pairs(
            self.queries,
            self.targets,
            picked(self.query_index, kept),
            picked(self.target_index, kept),
            picked(self.query_number, kept),
        )


def picked(items: Sequence[Item], kept: Sequence[int]) -> Sequence[Item]:
    if isinstance(kept, range) and kept.step == 1:
        return items[kept.start : kept.stop]
    return [items[index] for index in kept]
