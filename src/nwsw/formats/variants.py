"""Turning an alignment's edits into left-aligned, non-overlapping VCF variants.

`_kernel/rows/variants.hpp` is the C++ equivalent.

A circular target is stored repeated, and each copy is one turn.
"""

import re
from collections.abc import Iterable, Iterator

from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.differences import Edit, edits

# Each ambiguity code, and the alphabetically first base that it stands for.
_FIRST_BASES = str.maketrans("RYSWKMBDHV", "ACCAGACAAA")


def _as_acgtn(bases: str) -> str:
    return re.sub("[^ACGT]", "N", bases.replace("U", "T"))


def _reference_allele(bases: str) -> str:
    """Replace each ambiguity code by the first of its bases, as the VCF specification asks."""
    return _as_acgtn(bases.translate(_FIRST_BASES))


def _normalised(edit: Edit, target: str) -> Edit | None:
    """Return the edit trimmed and left-aligned, or None if it changes nothing.

    Both alleles keep at least one base (Tan, Abecasis and Kang, 2015).
    """
    start, stop, bases = edit
    if _reference_allele(target[start:stop]) == bases:
        return None
    while True:
        if stop > start and bases and _reference_allele(target[stop - 1]) == bases[-1]:
            stop, bases = stop - 1, bases[:-1]
        elif (stop == start or not bases) and start:
            start, bases = start - 1, _reference_allele(target[start - 1]) + bases
        else:
            break
    if stop == start or not bases:  # At the very start, the anchor is the next base.
        stop, bases = stop + 1, bases + _reference_allele(target[stop : stop + 1])
    while min(stop - start, len(bases)) > 1 and _reference_allele(target[start]) == bases[0]:
        start, bases = start + 1, bases[1:]
    return Edit(start, stop, bases)


def _vcf_records(aligned: Iterable[Edit], target: str) -> Iterator[Edit]:
    """Return the normalised edits, merging any that would overlap the previous one."""
    kept: list[tuple[Edit, Edit]] = []  # as aligned, and normalised
    for start, stop, bases in aligned:
        edit = Edit(start, stop, _as_acgtn(bases))
        while (
            (normalised := _normalised(edit, target))
            and kept
            and normalised.start < kept[-1][1].stop
        ):
            previous = kept.pop()[0]
            between = _reference_allele(target[previous.stop : edit.start])
            edit = Edit(
                previous.start, edit.stop, previous.replacement + between + edit.replacement
            )
        if normalised:
            kept.append((edit, normalised))
    return (normalised for _, normalised in kept)


def _edit_groups(alignment: AlignedPair) -> list[list[Edit]]:
    """Return the edits in record positions, in sorted groups to be normalised separately.

    There is one group, unless the alignment is longer than its circular target. Then the turns
    of the circle overlap, and each is a group.
    """
    circle = alignment.target.coordinates
    if not circle.circle_length:
        return [list(edits(alignment))]
    origin = circle.offset
    turns: list[list[Edit]] = [[], [], []]
    for edit in edits(alignment):
        for turn, start, stop in circle.split_at_origin(edit.start - origin, edit.stop - origin):
            turns[turn].append(Edit(origin + start, origin + stop, edit.replacement))
    if alignment.path.target_to - alignment.path.target_from > circle.circle_length:
        return turns
    return [turns[2] + turns[1] + turns[0]]


def variants(alignment: AlignedPair) -> str:
    """Return a line of POS, ID, REF and ALT for each variant; none if no bases are paired."""
    if not alignment.path.has_pairs:
        return ""
    target = alignment.target.record.sequence
    records = {
        record for group in _edit_groups(alignment) for record in _vcf_records(group, target)
    }
    return "".join(
        f"{start + 1}\t.\t{_reference_allele(target[start:stop])}\t{bases}\n"
        for start, stop, bases in sorted(records)
    )
