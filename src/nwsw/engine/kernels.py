"""Which kernels were compiled, and which one is in use."""

import os
import sys

from nwsw.engine.machine import lacks_memory
from nwsw.errors import Notify, OptionError

try:
    from nwsw._kernel import native
except ImportError as error:
    if lacks_memory(error):
        raise MemoryError from None
    COMPILED: list[str] = []
else:
    COMPILED = native.builds()

REFERENCE = "reference"


def kernel_name() -> str:
    """The fastest that this CPU runs, unless NWSW_KERNEL names another."""
    usable = [*COMPILED, REFERENCE]
    name = os.environ.get("NWSW_KERNEL") or usable[0]
    if name not in usable:
        raise OptionError(f"NWSW_KERNEL={name} is not available here; use {' or '.join(usable)}")
    return name


_CURES = {
    "linux": "install Python's headers (python3-dev or python3-devel) and reinstall nwsw",
    "darwin": "run `xcode-select --install` and reinstall nwsw",
    "win32": "reinstall nwsw in a 64-bit Python, where pip can fetch the compiler ziglang",
}


def note_if_slow(notify: Notify) -> None:
    if not COMPILED and not os.environ.get("NWSW_KERNEL"):
        cure = _CURES.get(sys.platform, "install GCC or Clang and reinstall nwsw")
        notify(
            "running slowly in plain Python, because the kernels were not compiled at install; "
            f"{cure}. With NWSW_REQUIRE_KERNELS=1 set, pip shows what failed"
        )
