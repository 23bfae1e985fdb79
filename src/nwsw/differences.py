"""What turns the aligned part of the target into the query's."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from nwsw.alignment import Alignment


class Edit(NamedTuple):
    """The target's letters from `start` to `stop`, as a slice, become `letters`."""

    start: int
    stop: int
    letters: str


def edits(alignment: "Alignment") -> Iterator[Edit]:
    """One for each mismatch and each gap. Past a circle's origin, their positions count on."""
    query = alignment.query_record.letters
    i, j = alignment.path.query_from, alignment.path.target_from
    for count, operation in alignment.path.runs():
        if operation == "X":
            yield from (Edit(j + k, j + k + 1, query[i + k]) for k in range(count))
        elif operation == "I":
            yield Edit(j, j, query[i : i + count])
        elif operation == "D":
            yield Edit(j, j + count, "")
        i += 0 if operation == "D" else count
        j += 0 if operation == "I" else count


def listed(alignment: "Alignment") -> list[str]:
    """As A23G, 45del, 45_47del and 60_61insTT."""
    target = alignment.target_record.letters

    def position(number: int) -> int:
        return (number - 1) % len(target) + 1 if alignment.scoring.circular and target else number

    texts = []
    for start, stop, letters in edits(alignment):
        if start == stop:
            texts.append(f"{position(start)}_{position(start + 1)}ins{letters}")
        elif letters:
            texts.append(f"{target[position(stop) - 1]}{position(stop)}{letters}")
        elif stop - start == 1:
            texts.append(f"{position(stop)}del")
        else:
            texts.append(f"{position(start + 1)}_{position(stop)}del")
    return texts
