"""The substitutions, insertions and deletions that turn the aligned target into the query.

A prepared sequence is an input record after any region selection, trimming, reverse-complementing
or translation.
"""

from collections.abc import Iterator
from typing import NamedTuple

from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.prepared import PreparedSequence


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
        for (start, stop, replacement), _ in prepared_edits(alignment)
    )


def prepared_edits(alignment: AlignedPair) -> Iterator[tuple[Edit, int]]:
    """Yield each edit as a slice of the prepared target, with its index in the prepared query."""
    query = alignment.query.sequence
    for size, kind, i, j in alignment.path.differing_runs():
        if kind == "X":
            for k in range(size):
                yield Edit(j + k, j + k + 1, query[i + k]), i + k
        elif kind == "I":
            yield Edit(j, j, query[i : i + size]), i
        elif kind == "D":
            yield Edit(j, j + size, ""), i


def difference_labels(alignment: AlignedPair) -> list[str]:
    """Return labels such as A23G, 45del, 45_47del and 60_61insTT.

    A translated residue is given the position of its codon's first base.
    """
    return [label_of(edit, alignment.target) for edit, _ in prepared_edits(alignment)]


def label_of(edit: Edit, target: PreparedSequence) -> str:
    """Return the label of an edit whose slice is of the prepared target."""
    (start, stop, replacement), coordinates = edit, target.coordinates
    if start == stop:
        before = coordinates.record_offset(start)
        return f"{coordinates.wrapped(before)}_{coordinates.wrapped(before + 1)}ins{replacement}"
    first, last = coordinates.span(start, stop)
    if replacement:
        return f"{target.sequence[start]}{first if coordinates.step > 0 else last}{replacement}"
    if (stop - start) * abs(coordinates.step) == 1:
        return f"{first}del"
    return f"{first}_{last}del"
