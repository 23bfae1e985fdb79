"""Detection of dots that may mean "same residue as the first row" rather than a gap."""

from collections.abc import Iterable, Iterator

from nwsw.reading.parsers.format import Entry, MalformedRecord
from nwsw.scoring.alphabet import A_TO_Z

_CAUSE = (
    "it is mostly dots, which may mean 'the same letter as above' rather than gaps; "
    "save the alignment with every letter written out, or write its gaps as -"
)
_A2M_INSERT = frozenset(A_TO_Z.lower() + ".")


def reject_identity_dots(
    entries: Iterable[Entry | MalformedRecord],
) -> Iterator[Entry | MalformedRecord]:
    """Yield the entries, replacing a row like ..T..... under GACTACAG with an error."""
    first_row_by_length: dict[int, str] = {}
    for entry in entries:
        if isinstance(entry, MalformedRecord):
            yield entry
            continue
        header, row = entry[:2]
        first_row = first_row_by_length.setdefault(len(row), row)
        # The first row has no row to repeat, so a dot there shows that dots are gaps.
        if "." not in first_row and _is_mostly_dots(row) and not _are_a2m(first_row, row):
            yield MalformedRecord("".join(header.split()[:1]), _CAUSE)
        else:
            yield entry


def _is_mostly_dots(row: str) -> bool:
    return 2 * row.count(".") > len(row) - row.count("-")


def _are_a2m(first_row: str, row: str) -> bool:
    """Return whether two rows follow A2M, as ACgtaT over AC...T does.

    In A2M, a column holds either upper case and dashes, or lower case and dots.
    """
    return any(map(str.isupper, first_row)) and all(
        (above in _A2M_INSERT) == (below in _A2M_INSERT)
        for above, below in zip(first_row, row, strict=True)
    )
