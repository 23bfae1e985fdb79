"""Lists the compiled SIMD builds of the kernels and chooses one, or else the Python core."""

import os

from nwsw import _kernel
from nwsw.engine.machine import lacks_memory
from nwsw.errors import Notify, OptionError

try:
    from nwsw._kernel import native
except ImportError as error:
    if lacks_memory(error):
        raise MemoryError from None
    COMPILED: list[str] = []
    _LOAD_ERROR = str(error)
else:
    COMPILED = native.builds()

REFERENCE = "reference"


def kernel_name() -> str:
    """Return the fastest kernel that this CPU runs, unless NWSW_KERNEL names another."""
    usable = [*COMPILED, REFERENCE]
    name = os.environ.get("NWSW_KERNEL") or usable[0]
    if name not in usable:
        raise OptionError(f"NWSW_KERNEL={name} is not available here; use {' or '.join(usable)}")
    return name


def note_if_slow(notify: Notify) -> None:
    if not COMPILED and not os.environ.get("NWSW_KERNEL"):
        # Without these options, pip and uv would reuse the wheel that they built before.
        notify(
            f"running slowly in plain Python, because {_why_slow()} reinstall nwsw, adding "
            "`--force-reinstall --no-cache-dir` to the pip or uv command"
        )


def _why_slow() -> str:
    """Return the cause and remedy that the build recorded, or else the import error."""
    for folder in _kernel.__path__:  # An editable install has two.
        if os.path.exists(path := os.path.join(folder, "why_not_compiled.txt")):
            with open(path, encoding="utf-8") as reason:
                return f"the kernels were not compiled at install: {reason.read()}. Then"
    return f"the kernels cannot be loaded ({_LOAD_ERROR});"
