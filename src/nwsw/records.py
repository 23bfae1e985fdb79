"""Named sequences, one at a time and in blocks."""

from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple, TypeVar

Item = TypeVar("Item")

LONGEST = 2**31 - 1  # letters in a record
# Under --paired, a skipped record leaves one of these names in its place.
SKIPPED_ONE, SKIPPED_SOME = "", " "


class Record(NamedTuple):
    name: str
    letters: str
    quality: str = ""
    strand: str = "+"  # on "-", the letters and the quality are already reversed
    description: str = ""


def description_in(header: str) -> str:
    """The header after the name. Tabs and the like become spaces, so that TSV stays whole."""
    text = "".join(header.split(None, 1)[1:]).rstrip()
    return text if text.isprintable() else " ".join(text.split())


@dataclass(frozen=True)
class Records:
    """A block of records with their letters in one string, which the kernels read in place."""

    names: list[str]
    letters: str
    bounds: "array[int]"  # record k is letters[bounds[k]:bounds[k + 1]]
    qualities: str  # lined up with the letters, or empty
    strands: str
    headers: list[str]  # a name, and then any description

    @classmethod
    def pack(
        cls,
        names: list[str],
        headers: list[str],
        sequences: Sequence[str],
        qualities: str = "",
        strands: str = "",
    ) -> "Records":
        bounds = array("q", list(accumulate(map(len, sequences), initial=0)))
        return cls(
            names, "".join(sequences), bounds, qualities, strands or "+" * len(names), headers
        )

    @classmethod
    def of(cls, records: Sequence[Record]) -> "Records":
        return cls.pack(
            [record.name for record in records],
            [f"{record.name or '-'} {record.description}" for record in records],
            [record.letters for record in records],
            "".join(record.quality for record in records),
            "".join(record.strand for record in records),
        )

    @classmethod
    def join(cls, blocks: Iterable["Records"]) -> "Records":
        names: list[str] = []
        headers: list[str] = []
        bounds = array("q", [0])
        letters = qualities = strands = ""
        # `+=` grows a string in place, so the letters are never held twice.
        for block in blocks:
            names += block.names
            headers += block.headers
            bounds.extend(map(len(letters).__add__, block.bounds[1:]))
            letters += block.letters
            qualities += block.qualities
            strands += block.strands
        return cls(names, letters, bounds, qualities, strands, headers)

    def __len__(self) -> int:
        return len(self.names)

    def __getitem__(self, index: int) -> Record:
        span = slice(self.bounds[index], self.bounds[index + 1])
        return Record(
            self.names[index],
            self.letters[span],
            self.qualities[span],
            self.strands[index],
            description_in(self.headers[index]),
        )

    def descriptions(self) -> list[str]:
        return list(map(description_in, self.headers))

    def records(self) -> list[Record]:
        return [self[index] for index in range(len(self))]

    def length(self, index: int) -> int:
        return self.bounds[index + 1] - self.bounds[index]


@dataclass(frozen=True)
class Pairs:
    """A chunk of work: pair k is query `query_index[k]` against target `target_index[k]`."""

    queries: Records
    targets: Records
    query_index: list[int]
    target_index: list[int]
    query_number: list[int]  # each pair's query, counted over the whole run

    def __len__(self) -> int:
        return len(self.query_index)

    def __getitem__(self, index: int) -> tuple[Record, Record]:
        return self.queries[self.query_index[index]], self.targets[self.target_index[index]]

    def take(self, kept: Sequence[int]) -> "Pairs":
        return Pairs(
            self.queries,
            self.targets,
            picked(self.query_index, kept),
            picked(self.target_index, kept),
            picked(self.query_number, kept),
        )


def picked(items: list[Item], kept: Sequence[int]) -> list[Item]:
    if isinstance(kept, range) and kept.step == 1:
        return items[kept.start : kept.stop]
    return [items[index] for index in kept]
