"""An alignment's edits as VCF wants them: as far left as they go, and clear of each other.

`_kernel/rows/variants.hpp` is the compiled twin.
"""

import re
from collections.abc import Iterable, Iterator

from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.differences import Edit, edits

_FIRST_BASES = str.maketrans("RYSWKMBDHV", "ACCAGACAAA")


def _plain(letters: str) -> str:
    return re.sub("[^ACGT]", "N", letters.replace("U", "T"))


def _reference(letters: str) -> str:
    """By the specification, a code in the reference is written as the first of its bases."""
    return _plain(letters.translate(_FIRST_BASES))


def _normalised(edit: Edit, target: str) -> Edit | None:
    """Shortest and leftmost, with a letter in each allele (Tan, Abecasis and Kang, 2015)."""
    start, stop, letters = edit
    if _reference(target[start:stop]) == letters:
        return None
    while True:
        if stop > start and letters and _reference(target[stop - 1]) == letters[-1]:
            stop, letters = stop - 1, letters[:-1]
        elif (stop == start or not letters) and start:
            start, letters = start - 1, _reference(target[start - 1]) + letters
        else:
            break
    if stop == start or not letters:  # At the very start, the anchor is the letter after.
        stop, letters = stop + 1, letters + _reference(target[stop : stop + 1])
    while min(stop - start, len(letters)) > 1 and _reference(target[start]) == letters[0]:
        start, letters = start + 1, letters[1:]
    return Edit(start, stop, letters)


def _records(aligned: Iterable[Edit], target: str) -> Iterator[Edit]:
    """An edit that would move into the one before it, or lean on it, is joined with it."""
    kept: list[tuple[Edit, Edit]] = []  # as aligned, and normalised
    for start, stop, letters in aligned:
        edit = Edit(start, stop, _plain(letters))
        while (moved := _normalised(edit, target)) and kept and moved.start < kept[-1][1].stop:
            before = kept.pop()[0]
            between = _reference(target[before.stop : edit.start])
            edit = Edit(before.start, edit.stop, before.replacement + between + edit.replacement)
        if moved:
            kept.append((edit, moved))
    return (moved for _, moved in kept)


def _laps(found: AlignedPair) -> list[list[Edit]]:
    """The edits in the target's own positions. Only laps that overlap stand apart."""
    circle = found.target.coordinates
    if not circle.circle_length:
        return [list(edits(found))]
    size, origin = circle.circle_length, circle.offset
    laps: list[list[Edit]] = [[], [], []]
    for start, stop, letters in edits(found):
        start, stop = start - origin, stop - origin
        # An insertion at the origin ends the lap before it.
        last = max(stop - 1, 0) // size
        for lap in range(min(start // size, last), last + 1):
            before = lap * size
            low, high = max(start - before, 0), min(stop - before, size)
            laps[lap].append(Edit(origin + low, origin + high, letters))
    return (
        laps
        if found.path.target_to - found.path.target_from > size
        else [laps[2] + laps[1] + laps[0]]
    )


def variants(found: AlignedPair) -> str:
    """A line of POS, ID, REF and ALT for each record. An alignment that pairs nothing has none."""
    if not found.path.has_pairs:
        return ""
    target = found.target.record.sequence
    records = {record for lap in _laps(found) for record in _records(lap, target)}
    return "".join(
        f"{start + 1}\t.\t{_reference(target[start:stop])}\t{letters}\n"
        for start, stop, letters in sorted(records)
    )
