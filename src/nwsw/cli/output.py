"""The destination of results: standard output, or a file that is replaced only on success."""

import errno
import os
import stat
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from typing import IO

from nwsw.cli.messages import Messages
from nwsw.errors import InputError, OptionError, describe_os_error
from nwsw.options.output_name import COMPRESSED_EXTENSIONS, FIGURE_EXTENSIONS, content_extension
from nwsw.render.terminal import Terminal, escape_controls

_STDIN_DESCRIPTOR, _STDOUT_DESCRIPTOR = 0, 1
_DEFAULT_WIDTH = 80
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
        """Warn if the output file's extension suggests a format other than the one written."""
        implied_format = _FORMAT_OF_EXTENSION.get(content_extension(self.path)[1:])
        if implied_format in ("bam", "cram"):
            self.messages.note(
                f"{self.path} will be text, not {implied_format.upper()}; "
                f"pipe --format sam into `samtools sort -o {self.path}`"
            )
        elif implied_format and implied_format != (
            "tsv" if format in ("matrix", "blast") else format
        ):
            self.messages.note(
                f"{self.path} will not be {implied_format.upper()}, since a file's name does not "
                f"choose the format; for that, use --format {implied_format}"
            )

    @cached_property
    def terminal(self) -> Terminal:
        """The width, colour and character set to lay out human-readable output for."""
        width = self.width or (_terminal_width() if self.is_stdout else _DEFAULT_WIDTH)
        return Terminal(width, self._uses_color(), self._uses_unicode())

    def _uses_color(self) -> bool:
        if self.color != "auto":
            return self.color == "always"
        is_disabled = os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb"
        return self.is_terminal and not is_disabled

    def _uses_unicode(self) -> bool:
        if not self.is_stdout:
            return True
        if os.environ.get("LC_ALL") in ("C", "POSIX"):  # Python ignores these ASCII locales.
            return False
        if self.is_terminal and os.environ.get("TERM") == "linux":  # Its console has no arrows.
            return False
        return self._encoding(human_readable=True).lower().startswith("utf")

    def _encoding(self, human_readable: bool) -> str:
        return sys.stdout.encoding if human_readable and self.is_stdout and sys.stdout else "utf-8"

    def write_pretty(self, lay_out: Callable[[Terminal], Iterable[str]]) -> None:
        """Write the text that `lay_out` gives for a terminal; as a figure, to HTML or SVG."""
        extension = content_extension(self.path)
        if extension not in FIGURE_EXTENSIONS:
            self.write(lay_out(self.terminal), human_readable=True)
            return
        from nwsw.render.html_figure import html_page
        from nwsw.render.styled_text import FigureTerminal
        from nwsw.render.svg_figure import svg_picture

        pieces = lay_out(FigureTerminal(self.terminal.width, color=self.color != "never"))
        figure = svg_picture(pieces) if extension == ".svg" else html_page(pieces)
        self.write(figure, human_readable=True)

    def write(self, pieces: Iterable[str | bytes], human_readable: bool) -> None:
        """Write the pieces of text in order.

        `human_readable` text is laid out for a person: it uses the encoding of standard output,
        and the caller has escaped its control characters. Other output is UTF-8 data, whose
        control characters are escaped here if it goes to a terminal.
        """
        encoding, on_screen = self._encoding(human_readable), self.is_terminal
        with self._open() as stream:
            for piece in _with_input_errors(pieces):
                if on_screen and not human_readable:
                    piece = escape_controls(
                        piece if isinstance(piece, str) else piece.decode(errors="replace")
                    )
                data = (
                    piece.encode(encoding, "backslashreplace") if isinstance(piece, str) else piece
                )
                try:
                    if on_screen:
                        with self.messages.bar.hidden():
                            _write_all(stream, data)
                            stream.flush()
                    else:
                        _write_all(stream, data)
                except OSError as error:
                    raise self._write_error(error) from None

    def _write_error(self, error: OSError) -> Exception:
        """Return the exception to raise for an error in writing."""
        if isinstance(error, BrokenPipeError):
            return error
        if sys.platform == "win32" and self.is_stdout and error.errno == errno.EINVAL:
            return BrokenPipeError()  # Windows reports a closed pipe as EINVAL.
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
            raise self._write_error(error) from None


