"""The internal form of an alignment. The public `Alignment` class wraps it."""

from typing import NamedTuple

from nwsw.model.measures import covered, identity_denominator
from nwsw.model.path import Path, cigar_of
from nwsw.model.prepared import PreparedSequence
from nwsw.model.rules import Rules
from nwsw.scoring.matrix import GAP
from nwsw.scoring.scheme import Scoring


class AlignedPair(NamedTuple):
    query: PreparedSequence
    target: PreparedSequence
    rules: Rules
    scaled_score: int  # in thousandths
    path: Path
    parts: tuple[Path, ...] = ()  # all the parts, if the alignment was split at a circle's origin

    @property
    def scoring(self) -> Scoring:
        return self.rules.scoring

    @property
    def strand(self) -> str:
        return "+" if self.query.coordinates.strand == self.target.coordinates.strand else "-"

    @property
    def query_span(self) -> tuple[int, int]:
        return self.query.coordinates.span(self.path.query_from, self.path.query_to)

    @property
    def target_span(self) -> tuple[int, int]:
        return self.target.coordinates.span(self.path.target_from, self.path.target_to)

    @property
    def crosses_origin(self) -> bool:
        return self.target.coordinates.crosses_origin(self.path.target_from, self.path.target_to)

    @property
    def covered(self) -> tuple[int, int]:
        """The numbers of query and target positions that the alignment spans."""
        return covered(self.path, self.target.size)

    def format_score(self) -> str:
        return self.scoring.format_score(self.scaled_score)

    def identity_denominator(self, basis: str | None = None) -> int:
        basis = basis or self.rules.reporting.identity_of
        return identity_denominator(basis, self.path, self.query.size, self.target.size)

    def rows(self, gap: str = GAP) -> tuple[str, str]:
        """Return the aligned query and target, with gaps."""
        return (
            self.path.query_row(self.query.sequence, gap),
            self.path.target_row(self.target.sequence, gap),
        )

    def with_overhangs(self) -> "AlignedPair":
        """Return the alignment with its unaligned ends set against gaps, as EMBOSS needle does."""
        path = self.path
        if self.rules.scoring.local or self.covered == (self.query.size, self.target.size):
            return self
        # Across the origin, the circle is opened where the alignment begins.
        first = path.target_from if self.crosses_origin else 0
        last = max(first + self.target.size, path.target_to)
        before = [(path.query_from, "I"), (path.target_from - first, "D")]
        after = [(self.query.size - path.query_to, "I"), (last - path.target_to, "D")]
        added = sum(size for size, _ in before + after)
        extended = path._replace(
            query_from=0,
            query_to=self.query.size,
            target_from=first,
            target_to=last,
            length=path.length + added,
            gaps=path.gaps + added,
            cigar=(cigar_of(before) + path.cigar + cigar_of(after)).replace("*", "") or "*",
        )
        return self._replace(path=extended)
