"""Decides whether an alignment of A with B, mirrored, is also an optimal one of B with A."""

from itertools import product

from nwsw.run.plan import Plan
from nwsw.scoring.alphabet import reverse_complement
from nwsw.scoring.matrix import GAP, Matrix
from nwsw.scoring.scheme import Scoring


def is_symmetric(plan: Plan) -> bool:
    """Return whether the run has one input, and scores each pair alike in both orders."""
    options, scoring = plan.options, plan.rules.scoring
    # The reading frames that compete are chosen by the target's start and stop codons.
    if plan.pairing.target or options.translate:
        return False
    return _treats_sides_alike(scoring) and (
        options.strand == "plus" or _treats_strands_alike(scoring)
    )


def _treats_sides_alike(scoring: Scoring) -> bool:
    ends, matrix = scoring.free_ends, scoring.substitution
    if scoring.circular or scoring.gap_profile or scoring.iupac in ("query", "target"):
        return False
    if (ends.query_start, ends.query_end) != (ends.target_start, ends.target_end):
        return False
    if not isinstance(matrix, Matrix):
        return True
    return all(
        matrix.scores[a, b] == matrix.scores[b, a] for a, b in product(matrix.letters, repeat=2)
    ) and all(
        scoring.query_gap_penalty(letter) == scoring.target_gap_penalty(letter)
        for letter in matrix.letters
    )


def _treats_strands_alike(scoring: Scoring) -> bool:
    """Return whether reverse-complementing both sequences leaves every score unchanged.

    Only the query is ever reverse-complemented, so the two orders differ by just that.
    """
    if scoring.free_ends != scoring.free_ends.reversed():
        return False
    complements = {
        letter: reverse_complement(letter) for letter in scoring.matrix_letters if letter != GAP
    }
    if not all(map(scoring.can_score, complements.values())):
        return False
    return all(
        scoring.pair_score(a, b) == scoring.pair_score(complements[a], complements[b])
        for a, b in product(complements, repeat=2)
    ) and all(
        scoring.query_gap_penalty(letter) == scoring.query_gap_penalty(complement)
        for letter, complement in complements.items()
    )
