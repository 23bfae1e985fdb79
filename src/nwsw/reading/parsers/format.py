"""What each sequence format declares, and what the formats share."""

import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from nwsw.errors import DependencyError, Notify
from nwsw.reading.foreign import ZIP_MAGIC

if TYPE_CHECKING:
    from Bio.SeqFeature import SeqFeature

Entry = tuple[str, ...]
"""A record as parsed: its header, its letters and, where the format has one, its quality."""

Features: TypeAlias = "str | bytes | tuple[SeqFeature, ...]"
"""A flat file's lines before the letters, SnapGene's XML, or a `SeqRecord`'s own."""

COMMENT_MARKS = (";", "#")
# The formats that are not text, by their first bytes.
ABI_MAGIC, SNAPGENE_MAGIC = b"ABIF\0", b"\x09\0\0\0\x0eSnapGene"
BINARY_MAGIC = ABI_MAGIC, SNAPGENE_MAGIC, ZIP_MAGIC


class Malformed(NamedTuple):
    """Text that should have been a record."""

    title: str
    cause: str
    is_one_record: bool = True  # and not, for all that can be told, the remains of several


class Context(NamedTuple):
    """What a parser may need beyond the text."""

    file_name: str  # for a record that has no name of its own
    notify: Notify
    circles: set[str]  # gets the names of the records that say they are circular
    digits_are_letters: bool = False
    first_block: str = ""  # of this file, if the text is a later one


class InputFormat(NamedTuple):
    name: str
    first_line: str  # a pattern, matched where a line's text begins
    read: Callable[[str, Context], Iterable[Entry | Malformed]]  # takes whole records
    record_start: str | None = None  # a pattern; a file is cut only where it matches
    read_tidy: Callable[[str], list[Entry]] | None = None  # faster; may raise ValueError


def lines_of(text: str) -> list[str]:
    """The lines that hold anything, without the spaces at their ends."""
    return list(filter(None, map(str.rstrip, text.replace("\u00a0", " ").split("\n"))))


def split_before(pattern: str, text: str) -> Iterator[str]:
    starts = {found.start() for found in re.finditer(pattern, text)}
    return (text[start:stop] for start, stop in pairwise(sorted({0, *starts, len(text)})))


def as_name(text: str) -> str:
    """A name that may hold spaces, as one word, so that the whole of it tells records apart."""
    return "_".join(text.split())


def not_valid(kind: str, title: str, cause: object, is_one_record: bool = True) -> Malformed:
    return Malformed(
        title, f"not valid {kind}: {' '.join(str(cause).split())[:200]}", is_one_record
    )


def parsed(parse: Callable[[], Iterable[Any]]) -> list[Any]:
    """Runs a Biopython parser, and makes a ValueError of whatever way it fails on the input."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            return list(parse())
        except (MemoryError, ImportError):
            raise
        except Exception as error:  # These parsers also fail by assertions and index errors.
            if isinstance(error, AttributeError | TypeError) and _is_raised_by_nwsw(error):
                raise DependencyError(
                    f"nwsw cannot use the installed Biopython ({error}); the input is not at "
                    "fault. Run `pip install biopython==1.88`"
                ) from error
            known = isinstance(error, ValueError) or type(error).__name__ == "NexusError"
            cause = str(error) if known else ""
            raise ValueError(cause or "it is not laid out as the format requires") from None


def _is_raised_by_nwsw(error: Exception) -> bool:
    """As when a name is gone from Biopython, or a function takes other arguments."""
    from traceback import walk_tb

    *_, (frame, _line) = walk_tb(error.__traceback__)
    return str(frame.f_globals.get("__name__")).startswith("nwsw.")
