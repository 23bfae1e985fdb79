"""What turns the aligned part of the target into the query's."""

from collections.abc import Iterator
from typing import NamedTuple

from nwsw.model.traced import Traced


class Edit(NamedTuple):
    """The target's letters from `start` to `stop`, as a slice of its record, become `letters`."""

    start: int
    stop: int
    letters: str


def edits(found: Traced) -> Iterator[Edit]:
    """One for each mismatch and each gap. Past a circle's origin, their positions count on."""
    query = found.query.letters
    for size, kind, i, j in found.path.runs():
        at = found.target.placement.border(j)
        if kind == "X":
            yield from (Edit(at + k, at + k + 1, query[i + k]) for k in range(size))
        elif kind == "I":
            yield Edit(at, at, query[i : i + size])
        elif kind == "D":
            yield Edit(at, at + size, "")


def listed(found: Traced) -> list[str]:
    """As A23G, 45del, 45_47del and 60_61insTT."""
    target, position = found.target.record.letters, found.target.placement.wrapped
    texts = []
    for start, stop, letters in edits(found):
        if start == stop:
            texts.append(f"{position(start)}_{position(start + 1)}ins{letters}")
        elif letters:
            texts.append(f"{target[position(stop) - 1]}{position(stop)}{letters}")
        elif stop - start == 1:
            texts.append(f"{position(stop)}del")
        else:
            texts.append(f"{position(start + 1)}_{position(stop)}del")
    return texts
