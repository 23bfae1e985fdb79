"""Cutting an alignment at its target's origin, for formats whose rows cannot cross it.

`_kernel/rows/parts.hpp` is the compiled twin.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby

from nwsw.model.path import PAIRED, Path, Run, cigar_of
from nwsw.model.placement import Placement
from nwsw.model.traced import Traced


def in_parts(found: Traced) -> list[Traced]:
    """Those that pair any letters, the longest first. Each keeps the whole alignment's score."""
    if not (found.crosses_origin and found.path.pairs_letters):
        return [found]
    circle = found.target.placement
    laps = groupby(_within_laps(found.path, circle), lambda run: circle.lap(run.target_at))
    paths = filter(None, (_from_pair_to_pair(list(runs)) for _, runs in laps))
    parts = tuple(sorted(paths, key=lambda path: -path.length))
    return [found._replace(path=path, parts=parts) for path in parts]


def _within_laps(path: Path, circle: Placement) -> Iterator[Run]:
    for size, kind, i, j in path.runs():
        while size:
            room = circle.period - j % circle.period
            taken = size if kind == "I" else min(size, room)
            yield Run(taken, kind, i, j)
            size -= taken
            i += 0 if kind == "D" else taken
            j += 0 if kind == "I" else taken


def _from_pair_to_pair(runs: list[Run]) -> Path | None:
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
