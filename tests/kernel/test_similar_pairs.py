"""Checks which long pairs of a batch are aligned singly, and that their results do not change."""

import random
from collections import Counter

import pytest
from generators import edited, sequence
from kernel.test_shortcuts import ENDS, every_pair

from nwsw.engine import COMPILED, Engine, PruningHints
from nwsw.scoring.alphabet import reverse_complement
from nwsw.scoring.gaps import GapCosts
from nwsw.scoring.matrix import MatchMismatch
from nwsw.scoring.scheme import Scoring

GENOME = sequence(random.Random(1), 4100)


def count_aligned_singly(queries, target, mode, candidates=1):
    scoring = Scoring(MatchMismatch(2, -4), GapCosts(6, 2), "dna", mode == "local", ENDS[mode])
    pairs, hints = every_pair(queries, [target]), PruningHints(candidates=candidates)
    routes = Counter()
    actual, expected = (
        engine.start(pairs, 1, hints)(lambda _: None)
        for engine in (
            Engine(scoring, COMPILED[0], threads=2, routes=routes),
            Engine(scoring, COMPILED[0], shortcuts="never"),
        )
    )
    assert actual == expected
    return routes["similar_pair"]


@pytest.mark.parametrize("mode", ["global", "local", "target"])
def test_a_similar_pair_takes_its_other_strand_along(mode):
    clone = edited(random.Random(mode), GENOME, 0.01)
    strands = [reverse_complement(clone), clone]
    assert count_aligned_singly(strands, GENOME, mode, candidates=2) == 2


def test_a_rotated_copy_is_similar_to_the_doubled_target():
    assert count_aligned_singly([GENOME[2000:] + GENOME[:2000]], 2 * GENOME, "target") == 1


@pytest.mark.parametrize(
    ("query", "target"),
    [
        pytest.param(edited(random.Random(2), GENOME, 0.3), GENOME, id="divergent"),
        pytest.param(
            "".join(GENOME[start : start + 410] for start in range(3690, -1, -410)),
            GENOME,
            id="rearranged",
        ),
        pytest.param(GENOME[:41] * 100, GENOME[:41] * 101, id="tandem repeat"),
    ],
)
def test_pairs_whose_band_is_wide_are_left_to_the_lanes(query, target):
    assert count_aligned_singly([query], target, "global") == 0
