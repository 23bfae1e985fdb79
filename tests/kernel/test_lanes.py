"""The kernels that align one pair per SIMD lane, at the limits of their lanes and tiles.

A tile is a rectangle of the matrix that is filled a second time if a traceback enters it.
"""

import os
import random
from collections import Counter

import generators
import pytest

from nwsw.engine import COMPILED, DEFAULT_MEMORY, Engine
from nwsw.engine.aligner import start
from nwsw.model.prepared import Pairs
from nwsw.scoring.gaps import GapCosts
from nwsw.scoring.matrix import MatchMismatch
from nwsw.scoring.scheme import Scoring

SEED = os.environ.get("NWSW_TEST_SEED", "0")


def chunk(texts):
    """Return (query, target) strings as a batch, in which equal queries share one record."""
    queries, targets = zip(*texts, strict=True)
    distinct = list(dict.fromkeys(queries))
    index = [distinct.index(query) for query in queries]
    blocks = generators.block(distinct), generators.block(targets)
    return Pairs(*blocks, index, list(range(len(targets))), index)


def run(kernel, texts, scoring, alignments, shortcuts="where they pay", memory=DEFAULT_MEMORY):
    """Return the scores, the paths, and the number of pairs that each route finished."""
    routes = Counter()
    engine = Engine(scoring, kernel, memory=memory, shortcuts=shortcuts, routes=routes)
    results = start(engine, chunk(texts), alignments)(lambda _: None)
    return list(results.scores), list(results.paths), routes


@pytest.mark.parametrize("late_lane", [0, 15, 63])
def test_one_lane_that_fits_8_bits_is_finished_after_the_others_overflow(late_lane):
    scoring = Scoring(MatchMismatch(10, -9), GapCosts(20, 1), "dna", local=True)
    targets = ["A" * 40 + "C" * (160 - lane) for lane in range(64)]
    targets[late_lane] = "C" * (195 - late_lane) + "A" * 5
    for kernel in COMPILED:
        scores, _, routes = run(kernel, [("A" * 40, target) for target in targets], scoring, 0)
        assert scores == [50 if lane == late_lane else 400 for lane in range(64)]
        assert routes["byte_scores"] == 1


@pytest.mark.parametrize("shares_query", [False, True])
def test_a_16_bit_local_score_starts_afresh_after_a_poor_region(shares_query):
    rng = random.Random(f"{SEED} afresh")
    scoring = Scoring(MatchMismatch(127, -128), GapCosts(500, 400), "dna", local=True)
    core = generators.sequence(rng, 50, "GT")
    texts = [("A" * (40 if shares_query else n) + core, "C" * n + core) for n in range(30, 62)]
    for kernel in COMPILED:
        assert run(kernel, texts, scoring, 0)[0] == [50 * 127] * 32


def aligned_singly(texts, scoring):
    """Return the scores and paths that the general aligner finds, since no lanes fit the memory."""
    return run(COMPILED[0], texts, scoring, 1, "never", memory=1)[:2]


@pytest.mark.parametrize("mode", ["global", "free ends"])
@pytest.mark.parametrize("shares_query", [False, True])
@pytest.mark.parametrize("rows", [47, 96, 769])
def test_paths_far_apart_each_pass_through_their_own_tiles(mode, shares_query, rows):
    rng = random.Random(f"{SEED} tiles {mode} {shares_query} {rows}")
    free_ends = generators.scoring(rng, "affine", mode).free_ends
    scoring = Scoring(MatchMismatch(10, -8), GapCosts(20, 1), "dna", free_ends=free_ends)
    query = generators.sequence(rng, rows)
    texts = []
    for columns in range(130, 194):
        if not shares_query:
            query = generators.sequence(rng, rows + columns % 3 - 1)
        start = rng.randrange(rows)
        flank = generators.sequence(rng, rng.randrange(columns))
        target = flank + query[start:] + generators.sequence(rng, columns)
        texts.append((query, target[:columns]))
    expected = aligned_singly(texts, scoring)
    for kernel in COMPILED:
        scores, paths, routes = run(kernel, texts, scoring, 1, "always")
        assert (scores, paths) == expected
        assert routes["tiled_lanes"] > len(texts) // 2
        assert run(kernel, texts, scoring, 0)[0] == scores


def test_a_target_far_longer_than_the_others_is_left_out_of_the_lanes():
    rng = random.Random(f"{SEED} outlier")
    scoring = Scoring(MatchMismatch(10, -8), GapCosts(20, 1), "dna")
    query = generators.sequence(rng, 50)
    texts = [(query, generators.sequence(rng, length)) for length in [180] + [60] * 63]
    for kernel in COMPILED:
        assert run(kernel, texts, scoring, 1, "always")[2]["tiled_lanes"] == 63
