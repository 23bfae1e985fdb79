"""Splitting an alignment at a circular target's origin, for SAM and PAF, which cannot cross it.

`_kernel/rows/parts.hpp` is the C++ equivalent.

A circular target is stored repeated, and each copy is one turn.
"""

from collections import Counter, defaultdict

from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.coordinates import CoordinateMap
from nwsw.model.path import PAIRED_OPERATIONS, CigarRun, Path, cigar_of
from nwsw.scoring.scheme import MISSING_DATA_OPERATION


def split_at_origin(alignment: AlignedPair) -> list[AlignedPair]:
    """Return the parts on each side of the origin, longest first.

    Parts that are all gaps are dropped. Each part keeps the whole alignment's score.
    """
    if not (alignment.crosses_origin and alignment.path.has_pairs):
        return [alignment]
    turns = _runs_by_turn(alignment.path, alignment.target.coordinates)
    paths = filter(None, map(_path_without_end_gaps, turns))
    parts = tuple(sorted(paths, key=lambda path: -path.length))
    return [alignment._replace(path=path, parts=parts) for path in parts]


def _runs_by_turn(path: Path, circle: CoordinateMap) -> list[list[CigarRun]]:
    """Return the CIGAR runs of each turn of the circle, cutting those that cross the origin."""
    turns: dict[int, list[CigarRun]] = defaultdict(list)
    for run in path.runs():
        query_at, target_at = run.query_start, run.target_start
        target_stop = target_at if run.kind == "I" else target_at + run.size
        for segment in circle.split_at_origin(target_at, target_stop):
            target_bases = segment.stop - segment.start
            size = run.size if run.kind == "I" else target_bases
            turns[segment.turn].append(CigarRun(size, run.kind, query_at, target_at))
            target_at += target_bases
            if run.kind != "D":
                query_at += size
    return list(turns.values())


def _path_without_end_gaps(runs: list[CigarRun]) -> Path | None:
    paired = [index for index, run in enumerate(runs) if run.kind in PAIRED_OPERATIONS]
    if not paired:
        return None
    runs = runs[paired[0] : paired[-1] + 1]
    column_counts: Counter[str] = Counter()
    for run in runs:
        column_counts[run.kind] += run.size
    first, last = runs[0], runs[-1]
    return Path(
        query_from=first.query_start,
        query_to=last.query_start + last.size,
        target_from=first.target_start,
        target_to=last.target_start + last.size,
        length=column_counts.total(),
        identities=column_counts["="],
        similarities=column_counts["="],  # Neither SAM nor PAF reports similarities.
        gaps=column_counts["I"] + column_counts["D"],
        missing=column_counts[MISSING_DATA_OPERATION],
        cigar=cigar_of((run.size, run.kind) for run in runs),
    )
