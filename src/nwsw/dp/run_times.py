"""Estimates of run time, by which a search on a circle chooses between windows and sweeps.

They are counted in cells of a sweep. A poor estimate costs time, but never changes a result.
"""

from nwsw.dp.unrolled import Circle
from nwsw.dp.windows import Hit

_CELLS_PER_REQUEST = 200_000  # Python's work for one window or sweep
_MIN_BAND_WIDTH = 1000  # a window's work for each row, even if the sequences are identical
_MAX_EDITS_IF_SIMILAR = 0.25  # for each base of the query


def sweep_cells(circle: Circle, start_count: int) -> int:
    """Estimate the time to sweep the window of this many starts. Every cell is filled."""
    return _CELLS_PER_REQUEST + circle.query_length * (circle.max_span + start_count)


def window_cells(circle: Circle, hit: Hit) -> int:
    """Estimate the time to find another hit like this one. Each edit widens the filled band."""
    band_width = min(_MIN_BAND_WIDTH + 2 * _edits(circle, hit), circle.max_span)
    return _CELLS_PER_REQUEST + circle.query_length * band_width


def is_of_similar_sequences(circle: Circle, hit: Hit) -> bool:
    return _edits(circle, hit) < _MAX_EDITS_IF_SIMILAR * circle.query_length


def _edits(circle: Circle, hit: Hit) -> int:
    """Return the number of query bases that a hit does not match, plus its deleted bases."""
    path = hit.path
    deletions = path.length - (path.query_to - path.query_from)
    return circle.query_length - path.identities + deletions
