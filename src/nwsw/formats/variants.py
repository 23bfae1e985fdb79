"""An alignment's edits as VCF wants them: as far left as they go, and clear of each other.

`_kernel/rows/variants.hpp` is the compiled twin.
"""

import re
from collections.abc import Iterable, Iterator

from nwsw.model.differences import Edit, edits
from nwsw.model.traced import Traced


def _plain(letters: str) -> str:
    return re.sub("[^ACGT]", "N", letters.replace("U", "T"))


def _normalised(edit: Edit, target: str) -> Edit | None:
    """Shortest and leftmost, with a letter in each allele (Tan, Abecasis and Kang, 2015)."""
    start, stop, letters = edit
    if _plain(target[start:stop]) == letters:
        return None
    while True:
        if stop > start and letters and _plain(target[stop - 1]) == letters[-1]:
            stop, letters = stop - 1, letters[:-1]
        elif (stop == start or not letters) and start:
            start, letters = start - 1, _plain(target[start - 1]) + letters
        else:
            break
    if stop == start or not letters:  # At the very start, the anchor is the letter after.
        stop, letters = stop + 1, letters + _plain(target[stop : stop + 1])
    while min(stop - start, len(letters)) > 1 and _plain(target[start]) == letters[0]:
        start, letters = start + 1, letters[1:]
    return Edit(start, stop, letters)


def _records(aligned: Iterable[Edit], target: str) -> Iterator[Edit]:
    """An edit that would move into the one before it, or lean on it, is joined with it."""
    kept: list[tuple[Edit, Edit]] = []  # as aligned, and normalised
    for start, stop, letters in aligned:
        edit = Edit(start, stop, _plain(letters))
        while (moved := _normalised(edit, target)) and kept and moved.start < kept[-1][1].stop:
            before = kept.pop()[0]
            between = _plain(target[before.stop : edit.start])
            edit = Edit(before.start, edit.stop, before.letters + between + edit.letters)
        if moved:
            kept.append((edit, moved))
    return (moved for _, moved in kept)


def _laps(found: Traced) -> list[list[Edit]]:
    """The edits in the target's own positions. Only those of a second lap that overlaps the first
    stand apart."""
    size, path = len(found.target.record.letters), found.path
    first, second = [], []
    for start, stop, letters in edits(found):
        if stop <= size:
            first.append(Edit(start, stop, letters))
            continue
        if start < size:
            first.append(Edit(start, size, ""))
        second.append(Edit(max(start - size, 0), stop - size, letters))
    return [second, first] if path.target_to - path.target_from > size else [second + first]


def variants(found: Traced) -> str:
    """A line of POS, ID, REF and ALT for each record. An alignment that pairs nothing has none."""
    if not found.path.pairs_letters:
        return ""
    target = found.target.record.letters
    return "".join(
        f"{start + 1}\t.\t{_plain(target[start:stop])}\t{letters}\n"
        for lap in _laps(found)
        for start, stop, letters in _records(lap, target)
    )
