"""Cutting an alignment at its circular target's origin, for formats whose rows cannot cross it."""

from collections import Counter
from dataclasses import replace

from nwsw.alignment import Alignment, Path

_Run = tuple[int, str, int, int]  # its count and kind, and the query and target letters before it


def parts_at_origin(found: Alignment) -> list[Alignment]:
    """Those that pair any letters, the longer first. Each keeps the whole alignment's score."""
    size = found.target_length
    laps: tuple[list[_Run], list[_Run]] = [], []
    i, j = found.path.query_from, found.path.target_from
    for count, kind in found.path.runs():
        before = min(count, size - j) if kind != "I" and j < size else count
        for part in filter(None, (before, count - before)):
            laps[j >= size].append((part, kind, i, j % size))
            i += 0 if kind == "D" else part
            j += 0 if kind == "I" else part
    parts = [replace(found, path=path) for runs in laps if (path := _path(runs))]
    return sorted(parts, key=lambda part: -part.length)


def _path(runs: list[_Run]) -> Path | None:
    """From the first pair to the last."""
    paired = [at for at, run in enumerate(runs) if run[1] in "=X"]
    if not paired:
        return None
    runs = runs[paired[0] : paired[-1] + 1]
    columns: Counter[str] = Counter()
    for count, kind, _, _ in runs:
        columns[kind] += count
    (_, _, query_from, target_from), (last, _, i, j) = runs[0], runs[-1]
    return Path(
        *(query_from, i + last, target_from, j + last),
        length=columns.total(),
        identities=columns["="],
        similarities=columns["="],  # No format of parts shows them.
        gaps=columns["I"] + columns["D"],
        cigar="".join(f"{count}{kind}" for count, kind, _, _ in runs),
    )
