"""Which kernels were compiled, and which one is in use."""

import os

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


def note_if_slow(notify: Notify) -> None:
    if not COMPILED and not os.environ.get("NWSW_KERNEL"):
        notify(
            "running slowly in plain Python, because the kernels were not compiled at install; "
            "reinstall with a C++17 compiler (GCC or Clang) and Python's headers present"
        )
