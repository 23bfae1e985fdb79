"""How alike two sequences are, and whether that means anything."""

from typing import SupportsInt

from nwsw.errors import NoColumnError
from nwsw.model.path import Path
from nwsw.scoring.scheme import Scoring


def percent(part: int, whole: int) -> float:
    return 100 * part / whole if whole else 0.0


def rounded_percent(part: int, whole: int, places: int = 2) -> float:
    """With halves rounded up."""
    unit: int = 10**places
    return (200 * unit * part + whole) // (2 * whole or 1) / unit


def covered(path: Path, target_size: int) -> tuple[int, int]:
    """The letters of the query and of the target that lie inside the alignment, each once."""
    return path.query_to - path.query_from, min(path.target_to - path.target_from, target_size)


def identity_denominator(of: str, path: Path, query_size: int, target_size: int) -> int:
    """What the identities are divided by. Missing data is left out of it."""
    # A letter of a circle that is aligned twice counts twice.
    target_size = max(target_size, path.target_to - path.target_from)
    if of == "whole":
        whole = path.length + query_size + target_size - sum(covered(path, target_size))
    else:
        sizes = {
            "shorter": min(query_size, target_size),
            "query": query_size,
            "target": target_size,
        }
        whole = sizes.get(of, path.length)
    return whole - path.missing


def bits_of(scoring: Scoring, thousandths: int) -> float:
    from nwsw.scoring.statistics import statistics_of

    return statistics_of(scoring).bits(thousandths)


def evalue_of(scoring: Scoring, thousandths: int, query_size: int, searched: SupportsInt) -> float:
    """`searched` is the number of letters that each query is compared with."""
    bits = bits_of(scoring, thousandths)
    return float(query_size * int(searched) * 2**-bits)


class DeferredLength:
    """The letters searched, where the targets stream by and are counted only as they pass."""

    def __init__(self) -> None:
        self._total: int | None = None

    def set(self, total: int) -> None:
        self._total = total

    def __int__(self) -> int:
        if self._total is None:
            raise NoColumnError("E-values wait for the last target; to have them now, give a list")
        return self._total
