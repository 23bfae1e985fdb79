"""An alignment's edits in its target's own positions, with the genes that they may touch."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.differences import edits
from nwsw.model.genes import Gene, genes_or_whole

UNKNOWN = "?"  # a base that is missing or not aligned, and the residue of its codon
NO_CAUSE = -1


class Edit(NamedTuple):
    start: int
    stop: int
    letters: str
    cause: int  # its number among the differences


class Lap(NamedTuple):
    """The part of an alignment that goes round its target once. Nearly always, that is all."""

    target: str
    start: int
    size: int
    edits: list[Edit]  # from the target's first base on

    def holds(self, position: int) -> bool:
        return (position - self.start) % len(self.target) < self.size


def laps_of(found: AlignedPair) -> list[Lap]:
    target, border = found.target.record.sequence, found.target.coordinates.record_offset
    size, begin, end = len(target), border(found.path.target_from), border(found.path.target_to)
    aligned = _with_missing_data(found)
    if 0 < found.target.coordinates.circle_length < size:
        end, aligned = _with_trimmed_ends(found, aligned)
    starts = range(begin, end, size or 1)
    # Each lap's edits after the origin, and before it.
    halves: list[tuple[list[Edit], list[Edit]]] = [([], []) for _ in starts]
    for start, stop, letters, cause in aligned if starts else ():
        while True:
            lap, origin = min((start - begin) // size, len(starts) - 1), start - start % size
            cut = min(stop, origin + size, starts[lap] + size)
            edit = Edit(start - origin, cut - origin, letters, cause)
            halves[lap][origin <= starts[lap]].append(edit)
            if cut == stop:
                break
            start = cut
    return [
        Lap(target, start, end - start, after + before)
        for start, (after, before) in zip(starts, halves, strict=True)
    ]


def _with_missing_data(found: AlignedPair) -> list[Edit]:
    border = found.target.coordinates.record_offset
    missing = [
        Edit(at, at + 1, UNKNOWN, NO_CAUSE)
        for size, kind, _, j in found.path.runs()
        if kind == "M"
        for at in range(border(j), border(j + size))
    ]
    return sorted([*(Edit(*edit, cause) for cause, edit in enumerate(edits(found))), *missing])


def _with_trimmed_ends(found: AlignedPair, aligned: list[Edit]) -> tuple[int, list[Edit]]:
    """Put a trimmed circle's poor ends back at its origin, as missing data.

    Return where the alignment then ends, and its edits.
    """
    circle = found.target.coordinates
    trimmed = len(found.target.record.sequence) - circle.circle_length
    end = circle.record_offset(found.path.target_to)
    # The last origin comes first, so that the earlier ones stay where they are.
    for origin in reversed(
        range(circle.record_offset(circle.circle_length), end, circle.circle_length)
    ):
        before = [
            edit._replace(stop=min(edit.stop, origin))
            for edit in aligned
            if edit.start < origin or edit.stop == origin
        ]
        missing = [Edit(at, at + 1, UNKNOWN, NO_CAUSE) for at in range(origin, origin + trimmed)]
        after = [
            edit._replace(start=max(edit.start, origin) + trimmed, stop=edit.stop + trimmed)
            for edit in aligned
            if edit.stop > origin
        ]
        aligned, end = before + missing + after, end + trimmed
    return end, aligned


def genes_in_reach(found: AlignedPair, lap: Lap) -> Iterator[tuple[Gene, list[int]]]:
    """In the annotation's order, each with the numbers of the lap's edits that lie near it."""
    annotation, nearby = found.target.record.annotation, defaultdict(list)
    is_annotated = annotation and annotation.genes is not None
    for number, (start, stop, _, _) in enumerate(lap.edits):
        for gene in annotation.near(start, stop) if annotation and is_annotated else [0]:
            nearby[gene].append(number)
    genes = genes_or_whole(annotation, len(lap.target))
    return ((genes[gene], nearby[gene]) for gene in sorted(nearby))
