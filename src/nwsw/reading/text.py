"""From a file or a pipe to text, whatever its compression, encoding and line ends."""

import codecs
import io
from collections.abc import Iterator
from typing import IO, TYPE_CHECKING

from nwsw.errors import InputError

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

PIECE = 1 << 20
_HEAD = 1024
_DEEPEST_NESTING = 4

_COMPRESSIONS = {
    b"\x1f\x8b": ("gz", "gzip"),
    **{b"BZh%d" % level: ("bz2", "bzip2") for level in range(1, 10)},
    b"\xfd7zXZ\x00": ("xz", "xz"),
    b"\x28\xb5\x2f\xfd": ("zst", "zstd"),
    b"\x50\x2a\x4d\x18": ("zst", "zstd"),  # the skippable frame that pzstd writes first
}
_NOT_TEXT = {
    b"PK\x03\x04": "a zip archive, or a Word or Excel file; unzip it or save it as plain text",
    b"\xd0\xcf\x11\xe0": "a Word or Excel file; save it as plain text",
    b"{\\rtf": "a Word or TextEdit (RTF) file; save it as plain text",
    b"%PDF-": "a PDF file; save it as plain text",
    b"BAM\x01": "a BAM file; convert it with `samtools fastq`",
}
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


class _Peeked(io.RawIOBase):
    """A stream whose first bytes can be looked at. `peek` may give too few on a pipe."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream = stream
        self._ended = False
        self.head = self._unread = self._read(_HEAD)

    def _read(self, size: int) -> bytes:
        # Asking a terminal again after its end would need a second Ctrl-D.
        data = b"" if self._ended else self._stream.read(size)
        self._ended = len(data) < size
        return data

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "WriteableBuffer") -> int:
        view = memoryview(buffer)
        data = self._unread[: len(view)] or self._read(len(view))
        self._unread = self._unread[len(data) :]
        view[: len(data)] = data
        return len(data)


def read_text(stream: IO[bytes], label: str) -> Iterator[str]:
    """The text in large pieces, with every line end as a newline."""
    archive = None
    try:
        peeked = _Peeked(stream)
        for _ in range(_DEEPEST_NESTING):
            found = [kind for magic, kind in _COMPRESSIONS.items() if peeked.head.startswith(magic)]
            if not found:
                break
            from xopen import xopen

            extension, archive = found[0]
            peeked = _Peeked(xopen(io.BufferedReader(peeked), "rb", threads=0, format=extension))
        yield from _decode(peeked, label)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # Each decompressor has exceptions of its own.
        if archive is None and not isinstance(error, OSError):
            raise
        if archive:
            cause = "is truncated" if isinstance(error, EOFError) else f"is damaged ({error})"
            raise InputError(f"{label}: the {archive} data {cause}; copy the file again") from None
        raise InputError(f"{label}: cannot be read: {error}") from None


def _decode(stream: _Peeked, label: str) -> Iterator[str]:
    for magic, description in _NOT_TEXT.items():
        if stream.head.startswith(magic):
            raise InputError(f"{label}: this is {description}")
    encoding = _encoding(stream.head)
    errors = "nwsw-cp1252" if encoding == "utf-8-sig" else "strict"
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(errors), True)
    reader = io.BufferedReader(stream)
    more = True
    while more:
        data = reader.read(PIECE)
        more = len(data) == PIECE
        try:
            piece = decoder.decode(data, final=not more)
        except UnicodeError:
            raise InputError(
                f"{label}: the {encoding.upper()} text is truncated or damaged"
            ) from None
        if "\0" in piece:
            raise InputError(f"{label}: this is a binary file, not text")
        yield piece if piece.isascii() and "\x1a" not in piece else piece.translate(INVISIBLE)


def _encoding(head: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if head.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero in nearly every second byte.
    for zeros, letters, encoding in (head[1::2], head[::2], "le"), (head[::2], head[1::2], "be"):
        if zeros.count(0) > 0.8 * len(zeros) and 0 not in letters:
            return f"utf-16-{encoding}"
    return "utf-8-sig"


def open_binary(path: str) -> IO[bytes]:
    try:
        return open(path, "rb")
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None


def read_small_file(path: str, largest: int = 64 * PIECE) -> str:
    text = ""
    with open_binary(path) as stream:
        for piece in read_text(stream, path):
            text += piece
            if len(text) > largest:
                raise InputError(f"{path}: too large to be a matrix or a table")
    return text
