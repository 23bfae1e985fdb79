"""What scores: pairs, gaps and ends."""

from dataclasses import dataclass
from functools import cached_property
from math import inf
from os.path import basename
from string import ascii_uppercase
from typing import TYPE_CHECKING, NamedTuple

from nwsw.scoring.alphabet import BASES_OF, UNKNOWN_BASES, UNKNOWN_LETTERS, Alphabet
from nwsw.scoring.gaps import GapCosts
from nwsw.scoring.matrix import GAP, MatchMismatch, Matrix
from nwsw.scoring.numbers import format_score

if TYPE_CHECKING:
    from nwsw.scoring.profile import GapProfile


class FreeEnds(NamedTuple):
    """Whose letters may hang over at no cost."""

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


TARGET_ENDS = FreeEnds(target_start=True, target_end=True)
_WIDE_AND_FIXED_SPACES = "\xa0\u202f\u3000"  # which Python does not count as printable


@dataclass(frozen=True)
class Scoring:
    """Its methods give scores, even where the user's numbers are costs."""

    substitution: Matrix | MatchMismatch
    gaps: GapCosts | None  # None: the matrix scores each letter against a gap
    alphabet: Alphabet
    local: bool = False
    free_ends: FreeEnds = FreeEnds()  # noqa: RUF009 (a tuple)
    circular: bool = False  # the target has no ends
    rotate: bool = False  # nor has the query, so the alignment is with exactly one lap
    missing: bool = False  # N or X is no letter that is known
    iupac: str | None = None  # the side on which a code matches its bases, or "both"
    minimize: bool = False  # `pairs` then holds costs
    verbatim: bool = False
    gaps_may_touch: bool = True  # a gap in one row, and one in the other

    @property
    def sign(self) -> int:
        """Inside, the highest score always wins. A number is multiplied by this to be shown."""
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
        known = {letter: letter for letter in self.substitution.letters}
        if self.alphabet == "dna" and (thymine := known.get("T", known.get("U"))):
            unknown = dict.fromkeys(UNKNOWN_BASES if "N" in known else "", "N")
            return unknown | known | {"T": thymine, "U": thymine}
        if self.alphabet == "protein" and "X" in known:
            return dict.fromkeys(ascii_uppercase, "X") | known
        return known

    @cached_property
    def fallback_letters(self) -> dict[str, str]:
        """The letters that the matrix lacks, and the letter for "unknown" that scores them."""
        scored = self.matrix_letters.items()
        unknown = "X" if self.iupac else "XN"  # As codes, X and I need no stand-in.
        return {
            letter: by
            for letter, by in scored
            if by != letter and by in unknown and letter not in self.missing_letters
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
        """Spell alike the letters that count as identical."""
        return letters.replace("U", "T") if self.alphabet == "dna" else letters

    def cigar_operation(self, query_letter: str, target_letter: str) -> str:
        """Of their column, as in a CIGAR."""
        if query_letter in self.missing_letters or target_letter in self.missing_letters:
            return "M"
        if self.iupac and self._shared_bases(query_letter, target_letter):
            return "="
        return "=" if self.normalize(query_letter) == self.normalize(target_letter) else "X"

    def _shared_bases(self, query_letter: str, target_letter: str) -> set[str]:
        """The bases by which two letters match under --iupac, if they do."""
        query, target = (set(BASES_OF.get(letter, "")) for letter in (query_letter, target_letter))
        includes = {"query": query >= target, "target": target >= query, "both": True}
        return query & target if self.iupac and includes[self.iupac] else set()

    def pair_score(self, query_letter: str, target_letter: str) -> int:
        if self.missing and self.cigar_operation(query_letter, target_letter) == "M":
            return 0
        if not self.iupac:
            return self._plain_pair(query_letter, target_letter)
        if shared := self._shared_bases(query_letter, target_letter):
            return max(self._plain_pair(base, base) for base in shared)
        query, target = (BASES_OF.get(letter, letter) for letter in (query_letter, target_letter))
        lacks = (
            self.matrix_letters and not {query_letter, target_letter} <= self.matrix_letters.keys()
        )
        if not lacks:
            return self._plain_pair(query_letter, target_letter)
        return max(self._plain_pair(a, b) for a in query for b in target if a != b)

    def _plain_pair(self, query_letter: str, target_letter: str) -> int:
        if isinstance(self.substitution, MatchMismatch):
            same = self.normalize(query_letter) == self.normalize(target_letter)
            return self.sign * (self.substitution.match if same else self.substitution.mismatch)
        letters = self.matrix_letters
        return self.sign * self.substitution.scores[letters[query_letter], letters[target_letter]]

    @property
    def opening_penalty(self) -> int:
        """What the first column of a gap costs beyond the others. Zero for linear gaps."""
        return self.gaps.open - self.gaps.extend if self.gaps else 0

    def opening_penalties(self, last: int) -> list[int]:
        """The same for a gap after each number of target letters, from 0 to `last`."""
        openings = [self.opening_penalty] * (last + 1)
        if self.gaps and self.gaps.profile:
            for position, cost in self.gaps.profile.opens.items():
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
        """The cost of a query letter against a gap, without the opening."""
        return self.gaps.extend if self.gaps else self._gap_in_matrix(letter, GAP)

    def target_gap_penalty(self, letter: str) -> int:
        """The cost of a target letter against a gap, without the opening."""
        return self.gaps.extend if self.gaps else self._gap_in_matrix(GAP, letter)

    def _gap_in_matrix(self, row: str, column: str) -> int:
        assert isinstance(self.substitution, Matrix)
        letters, scores = self.matrix_letters, self.substitution.scores
        # A code that the matrix lacks costs as its cheapest base does.
        rows, columns = (
            side if side in letters else BASES_OF.get(side, side) for side in (row, column)
        )
        return min(
            abs(scores[letters.get(a, GAP), letters.get(b, GAP)]) for a in rows for b in columns
        )

    @cached_property
    def _extremes(self) -> tuple[int, int, int, int]:
        """The lowest and highest score of a pair, and the least and most cost of a gap's letter."""
        if isinstance(self.substitution, MatchMismatch):
            pairs, own_gaps = [self.substitution.match, self.substitution.mismatch], []
        else:
            pairs = [
                score for letters, score in self.substitution.scores.items() if GAP not in letters
            ]
            own_gaps = [
                abs(cost) for letters, cost in self.substitution.scores.items() if GAP in letters
            ]
        scores = [0, *(self.sign * score for score in pairs)]
        gaps = [self.gaps.open, self.gaps.extend] if self.gaps else own_gaps
        return min(scores), max(scores), 0 if self.gap_function else min(gaps), max(gaps)

    @property
    def every_gap_costs(self) -> bool:
        return self._extremes[2] > 0

    @property
    def is_infix_edit_distance(self) -> bool:
        """Whether one sequence is placed whole in the other, and every edit costs the same."""
        lowest, highest, cheapest, dearest = self._extremes
        is_fitted = self.free_ends in (TARGET_ENDS, FreeEnds(query_start=True, query_end=True))
        return is_fitted and highest == 0 and -lowest == cheapest == dearest

    def widest_span(self, query_size: int, score: float) -> float:
        """The most target letters in an alignment that scores this: it must pay for its gaps."""
        _, highest, cheapest, _ = self._extremes
        return query_size + (query_size * highest - score) // cheapest if cheapest else inf

    def lowest_site_score(self, query_size: int) -> int:
        """At least: one pair, and the rest of the query against a gap."""
        lowest, _, _, dearest = self._extremes
        return lowest - (self.gaps.cost(query_size + 1) if self.gaps else query_size * dearest)

    def clauses(self) -> list[str]:
        gaps = str(self.gaps or "a gap costs the sum of its letters' own costs in the matrix")
        ends = [f"free ends: {self.free_ends}"] if any(self.free_ends) else []
        circle = ["both circular" if self.rotate else "circular target"] if self.circular else []
        missing = [f"{self.missing_letters[0]} is missing, and scores 0"] if self.missing else []
        codes = [f"IUPAC codes: {self.iupac}"] if self.iupac else []
        pairs = f"costs: {self.substitution.name}" if self.minimize else self.substitution.name
        apart = [] if self.gaps_may_touch else ["gaps do not touch"]
        profile = [f"gap profile: {basename(self.gap_profile.path)}"] if self.gap_profile else []
        return [pairs, gaps, *profile, *ends, *circle, *codes, *missing, *apart]

    def __str__(self) -> str:
        return "; ".join(self.clauses())
