"""The scoring scheme: substitution scores, gap penalties, and the mode of alignment."""

from dataclasses import dataclass
from functools import cached_property
from math import inf
from os.path import basename
from typing import TYPE_CHECKING, NamedTuple

from nwsw.scoring.alphabet import A_TO_Z, BASES_OF, UNKNOWN_BASES, UNKNOWN_LETTERS, Alphabet
from nwsw.scoring.gaps import GapCosts
from nwsw.scoring.matrix import GAP, MatchMismatch, Matrix
from nwsw.scoring.numbers import format_score

if TYPE_CHECKING:
    from nwsw.scoring.profile import GapProfile


class FreeEnds(NamedTuple):
    """The sequence ends that may overhang without a gap penalty."""

    query_start: bool = False
    query_end: bool = False
    target_start: bool = False
    target_end: bool = False

    def reversed(self) -> "FreeEnds":
        return FreeEnds(self.query_end, self.query_start, self.target_end, self.target_start)

    def __str__(self) -> str:
        if all(self):
            return "all"
        free = [name for name in self._fields if getattr(self, name)]
        return ", ".join(free).replace("_", "-")


class _ScoreLimits(NamedTuple):
    """The extreme substitution scores (0 included), and the extreme penalties of a gap column."""

    min_substitution: int
    max_substitution: int
    min_gap: int
    max_gap: int


# SAM uses "M" for a match or a mismatch. Here those are "=" and "X", and "M" marks a column of
# missing data: one with an unknown residue, such as N, that counts as neither.
MISSING_DATA_OPERATION = "M"
TARGET_ENDS = FreeEnds(target_start=True, target_end=True)
_WIDE_AND_FIXED_SPACES = "\xa0\u202f\u3000"  # which Python does not count as printable


