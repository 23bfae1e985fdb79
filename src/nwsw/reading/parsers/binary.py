"""The parsers of ABI traces and SnapGene files.

The name and sequence are read directly. Biopython fails on some annotation, on a name that is not
UTF-8 and on a trace that has only the editable copy of its base calls (the tag PBAS 1), and it does
not read SnapGene RNA or protein files.
"""

import io
import re
import struct
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from nwsw.model.qualities import PHRED_OFFSET
from nwsw.reading.compression import PeekableStream, detect_compression
from nwsw.reading.parsers.annotated import with_features
from nwsw.reading.parsers.format import (
    ABI_MAGIC,
    SNAPGENE_MAGIC,
    Entry,
    InputFormat,
    MalformedRecord,
    ParseContext,
    invalid_record,
    spaces_to_underscores,
)
from nwsw.reading.text import BYTES_AS_TEXT

_CONCATENATED_FILES = (
    "another file is joined to its end; name the files one by one instead of joining them"
)

_MAX_QUALITY = 93
_ABI_HEADER = re.compile(rb"(?s)ABIF\0.tdir")
_ABI_ENTRY = struct.Struct(">4sIH2xIII4x")
_ABI_ROOT = 6  # the offset of the entry that describes the directory
# A value of up to four bytes is stored in the entry itself, in place of its offset.
_ABI_INLINE_OFFSET, _ABI_INLINE_SIZE = 20, 4
_ABI_PASCAL_STRING, _ABI_C_STRING = 18, 19

_PACKET_HEADER_SIZE = 5  # a byte for its kind, and four for its size
_SNAPGENE_DNA, _SNAPGENE_PROTEIN, _SNAPGENE_RNA = 0, 21, 32
_SNAPGENE_FEATURES = 10
_SNAPGENE_CIRCULAR = 1


class _Tag(NamedTuple):
    """An entry in a trace's directory."""

    name: bytes
    number: int
    kind: int  # the type of the value, such as _ABI_C_STRING
    elements: int  # the number of elements in the value
    size: int  # the size of the value in bytes
    start: int

    @property
    def end(self) -> int:
        return self.start + self.size

    def value(self, data: bytes) -> bytes:
        if self.end > len(data):
            raise ValueError("it is truncated")
        if self.kind == _ABI_PASCAL_STRING:  # The first byte is the length.
            return data[self.start + 1 : self.end]
        if self.kind == _ABI_C_STRING:  # The last byte is a NUL.
            return data[self.start : self.end - 1]
        return data[self.start : self.end]


def _tag_at(data: bytes, offset: int) -> _Tag:
    if offset + _ABI_ENTRY.size > len(data):
        raise ValueError("it is truncated")
    tag = _Tag(*_ABI_ENTRY.unpack_from(data, offset))
    return tag._replace(start=offset + _ABI_INLINE_OFFSET) if tag.size <= _ABI_INLINE_SIZE else tag


def _parse_abi(data: bytes, context: ParseContext) -> Entry:
    if _ABI_HEADER.search(data, 1) or SNAPGENE_MAGIC in data:
        raise ValueError(_CONCATENATED_FILES)
    root = _tag_at(data, _ABI_ROOT)
    directory = range(root.start, root.start + root.elements * _ABI_ENTRY.size, _ABI_ENTRY.size)
    tags = [_tag_at(data, offset) for offset in directory]
    end = max([directory.stop, *(tag.end for tag in [root, *tags] if tag.end <= len(data))])
    _check_after_trace(data[end:], context)

    def value(name: bytes, number: int) -> bytes:
        matching_tags = [tag for tag in tags if (tag.name, tag.number) == (name, number)]
        return matching_tags[-1].value(data) if matching_tags else b""

    # PBAS holds the bases and PCON their qualities. Set 2 is the base caller's; set 1 is editable.
    call_set = 2 if value(b"PBAS", 2) else 1
    sequence, scores = value(b"PBAS", call_set), value(b"PCON", call_set)
    if not sequence:
        raise ValueError("it holds no called bases")
    if scores and len(scores) != len(sequence):
        raise ValueError(f"it has {len(sequence)} bases, but {len(scores)} qualities")
    quality = "".join(chr(PHRED_OFFSET + min(score, _MAX_QUALITY)) for score in scores)
    name = _sample_name(value(b"SMPL", 1)) or context.file_name
    return name, sequence.decode(BYTES_AS_TEXT), quality


