"""What this process may use: cores and memory."""

import os
import sys

# A thread takes a stack and an allocator's arena, of which little is ever touched.
_ADDRESSES_PER_THREAD = 256 << 20


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def address_space() -> int | None:
    """The bytes that `ulimit -v` allows, if it is set."""
    if sys.platform == "win32":
        return None
    import resource

    limit = resource.getrlimit(resource.RLIMIT_AS)[0]
    return None if limit == resource.RLIM_INFINITY else limit


def threads_that_fit(wanted: int) -> int:
    limit = address_space() if wanted > 1 else None
    return max(min(wanted, limit // _ADDRESSES_PER_THREAD), 1) if limit else wanted


def lacks_memory(error: ImportError) -> bool:
    """Whether a library failed to load only because there was no room for it."""
    return "failed to map segment" in str(error) or "Cannot allocate memory" in str(error)
