"""Named sequences as the user has them, one at a time and in blocks."""

from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

LONGEST = 2**31 - 1  # letters in a record
# Under --paired, a skipped record leaves one of these names in its place.
SKIPPED_ONE, SKIPPED_SOME = "", " "


class Record(NamedTuple):
    name: str
    letters: str
    quality: str = ""
    description: str = ""


def description_in(header: str) -> str:
    """The header after the name. Tabs and the like become spaces, so that TSV stays whole."""
    text = "".join(header.split(None, 1)[1:]).rstrip()
    return text if text.isprintable() else " ".join(text.split())


def bounds_of(sequences: Iterable[str]) -> "array[int]":
    """Joined, sequence k is letters[bounds[k]:bounds[k + 1]]."""
    return array("q", list(accumulate(map(len, sequences), initial=0)))


@dataclass(frozen=True)
class Records:
    """A block of records with their letters in one string, which the kernels read in place."""

    names: Sequence[str]
    headers: Sequence[str]  # a name, and then any description
    letters: str
    bounds: "array[int]"
    qualities: str  # lined up with the letters, or empty

    @classmethod
    def of(cls, records: Sequence[Record]) -> "Records":
        return cls(
            [record.name for record in records],
            [f"{record.name or '-'} {record.description}" for record in records],
            "".join(record.letters for record in records),
            bounds_of(record.letters for record in records),
            "".join(record.quality for record in records),
        )

    @classmethod
    def join(cls, blocks: Iterable["Records"]) -> "Records":
        names: list[str] = []
        headers: list[str] = []
        bounds = array("q", [0])
        letters = qualities = ""
        # `+=` grows a string in place, so the letters are never held twice.
        for block in blocks:
            names += block.names
            headers += block.headers
            bounds.extend(map(len(letters).__add__, block.bounds[1:]))
            letters += block.letters
            qualities += block.qualities
        return cls(names, headers, letters, bounds, qualities)

    def __len__(self) -> int:
        return len(self.names)

    def __getitem__(self, index: int) -> Record:
        span = slice(self.bounds[index], self.bounds[index + 1])
        return Record(
            self.names[index],
            self.letters[span],
            self.qualities[span],
            description_in(self.headers[index]),
        )

    def length(self, index: int) -> int:
        return self.bounds[index + 1] - self.bounds[index]