def _terminal_width() -> int:
    """Return the width as `shutil.get_terminal_size` does, without that module's slow import."""
    with suppress(KeyError, ValueError):
        if (columns := int(os.environ["COLUMNS"])) > 0:
            return columns
    with suppress(OSError):
        return os.get_terminal_size(_STDOUT_DESCRIPTOR).columns or _DEFAULT_WIDTH
    return _DEFAULT_WIDTH


def _with_input_errors(pieces: Iterable[str | bytes]) -> Iterator[str | bytes]:
    """Yield the pieces, turning a read error into InputError, lest it pass for a write error."""
    try:
        yield from pieces
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(describe_os_error(error)) from None


def _write_all(stream: IO[bytes], data: bytes) -> None:
    # Unbuffered standard output may write only part of the data.
    view = memoryview(data)
    while view:
        view = view[stream.write(view) :]


@contextmanager
def _flushed(stream: IO[bytes]) -> Iterator[None]:
    """Flush the stream on success and after a bad record, but not after Ctrl-C, as it may block."""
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
    if extension not in COMPRESSED_EXTENSIONS:
        yield file
        return
    from xopen import xopen

    with xopen(file, "wb", threads=0, format=extension[1:]) as stream:
        yield stream


@contextmanager
def _replacing(path: str) -> Iterator[IO[bytes]]:
    """Open a temporary file that replaces `path` on success. Pipes and devices open directly."""
    is_descriptor = os.path.abspath(path).startswith(("/dev/std", "/dev/fd/", "/proc/"))
    if is_descriptor or (os.path.exists(path) and not os.path.isfile(path)):
        with open(path, "ab") as file:
            yield file
        return
    destination = os.path.realpath(path)  # Replace a symbolic link's target, not the link.
    if os.path.exists(destination):
        open(destination, "ab").close()  # Fail here if the file is read-only.
    temporary = os.path.join(os.path.dirname(destination), f".nwsw-{os.urandom(6).hex()}.part")
    try:
        with _create_temporary(destination, temporary) as file:
            if os.path.exists(destination):
                os.chmod(temporary, stat.S_IMODE(os.stat(destination).st_mode))
            yield file
        os.replace(temporary, destination)
    finally:
        with suppress(OSError):
            os.unlink(temporary)


def _create_temporary(destination: str, temporary: str) -> IO[bytes]:
    try:
        return open(temporary, "xb")
    except PermissionError as error:
        folder = os.path.dirname(destination)
        raise PermissionError(error.errno, f"no file may be made in {folder}") from None


def refuse_overwriting(outputs: Iterable[str | None], inputs: Iterable[str | None]) -> None:
    """Raise an error if an output path is a folder, an input or another output."""
    output_paths = [path for path in outputs if path not in (None, "-") and path]
    if not output_paths:
        return
    input_ids = {_file_id(_STDIN_DESCRIPTOR if path == "-" else path) for path in inputs if path}
    input_ids.discard(None)
    for path in output_paths:
        if os.path.basename(path) in ("", ".", ".."):
            raise InputError(f"{path}: cannot be written: it names a folder, not a file")
        if _file_id(path) in input_ids:
            raise OptionError(
                f"{path} is an input, and is not to be overwritten; choose another output"
            )
    if len(set(map(os.path.realpath, output_paths))) < len(output_paths):
        raise OptionError(f"{output_paths[0]} is named for two outputs; choose another for one")


def _file_id(file: str | int) -> tuple[int, int] | None:
    """Return the device and inode of a regular file, or None for anything else."""
    try:
        status = os.stat(file)
    except (OSError, ValueError):
        return None
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None
