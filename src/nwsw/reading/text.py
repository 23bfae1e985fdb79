"""From a file or a pipe to text, whatever its compression, encoding and line ends."""

import codecs
import io
import re
from collections.abc import Iterator
from itertools import chain
from typing import IO

from nwsw.errors import InputError
from nwsw.reading.archives import Peeked, archive_of
from nwsw.reading.foreign import binary_stranger, is_plain_zip

PIECE = 1 << 20
BYTES_AS_TEXT = "latin-1"  # a character for each byte
_DEEPEST_NESTING = 4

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
    stream: IO[bytes], label: str, binary: tuple[bytes, ...] = (), may_guess: bool = True
) -> Iterator[str]:
    """The text in large pieces, with every line end as a newline.

    A file that begins with one of `binary` comes whole and as it is, in `BYTES_AS_TEXT`.
    If it `may_guess`, bytes that are not UTF-8 are read as Windows-1252.
    """
    archive = None
    try:
        peeked = Peeked(stream)
        for _ in range(_DEEPEST_NESTING):
            if found := archive_of(peeked):
                archive = found.name
                peeked = found.unpack(peeked)
        if peeked.head.startswith(binary) and not is_plain_zip(peeked.head):
            yield peeked.readall().decode(BYTES_AS_TEXT)
        elif stranger := binary_stranger(peeked.head):
            raise InputError(f"{label}: this is {stranger}")
        else:
            yield from _without_end_marks(_decode(peeked, label, may_guess), label)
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


def _decode(stream: Peeked, label: str, may_guess: bool) -> Iterator[str]:
    encoding = _encoding(stream.head)
    errors = "nwsw-cp1252" if may_guess and encoding == "utf-8-sig" else "strict"
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(errors), True)
    reader = io.BufferedReader(stream)
    more = True
    while more:
        data = reader.read(PIECE)
        more = len(data) == PIECE
        try:
            piece = decoder.decode(data, final=not more)
        except UnicodeError:
            if encoding == "utf-8-sig":
                raise InputError(
                    f"{label}: its letters cannot be told, since it is not UTF-8; save it as that"
                ) from None
            raise InputError(
                f"{label}: the {encoding.upper()} text is truncated or damaged"
            ) from None
        yield piece if piece.isascii() and "\x1a" not in piece else piece.translate(INVISIBLE)


def _without_end_marks(pieces: Iterator[str], label: str) -> Iterator[str]:
    """HH-suite and MMseqs2 end each entry with one NUL. Any other is damage, or not text."""
    held = ""
    for piece in pieces:
        if held or "\0" in piece:
            piece = re.sub(r"(?<![^\n])\0(?=[>#])", "", held + piece)
            piece, held = (piece[:-1], "\0") if piece.endswith("\0") else (piece, "")
            if "\0" in piece:
                raise InputError(
                    f"{label}: this is a binary file, or text with NUL bytes in it; "
                    "if files were joined, name them one by one"
                )
        yield piece


def _encoding(head: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if head.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero in nearly every second byte.
    for zeros, letters, encoding in (head[1::2], head[::2], "le"), (head[::2], head[1::2], "be"):
        if zeros.count(0) > 0.8 * len(zeros) and 0 not in letters:
            return f"utf-16-{encoding}"
    return "utf-8-sig"


class Opening:
    """A text whose start can be read many times, before the whole is read once."""

    def __init__(self, pieces: Iterator[str]) -> None:
        self.head = next(pieces)
        self._seen, self._rest = [self.head], pieces

    def again(self) -> Iterator[str]:
        yield from self._seen.copy()
        for piece in self._rest:
            self._seen.append(piece)
            yield piece

    def after_head(self) -> Iterator[str]:
        return chain(self._seen[1:], self._rest)

    def whole(self) -> Iterator[str]:
        return chain(self._seen, self._rest)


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
