"""Alignment statistics: percent identity, coverage, bit scores and E-values."""

from typing import SupportsInt

from nwsw.errors import NoColumnError
from nwsw.model.path import Path
from nwsw.scoring.scheme import Scoring


def percent(part: int, total: int) -> float:
    return 100 * part / total if total else 0.0


def rounded_percent(part: int, total: int, places: int = 2) -> float:
    """Return a percentage rounded to `places` decimals, with halves rounded up."""
    scale: int = 10**places
    # This is floor(100 * scale * part / total + 1/2), doubled above and below to stay in integers.
    return (200 * scale * part + total) // (2 * total or 1) / scale


def distance(identities: int, total: int) -> float:
    """Return 1 - identities / total to six decimals, with halves rounded up; 1 if total is 0."""
    millionths = (2_000_000 * (total - identities) + total) // (2 * total) if total else 1_000_000
    return millionths / 1_000_000


def covered(path: Path, target_size: int) -> tuple[int, int]:
    """Return how many query and target positions the alignment spans, counting each once."""
    return path.query_to - path.query_from, min(path.target_to - path.target_from, target_size)


def identity_denominator(basis: str, path: Path, query_size: int, target_size: int) -> int:
    """Return the denominator of percent identity, less the columns of missing data.

    `basis` is the value of --identity-of. "whole" adds the unaligned ends to the alignment.
    """
    if basis == "alignment":
        return path.length - path.missing
    # A base of a circular target that is aligned twice counts twice.
    target_size = max(target_size, path.target_to - path.target_from)
    if basis == "whole":
        total = path.length + query_size + target_size - sum(covered(path, target_size))
    else:
        sizes = {
            "shorter": min(query_size, target_size),
            "query": query_size,
            "target": target_size,
        }
        total = sizes[basis]
    return total - path.missing


def bit_score(scoring: Scoring, scaled_score: int) -> float:
    """Return the bit score of a raw score that is given in thousandths."""
    from nwsw.scoring.statistics import statistics_of

    return statistics_of(scoring).bits(scaled_score)


def evalue_of(
    scoring: Scoring, scaled_score: int, query_size: int, database_length: SupportsInt
) -> float:
    """Return the E-value. `database_length` is the total length of the targets searched."""
    bits = bit_score(scoring, scaled_score)
    return float(query_size * int(database_length) * 2**-bits)


class DeferredLength:
    """The total length of streamed targets, which is known only after the last is read."""

    def __init__(self) -> None:
        self._total: int | None = None

    def set(self, total: int) -> None:
        self._total = total

    def __int__(self) -> int:
        if self._total is None:
            raise NoColumnError(
                "E-values are known only after the last target is read; "
                "to have them now, give a list of targets"
            )
        return self._total
