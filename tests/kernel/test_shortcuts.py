"""Compares every shortcut of the kernels with filling the full matrix.

A shortcut is an exact method that skips parts of the matrix. `routes` counts the uses of each
method by name, which shows that a test reached the method that it is about.

The inputs are full of repeats, so that shared k-mers mislead. test_kernels compares the kernels
with the Python core, on inputs that are small enough for Python.
"""

import os
import random
from collections import Counter
from dataclasses import replace
from decimal import Decimal

import generators
import pytest
from generators import edited, sequence

from nwsw.engine import COMPILED, DEFAULT_MEMORY, Engine
from nwsw.engine.aligner import start
from nwsw.model.prepared import Pairs
from nwsw.options.values import Options
from nwsw.reading.matrices import named_matrix
from nwsw.run.filters import best_of_each_query
from nwsw.run.pipeline import align_all, apply_filters
from nwsw.scoring.alphabet import reverse_complement
from nwsw.scoring.gaps import GapCosts
from nwsw.scoring.matrix import MatchMismatch, Matrix
from nwsw.scoring.scheme import FreeEnds, Scoring

SEED = os.environ.get("NWSW_TEST_SEED", "0")
ENDS = {
    "global": FreeEnds(),
    "local": FreeEnds(),
    "target": FreeEnds(target_start=True, target_end=True),
    "query": FreeEnds(query_start=True, query_end=True),
    "all": FreeEnds(True, True, True, True),
    "overlap": FreeEnds(query_start=True, target_end=True),
}


def random_scoring(rng, mode):
    scores = {(a, b): 2 if a == b else -rng.randint(1, 4) for a in "ACGTN" for b in "ACGTN"}
    # In one matrix a mismatch scores as a match does, and in the other the matches are unequal.
    alike, uneven = scores | {("A", "G"): 2, ("G", "A"): 2}, scores | {("C", "C"): 4, ("N", "N"): 0}
    substitution, gaps = rng.choice(
        [
            (MatchMismatch(2, -4), GapCosts(6, 2)),
            (MatchMismatch(0, -1), GapCosts(1, 1)),
            (MatchMismatch(1, -1), GapCosts(rng.randint(0, 3), rng.randint(0, 2))),
            (
                MatchMismatch(rng.randint(1, 5), -rng.randint(1, 9)),
                GapCosts(rng.randint(3, 12), rng.randint(1, 3)),
            ),
            (named_matrix("NUC.4.4"), GapCosts(10_000, 500)),
            (Matrix("odd", "ACGTN", rng.choice([alike, uneven])), GapCosts(5, 1)),
        ]
    )
    return Scoring(substitution, gaps, "dna", mode == "local", ENDS[mode])


