"""The cores and the address space that this process may use."""

import os
import sys

# A thread takes a stack and an allocator's arena, of which little is ever touched.
_ADDRESS_SPACE_PER_THREAD = 256 << 20


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def address_space() -> int | None:
    """Return the number of bytes that `ulimit -v` allows, or None if it is not set."""
    if sys.platform == "win32":
        return None
    import resource

    limit = resource.getrlimit(resource.RLIMIT_AS)[0]
    return None if limit == resource.RLIM_INFINITY else limit


def threads_that_fit(requested: int) -> int:
    """Reduce a number of threads to what the address space limit has room for."""
    limit = address_space() if requested > 1 else None
    if not limit:
        return requested
    return max(min(requested, limit // _ADDRESS_SPACE_PER_THREAD), 1)


def lacks_memory(error: ImportError) -> bool:
    """Whether a library failed to load only because there was no room for it."""
    return "failed to map segment" in str(error) or "Cannot allocate memory" in str(error)
