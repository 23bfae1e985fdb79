"""Input sequence records, singly and packed into blocks."""

from array import array
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from operator import itemgetter
from typing import NamedTuple

from nwsw.model.genes import Annotation, Genes

MAX_RECORD_LENGTH = 2**31 - 1  # the maximum length of a record
# Under --paired, a skipped record leaves a placeholder, so that the two files stay in step.
# Its name says whether exactly one record was skipped, or an unknown number.
SKIPPED_RECORD, SKIPPED_UNKNOWN_COUNT = "", " "
NO_QUALITY = " "  # pads the qualities of a record that has none, in a block where others do


class InputFile(NamedTuple):
    """The file that a record was read from."""

    path: str = ""  # as it was given; "-" for standard input, and empty for a typed sequence
    # These two are set only where the queries, or the targets, come from several files.
    short_path: str = ""  # as much of the path's end as tells this file from the others
    unique_stem: str = ""  # the file's name without its extensions, unless another file shares it

    def label(self, name: str) -> str:
        """Return a record's name as FILE:NAME, unless the name alone tells which file it is in."""
        if not self.short_path:
            return name
        stem = self.unique_stem
        begins_with_stem = stem and name.startswith(stem) and not name[len(stem) :][:1].isalnum()
        return name if begins_with_stem else f"{self.short_path}:{name}"


NO_FILE = InputFile()


class Record(NamedTuple):
    name: str
    sequence: str
    quality: str = ""
    description: str = ""
    annotation: Annotation | None = None
    region: range | None = None  # the slice selected with FILE:FROM-TO
    input_file: InputFile = NO_FILE

    @property
    def file(self) -> str:
        return self.input_file.path

    @property
    def label(self) -> str:
        """The name to show to people, which includes the file where that is needed."""
        return self.input_file.label(self.name)

    @property
    def genes(self) -> Genes:
        return self.annotation.genes if self.annotation else None


def description_in(header: str) -> str:
    """Return the header after the name, with tabs made spaces so that it is safe in TSV."""
    words = header.split(None, 1)
    if len(words) < 2:
        return ""
    text = words[1].rstrip()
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
    # For each run of records from one file, the index of its first record and the file.
    file_runs: Sequence[tuple[int, InputFile]] = ((0, NO_FILE),)

    @classmethod
    def of(cls, records: Sequence[Record]) -> "Records":
        qualities = (record.quality.ljust(len(record.sequence), NO_QUALITY) for record in records)
        regions = [record.region for record in records]
        annotations = [record.annotation for record in records]
        file_runs = [(0, NO_FILE)]
        for index, record in enumerate(records):
            if record.input_file != file_runs[-1][1]:
                file_runs.append((index, record.input_file))
        return cls(
            [record.name for record in records],
            [f"{record.name or '-'} {record.description}" for record in records],
            "".join(record.sequence for record in records),
            bounds_of(record.sequence for record in records),
            "".join(qualities) if any(record.quality for record in records) else "",
            regions if any(regions) else (),
            annotations if any(annotations) else (),
            file_runs,
        )

    @classmethod
    def join(cls, blocks: Iterable["Records"]) -> "Records":
        names: list[str] = []
        headers: list[str] = []
        bounds = array("q", [0])
        joined = qualities = ""
        regions: list[range | None] = []
        annotations: list[Annotation | None] = []
        file_runs = [(0, NO_FILE)]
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
            file_runs += [(len(names) + first, file) for first, file in block.file_runs]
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
        return cls(names, headers, joined, bounds, qualities, regions, annotations, file_runs)

    def in_file(self, input_file: InputFile) -> "Records":
        """Return the same records, marked as all coming from one file."""
        return replace(self, file_runs=[(0, input_file)])

    def __len__(self) -> int:
        return len(self.names)

    def __getitem__(self, index: int) -> Record:
        start, stop = self.bounds[index], self.bounds[index + 1]
        return Record(
            self.names[index],
            self.joined[start:stop],
            self.qualities and self.qualities[start:stop].strip(NO_QUALITY),
            description_in(self.headers[index]),
            self.annotations[index] if self.annotations else None,
            self.regions[index] if self.regions else None,
            self.input_file(index),
        )

    def input_file(self, index: int) -> InputFile:
        first, last_file = self.file_runs[-1]
        if index >= first:
            return last_file
        # Where several runs start at one index, all but the last are empty.
        return self.file_runs[bisect_right(self.file_runs, index, key=itemgetter(0)) - 1][1]

    def file(self, index: int) -> str:
        return self.input_file(index).path

    def label(self, index: int) -> str:
        return self.input_file(index).label(self.names[index])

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