@dataclass(frozen=True)
class Scoring:
    """A complete scoring scheme. Its methods return scores, even if the user gave costs."""

    substitution: Matrix | MatchMismatch
    gaps: GapCosts | None  # None: the matrix scores each letter against a gap
    alphabet: Alphabet
    local: bool = False
    free_ends: FreeEnds = FreeEnds()  # noqa: RUF009 (a tuple)
    circular: bool = False  # the target is circular
    rotate: bool = False  # the query is circular too, and aligns with exactly one turn
    missing: bool = False  # N or X is missing data, and scores 0
    iupac: str | None = None  # whose IUPAC codes match their bases: "query", "target" or "both"
    minimize: bool = False  # `substitution` holds costs, not scores
    verbatim: bool = False  # the sequences are text, taken exactly as given
    gaps_may_touch: bool = True  # an insertion may be next to a deletion

    @property
    def sign(self) -> int:
        """The factor from an internal score, which is always maximized, to the displayed one."""
        return -1 if self.minimize else 1

    @property
    def measure(self) -> str:
        return "cost" if self.minimize else "score"

    def format_score(self, thousandths: int) -> str:
        return format_score(self.sign * thousandths)

    @property
    def mode(self) -> str:
        return "local" if self.local else "global"

    @property
    def algorithm(self) -> str:
        if self.gap_function:
            return "Waterman-Smith-Beyer"
        return "Smith-Waterman" if self.local else "Needleman-Wunsch"

    @cached_property
    def matrix_letters(self) -> dict[str, str]:
        """Each letter that a matrix can score, and the row or column that scores it."""
        if isinstance(self.substitution, MatchMismatch):
            return {}
        scored_by = {letter: letter for letter in self.substitution.letters}
        if self.alphabet == "dna" and (thymine := scored_by.get("T", scored_by.get("U"))):
            unknown = dict.fromkeys(UNKNOWN_BASES if "N" in scored_by else "", "N")
            return unknown | scored_by | {"T": thymine, "U": thymine}
        if self.alphabet == "protein" and "X" in scored_by:
            return dict.fromkeys(A_TO_Z, "X") | scored_by
        return scored_by

    @cached_property
    def fallback_letters(self) -> dict[str, str]:
        """The letters that the matrix lacks, and the letter for "unknown" that scores them."""
        scored = self.matrix_letters.items()
        unknown = "X" if self.iupac else "XN"  # Under --iupac, X and I are codes for any base.
        return {
            letter: scored_as
            for letter, scored_as in scored
            if scored_as != letter and scored_as in unknown and letter not in self.missing_letters
        }

    @cached_property
    def missing_letters(self) -> str:
        return UNKNOWN_LETTERS[self.alphabet] if self.missing else ""

    def can_score(self, letter: str) -> bool:
        if letter in self.missing_letters:
            return True
        if isinstance(self.substitution, Matrix):
            return letter in self.matrix_letters or (bool(self.iupac) and letter in BASES_OF)
        if self.verbatim and letter in _WIDE_AND_FIXED_SPACES:
            return True
        return (
            letter.isprintable() if self.alphabet == "text" else letter.isalpha() or letter == "*"
        )

    def normalize(self, letters: str) -> str:
        """Replace U by T in DNA, so that identical bases compare equal."""
        return letters.replace("U", "T") if self.alphabet == "dna" else letters

    def cigar_operation(self, query_letter: str, target_letter: str) -> str:
        """Return "=" for a match, "X" for a mismatch, or "M" if either letter is missing data."""
        if query_letter in self.missing_letters or target_letter in self.missing_letters:
            return MISSING_DATA_OPERATION
        if self.iupac and self._shared_bases(query_letter, target_letter):
            return "="
        return "=" if self.normalize(query_letter) == self.normalize(target_letter) else "X"

    def _shared_bases(self, query_letter: str, target_letter: str) -> set[str]:
        """Return the bases by which two letters match under --iupac; none for a mismatch."""
        query, target = (set(BASES_OF.get(letter, "")) for letter in (query_letter, target_letter))
        includes = {"query": query >= target, "target": target >= query, "both": True}
        return query & target if self.iupac and includes[self.iupac] else set()

    def pair_score(self, query_letter: str, target_letter: str) -> int:
        if (
            self.missing
            and self.cigar_operation(query_letter, target_letter) == MISSING_DATA_OPERATION
        ):
            return 0
        if not self.iupac:
            return self._substitution_score(query_letter, target_letter)
        if shared := self._shared_bases(query_letter, target_letter):
            return max(self._substitution_score(base, base) for base in shared)
        query, target = (BASES_OF.get(letter, letter) for letter in (query_letter, target_letter))
        is_not_in_matrix = (
            self.matrix_letters and not {query_letter, target_letter} <= self.matrix_letters.keys()
        )
        if not is_not_in_matrix:
            return self._substitution_score(query_letter, target_letter)
        return max(self._substitution_score(a, b) for a in query for b in target if a != b)

    def _substitution_score(self, query_letter: str, target_letter: str) -> int:
        if isinstance(self.substitution, MatchMismatch):
            same = self.normalize(query_letter) == self.normalize(target_letter)
            return self.sign * (self.substitution.match if same else self.substitution.mismatch)
        letters = self.matrix_letters
        return self.sign * self.substitution.scores[letters[query_letter], letters[target_letter]]

    @property
    def opening_penalty(self) -> int:
        """The extra penalty for the first column of a gap. It is zero for linear gaps."""
        return self.gaps.open - self.gaps.extend if self.gaps else 0

    def opening_penalties(self, last: int) -> list[int]:
        """Return the opening penalty of a gap after each target position from 0 to `last`."""
        openings = [self.opening_penalty] * (last + 1)
        if self.gaps and self.gaps.profile:
            for position, cost in self.gaps.profile.opening_penalties.items():
                if position <= last:
                    openings[position] = cost - self.gaps.extend
        return openings

    @property
    def gap_function(self) -> str | None:
        return self.gaps.function if self.gaps else None

    @property
    def gap_profile(self) -> "GapProfile | None":
        return self.gaps.profile if self.gaps else None

    def query_gap_penalty(self, letter: str) -> int:
        """Return the gap extension penalty for a query letter against a gap."""
        return self.gaps.extend if self.gaps else self._gap_in_matrix(letter, GAP)

    def target_gap_penalty(self, letter: str) -> int:
        """Return the gap extension penalty for a target letter against a gap."""
        return self.gaps.extend if self.gaps else self._gap_in_matrix(GAP, letter)

    def _gap_in_matrix(self, row: str, column: str) -> int:
        assert isinstance(self.substitution, Matrix)
        letters, scores = self.matrix_letters, self.substitution.scores
        # An IUPAC code that the matrix lacks takes the lowest gap penalty of its bases.
        rows, columns = (
            side if side in letters else BASES_OF.get(side, side) for side in (row, column)
        )
        return min(
            abs(scores[letters.get(a, GAP), letters.get(b, GAP)]) for a in rows for b in columns
        )

    @cached_property
    def _score_limits(self) -> _ScoreLimits:
        """The range of scores of a single column."""
        if isinstance(self.substitution, MatchMismatch):
            substitution_scores, matrix_gap_penalties = (
                [self.substitution.match, self.substitution.mismatch],
                [],
            )
        else:
            substitution_scores = [
                score for letters, score in self.substitution.scores.items() if GAP not in letters
            ]
            matrix_gap_penalties = [
                abs(cost) for letters, cost in self.substitution.scores.items() if GAP in letters
            ]
        scores = [0, *(self.sign * score for score in substitution_scores)]
        gaps = [self.gaps.open, self.gaps.extend] if self.gaps else matrix_gap_penalties
        min_gap = 0 if self.gap_function else min(gaps)
        return _ScoreLimits(min(scores), max(scores), min_gap, max(gaps))

    @property
    def max_substitution(self) -> int:
        """The highest score of a column, and at least 0."""
        return self._score_limits.max_substitution

    @property
    def every_gap_costs(self) -> bool:
        return self._score_limits.min_gap > 0

    @property
    def is_infix_edit_distance(self) -> bool:
        """Whether all of one sequence is aligned within the other, at one cost for every edit."""
        limits = self._score_limits
        is_infix = self.free_ends in (TARGET_ENDS, FreeEnds(query_start=True, query_end=True))
        has_equal_costs = -limits.min_substitution == limits.min_gap == limits.max_gap
        return is_infix and limits.max_substitution == 0 and has_equal_costs

    def max_target_span(self, query_length: int, score: float) -> float:
        """Return an upper bound on the target span of an alignment with this score."""
        limits = self._score_limits
        if not limits.min_gap:
            return inf
        max_deletions = (query_length * limits.max_substitution - score) // limits.min_gap
        return query_length + max_deletions

    def lowest_site_score(self, query_length: int) -> int:
        """Return a lower bound on the score of aligning one query letter and gapping the rest."""
        limits = self._score_limits
        if self.gaps:
            return limits.min_substitution - self.gaps.cost(query_length + 1)
        return limits.min_substitution - query_length * limits.max_gap

    def clauses(self) -> list[str]:
        """Return the phrases that describe this scoring to the user."""
        name = self.substitution.name
        clauses = [
            f"costs: {name}" if self.minimize else name,
            str(self.gaps or "a gap costs the sum of its letters' own costs in the matrix"),
        ]
        if self.gap_profile:
            clauses.append(f"gap profile: {basename(self.gap_profile.path)}")
        if any(self.free_ends):
            clauses.append(f"free ends: {self.free_ends}")
        if self.circular:
            clauses.append("both circular" if self.rotate else "circular target")
        if self.iupac:
            clauses.append(f"IUPAC codes: {self.iupac}")
        if self.missing:
            clauses.append(f"{self.missing_letters[0]} is missing, and scores 0")
        if not self.gaps_may_touch:
            clauses.append("gaps do not touch")
        return clauses

    def __str__(self) -> str:
        return "; ".join(self.clauses())
