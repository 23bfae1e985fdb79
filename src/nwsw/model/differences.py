"""What turns the aligned part of the target into the query's."""

from collections.abc import Iterator
from typing import NamedTuple

from nwsw.model.aligned_pair import AlignedPair


class Edit(NamedTuple):
    """The target's letters from `start` to `stop`, as a slice of its record, become `letters`."""

    start: int
    stop: int
    replacement: str


def edits(found: AlignedPair) -> Iterator[Edit]:
    """One for each mismatch and each gap. Past a circle's origin, their positions count on."""
    border = found.target.coordinates.record_offset
    return (Edit(border(start), border(stop), letters) for start, stop, letters in _aligned(found))


def _aligned(found: AlignedPair) -> Iterator[Edit]:
    """As slices of the target's aligned letters."""
    query = found.query.sequence
    for size, kind, i, j in found.path.runs():
        if kind == "X":
            yield from (Edit(j + k, j + k + 1, query[i + k]) for k in range(size))
        elif kind == "I":
            yield Edit(j, j, query[i : i + size])
        elif kind == "D":
            yield Edit(j, j + size, "")


def difference_labels(found: AlignedPair) -> list[str]:
    """As A23G, 45del, 45_47del and 60_61insTT. A residue stands at its codon's first base."""
    _, target, placement = found.target
    texts = []
    for start, stop, letters in _aligned(found):
        first, last = placement.span(start, stop)
        if start == stop:
            before = placement.record_offset(start)
            texts.append(f"{placement.wrapped(before)}_{placement.wrapped(before + 1)}ins{letters}")
        elif letters:
            texts.append(f"{target[start]}{first if placement.step > 0 else last}{letters}")
        elif (stop - start) * abs(placement.step) == 1:
            texts.append(f"{first}del")
        else:
            texts.append(f"{first}_{last}del")
    return texts
