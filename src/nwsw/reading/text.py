"""Decodes a file or a pipe to text, whatever its compression, encoding and line endings."""

import codecs
import io
import re
from collections.abc import Iterator
from itertools import chain
from typing import IO

from nwsw.errors import InputError
from nwsw.reading.compression import PeekableStream, detect_compression
from nwsw.reading.unsupported import describe_unsupported_binary, is_plain_zip

STANDARD_INPUT = "standard input"  # what messages call piped input
CHUNK_SIZE = 1 << 20
BYTES_AS_TEXT = "latin-1"  # a character for each byte
_MAX_COMPRESSION_DEPTH = 4  # how many times over a file may have been compressed

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Joined files can hold a byte-order mark anywhere. Ctrl-Z ends a DOS file.
INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\u00ad\x1a"))


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("nwsw-cp1252", _as_windows_1252)


def read_text(
    stream: IO[bytes], label: str, binary_magic: tuple[bytes, ...] = (), allow_cp1252: bool = True
) -> Iterator[str]:
    """Yield the text in large chunks, with every line ending as a newline.

    A file that begins with one of `binary_magic` is yielded whole, one character per byte. With
    `allow_cp1252`, bytes that are not valid UTF-8 are read as Windows-1252.
    """
    archive = None
    try:
        peeked = PeekableStream(stream)
        for _ in range(_MAX_COMPRESSION_DEPTH):
            if not (compression := detect_compression(peeked)):
                break
            archive = compression.name
            peeked = compression.unpack(peeked)
        if peeked.prefix.startswith(binary_magic) and not is_plain_zip(peeked.prefix):
            yield peeked.readall().decode(BYTES_AS_TEXT)
        elif description := describe_unsupported_binary(peeked.prefix):
            raise InputError(f"{label}: this is {description}")
        else:
            yield from _remove_nul_terminators(_decode(peeked, label, allow_cp1252), label)
    except (InputError, MemoryError, ImportError):
        raise
    except Exception as error:  # Each decompressor has exceptions of its own.
        if isinstance(error, OSError) and error.errno:
            raise InputError(f"{label}: cannot be read: {error.strerror}") from None
        if archive is None:
            raise
        if "not enough memory" in str(error):  # zstd's way to say so
            raise MemoryError from None
        state = "truncated" if isinstance(error, EOFError) else "damaged"
        detail = f" ({error})" if str(error) else ""
        raise InputError(
            f"{label}: the {archive} data is {state}{detail}; copy the file again"
        ) from None


def _decode(stream: PeekableStream, label: str, allow_cp1252: bool) -> Iterator[str]:
    encoding = _encoding(stream.prefix)
    errors = "nwsw-cp1252" if allow_cp1252 and encoding == "utf-8-sig" else "strict"
    decoder = io.IncrementalNewlineDecoder(
        codecs.getincrementaldecoder(encoding)(errors), translate=True
    )
    has_more = True
    while has_more:
        data = stream.take(CHUNK_SIZE)
        has_more = len(data) == CHUNK_SIZE
        try:
            chunk = decoder.decode(data, final=not has_more)
        except UnicodeError:
            if encoding == "utf-8-sig":
                raise InputError(
                    f"{label}: it is not UTF-8, so its characters are ambiguous; save it as UTF-8"
                ) from None
            raise InputError(
                f"{label}: the {encoding.upper()} text is truncated or damaged"
            ) from None
        yield chunk if chunk.isascii() and "\x1a" not in chunk else chunk.translate(INVISIBLE)


def _remove_nul_terminators(chunks: Iterator[str], label: str) -> Iterator[str]:
    """Remove the NUL that ends each HH-suite or MMseqs2 entry; any other NUL is an error."""
    trailing_nul = ""
    for chunk in chunks:
        if trailing_nul or "\0" in chunk:
            chunk = re.sub(r"(?<![^\n])\0(?=[>#])", "", trailing_nul + chunk)
            # Only the next chunk can show whether a final NUL ends an entry.
            trailing_nul = "\0" if chunk.endswith("\0") else ""
            chunk = chunk.removesuffix("\0")
            if "\0" in chunk:
                raise InputError(
                    f"{label}: this is a binary file, or text with NUL bytes in it; "
                    "if files were joined, name them one by one"
                )
        yield chunk


def _encoding(prefix: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if prefix.startswith(mark):
            return encoding
    if 0 not in prefix:
        return "utf-8-sig"
    # Without a byte-order mark, UTF-16 shows as a zero in nearly every second byte.
    even, odd = prefix[::2], prefix[1::2]
    for high_bytes, low_bytes, encoding in ((odd, even, "le"), (even, odd, "be")):
        if high_bytes.count(0) > 0.8 * len(high_bytes) and 0 not in low_bytes:
            return f"utf-16-{encoding}"
    return "utf-8-sig"


class ReplayableText:
    """A text in chunks, whose start can be read many times before the whole is read once."""

    def __init__(self, chunks: Iterator[str]) -> None:
        self.prefix = next(chunks)
        self._seen, self._rest = [self.prefix], chunks

    def replay(self) -> Iterator[str]:
        """Yield the chunks from the start, keeping them for the next pass."""
        yield from self._seen.copy()
        for chunk in self._rest:
            self._seen.append(chunk)
            yield chunk

    def after_prefix(self) -> Iterator[str]:
        return chain(self._seen[1:], self._rest)

    def whole(self) -> Iterator[str]:
        """Return all chunks for the final pass, which keeps none of them."""
        return chain(self._seen, self._rest)


def open_binary(path: str) -> IO[bytes]:
    try:
        return open(path, "rb", io.DEFAULT_BUFFER_SIZE)  # A stated size saves a system call.
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None


def read_small_file(path: str, max_length: int = 64 * CHUNK_SIZE) -> str:
    text = ""
    with open_binary(path) as stream:
        for chunk in read_text(stream, path):
            text += chunk
            if len(text) > max_length:
                raise InputError(f"{path}: too large to be a matrix or a table")
    return text
