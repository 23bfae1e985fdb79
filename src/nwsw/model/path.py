"""An alignment's traceback path: its CIGAR string, its extent and its column counts.

A prepared sequence is an input record after any region selection, trimming, reverse-complementing
or translation.
"""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from nwsw.scoring.scheme import MISSING_DATA_OPERATION

_RUN = re.compile(r"(\d+)([=XMID])")
_DIGITS = "0123456789"
_SWAP_INDELS = str.maketrans("ID", "DI")
PAIRED_OPERATIONS = "=X" + MISSING_DATA_OPERATION  # those that align two residues, with no gap
OPERATION_NAMES = {"=": "match", "X": "mismatch", MISSING_DATA_OPERATION: "missing"}


class CigarRun(NamedTuple):
    """Consecutive columns with one CIGAR operation, and the 0-based indices where they start."""

    size: int
    kind: str  # the CIGAR operation: =, X, I, D or MISSING_DATA_OPERATION
    query_start: int
    target_start: int


class Path(NamedTuple):
    """A traceback path. The `from` and `to` fields are slice bounds in the prepared sequences."""

    query_from: int
    query_to: int
    target_from: int
    target_to: int
    length: int
    identities: int
    similarities: int
    gaps: int
    missing: int
    cigar: str

    @property
    def has_pairs(self) -> bool:
        """Whether any column aligns two residues, rather than a residue and a gap."""
        return self.length > self.gaps

    @property
    def mismatches(self) -> int:
        return self.length - self.identities - self.gaps - self.missing

    def matches_at_ends(self) -> tuple[int, int]:
        """Return the numbers of match columns with which the path begins and ends."""
        first = self.cigar.partition("=")[0]
        last = self.cigar[len(self.cigar[:-1].rstrip(_DIGITS)) :]
        return int(first) if first.isdigit() else 0, int(last[:-1]) if last[-1] == "=" else 0

    def shifted_on_target(self, offset: int) -> "Path":
        return self._replace(
            target_from=self.target_from + offset, target_to=self.target_to + offset
        )

    def mirrored(self) -> "Path":
        """Return the same alignment with the query and the target exchanged."""
        query_from, query_to, target_from, target_to, *counts, cigar = self
        return Path._make(
            (target_from, target_to, query_from, query_to, *counts, cigar.translate(_SWAP_INDELS))
        )

    def runs(self) -> Iterator[CigarRun]:
        i, j = self.query_from, self.target_from
        for digits, kind in _RUN.findall(self.cigar):
            size = int(digits)
            yield CigarRun(size, kind, i, j)
            i += 0 if kind == "D" else size
            j += 0 if kind == "I" else size

    def differing_runs(self) -> tuple[tuple[int, str, int, int], ...]:
        """Return the fields of each run that is not of matches. This is quicker than `runs`."""
        return _differing_runs(self.cigar, self.query_from, self.target_from)

    def query_row(self, sequence: str, gap: str) -> str:
        return self._row(sequence[self.query_from : self.query_to], "D", gap)

    def target_row(self, sequence: str, gap: str) -> str:
        return self._row(sequence[self.target_from : self.target_to], "I", gap)

    def _row(self, sequence: str, gap_kind: str, gap: str) -> str:
        """Return `sequence` with `gap` inserted at each run of the CIGAR operation `gap_kind`."""
        pieces = []
        consumed = 0
        for digits, kind in _RUN.findall(self.cigar, 0, self.cigar.rfind(gap_kind) + 1):
            if kind == gap_kind:
                pieces.append(gap * int(digits))
            else:
                pieces.append(sequence[consumed : consumed + int(digits)])
                consumed += int(digits)
        return "".join(pieces) + sequence[consumed:]


@lru_cache(1)  # An alignment's differences and its protein changes are asked for together.
def _differing_runs(cigar: str, i: int, j: int) -> tuple[tuple[int, str, int, int], ...]:
    found = []
    for digits, kind in _RUN.findall(cigar):
        size = int(digits)
        if kind != "=":
            found.append((size, kind, i, j))
        if kind != "D":
            i += size
        if kind != "I":
            j += size
    return tuple(found)


NO_PATH = Path(0, 0, 0, 0, 0, 0, 0, 0, 0, "*")


def cigar_of(runs: Iterable[tuple[int, str]]) -> str:
    """Return the CIGAR string of (length, operation) runs, or "*" if there are no columns."""
    return "".join(f"{size}{kind}" for size, kind in runs if size) or "*"