def _check_after_trace(trailing: bytes, context: ParseContext) -> None:
    """Raise if another file follows the trace.

    Padding is ignored. Other binary data, which a trace editor may leave behind, gets a note.
    """
    trailing = trailing.lstrip(b"\0")
    if not trailing.strip(b"\0\x1a\r\n "):
        return
    is_text = b"\0" not in trailing  # Text, such as an appended FASTA file, has no NUL bytes.
    if is_text or detect_compression(PeekableStream(io.BytesIO(trailing))):
        raise ValueError(_CONCATENATED_FILES)
    context.notify(f"skipped {len(trailing):,} bytes after the end of the trace")


def _sample_name(raw_name: bytes) -> str:
    try:
        return spaces_to_underscores(raw_name.decode())
    except UnicodeDecodeError:  # Sequencers run Windows.
        return spaces_to_underscores(raw_name.decode("cp1252", "replace"))


def _packets(data: bytes) -> Iterator[tuple[int, bytes]]:
    """Yield the type and contents of each packet of a SnapGene file."""
    start = 0
    while start < len(data):
        if start and data.startswith((SNAPGENE_MAGIC, ABI_MAGIC), start):
            raise ValueError(_CONCATENATED_FILES)
        end = (
            start
            + _PACKET_HEADER_SIZE
            + int.from_bytes(data[start + 1 : start + _PACKET_HEADER_SIZE], "big")
        )
        if end > len(data):
            raise ValueError(f"it is truncated, or {_CONCATENATED_FILES}")
        yield data[start], data[start + _PACKET_HEADER_SIZE : end]
        start = end


def _parse_snapgene(data: bytes, context: ParseContext) -> Entry:
    sequence_packet_types = _SNAPGENE_DNA, _SNAPGENE_RNA, _SNAPGENE_PROTEIN
    packets = list(_packets(data))
    sequences = [packet for kind, packet in packets if kind in sequence_packet_types and packet[1:]]
    # Exactly one packet must hold a sequence: a byte of flags, then the bases or residues.
    if len(sequences) != 1:
        raise ValueError("it does not hold one plain sequence; export it as GenBank or FASTA")
    flags, sequence = sequences[0][0], sequences[0][1:]
    # SnapGene stores no sequence name, so the file's name is used.
    is_circle = bool(flags & _SNAPGENE_CIRCULAR)
    if is_circle:
        context.circular_names.add(context.file_name)
    features = dict(packets).get(_SNAPGENE_FEATURES, b"")
    return with_features((context.file_name, sequence.decode(BYTES_AS_TEXT)), features, is_circle)


def _read(
    format_name: str,
    parse: Callable[[bytes, ParseContext], Entry],
    text: str,
    context: ParseContext,
) -> list[Entry | MalformedRecord]:
    try:
        return [parse(text.encode(BYTES_AS_TEXT), context)]
    except ValueError as error:
        # A file holds one record, but concatenated files hold an unknown number.
        is_one_record = _CONCATENATED_FILES not in str(error)
        return [invalid_record(format_name, context.file_name, error, is_one_record=is_one_record)]


def _format(name: str, magic: bytes, parse: Callable[[bytes, ParseContext], Entry]) -> InputFormat:
    return InputFormat(name, rf"\A{magic.decode(BYTES_AS_TEXT)}", partial(_read, name, parse))


ABI = _format("ABI", ABI_MAGIC, _parse_abi)
SNAPGENE = _format("SnapGene", SNAPGENE_MAGIC, _parse_snapgene)
