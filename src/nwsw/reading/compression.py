"""Decompression of gzip, bzip2, xz and zstd streams; truncated data is always an error."""

import io
import re
from collections.abc import Callable
from typing import IO, TYPE_CHECKING, NamedTuple, cast

if TYPE_CHECKING:
    from bz2 import BZ2Decompressor
    from lzma import LZMADecompressor

    from _typeshed import WriteableBuffer

_PEEK_SIZE = 1024
_READ_SIZE = 1 << 16
# A bgzip block states its own size, less one. An empty block marks the end of the file.
_BGZIP_BLOCK = rb"(?s)\x1f\x8b\x08\x04.{6}\x06\x00BC\x02\x00(..)"
_EMPTY_BGZIP_BLOCK, _LARGEST_BGZIP_BLOCK = 28, 1 << 16


class PeekableStream(io.RawIOBase):
    """A stream whose first bytes can be inspected without consuming them.

    The standard `peek` will not do, since it may return too few bytes on a pipe.
    """

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream = stream
        self._ended = False
        self.prefix = self._unread = self._read(_PEEK_SIZE)

    def _read(self, size: int) -> bytes:
        # Asking a terminal again after its end would need a second Ctrl-D.
        if self._ended:
            return b""
        data = self._stream.read(size)
        self._ended = len(data) < size
        return data

    def take(self, size: int) -> bytes:
        """Return the next `size` bytes, or fewer at the end."""
        data, self._unread = self._unread[:size], self._unread[size:]
        if data:  # Most files end soon, and a large read first allocates all that it asks for.
            data += self._read(min(size - len(data), _READ_SIZE))
        return data + self._read(size - len(data))

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "WriteableBuffer") -> int:
        view = memoryview(buffer)
        data = self._unread[: len(view)] or self._read(len(view))
        self._unread = self._unread[len(data) :]
        view[: len(data)] = data
        return len(data)


class _ConcatenatedStreams(io.RawIOBase):
    """Decompresses concatenated bzip2 or xz streams.

    Python's own readers stop silently at padding or damage between two streams.
    """

    def __init__(
        self,
        stream: IO[bytes],
        new_decompressor: "Callable[[], BZ2Decompressor | LZMADecompressor]",
    ) -> None:
        self._stream, self._new_decompressor = stream, new_decompressor
        self._decompressor = new_decompressor()

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "WriteableBuffer") -> int:
        view = memoryview(buffer)
        while True:
            compressed = b""
            if self._decompressor.eof:
                if not (compressed := self._after_padding()):
                    return 0
                self._decompressor = self._new_decompressor()
            elif self._decompressor.needs_input and not (
                compressed := self._stream.read(_READ_SIZE)
            ):
                raise EOFError
            if data := self._decompressor.decompress(compressed, len(view)):
                view[: len(data)] = data
                return len(data)

    def _after_padding(self) -> bytes:
        rest = self._decompressor.unused_data.lstrip(b"\0")
        while not rest and (chunk := self._stream.read(_READ_SIZE)):
            rest = chunk.lstrip(b"\0")
        return rest


class _BgzipGuard(io.RawIOBase):
    """Passes gzip data through, and raises EOFError if bgzip's end marker is missing.

    A bgzip file that is truncated between two blocks is still valid gzip.
    """

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream = stream
        self._tail = b""

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "WriteableBuffer") -> int:
        view = memoryview(buffer)
        data = self._stream.read(len(view))
        view[: len(data)] = data
        # Keep the last block in the tail, however much NUL padding follows it.
        if data.strip(b"\0") or len(self._tail) < 2 * _LARGEST_BGZIP_BLOCK:
            self._tail = self._tail[-_LARGEST_BGZIP_BLOCK:] + data
        if not data and self._ends_in_non_empty_block():
            raise EOFError("bgzip's end marker is missing")
        return len(data)

    def _ends_in_non_empty_block(self) -> bool:
        end = len(self._tail.rstrip(b"\0"))
        for block in re.finditer(_BGZIP_BLOCK, self._tail):
            size = int.from_bytes(block[1], "little") + 1
            if size > _EMPTY_BGZIP_BLOCK and end <= block.start() + size <= len(self._tail):
                return True
        return False


def _open_gzip(stream: IO[bytes]) -> IO[bytes]:
    from xopen import xopen

    return xopen(io.BufferedReader(_BgzipGuard(stream)), "rb", threads=0, format="gz")


def _open_zstd(stream: IO[bytes]) -> IO[bytes]:
    from xopen import xopen

    return xopen(stream, "rb", threads=0, format="zst")


def _open_bzip2(stream: IO[bytes]) -> IO[bytes]:
    from bz2 import BZ2Decompressor

    return io.BufferedReader(_ConcatenatedStreams(stream, BZ2Decompressor))


def _open_xz(stream: IO[bytes]) -> IO[bytes]:
    from lzma import FORMAT_XZ, LZMADecompressor

    return io.BufferedReader(_ConcatenatedStreams(stream, lambda: LZMADecompressor(FORMAT_XZ)))


class Compression(NamedTuple):
    """A compression format, recognised by the magic bytes at the start of a file."""

    name: str
    magic: tuple[bytes, ...]
    open: Callable[[IO[bytes]], IO[bytes]]

    def unpack(self, stream: PeekableStream) -> PeekableStream:
        return PeekableStream(self.open(cast(IO[bytes], io.BufferedReader(stream))))


_COMPRESSIONS = (
    Compression("gzip", (b"\x1f\x8b",), _open_gzip),
    Compression("bzip2", tuple(b"BZh%d" % level for level in range(1, 10)), _open_bzip2),
    Compression("xz", (b"\xfd7zXZ\x00",), _open_xz),
    # The second magic number is that of the skippable frame with which pzstd begins a file.
    Compression("zstd", (b"\x28\xb5\x2f\xfd", b"\x50\x2a\x4d\x18"), _open_zstd),
)


def detect_compression(stream: PeekableStream) -> Compression | None:
    for compression in _COMPRESSIONS:
        if stream.prefix.startswith(compression.magic):
            return compression
    return None
