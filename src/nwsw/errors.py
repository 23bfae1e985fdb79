"""What can go wrong, and how lower layers tell the user about it."""

from collections.abc import Callable

Notify = Callable[[str], None]
"""Takes a note: something the user should know, which does not stop the run."""

FURTHER_HIT = "a table and its optima are about the best alignment alone, and this is a further hit"


class InputError(ValueError):
    """A sequence, matrix or table cannot be used, or a file cannot be read or written."""


class OptionError(ValueError):
    """An option has a bad value, or contradicts another."""


class NoColumnError(OptionError, AttributeError):
    """An alignment has no such value as its bits, which is also what `hasattr` must say."""


class KernelMemoryError(MemoryError):
    """The kernels' working memory, which --max-memory bounds, could not be had."""


class DependencyError(ImportError):
    """An installed library lacks something that nwsw needs. The input is not at fault."""


def ignore(note: str) -> None:
    """A `Notify` for work whose notes are given elsewhere."""


def describe(error: OSError) -> str:
    return f"{error.filename or 'a read or write failed'}: {error.strerror or error}"


def with_noun(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
