"""ABI traces and SnapGene files.

Only a name and the letters matter here. Biopython fails on annotation, on a name that is not UTF-8
and on a lone first set of calls, and knows no SnapGene RNA or protein, so they are taken directly.
"""

import io
import re
import struct
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from nwsw.reading.archives import Peeked, archive_of
from nwsw.reading.parsers.annotated import annotated
from nwsw.reading.parsers.format import (
    ABI_MAGIC,
    SNAPGENE_MAGIC,
    Context,
    Entry,
    InputFormat,
    Malformed,
    as_name,
    not_valid,
)
from nwsw.reading.text import BYTES_AS_TEXT

_JOINED = "another file is joined to its end; name the files one by one instead of joining them"

_HIGHEST_QUALITY = 93
_ABI_HEADER = re.compile(rb"(?s)ABIF\0.tdir")
_ABI_ENTRY = struct.Struct(">4sIH2xIII4x")
_ABI_ROOT = 6  # where the entry that describes the directory is
_ABI_INLINE_AT, _ABI_INLINE_SIZE = 20, 4  # a small value stands in place of its offset
_ABI_COUNTED_STRING, _ABI_ENDED_STRING = 18, 19

_PACKET_HEAD = 5  # a byte for its kind, and four for its size
_SNAPGENE_DNA, _SNAPGENE_PROTEIN, _SNAPGENE_RNA = 0, 21, 32
_SNAPGENE_FEATURES = 10
_SNAPGENE_CIRCULAR = 1


class _Tag(NamedTuple):
    """An entry in a trace's directory."""

    name: bytes
    number: int
    kind: int
    elements: int
    size: int
    start: int

    @property
    def end(self) -> int:
        return self.start + self.size

    def value(self, data: bytes) -> bytes:
        if self.end > len(data):
            raise ValueError("it is truncated")
        start = self.start + (self.kind == _ABI_COUNTED_STRING)
        return data[start : self.end - (self.kind == _ABI_ENDED_STRING)]


def _tag_at(data: bytes, at: int) -> _Tag:
    if at + _ABI_ENTRY.size > len(data):
        raise ValueError("it is truncated")
    tag = _Tag(*_ABI_ENTRY.unpack_from(data, at))
    return tag._replace(start=at + _ABI_INLINE_AT) if tag.size <= _ABI_INLINE_SIZE else tag


def _trace(data: bytes, context: Context) -> Entry:
    if _ABI_HEADER.search(data, 1) or SNAPGENE_MAGIC in data:
        raise ValueError(_JOINED)
    root = _tag_at(data, _ABI_ROOT)
    directory = range(root.start, root.start + root.elements * _ABI_ENTRY.size, _ABI_ENTRY.size)
    tags = [_tag_at(data, at) for at in directory]
    end = max([directory.stop, *(tag.end for tag in [root, *tags] if tag.end <= len(data))])
    _check_after_trace(data[end:], context)

    def value(name: bytes, number: int) -> bytes:
        found = [tag for tag in tags if (tag.name, tag.number) == (name, number)]
        return found[-1].value(data) if found else b""

    calls = 2 if value(b"PBAS", 2) else 1  # the base caller's, or else those open to editing
    letters, scores = value(b"PBAS", calls), value(b"PCON", calls)
    if not letters:
        raise ValueError("it holds no called bases")
    if scores and len(scores) != len(letters):
        raise ValueError(f"it has {len(letters)} bases, but {len(scores)} qualities")
    quality = "".join(chr(33 + min(score, _HIGHEST_QUALITY)) for score in scores)
    name = _sample_name(value(b"SMPL", 1)) or context.file_name
    return name, letters.decode(BYTES_AS_TEXT), quality


def _check_after_trace(rest: bytes, context: Context) -> None:
    """Padding and an editor's leftovers do no harm, but text or an archive is another file."""
    rest = rest.lstrip(b"\0")
    if not rest.strip(b"\0\x1a\r\n "):
        return
    if b"\0" not in rest or archive_of(Peeked(io.BytesIO(rest))):
        raise ValueError(_JOINED)
    context.notify(f"skipped {len(rest):,} bytes after the end of the trace")


def _sample_name(written: bytes) -> str:
    try:
        return as_name(written.decode())
    except UnicodeDecodeError:  # Sequencers run Windows.
        return as_name(written.decode("cp1252", "replace"))


def _packets(data: bytes) -> Iterator[tuple[int, bytes]]:
    start = 0
    while start < len(data):
        if start and data.startswith((SNAPGENE_MAGIC, ABI_MAGIC), start):
            raise ValueError(_JOINED)
        end = start + _PACKET_HEAD + int.from_bytes(data[start + 1 : start + _PACKET_HEAD], "big")
        if end > len(data):
            raise ValueError(f"it is truncated, or {_JOINED}")
        yield data[start], data[start + _PACKET_HEAD : end]
        start = end


def _snapgene(data: bytes, context: Context) -> Entry:
    kinds = _SNAPGENE_DNA, _SNAPGENE_RNA, _SNAPGENE_PROTEIN
    packets = list(_packets(data))
    sequences = [packet for kind, packet in packets if kind in kinds and packet[1:]]
    if len(sequences) != 1:
        raise ValueError("it does not hold one plain sequence; export it as GenBank or FASTA")
    flags, letters = sequences[0][0], sequences[0][1:]
    # The file holds no name: SnapGene goes by the file's.
    if is_circle := bool(flags & _SNAPGENE_CIRCULAR):
        context.circles.add(context.file_name)
    features = dict(packets).get(_SNAPGENE_FEATURES, b"")
    return annotated((context.file_name, letters.decode(BYTES_AS_TEXT)), features, is_circle)


def _read(
    kind: str, parse: Callable[[bytes, Context], Entry], text: str, context: Context
) -> list[Entry | Malformed]:
    try:
        return [parse(text.encode(BYTES_AS_TEXT), context)]
    except ValueError as error:
        return [not_valid(kind, context.file_name, error, _JOINED not in str(error))]


def _format(name: str, magic: bytes, parse: Callable[[bytes, Context], Entry]) -> InputFormat:
    return InputFormat(name, rf"\A{magic.decode(BYTES_AS_TEXT)}", partial(_read, name, parse))


ABI = _format("ABI", ABI_MAGIC, _trace)
SNAPGENE = _format("SnapGene", SNAPGENE_MAGIC, _snapgene)
