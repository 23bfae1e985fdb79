"""The substitutions, insertions and deletions that turn the aligned target into the query.

A prepared sequence is an input record after any region selection, trimming, reverse-complementing
or translation.
"""

from collections.abc import Iterator
from typing import NamedTuple

from nwsw.model.aligned_pair import AlignedPair


class Edit(NamedTuple):
    """The replacement of the target's slice `start:stop` by `replacement`."""

    start: int
    stop: int
    replacement: str


def edits(alignment: AlignedPair) -> Iterator[Edit]:
    """Return an edit for each mismatch and each gap, in 0-based record positions.

    Positions keep growing past a circle's origin.
    """
    record_offset = alignment.target.coordinates.record_offset
    return (
        Edit(record_offset(start), record_offset(stop), replacement)
        for start, stop, replacement in _prepared_edits(alignment)
    )


def _prepared_edits(alignment: AlignedPair) -> Iterator[Edit]:
    """Yield the edits as slices of the prepared target."""
    query = alignment.query.sequence
    for size, kind, i, j in alignment.path.runs():
        if kind == "X":
            yield from (Edit(j + k, j + k + 1, query[i + k]) for k in range(size))
        elif kind == "I":
            yield Edit(j, j, query[i : i + size])
        elif kind == "D":
            yield Edit(j, j + size, "")


def difference_labels(alignment: AlignedPair) -> list[str]:
    """Return labels such as A23G, 45del, 45_47del and 60_61insTT.

    A translated residue is given the position of its codon's first base.
    """
    target, coordinates = alignment.target.sequence, alignment.target.coordinates
    labels = []
    for start, stop, replacement in _prepared_edits(alignment):
        first, last = coordinates.span(start, stop)
        if start == stop:
            before = coordinates.record_offset(start)
            left, right = coordinates.wrapped(before), coordinates.wrapped(before + 1)
            labels.append(f"{left}_{right}ins{replacement}")
        elif replacement:
            labels.append(f"{target[start]}{first if coordinates.step > 0 else last}{replacement}")
        elif (stop - start) * abs(coordinates.step) == 1:
            labels.append(f"{first}del")
        else:
            labels.append(f"{first}_{last}del")
    return labels
