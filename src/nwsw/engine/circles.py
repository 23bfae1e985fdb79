"""A circular target is aligned as a linear one that is written twice."""

from dataclasses import replace
from itertools import pairwise

from nwsw.records import Records
from nwsw.results import Results


def twice_round(circles: Records) -> Records:
    letters = [circles.letters[start:stop] * 2 for start, stop in pairwise(circles.bounds)]
    return Records.pack(circles.names, circles.headers, letters)


def from_the_first_lap(results: Results, circles: Records) -> Results:
    """Each path begins within its target, and counts on past the origin."""
    paths = results.paths
    sizes = map(circles.length, results.pairs.target_index)
    for row, (path, size) in enumerate(zip(paths, sizes, strict=False)):
        if size and path[2] >= size:
            laps = path[2] - path[2] % size
            paths[row] = (path[0], path[1], path[2] - laps, path[3] - laps, *path[4:])
    return results._replace(pairs=replace(results.pairs, targets=circles))
