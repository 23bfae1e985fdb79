"""The package's exceptions, and small helpers for errors and notes."""

from collections.abc import Callable

Notify = Callable[[str], None]
"""A callback that receives a note: a warning for the user that does not stop the run."""

FURTHER_HIT_MESSAGE = (
    "the dynamic programming table and the co-optimal alignments exist only for a pair's best "
    "alignment, and this is a further hit"
)


class InputError(ValueError):
    """A sequence, matrix or table cannot be used, or a file cannot be read or written."""


class OptionError(ValueError):
    """An option has a bad value, or contradicts another."""


class NoColumnError(OptionError, AttributeError):
    """An alignment lacks a value, such as a bit score. `hasattr` then returns False."""


class KernelMemoryError(MemoryError):
    """The kernels' working memory, which --max-memory bounds, could not be allocated."""


class DependencyError(ImportError):
    """An installed library lacks something that nwsw needs. The input is not at fault."""


def ignore_note(note: str) -> None:
    """Discard a note. This is the `Notify` for work whose notes are reported elsewhere."""


def describe_os_error(error: OSError) -> str:
    """Return a one-line message with the file's name and the cause."""
    return f"{error.filename or 'a read or write failed'}: {error.strerror or error}"


def with_noun(number: int, noun: str) -> str:
    """Return a count with its noun, such as "1 record" or "1,200 records"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