def repetitive_sequence(rng, length):
    """Return DNA with exact, near, inverted and tandem repeats, homopolymers and runs of N."""
    text = sequence(rng, 1 + length // 10)
    random_weight = rng.choice([2, 10, 40])
    while len(text) < length:
        size, position = rng.randint(1, 1 + length // 8), rng.randrange(len(text))
        copy = text[position : position + size]
        repeats = [
            *(
                copy,
                edited(rng, copy, 0.03),
                reverse_complement(copy),
                copy + reverse_complement(copy),
            ),
            *(
                "A" * (size // 2),
                "N" * (size // 4),
                (sequence(rng, rng.randint(2, 7)) * size)[:size],
            ),
        ]
        text += rng.choice(repeats + [sequence(rng, size)] * random_weight)
    return text[:length]


def read_from(rng, genome, length):
    def piece(size):
        position = rng.choice(
            [0, len(genome) - size, *(rng.randint(-5, len(genome)) for _ in range(8))]
        )
        return genome[max(position, 0) : position + size]

    chimera = piece(length // 2) + piece(length // 2)
    overhanging = sequence(rng, length // 5) + piece(length) + sequence(rng, rng.randint(0, 6))
    read = rng.choice([piece(length)] * 5 + [chimera, overhanging, sequence(rng, length)])
    read = edited(rng, read, rng.choice([0, 0.01, 0.04, 0.1]), rng.choice(["ACGT", "ACGTNN"]))
    return rng.choice([read, reverse_complement(read)])


def strain_of(rng, genome):
    for _ in range(rng.choice([0, 0, 0, 1, 3])):
        position, size = rng.randrange(len(genome)), rng.randint(1, 1 + len(genome) // 6)
        piece = genome[position : position + size]
        other = rng.choice(["", piece * 2, reverse_complement(piece), sequence(rng, size) + piece])
        genome = genome[:position] + other + genome[position + size :] or "A"
    cut = rng.choice([0, 0, 0, 1, 7, len(genome) // 5])
    rate = rng.choice([0, 1, 2, 5, len(genome) / 100, len(genome) / 12]) / len(genome)
    copy = edited(rng, rng.choice([genome[cut:], genome[: len(genome) - cut]]), rate)
    return rng.choice([copy, copy, copy, reverse_complement(copy)])


def every_pair(queries, targets):
    blocks = map(generators.block, (queries, targets))
    query_index = [q for q in range(len(queries)) for _ in targets]
    return Pairs(*blocks, query_index, list(range(len(targets))) * len(queries), query_index)


def rows(stream):
    return [
        (results.pairs[row], results.scores[row], list(results.paths[row : row + 1]))
        for results in stream
        for row in range(len(results.scores))
    ]


def check(rng, pairs, scoring, options, shortcuts, routes, paths=True):
    """Compare the shortcuts with aligning every pair in full and filtering in Python."""
    plain = generators.plan(options, Engine(scoring, COMPILED[0], shortcuts="never"))
    chunks = list(plain.transforms.apply([pairs]))
    jobs = (start(plain.engine, chunk, options.hits if paths else 0) for chunk in chunks)
    kept = apply_filters((job(lambda _: None) for job in jobs), plain)
    expected = rows(best_of_each_query(kept, options.top) if options.top else kept)
    memory = rng.choice([DEFAULT_MEMORY] * 3 + [300_000, 1])
    engine = Engine(scoring, rng.choice(COMPILED), rng.randint(1, 3), memory, shortcuts, routes)
    actual = rows(align_all(chunks, generators.plan(options, engine, paths)))
    assert len(actual) == len(expected), (engine, vars(options))
    for row, expected_row in zip(actual, expected, strict=True):
        assert row == expected_row, (engine, vars(options))


def random_options(rng, min_score):
    return Options(
        strand=rng.choice(["plus", "both", "both"]),
        top=rng.choice([None, 1, 1, 2]),
        min_score=rng.choice([None, None, Decimal(rng.choice([-min_score, 0, min_score])) / 1000]),
    )


@pytest.mark.parametrize("mode", ["local", "target", "query", "all"])
@pytest.mark.parametrize(
    ("shortcuts", "size", "rounds"),
    [
        ("always", 300, 20),
        pytest.param("always", 301, 150, marks=pytest.mark.slow),
        ("where they pay", 5000, 25),
    ],
)
def test_short_sequences_in_long_ones(mode, shortcuts, size, rounds):
    rng, routes = random.Random(f"{SEED} {mode} {size}"), Counter()
    for _ in range(rounds):
        genome = repetitive_sequence(rng, size)
        # A target and its copies tie, on one strand or on both.
        others = [
            genome,
            edited(rng, genome, 0.01),
            reverse_complement(genome),
            repetitive_sequence(rng, size),
        ]
        targets = [genome, *rng.sample(others, rng.randint(0, 2))]
        reads = [read_from(rng, genome, rng.choice([1, 3, 20, 40, 70, 120])) for _ in range(30)]
        pairs = every_pair(targets, reads) if mode == "query" else every_pair(reads, targets)
        options = random_options(rng, 30)
        check(
            rng,
            pairs,
            random_scoring(rng, mode),
            options,
            shortcuts,
            routes,
            paths=rng.random() < 0.8,
        )
    assert routes["seeded"] > 2 * rounds


@pytest.mark.parametrize("mode", ENDS)
@pytest.mark.parametrize(
    ("shortcuts", "size", "rounds"),
    [
        ("always", 90, 100),
        pytest.param("always", 91, 400, marks=pytest.mark.slow),
        pytest.param("always", 900, 200, marks=pytest.mark.slow),
        pytest.param("where they pay", 9000, 30, marks=pytest.mark.slow),
    ],
)
def test_long_pairs(mode, shortcuts, size, rounds):
    rng, routes = random.Random(f"{SEED} {mode} {size}"), Counter()
    for _ in range(rounds):
        genome = repetitive_sequence(rng, rng.randint(size // 2, size))
        pairs = every_pair(*([[genome], [strain_of(rng, genome)]][:: rng.choice([1, -1])]))
        scoring = random_scoring(rng, mode)
        if shortcuts == "always":  # As DNA, the pair would take the method for short sequences.
            scoring = replace(scoring, alphabet="text")
        check(
            rng,
            pairs,
            scoring,
            random_options(rng, size),
            shortcuts,
            routes,
            paths=rng.random() < 0.8,
        )
    assert routes["skipped_regions"] > 0


@pytest.mark.parametrize("mode", ["query", "target"])
def test_barcodes_in_reads(mode):
    rng, routes = random.Random(f"{SEED} barcodes {mode}"), Counter()
    for _ in range(60):
        reads = [repetitive_sequence(rng, rng.choice([1, 10, 200])) for _ in range(2)]
        longest = rng.choice([3, 8, 24, 25, 60, 130])
        barcodes = [
            read_from(rng, rng.choice(reads), rng.randint(longest // 2, longest)) for _ in range(70)
        ]
        pairs = every_pair(reads, barcodes) if mode == "query" else every_pair(barcodes, reads)
        check(
            rng,
            pairs,
            random_scoring(rng, mode),
            random_options(rng, 3),
            "where they pay",
            routes,
            paths=False,
        )
    assert routes["byte_scores"] > 1000


@pytest.mark.parametrize("mode", ["global", "target", "all", "overlap"])
def test_tables_that_are_traced_tile_by_tile(mode):
    rng, routes = random.Random(f"{SEED} tiles {mode}"), Counter()
    for size in [63, 64, 65, 127, 128, 129, 256, 257, 400] * 3:
        gene = repetitive_sequence(rng, size)
        family = [generators.relative(rng, gene) for _ in range(40)]
        shared = every_pair(*([[gene], family][:: rng.choice([1, -1])]))
        side_by_side = every_pair(family, family[::-1]).take(range(0, 40 * 40, 41))
        for pairs in (shared, side_by_side):
            scoring = replace(random_scoring(rng, mode), alphabet="text")
            check(rng, pairs, scoring, Options(), "always", routes)
    assert routes["tiled_lanes"] > 200


@pytest.mark.slow
def test_suboptimal_hits_do_not_depend_on_the_segments():
    rng = random.Random(f"{SEED} hits")
    for _ in range(40):
        genome = repetitive_sequence(rng, rng.choice([300, 6000]))
        pairs = every_pair([read_from(rng, genome, rng.choice([12, 200]))], [genome])
        check(rng, pairs, random_scoring(rng, "local"), Options(hits=12), "always", Counter())
