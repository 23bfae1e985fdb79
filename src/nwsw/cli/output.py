"""Where results go: standard output, or a file that is replaced only on success."""

import errno
import os
import shutil
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from typing import IO

from nwsw.cli.messages import Messages
from nwsw.errors import InputError, OptionError, describe
from nwsw.render.terminal import Terminal, escape_controls

_COMPRESSED = (".gz", ".bz2", ".xz", ".zst")
_FORMAT_OF_EXTENSION = {
    **{name: name for name in ("tsv", "csv", "jsonl", "sam", "paf", "vcf", "fasta")},
    "fa": "fasta",
    "afa": "fasta",
    "bam": "bam",
    "cram": "cram",
}


@dataclass(frozen=True)
class Output:
    path: str | None
    messages: Messages
    width: int | None = None
    color: str = "auto"

    @property
    def is_stdout(self) -> bool:
        return self.path in (None, "-")

    @property
    def is_terminal(self) -> bool:
        return self.is_stdout and bool(sys.stdout) and sys.stdout.isatty()

    def check_name(self, format: str) -> None:
        """Notes a file name that promises another format than the one written."""
        name = (self.path or "").lower()
        stem, extension = os.path.splitext(name)
        extension = os.path.splitext(stem)[1] if extension in _COMPRESSED else extension
        promised = _FORMAT_OF_EXTENSION.get(extension[1:])
        if promised in ("bam", "cram"):
            self.messages.note(
                f"{self.path} will be text, not {promised.upper()}; "
                f"pipe --format sam into `samtools sort -o {self.path}`"
            )
        elif promised and promised != ("tsv" if format in ("matrix", "blast") else format):
            self.messages.note(
                f"{self.path} will not be {promised.upper()}: "
                "the format is chosen by --format, and not by the file's name"
            )

    @cached_property
    def terminal(self) -> Terminal:
        environment = os.environ.get
        wanted = self.is_terminal and not environment("NO_COLOR") and environment("TERM") != "dumb"
        # Python writes UTF-8 even in the C locale, and the Linux console's fonts lack the arrows.
        plain = environment("LC_ALL") in ("C", "POSIX") or (
            self.is_terminal and environment("TERM") == "linux"
        )
        return Terminal(
            self.width or (shutil.get_terminal_size().columns if self.is_stdout else 80),
            self.color == "always" or (self.color == "auto" and wanted),
            not self.is_stdout
            or (not plain and self._encoding(human_readable=True).lower().startswith("utf")),
        )

    def _encoding(self, human_readable: bool) -> str:
        return sys.stdout.encoding if human_readable and self.is_stdout and sys.stdout else "utf-8"

    def write(self, pieces: Iterable[str | bytes], human_readable: bool) -> None:
        """Text for people is harmless already. Data is left as it is, except on a terminal."""
        encoding, on_screen = self._encoding(human_readable), self.is_terminal
        with self._open() as stream:
            for piece in _blamed_elsewhere(pieces):
                if on_screen:
                    self.messages.bar.erase()
                    if not human_readable:
                        piece = escape_controls(
                            piece if isinstance(piece, str) else piece.decode(errors="replace")
                        )
                data = (
                    piece.encode(encoding, "backslashreplace") if isinstance(piece, str) else piece
                )
                try:
                    _write_all(stream, data)
                    if on_screen:
                        stream.flush()
                except OSError as error:
                    raise self._failure(error) from None

    def _failure(self, error: OSError) -> Exception:
        if isinstance(error, BrokenPipeError):
            return error
        if sys.platform == "win32" and self.is_stdout and error.errno == errno.EINVAL:
            return BrokenPipeError()  # as Windows reports one
        name = "standard output" if self.is_stdout else self.path
        return InputError(f"{name}: cannot be written: {error.strerror or error}")

    @contextmanager
    def _open(self) -> Iterator[IO[bytes]]:
        try:
            if self.path is None or self.is_stdout:
                if not sys.stdout:
                    raise InputError("standard output is closed")
                with _flushed(sys.stdout.buffer):
                    yield sys.stdout.buffer
            else:
                with _replacing(self.path) as file, _compressing(file, self.path) as stream:
                    yield stream
        except OSError as error:
            raise self._failure(error) from None


def _blamed_elsewhere(pieces: Iterable[str | bytes]) -> Iterator[str | bytes]:
    """A failure in making the text is not one of writing it."""
    try:
        yield from pieces
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(describe(error)) from None


def _write_all(stream: IO[bytes], data: bytes) -> None:
    # Unbuffered standard output may take only a part.
    view = memoryview(data)
    while view:
        view = view[stream.write(view) :]


@contextmanager
def _flushed(stream: IO[bytes]) -> Iterator[None]:
    """The rows before a bad record still go out. After Ctrl-C, nothing waits for a slow reader."""
    try:
        yield
    except InputError:
        with suppress(OSError):
            stream.flush()
        raise
    stream.flush()


@contextmanager
def _compressing(file: IO[bytes], path: str) -> Iterator[IO[bytes]]:
    extension = os.path.splitext(path)[1].lower()
    if extension not in _COMPRESSED:
        yield file
        return
    from xopen import xopen

    with xopen(file, "wb", threads=0, format=extension[1:]) as stream:
        yield stream


@contextmanager
def _replacing(path: str) -> Iterator[IO[bytes]]:
    is_descriptor = os.path.abspath(path).startswith(("/dev/std", "/dev/fd/", "/proc/"))
    if is_descriptor or (os.path.exists(path) and not os.path.isfile(path)):
        with open(path, "ab") as file:
            yield file
        return
    final = os.path.realpath(path)  # A link stays a link.
    if os.path.exists(final):
        open(final, "ab").close()  # A read-only file is not to be replaced either.
    temporary = os.path.join(os.path.dirname(final), f".nwsw-{os.urandom(6).hex()}.part")
    try:
        with _beside(final, temporary) as file:
            if os.path.exists(final):
                shutil.copymode(final, temporary)
            yield file
        os.replace(temporary, final)
    finally:
        with suppress(OSError):
            os.unlink(temporary)


def _beside(final: str, temporary: str) -> IO[bytes]:
    try:
        return open(temporary, "xb")
    except PermissionError as error:
        folder = os.path.dirname(final)
        raise PermissionError(error.errno, f"no file may be made in {folder}") from None


def refuse_overwriting(outputs: Iterable[str | None], inputs: Iterable[str | None]) -> None:
    written = [path for path in outputs if path not in (None, "-") and path]
    read = {_identity(0 if path == "-" else path) for path in inputs if path and written} - {None}
    for path in written:
        if os.path.basename(path) in ("", ".", ".."):
            raise InputError(f"{path}: cannot be written: it names a folder, not a file")
        if _identity(path) in read:
            raise OptionError(
                f"{path} is an input, and is not to be overwritten; choose another output"
            )
    if len(set(map(os.path.realpath, written))) < len(written):
        raise OptionError(f"{written[0]} is named for two outputs; choose another for one")


def _identity(file: str | int) -> tuple[int, int] | None:
    try:
        status = os.stat(file)
    except (OSError, ValueError):
        return None
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None
