"""What a Unix shell and terminal do for a program, and on Windows it must do itself."""

import glob
import io
import os
import sys
from collections.abc import Iterable
from typing import TextIO

_PROCESSED_OUTPUT, _VIRTUAL_TERMINAL = 1, 4


def prepare_streams() -> None:
    """UTF-8 in a pipe or a file too, as on other systems; and escape codes in a console."""
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            if not os.environ.get("PYTHONIOENCODING"):
                stream.reconfigure(encoding="utf-8", errors=stream.errors)
            if stream.isatty() and not _obey_escape_codes(stream) and stream is sys.stdout:
                os.environ["TERM"] = "dumb"


def _obey_escape_codes(stream: TextIO) -> bool:
    """A classic console must be asked to. Before Windows 10, it cannot."""
    if sys.platform != "win32":
        return True
    import ctypes
    import msvcrt

    system, mode = ctypes.windll.kernel32, ctypes.c_uint32()
    handle = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno()))
    return bool(
        system.GetConsoleMode(handle, ctypes.byref(mode))
        and system.SetConsoleMode(handle, mode.value | _PROCESSED_OUTPUT | _VIRTUAL_TERMINAL)
    )


def with_wildcards_expanded(arguments: Iterable[str]) -> list[str]:
    """As in a shell, a pattern that matches nothing stands. A bracket is a letter of a name."""
    return [
        path
        for argument in arguments
        for path in sorted(glob.glob(argument.replace("[", "[[]"))) or [argument]
    ]
