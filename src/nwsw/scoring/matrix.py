"""Substitution scores: a match and a mismatch score, or a substitution matrix."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from nwsw.scoring.alphabet import AMINO_ACIDS, NUCLEOTIDES, Alphabet
from nwsw.scoring.numbers import format_score

GAP = "-"
SPACE = "\u2423"  # how a table shows a space that is a letter
NO_LETTER = "\0"  # a gap, where it must not be taken for a dash


class MatchMismatch(NamedTuple):
    """One score for equal letters and one for all others, whatever the letters are."""

    match: int
    mismatch: int

    @property
    def name(self) -> str:
        return f"match {format_score(self.match)}, mismatch {format_score(self.mismatch)}"


@dataclass(frozen=True)
class Matrix:
    """A substitution matrix, keyed by (query letter, target letter). Either may be `GAP`."""

    name: str
    letters: str
    scores: Mapping[tuple[str, str], int] = field(repr=False, hash=False)
    is_published: bool = False  # False for a user's file, even one with a published name

    @property
    def scores_gaps(self) -> bool:
        return (self.letters[0], GAP) in self.scores

    @property
    def alphabet(self) -> Alphabet:
        letters = set(self.letters)
        if set("ACG") < letters <= set(NUCLEOTIDES + "X*") and letters & set("TU"):
            return "dna"
        return "protein" if letters >= set(AMINO_ACIDS) else "text"


def transition_matrix(match: int, transition: int, transversion: int) -> Matrix:
    def score(a: str, b: str) -> int:
        if a == b:
            return match
        return transition if {a, b} in ({"A", "G"}, {"C", "T"}) else transversion

    name = (
        f"match {format_score(match)}, transition {format_score(transition)}, "
        f"transversion {format_score(transversion)}"
    )
    return Matrix(name, "ACGT", {(a, b): score(a, b) for a in "ACGT" for b in "ACGT"})
