"""The exact matches that a long pair's alignment is proved to follow, whose cells are skipped.

The proof is forced on short sequences with tandem repeats, in which the chain of shared k-mers
often ties with another alignment or loses to it. Results are compared with the full matrix.
"""

import random
from collections import Counter

import pytest
from generators import edited, sequence
from kernel.test_shortcuts import ENDS, SEED, check, every_pair

from nwsw.options.values import Options
from nwsw.scoring.gaps import GapCosts
from nwsw.scoring.matrix import MatchMismatch
from nwsw.scoring.scheme import Scoring


def with_tandem_repeats(rng):
    units = (sequence(rng, rng.randint(1, 12), "ACGT") for _ in range(rng.randint(3, 8)))
    return [edited(rng, unit, 0.1) for unit in units for _ in range(rng.choice([1, 1, 2, 3]))]


def relative_of(rng, parts):
    """Return the joined parts, of which some are dropped, doubled or replaced."""
    choices = ([part] * 12 + ["", 2 * part, sequence(rng, 9, "ACGT")] for part in parts)
    return edited(rng, "".join(map(rng.choice, choices)), rng.choice([0, 0.03])) or "A"


@pytest.mark.parametrize("mode", ENDS)
def test_skipping_certain_matches_keeps_the_alignment(mode):
    rng, routes = random.Random(f"{SEED} certain {mode}"), Counter()
    for _ in range(120):
        parts = with_tandem_repeats(rng)
        pairs = every_pair([relative_of(rng, parts)], [relative_of(rng, parts)])
        extend = rng.randint(1, 2)
        gaps = GapCosts(extend + rng.choice([0, 0, 1, 4]), extend)
        substitution = MatchMismatch(rng.randint(1, 2), -rng.randint(1, 4))
        scoring = Scoring(substitution, gaps, "text", mode == "local", ENDS[mode])
        check(rng, pairs, scoring, Options(), "always", routes)
    assert routes["skipped_regions"] > 0


@pytest.mark.parametrize(
    ("query", "target", "substitution", "gaps"),
    [
        (
            "CGGGAGCCTAAGCTACTCTTACGGCCTCCAGTG",
            "CGGGACTAAGCTACTCTTACGGCCTCCCAGTG",
            MatchMismatch(3, -7),
            GapCosts(2, 1),
        ),
        ("CACAAACAACATCGATGTATCC", "AAACAACATCGATGTATCCC", MatchMismatch(0, -9), GapCosts(3, 3)),
    ],
)
def test_a_match_that_an_equally_good_alignment_avoids_is_not_skipped(
    query, target, substitution, gaps
):
    scoring = Scoring(substitution, gaps, "text", False, ENDS["global"])
    pairs = every_pair([query], [target])
    check(random.Random(0), pairs, scoring, Options(), "always", Counter())


@pytest.mark.parametrize("mode", ["global", "local"])
def test_the_matches_between_many_sparse_edits_are_skipped(mode):
    rng, routes = random.Random(f"{SEED} sparse {mode}"), Counter()
    genome = sequence(rng, 9000, "ACGT")
    pairs = every_pair([edited(rng, genome, 0.01)], [genome])
    scoring = Scoring(MatchMismatch(10, -8), GapCosts(20, 1), "dna", mode == "local", ENDS[mode])
    check(rng, pairs, scoring, Options(), "where they pay", routes)
    assert routes["skipped_regions"] > 20
