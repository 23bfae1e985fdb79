"""Karlin-Altschul statistics, from which local alignments get bit scores and E-values."""

from fractions import Fraction
from functools import lru_cache
from math import log
from typing import NamedTuple

from nwsw.errors import NoColumnError
from nwsw.scoring.blast_parameters import BY_MATCH_AND_MISMATCH, BY_MATRIX, UNGAPPED, ParameterRow
from nwsw.scoring.matrix import Matrix
from nwsw.scoring.numbers import SCORE_UNIT
from nwsw.scoring.scheme import Scoring


class Statistics(NamedTuple):
    per_thousandth: float  # the parameter lambda, for scores in thousandths
    k: float  # the parameter K

    def bits(self, thousandths: int) -> float:
        return (self.per_thousandth * thousandths - log(self.k)) / log(2)


@lru_cache(maxsize=16)
def statistics_of(scoring: Scoring) -> Statistics:
    """Return BLAST's parameters for a scoring, or raise an error that suggests a similar one."""
    if not scoring.local:
        raise NoColumnError("bits and E-values are for local alignment")
    is_dna = scoring.alphabet == "dna"
    substitution, rows, scale, is_exact = (
        _nearest_match_mismatch(scoring) if is_dna else _nearest_matrix(scoring)
    )
    opening = float(scoring.opening_penalty / scale)
    extend = float(scoring.gaps.extend / scale) if scoring.gaps else 1
    row = min(rows, key=lambda row: abs(row[0] - opening) + 2 * abs(row[1] - extend))
    is_affine = scoring.gaps and not (scoring.gap_function or scoring.gap_profile)
    if is_exact and is_affine:
        row_opening, row_extend, lambda_, k = row
        if (row_opening, row_extend) == (opening, extend):
            return Statistics(lambda_ / float(scale), k)
        if isinstance(substitution, tuple):
            min_opening, min_extend, lambda_, k = UNGAPPED[substitution]
            if opening >= min_opening and extend >= min_extend:
                return Statistics(lambda_ / float(scale), k)
    if isinstance(substitution, str):
        substitution_options = f"--matrix {substitution}"
    else:
        match, mismatch = substitution
        substitution_options = f"--match {match} --mismatch {mismatch}"
    raise NoColumnError(
        "bits and E-values need a scoring with published parameters; the nearest is "
        f"{substitution_options} --gap-open {row[0]} --gap-extend {row[1]} --gap-style blast, "
        f"or use --preset {'blastn' if is_dna else 'blastp'}"
    )


_Nearest = tuple[str | tuple[int, int], list[ParameterRow], Fraction, bool]
"""The nearest substitution scores that BLAST has (a matrix name, or match and mismatch), their
parameter rows, the thousandths in one BLAST score unit, and whether they equal the user's."""


def _nearest_matrix(scoring: Scoring) -> _Nearest:
    substitution = scoring.substitution
    name = (
        substitution.name if isinstance(substitution, Matrix) and substitution.is_published else ""
    )
    name = "BLOSUM62" if name == "BLASTP" else name
    number = int("".join(filter(str.isdigit, name)) or 62)
    family = "PAM" if name.startswith("PAM") else "BLOSUM"
    nearest = min(
        (known for known in BY_MATRIX if known.startswith(family)),
        key=lambda known: abs(int(known.removeprefix(family)) - number),
    )
    return nearest, BY_MATRIX[nearest], Fraction(SCORE_UNIT), nearest == name


def _nearest_match_mismatch(scoring: Scoring) -> _Nearest:
    matches = {scoring.pair_score(base, base) for base in "ACGT"}
    mismatches = {scoring.pair_score(a, b) for a in "ACGT" for b in "ACGT" if a != b}
    # Multiplying every score by one factor changes no alignment, and only divides lambda by it.
    match = max(*matches, 1)
    ratio = Fraction(min(mismatches), match)
    nearest = min(
        BY_MATCH_AND_MISMATCH, key=lambda scores: abs(Fraction(scores[1], scores[0]) - ratio)
    )
    is_exact = matches == {match} and len(mismatches) == 1 and Fraction(*nearest[::-1]) == ratio
    scale = Fraction(match, nearest[0]) if is_exact else Fraction(SCORE_UNIT)
    return nearest, BY_MATCH_AND_MISMATCH[nearest], scale, is_exact
