"""Windows support: UTF-8 output, ANSI escape codes and wildcard expansion, as on Unix."""

import glob
import io
import os
import sys
from collections.abc import Iterable
from typing import TextIO

# Flags of SetConsoleMode.
_PROCESSED_OUTPUT = 1
_VIRTUAL_TERMINAL = 4


def prepare_streams() -> None:
    """Make standard output and error use UTF-8, and enable escape codes in a console."""
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            if not os.environ.get("PYTHONIOENCODING"):
                stream.reconfigure(encoding="utf-8", errors=stream.errors)
            if stream.isatty() and not _obey_escape_codes(stream) and stream is sys.stdout:
                os.environ["TERM"] = "dumb"


def _obey_escape_codes(stream: TextIO) -> bool:
    """Turn on escape codes in a console. Return False if it has none (before Windows 10)."""
    if sys.platform != "win32":
        return True
    import ctypes
    import msvcrt

    kernel32, mode = ctypes.windll.kernel32, ctypes.c_uint32()
    handle = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno()))
    return bool(
        kernel32.GetConsoleMode(handle, ctypes.byref(mode))
        and kernel32.SetConsoleMode(handle, mode.value | _PROCESSED_OUTPUT | _VIRTUAL_TERMINAL)
    )


def with_wildcards_expanded(arguments: Iterable[str]) -> list[str]:
    """Expand * and ?, but not brackets. As in a shell, a pattern with no match is kept."""
    return [
        path
        for argument in arguments
        for path in sorted(glob.glob(argument.replace("[", "[[]"))) or [argument]
    ]
