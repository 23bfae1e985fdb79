"""The region of the target that holds all of an alignment's differences, where they are many."""

from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.path import Path
from nwsw.scoring.alphabet import reverse_complement

_PROBE_LENGTH = 24  # bases; too long to be found by chance
# Differences are dense if they are many and also close together, as between unrelated sequences.
# Genes or qualities single out the few that matter, so with either, closer ones are worth listing.
_MANY = 20
_DENSE_SPACING, _DENSE_SPACING_IF_RANKED = 20, 10  # target positions for each difference
_NEARLY_ALL = 0.9  # of the target


def difference_counts(path: Path) -> tuple[int, int, int]:
    """Return the numbers of substitutions, insertions and deletions."""
    return path.mismatches, path.cigar.count("I"), path.cigar.count("D")


def dense_region(alignment: AlignedPair, total: int) -> range | None:
    """Return the slice of the prepared target that differs, if too densely to list each change.

    `total` is the number of differences.
    """
    if total <= _MANY:
        return None
    region = _differing_region(alignment)
    is_ranked = alignment.target.record.annotation or alignment.query.record.quality
    spacing = _DENSE_SPACING_IF_RANKED if is_ranked else _DENSE_SPACING
    return region if total * spacing > len(region) else None


def is_nearly_whole_target(alignment: AlignedPair, region: range) -> bool:
    return len(region) > _NEARLY_ALL * alignment.target.size


def _differing_region(alignment: AlignedPair) -> range:
    """Return the slice of the prepared target from the first difference to the last."""
    path, circle_length = alignment.path, alignment.target.coordinates.circle_length
    leading, trailing = path.matches_at_ends()
    if circle_length and path.target_to - path.target_from == circle_length:
        # A whole circle may have been opened among its differences, so leave out its longest match.
        longest = max(path.runs(), key=lambda run: run.size * (run.kind == "="))
        if longest.kind == "=" and longest.size > leading + trailing:
            start = (longest.target_start + longest.size) % circle_length
            return range(start, start + circle_length - longest.size)
    return range(path.target_from + leading, path.target_to - trailing)


def is_reversed(alignment: AlignedPair, region: range) -> bool:
    """Return whether the query has the region's reverse complement, judged by three k-mers."""
    if alignment.scoring.alphabet != "dna" or len(region) < 2 * _PROBE_LENGTH:
        return False
    query, target = alignment.query.sequence, alignment.target.sequence
    for quarter in (1, 2, 3):
        start = region.start + (len(region) - _PROBE_LENGTH) * quarter // 4
        probe = target[start : start + _PROBE_LENGTH]
        if reverse_complement(probe) not in query or probe in query:
            return False
    return True
