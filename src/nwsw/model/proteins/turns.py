"""An alignment as variants of its target's record, for each turn that it makes round a circle.

Nearly every alignment has one turn. A query with several copies of a circular target has a copy
of each gene in each turn.
"""

from typing import NamedTuple

from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.coordinates import CoordinateMap
from nwsw.scoring.scheme import MISSING_DATA_OPERATION

UNKNOWN = "?"  # a base that is missing data or is not aligned, and the residue of its codon
NO_CAUSE = -1  # missing data is no difference

Slice = tuple[int, int]


class Variant(NamedTuple):
    """The query has `bases` in place of the target's slice `start:stop`."""

    start: int
    stop: int
    bases: str
    cause: int  # an index into the alignment's `difference_labels`, or NO_CAUSE

    @property
    def length_change(self) -> int:
        return len(self.bases) - (self.stop - self.start)


class Turn(NamedTuple):
    """Both fields are in 0-based positions of the record, in ascending order."""

    aligned: tuple[Slice, ...]  # two slices if the turn crosses the origin
    variants: tuple[Variant, ...]


def turns_of(alignment: AlignedPair) -> list[Turn]:
    path, coordinates = alignment.path, alignment.target.coordinates
    begin, end, offset = path.target_from, path.target_to, coordinates.offset
    if not coordinates.crosses_origin(begin, end) and not coordinates.turn(begin):
        return [Turn(((offset + begin, offset + end),), _variants(alignment, offset))]
    # A turn counts from where the alignment begins, so that a gene across the origin stays whole.
    from_begin = CoordinateMap(circle_length=coordinates.circle_length)

    def record_slices(start: int, stop: int) -> list[tuple[int, Slice]]:
        return [
            (part.turn, (offset + segment.start, offset + segment.stop))
            for part in from_begin.split_at_origin(start - begin, stop - begin)
            for segment in coordinates.split_at_origin(begin + part.start, begin + part.stop)
        ]

    aligned: dict[int, list[Slice]] = {}
    for turn, record_slice in record_slices(begin, end):
        aligned.setdefault(turn, []).append(record_slice)
    variants: dict[int, list[Variant]] = {turn: [] for turn in aligned}
    for start, stop, bases, cause in _variants(alignment, offset=0):
        for turn, record_slice in record_slices(start, stop):
            variants[turn].append(Variant(*record_slice, bases, cause))
    return [
        Turn(joined(aligned[turn]), tuple(sorted(variants[turn], key=_order_on_circle)))
        for turn in aligned
    ]


def _order_on_circle(variant: Variant) -> tuple[int, int, int]:
    # A circular query may be cut within an insertion. Its end then comes before its start.
    return variant.start, variant.stop, -variant.cause


def _variants(alignment: AlignedPair, offset: int) -> tuple[Variant, ...]:
    """Return the variants at their indices in the prepared target, plus `offset`."""
    query, cause = alignment.query.sequence, 0
    variants: list[Variant] = []
    for size, operation, i, j in alignment.path.differing_runs():
        j += offset
        if operation == MISSING_DATA_OPERATION:
            variants += [Variant(j + k, j + k + 1, UNKNOWN, NO_CAUSE) for k in range(size)]
        elif operation == "X":
            for k in range(size):
                variants.append(Variant(j + k, j + k + 1, query[i + k], cause + k))
            cause += size
        else:
            stop, bases = (j, query[i : i + size]) if operation == "I" else (j + size, "")
            variants.append(Variant(j, stop, bases, cause))
            cause += 1
    return tuple(variants)


def joined(slices: list[Slice]) -> tuple[Slice, ...]:
    """Sort slices that do not overlap, and join those that touch."""
    result: list[Slice] = []
    for start, stop in sorted(slices):
        if result and result[-1][1] == start:
            start = result.pop()[0]
        result.append((start, stop))
    return tuple(result)
