"""Prepared sequences, singly, in blocks and in pairs.

A prepared sequence is what is aligned: an input record after any region selection, trimming,
reverse-complementing or translation. Its `CoordinateMap` leads back to the record.
"""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, repeat
from typing import NamedTuple, TypeVar

from nwsw.model.coordinates import IDENTITY_MAP, CoordinateMap
from nwsw.model.records import Record, Records, bounds_of

Item = TypeVar("Item")


SequenceAndMap = tuple[str, CoordinateMap]
"""A `PreparedSequence` without its record, which is much cheaper to make by the million."""


class PreparedSequence(NamedTuple):
    record: Record
    sequence: str
    coordinates: CoordinateMap = IDENTITY_MAP

    @classmethod
    def from_record(cls, record: Record) -> "PreparedSequence":
        return cls(record, record.sequence)

    @property
    def name(self) -> str:
        return self.record.name

    @property
    def frame(self) -> int:
        return self.coordinates.frame(len(self.record.sequence))

    @property
    def strand_label(self) -> str:
        """The frame or strand, as text to print after the sequence's name."""
        return self.coordinates.strand_label(len(self.record.sequence))

    @property
    def size(self) -> int:
        """The number of bases or residues. A circle counts once, though it is stored repeated."""
        return self.coordinates.circle_length or len(self.sequence)


@dataclass(frozen=True)
class PreparedBlock:
    """Many prepared sequences, concatenated for the kernels."""

    records: Records
    joined: str
    bounds: "array[int]"
    # Each sequence's record and map. Both are empty if the sequences are the unchanged records.
    record_indices: Sequence[int] = ()
    coordinate_maps: Sequence[CoordinateMap] = ()

    @classmethod
    def from_records(cls, records: Records) -> "PreparedBlock":
        return cls(records, records.joined, records.bounds)

    @classmethod
    def of(cls, items: Sequence[PreparedSequence]) -> "PreparedBlock":
        return cls(
            Records.of([item.record for item in items]),
            "".join(item.sequence for item in items),
            bounds_of(item.sequence for item in items),
            range(len(items)),
            [item.coordinates for item in items],
        )

    def __add__(self, other: "PreparedBlock") -> "PreparedBlock":
        sequence_offset, record_offset = len(self.joined), len(self.records)
        record_indices = list(self.record_indices or range(len(self)))
        record_indices += [record_offset + k for k in other.record_indices or range(len(other))]
        coordinate_maps: list[CoordinateMap] = []
        for block in (self, other):
            coordinate_maps += block.coordinate_maps or [IDENTITY_MAP] * len(block)
        return PreparedBlock(
            Records.join([self.records, other.records]),
            self.joined + other.joined,
            self.bounds + array("q", [sequence_offset + bound for bound in other.bounds[1:]]),
            record_indices,
            coordinate_maps,
        )

    def __len__(self) -> int:
        return len(self.bounds) - 1

    def __getitem__(self, index: int) -> PreparedSequence:
        if not self.coordinate_maps:
            record = self.records[index]
            return PreparedSequence(record, record.sequence)
        sequence = self.joined[self.bounds[index] : self.bounds[index + 1]]
        return PreparedSequence(
            self.records[self.record_indices[index]], sequence, self.coordinate_maps[index]
        )

    def sequences_and_maps(self) -> list[SequenceAndMap]:
        sequences = (self.joined[start:stop] for start, stop in pairwise(self.bounds))
        return list(zip(sequences, self.coordinate_maps or repeat(IDENTITY_MAP), strict=False))

    def coordinate_map(self, index: int) -> CoordinateMap:
        return self.coordinate_maps[index] if self.coordinate_maps else IDENTITY_MAP

    def length(self, index: int) -> int:
        """Return the stored length of a sequence, with every copy of a circle."""
        return self.bounds[index + 1] - self.bounds[index]

    def size(self, index: int) -> int:
        """Return the length of a sequence, counting a circle once."""
        return self.coordinate_map(index).circle_length or self.length(index)

    def record_indices_of(self, indices: Sequence[int]) -> Sequence[int]:
        return select(self.record_indices, indices) if self.record_indices else indices


@dataclass(frozen=True)
class Pairs:
    """Sequence pairs aligned as one job. Pair k is `query_index[k]` with `target_index[k]`."""

    queries: PreparedBlock
    targets: PreparedBlock
    query_index: Sequence[int]
    target_index: Sequence[int]
    query_number: Sequence[int]  # each pair's query, counted over the whole run
    # How many consecutive pairs (strands or frames) each pair of records has; empty if one each.
    candidate_counts: Sequence[int] = ()

    def __len__(self) -> int:
        return len(self.query_index)

    def __getitem__(self, index: int) -> tuple[PreparedSequence, PreparedSequence]:
        return self.queries[self.query_index[index]], self.targets[self.target_index[index]]

    def sequences(self, index: int) -> tuple[str, str]:
        queries, targets = self.queries, self.targets
        q, t = self.query_index[index], self.target_index[index]
        return (
            queries.joined[queries.bounds[q] : queries.bounds[q + 1]],
            targets.joined[targets.bounds[t] : targets.bounds[t + 1]],
        )

    def sizes(self) -> "zip[tuple[int, int]]":
        queries = map(self.queries.size, self.query_index)
        return zip(queries, map(self.targets.size, self.target_index), strict=True)

    def take(self, indices: Sequence[int]) -> "Pairs":
        if indices == range(len(self)):
            return self
        return Pairs(
            self.queries,
            self.targets,
            select(self.query_index, indices),
            select(self.target_index, indices),
            select(self.query_number, indices),
        )


def select(items: Sequence[Item], indices: Sequence[int]) -> Sequence[Item]:
    if isinstance(indices, range) and indices.step == 1:
        return items[indices.start : indices.stop]
    return [items[index] for index in indices]
