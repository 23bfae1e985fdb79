"""The types and helper functions that the parsers of all sequence formats share."""

import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from nwsw.errors import DependencyError, Notify
from nwsw.reading.unsupported import ZIP_MAGIC

if TYPE_CHECKING:
    from Bio.SeqFeature import SeqFeature

Entry = tuple[str, ...]
"""A parsed record, not yet validated: its header, its sequence and any quality string."""

Features: TypeAlias = "str | bytes | tuple[SeqFeature, ...]"
"""A record's features: a flat file's annotation lines, SnapGene's XML, or Biopython objects."""

COMMENT_MARKS = (";", "#")
# The formats that are not text, by their first bytes.
ABI_MAGIC, SNAPGENE_MAGIC = b"ABIF\0", b"\x09\0\0\0\x0eSnapGene"
BINARY_MAGIC = ABI_MAGIC, SNAPGENE_MAGIC, ZIP_MAGIC


class MalformedRecord(NamedTuple):
    """A record that could not be parsed, with the reason."""

    title: str
    cause: str
    is_one_record: bool = True  # False if the damaged text may span several records


class ParseContext(NamedTuple):
    """What a parser needs to know besides the text, and where it reports."""

    file_name: str  # for a record that has no name of its own
    notify: Notify
    circular_names: set[str]  # the parser adds the names of the records that are marked circular
    digits_are_symbols: bool = False  # digits may be letters of the alphabet, not only positions
    first_block: str = ""  # the file's first block of text, when a later block is being parsed


class InputFormat(NamedTuple):
    """How one sequence format is recognised, split into records and parsed."""

    name: str
    first_line: str  # a regex that recognises the format, matched after a line's indentation
    # The lenient parser, which takes whole records and reports those that are malformed.
    read: Callable[[str, ParseContext], Iterable[Entry | MalformedRecord]]
    record_start: str | None = None  # a regex; a file is split into blocks only where it matches
    # A faster parser for well-formed text. It raises ValueError if `read` is needed instead.
    read_strict: Callable[[str], list[Entry]] | None = None


def non_blank_lines(text: str) -> list[str]:
    """Return the non-blank lines, without trailing whitespace."""
    return list(filter(None, map(str.rstrip, text.replace("\u00a0", " ").split("\n"))))


def split_before(pattern: str, text: str) -> Iterator[str]:
    """Split the text before each match of a regex."""
    starts = {match.start() for match in re.finditer(pattern, text)}
    return (text[start:stop] for start, stop in pairwise(sorted({0, *starts, len(text)})))


def spaces_to_underscores(text: str) -> str:
    """Replace the spaces in a name with underscores, since a record's name is one word."""
    return "_".join(text.split())


def invalid_record(
    format_name: str, title: str, cause: object, is_one_record: bool = True
) -> MalformedRecord:
    """Return the report of a record that is not valid in the named format."""
    return MalformedRecord(
        title, f"not valid {format_name}: {' '.join(str(cause).split())[:200]}", is_one_record
    )


def run_biopython_parser(parse: Callable[[], Iterable[Any]]) -> list[Any]:
    """Run a Biopython parser, and turn any failure caused by the input into a ValueError."""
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
            has_useful_message = (
                isinstance(error, ValueError) or type(error).__name__ == "NexusError"
            )
            cause = str(error) if has_useful_message else ""
            raise ValueError(cause or "it is not laid out as the format requires") from None


def _is_raised_by_nwsw(error: Exception) -> bool:
    """Return whether the error arose in nwsw's own code, as when Biopython's API changes."""
    from traceback import walk_tb

    *_, (frame, _line) = walk_tb(error.__traceback__)
    return str(frame.f_globals.get("__name__")).startswith("nwsw.")
