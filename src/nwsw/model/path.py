"""A way through the table."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

_RUN = re.compile(r"(\d+)([=XMID])")
PAIRED = "=XM"  # the kinds of column with two letters
KINDS = {"=": "match", "X": "mismatch", "M": "missing"}


class CigarRun(NamedTuple):
    """Columns of one kind, and the letters of each sequence that come before them."""

    size: int
    kind: str  # as in a CIGAR
    query_at: int
    target_at: int


class Path(NamedTuple):
    """Its spans are slices of the letters as they were aligned."""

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
        return self.length > self.gaps

    @property
    def mismatches(self) -> int:
        return self.length - self.identities - self.gaps - self.missing

    def shifted_on_target(self, letters: int) -> "Path":
        """Along the target."""
        return self._replace(
            target_from=self.target_from + letters, target_to=self.target_to + letters
        )

    def runs(self) -> Iterator[CigarRun]:
        i, j = self.query_from, self.target_from
        for digits, kind in _RUN.findall(self.cigar):
            yield CigarRun(size := int(digits), kind, i, j)
            i += 0 if kind == "D" else size
            j += 0 if kind == "I" else size

    def query_row(self, letters: str, gap: str) -> str:
        return self._row(letters[self.query_from : self.query_to], "D", gap)

    def target_row(self, letters: str, gap: str) -> str:
        return self._row(letters[self.target_from : self.target_to], "I", gap)

    def _row(self, letters: str, gap_kind: str, gap: str) -> str:
        pieces = []
        done = 0
        for digits, kind in _RUN.findall(self.cigar, 0, self.cigar.rfind(gap_kind) + 1):
            if kind == gap_kind:
                pieces.append(gap * int(digits))
            else:
                pieces.append(letters[done : done + int(digits)])
                done += int(digits)
        return "".join(pieces) + letters[done:]


NO_PATH = Path(0, 0, 0, 0, 0, 0, 0, 0, 0, "*")


def cigar_of(runs: Iterable[tuple[int, str]]) -> str:
    return "".join(f"{size}{kind}" for size, kind in runs if size) or "*"
