"""Named sequences as the user has them, one at a time and in blocks."""

from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from nwsw.model.genes import Annotation, Genes

LONGEST = 2**31 - 1  # letters in a record
# Under --paired, a skipped record leaves one of these names in its place.
SKIPPED_ONE, SKIPPED_SOME = "", " "
NO_QUALITY = " "  # for each letter of a record that has none, in a block where others do


class Record(NamedTuple):
    name: str
    sequence: str
    quality: str = ""
    description: str = ""
    annotation: Annotation | None = None
    region: range | None = None  # that the user named

    @property
    def genes(self) -> Genes:
        return self.annotation.genes if self.annotation else None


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
    joined: str
    bounds: "array[int]"
    qualities: str  # lined up with the letters, or empty
    regions: Sequence[range | None] = ()  # that the user named in each record; or empty
    annotations: Sequence[Annotation | None] = ()  # of each record; or empty

    @classmethod
    def of(cls, records: Sequence[Record]) -> "Records":
        qualities = (record.quality.ljust(len(record.sequence), NO_QUALITY) for record in records)
        regions = [record.region for record in records]
        annotations = [record.annotation for record in records]
        return cls(
            [record.name for record in records],
            [f"{record.name or '-'} {record.description}" for record in records],
            "".join(record.sequence for record in records),
            bounds_of(record.sequence for record in records),
            "".join(qualities) if any(record.quality for record in records) else "",
            regions if any(regions) else (),
            annotations if any(annotations) else (),
        )

    @classmethod
    def join(cls, blocks: Iterable["Records"]) -> "Records":
        names: list[str] = []
        headers: list[str] = []
        bounds = array("q", [0])
        letters = qualities = ""
        regions: list[range | None] = []
        annotations: list[Annotation | None] = []
        # `+=` grows a string in place, so the letters are never held twice.
        for block in blocks:
            if block.regions:
                regions += [*[None] * (len(names) - len(regions)), *block.regions]
            if block.annotations:
                annotations += [*[None] * (len(names) - len(annotations)), *block.annotations]
            if block.qualities:
                qualities += NO_QUALITY * (len(letters) - len(qualities)) + block.qualities
            names += block.names
            headers += block.headers
            bounds.extend(map(len(letters).__add__, block.bounds[1:]))
            letters += block.joined
        regions += [None] * (len(names) - len(regions)) if regions else []
        annotations += [None] * (len(names) - len(annotations)) if annotations else []
        qualities = qualities and qualities.ljust(len(letters), NO_QUALITY)
        return cls(names, headers, letters, bounds, qualities, regions, annotations)

    def __len__(self) -> int:
        return len(self.names)

    def __getitem__(self, index: int) -> Record:
        span = slice(self.bounds[index], self.bounds[index + 1])
        return Record(
            self.names[index],
            self.joined[span],
            self.qualities[span].strip(NO_QUALITY),
            description_in(self.headers[index]),
            self.annotation(index),
            self.regions[index] if self.regions else None,
        )

    def annotation(self, index: int) -> Annotation | None:
        return self.annotations[index] if self.annotations else None

    def selected_length(self) -> int:
        if not self.regions:
            return len(self.joined)
        return sum(len(one) if one else self.length(k) for k, one in enumerate(self.regions))

    def length(self, index: int) -> int:
        return self.bounds[index + 1] - self.bounds[index]
