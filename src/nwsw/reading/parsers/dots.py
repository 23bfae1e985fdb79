"""Dots in a format that does not say what they are: gaps, or "the same letter as above"."""

from collections.abc import Iterable, Iterator
from string import ascii_lowercase

from nwsw.reading.parsers.format import Entry, Malformed

_CAUSE = (
    "it is mostly dots, which may mean 'the same letter as above' rather than gaps; "
    "save the alignment with every letter written out, or write its gaps as -"
)
_A2M_INSERT = frozenset(ascii_lowercase + ".")


def refusing_dittos(entries: Iterable[Entry | Malformed]) -> Iterator[Entry | Malformed]:
    """The entries, with an error for each row like ..T..... under one like GACTACAG."""
    first_of_length: dict[int, str] = {}
    for entry in entries:
        if isinstance(entry, Malformed):
            yield entry
            continue
        header, row = entry[:2]
        first = first_of_length.setdefault(len(row), row)
        # Nothing stands above the first row, so a dot there shows that dots are gaps.
        if "." not in first and _is_mostly_dots(row) and not _are_a2m(first, row):
            yield Malformed("".join(header.split()[:1]), _CAUSE)
        else:
            yield entry


def _is_mostly_dots(row: str) -> bool:
    return 2 * row.count(".") > len(row) - row.count("-")


def _are_a2m(first: str, row: str) -> bool:
    """In A2M, a column holds either capitals and -, or lower case and dots: ACgtaT over AC...T."""
    return any(map(str.isupper, first)) and all(
        (above in _A2M_INSERT) == (below in _A2M_INSERT)
        for above, below in zip(first, row, strict=True)
    )
