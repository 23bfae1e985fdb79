"""ABI traces and SnapGene files."""

import io
from collections.abc import Iterator

from nwsw.reading.biopython import seqio_module
from nwsw.reading.parsers.format import (
    ABI_MAGIC,
    SNAPGENE_MAGIC,
    Context,
    Entry,
    Format,
    Malformed,
    as_name,
    not_valid,
    parsed,
)
from nwsw.reading.text import BYTES_AS_TEXT

_HIGHEST_QUALITY = 93
_ABI_COUNT, _ABI_START, _ABI_ENTRY = 18, 26, 28  # where the header places the directory
_PACKET_HEAD = 5  # a byte for its kind, and four for its size
_SNAPGENE_DNA, _SNAPGENE_COOKIE = 0, 9


def _read_abi(text: str, context: Context) -> Iterator[Entry | Malformed]:
    try:
        data = io.BytesIO(_without_traces(text.encode(BYTES_AS_TEXT)))
        (record,) = parsed(lambda: seqio_module("AbiIO").AbiIterator(data))
        if not record.seq:
            raise ValueError("it holds no called bases")
    except ValueError as error:
        yield not_valid("ABI", context.file_name, error)
        return
    name = as_name(record.id) if record.id not in (None, "<unknown id>") else ""
    scores = record.letter_annotations.get("phred_quality", [])
    quality = "".join(chr(33 + min(score, _HIGHEST_QUALITY)) for score in scores)
    yield name or context.file_name, str(record.seq), quality


def _without_traces(data: bytes) -> bytes:
    """With a directory of the calls and the name alone. Biopython fails on some others."""
    count, start = (int.from_bytes(data[at : at + 4], "big") for at in (_ABI_COUNT, _ABI_START))
    end = start + count * _ABI_ENTRY
    if end > len(data):
        raise ValueError("it is truncated")
    entries = (data[at : at + _ABI_ENTRY] for at in range(start, end, _ABI_ENTRY))
    kept = [entry for entry in entries if entry.startswith((b"PBAS", b"PCON", b"SMPL"))]
    mended = bytearray(data + b"".join(kept))
    mended[_ABI_COUNT : _ABI_COUNT + 4] = len(kept).to_bytes(4, "big")
    mended[_ABI_START : _ABI_START + 4] = len(data).to_bytes(4, "big")
    return bytes(mended)


def _read_snapgene(text: str, context: Context) -> Iterator[Entry | Malformed]:
    try:
        data = io.BytesIO(_without_annotation(text.encode(BYTES_AS_TEXT)))
        (record,) = parsed(lambda: seqio_module("SnapGeneIO").SnapGeneIterator(data))
    except ValueError as error:
        yield not_valid("SnapGene DNA", context.file_name, error)
        return
    # The file holds no name: SnapGene goes by the file's.
    if record.annotations["topology"] == "circular":
        context.circles.add(context.file_name)
    yield context.file_name, str(record.seq)


def _without_annotation(data: bytes) -> bytes:
    packets = []
    start = 0
    while start < len(data):
        end = start + _PACKET_HEAD + int.from_bytes(data[start + 1 : start + _PACKET_HEAD], "big")
        if end > len(data):
            raise ValueError("it is truncated")
        if data[start] in (_SNAPGENE_DNA, _SNAPGENE_COOKIE):
            packets.append(data[start:end])
        start = end
    return b"".join(packets)


def _at_the_start(magic: bytes) -> str:
    return rf"\A{magic.decode(BYTES_AS_TEXT)}"


ABI = Format("ABI", _at_the_start(ABI_MAGIC), _read_abi)
SNAPGENE = Format("SnapGene", _at_the_start(SNAPGENE_MAGIC), _read_snapgene)
