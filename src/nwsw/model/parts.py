"""Cutting an alignment at its target's origin, for formats whose rows cannot cross it.

`_kernel/rows/parts.hpp` is the compiled twin.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby

from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.coordinates import CoordinateMap
from nwsw.model.path import PAIRED, CigarRun, Path, cigar_of


def split_at_origin(found: AlignedPair) -> list[AlignedPair]:
    """Those that pair any letters, the longest first. Each keeps the whole alignment's score."""
    if not (found.crosses_origin and found.path.has_pairs):
        return [found]
    circle = found.target.coordinates
    laps = groupby(_within_laps(found.path, circle), lambda run: circle.turn(run.target_at))
    paths = filter(None, (_from_pair_to_pair(list(runs)) for _, runs in laps))
    parts = tuple(sorted(paths, key=lambda path: -path.length))
    return [found._replace(path=path, parts=parts) for path in parts]


def _within_laps(path: Path, circle: CoordinateMap) -> Iterator[CigarRun]:
    for size, kind, i, j in path.runs():
        while size:
            room = circle.circle_length - j % circle.circle_length
            taken = size if kind == "I" else min(size, room)
            yield CigarRun(taken, kind, i, j)
            size -= taken
            i += 0 if kind == "D" else taken
            j += 0 if kind == "I" else taken


def _from_pair_to_pair(runs: list[CigarRun]) -> Path | None:
    paired = [at for at, run in enumerate(runs) if run.kind in PAIRED]
    if not paired:
        return None
    runs = runs[paired[0] : paired[-1] + 1]
    columns: Counter[str] = Counter()
    for run in runs:
        columns[run.kind] += run.size
    first, last = runs[0], runs[-1]
    return Path(
        query_from=first.query_at,
        query_to=last.query_at + last.size,
        target_from=first.target_at,
        target_to=last.target_at + last.size,
        length=columns.total(),
        identities=columns["="],
        similarities=columns["="],  # No format of parts shows them.
        gaps=columns["I"] + columns["D"],
        missing=columns["M"],
        cigar=cigar_of((run.size, run.kind) for run in runs),
    )
