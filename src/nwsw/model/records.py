"""Input sequence records, singly and packed into blocks."""

from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from nwsw.model.genes import Annotation, Genes

MAX_RECORD_LENGTH = 2**31 - 1  # the maximum length of a record
# Under --paired, a skipped record leaves a placeholder, so that the two files stay in step.
# Its name says whether exactly one record was skipped, or an unknown number.
SKIPPED_RECORD, SKIPPED_UNKNOWN_COUNT = "", " "
NO_QUALITY = " "  # pads the qualities of a record that has none, in a block where others do


class Record(NamedTuple):
    name: str
    sequence: str
    quality: str = ""
    description: str = ""
    annotation: Annotation | None = None
    region: range | None = None  # the slice selected with FILE:FROM-TO

    @property
    def genes(self) -> Genes:
        return self.annotation.genes if self.annotation else None


def description_in(header: str) -> str:
    """Return the header after the name, with tabs made spaces so that it is safe in TSV."""
    text = "".join(header.split(None, 1)[1:]).rstrip()
    return text if text.isprintable() else " ".join(text.split())


def bounds_of(sequences: Iterable[str]) -> "array[int]":
    """Return the offset of each sequence in their concatenation, followed by the total length."""
    return array("q", list(accumulate(map(len, sequences), initial=0)))


@dataclass(frozen=True)
class Records:
    """A block of records. The sequences are concatenated, so the kernels read them in place."""

    names: Sequence[str]
    headers: Sequence[str]  # a name, and then any description
    joined: str
    bounds: "array[int]"  # record k is joined[bounds[k]:bounds[k + 1]]
    qualities: str  # parallel to `joined`; empty if no record has qualities
    regions: Sequence[range | None] = ()  # for each record; empty if none has one
    annotations: Sequence[Annotation | None] = ()  # for each record; empty if none has one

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
        joined = qualities = ""
        regions: list[range | None] = []
        annotations: list[Annotation | None] = []
        # `+=` grows a string in place, so the sequences are never held twice.
        for block in blocks:
            if block.regions:
                regions += [None] * (len(names) - len(regions))
                regions += block.regions
            if block.annotations:
                annotations += [None] * (len(names) - len(annotations))
                annotations += block.annotations
            if block.qualities:
                qualities += NO_QUALITY * (len(joined) - len(qualities)) + block.qualities
            names += block.names
            headers += block.headers
            offset = len(joined)
            bounds.extend([offset + bound for bound in block.bounds[1:]])
            joined += block.joined
        if regions:
            regions += [None] * (len(names) - len(regions))
        if annotations:
            annotations += [None] * (len(names) - len(annotations))
        if qualities:
            qualities = qualities.ljust(len(joined), NO_QUALITY)
        return cls(names, headers, joined, bounds, qualities, regions, annotations)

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
        """Return the total length, counting only the selected region of a record that has one."""
        if not self.regions:
            return len(self.joined)
        return sum(
            len(region) if region else self.length(index)
            for index, region in enumerate(self.regions)
        )

    def length(self, index: int) -> int:
        return self.bounds[index + 1] - self.bounds[index]
