"""Each pruning bound of the kernels, forced on small inputs and compared with the full matrix.

Shortcuts are exact methods that skip parts of the matrix. `routes` counts the uses of each method
by name, which shows that a test reached the method that it is about.
"""

import random
from collections import Counter
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

import generators
import pytest
from generators import edited, sequence
from kernel.test_shortcuts import (
    SEED,
    check,
    every_pair,
    random_options,
    random_scoring,
    read_from,
    repetitive_sequence,
    strain_of,
)

import nwsw
from nwsw.engine import COMPILED, Engine
from nwsw.model.rules import ReportingRules, Rules
from nwsw.options.values import Options
from nwsw.run.pipeline import align_all
from nwsw.scoring.gaps import GapCosts
from nwsw.scoring.matrix import MatchMismatch


@pytest.mark.parametrize("mode", ["target", "query"])
def test_edit_distances_by_the_bit_parallel_kernel(mode):
    rng, routes = random.Random(f"{SEED} edits {mode}"), Counter()
    for _ in range(40):
        texts = [repetitive_sequence(rng, rng.choice([200, 511, 513, 1500])) for _ in range(2)]
        longest = rng.choice([3, 31, 32, 33, 64, 65, 130])
        sizes = [longest, *(rng.randint(1, longest) for _ in range(rng.choice([1, 35])))]
        patterns = [read_from(rng, rng.choice(texts), size)[:size] for size in sizes]
        pairs = every_pair(texts, patterns) if mode == "query" else every_pair(patterns, texts)
        scoring = replace(
            random_scoring(rng, mode), substitution=MatchMismatch(0, -3), gaps=GapCosts(3, 3)
        )
        kind = rng.choice(
            [{"alphabet": "text"}, {"alphabet": "text"}, {"iupac": "both"}, {"missing": True}]
        )
        check(
            rng,
            pairs,
            replace(scoring, **kind),
            random_options(rng, 6),
            "always",
            routes,
            rng.random() < 0.6,
        )
    assert routes["edit_lanes"] > 500


@pytest.mark.parametrize("mode", ["target", "query"])
def test_few_edits_by_the_neighbours_of_kmers(mode):
    rng, routes = random.Random(f"{SEED} neighbours {mode}"), Counter()
    for _ in range(60):
        text, size = (
            repetitive_sequence(rng, rng.choice([70, 300, 1100])),
            rng.choice([4, 9, 20, 33, 64]),
        )
        pieces = [
            text[position:][:size] for position in (0, -size, *rng.choices(range(len(text)), k=20))
        ]
        patterns = [edited(rng, piece, rng.choice([0, 1, 2, 3]) / size) for piece in pieces]
        pairs = every_pair([text], patterns) if mode == "query" else every_pair(patterns, [text])
        scoring = replace(
            random_scoring(rng, mode),
            substitution=MatchMismatch(0, -1000),
            gaps=GapCosts(1000, 1000),
        )
        options = Options(min_score=Decimal(-rng.randint(0, 5)))
        check(rng, pairs, scoring, options, "always", routes)
    assert routes["kmer_neighbours"] > 200


@pytest.mark.parametrize("shortcuts", ["always", "where they pay"])
@pytest.mark.parametrize("mode", ["target", "query"])
def test_a_barcode_within_few_edits_prunes_its_competitors(mode, shortcuts):
    rng, routes = random.Random(f"{SEED} rivals {mode} {shortcuts}"), Counter()
    for _ in range(30):
        barcodes = [sequence(rng, rng.choice([18, 24, 24, 40]), "ACGT") for _ in range(8)]
        # Similar barcodes tie, a repeat has too many neighbours, and the last two have no index.
        barcodes += [edited(rng, barcode, 0.08) for barcode in barcodes[:4]]
        barcodes += ["AC" * 12, barcodes[0][:-1] + "N", barcodes[1][:7]]
        edited_barcodes = [
            edited(rng, rng.choice(barcodes), rng.choice([0, 0.1, 0.2])) for _ in range(12)
        ]
        reads = [
            rng.choice(["", "AC" * 600, sequence(rng, 300)]) + barcode + sequence(rng, 1000, "ACGT")
            for barcode in edited_barcodes
        ]
        pairs = every_pair(reads, barcodes) if mode == "query" else every_pair(barcodes, reads)
        scoring = replace(
            random_scoring(rng, mode),
            substitution=MatchMismatch(0, -1000),
            gaps=GapCosts(1000, 1000),
        )
        options = Options(
            strand=rng.choice(["plus", "both"]),
            top=rng.choice([1, 1, 2]),
            min_score=rng.choice([None, None, Decimal(-2), Decimal(-4), Decimal(-9)]),
        )
        check(rng, pairs, scoring, options, shortcuts, routes, rng.random() < 0.5)
    assert routes["kmer_neighbours"] > 1000 and routes["edit_lanes"] > 100


@pytest.mark.parametrize("mode", ["local", "target", "query", "all"])
def test_a_long_sequence_in_pieces(mode):
    rng, routes = random.Random(f"{SEED} pieces {mode}"), Counter()
    for _ in range(80):
        genome = repetitive_sequence(rng, rng.choice([60, 700, 3000]))
        reads = [read_from(rng, genome, rng.choice([1, 5, 12, 40]))]
        pairs = every_pair([genome], reads) if mode == "query" else every_pair(reads, [genome])
        scoring = replace(random_scoring(rng, mode), alphabet="text")
        check(rng, pairs, scoring, random_options(rng, 10), "always", routes, rng.random() < 0.8)
    assert routes["pieces"] > 20


@pytest.mark.parametrize(
    "mode", ["local", "target", pytest.param("rotate", marks=pytest.mark.slow)]
)
def test_a_long_query_near_its_diagonal(mode):
    rng, routes = random.Random(f"{SEED} diagonal {mode}"), Counter()
    for _ in range(80):
        genome = (
            repetitive_sequence(rng, rng.choice([100, 400]))
            if rng.random() < 0.5
            else sequence(rng, 300)
        )
        cut, is_circle = (
            rng.choice([0, 1, rng.randrange(len(genome))]),
            mode == "rotate" or rng.random() < 0.6,
        )
        query = strain_of(rng, genome[cut:] + genome[:cut] if is_circle else genome[cut // 3 : -20])
        scoring = replace(random_scoring(rng, mode.replace("rotate", "global")), alphabet="text")
        scoring = replace(scoring, circular=is_circle, rotate=mode == "rotate")
        options = random_options(rng, 100).replace(circular=is_circle)
        check(rng, every_pair([query], [genome]), scoring, options, "always", routes)
    assert routes["diagonal"] > 20


@pytest.mark.parametrize("mode", ["global", "local", "target", "query", "all"])
def test_no_pair_that_passes_the_filters_is_ruled_out(mode):
    rng, routes = random.Random(f"{SEED} sieve {mode}"), Counter()
    for _ in range(80):
        genome = repetitive_sequence(rng, rng.choice([30, 70, 300]))
        reads = [read_from(rng, genome, rng.choice([5, 20, 66])) for _ in range(12)]
        reads += [edited(rng, genome, rng.choice([0.05, 0.3])), "", genome]
        pairs = every_pair(*[reads, [genome]][:: rng.choice([1, -1])])
        scoring = replace(random_scoring(rng, mode), missing=rng.random() < 0.3)
        rules = Rules(
            scoring,
            reporting=ReportingRules(
                rng.choice(["alignment"] * 5 + ["whole", "shorter", "query", "target"])
            ),
        )
        options = Options(
            strand=rng.choice(["plus", "both"]),
            min_identity=Decimal(rng.choice([50, 75, 80, 95, 100])),
            min_coverage=rng.choice([None, Decimal(60), Decimal(80), Decimal(100)]),
        )
        engines = (
            Engine(scoring, COMPILED[0], shortcuts="never"),
            Engine(scoring, rng.choice(COMPILED), shortcuts="always", routes=routes),
        )
        plans = [generators.plan(options, engine, rules=rules) for engine in engines]
        unfiltered, prefiltered = (
            [
                row
                for results in align_all(plan.transforms.apply([pairs]), plan)
                for row in results.alignments(rules)
            ]
            for plan in plans
        )
        assert prefiltered == unfiltered, (scoring, vars(options))
    assert routes["edit_prefilter"] > 10 and routes["lcs_prefilter"] > 10


@pytest.mark.filterwarnings("ignore:no alignment passes")
def test_an_evalue_as_a_minimum_score_keeps_just_the_rows_that_pass():
    rng = random.Random(SEED)
    genome = sequence(rng, 3000)
    reads = [read_from(rng, genome, rng.randint(15, 60)) for _ in range(200)]
    options = {"preset": "blastn", "strand": "both"}
    unfiltered = list(nwsw.align_many(reads, [genome], **options))
    # E-values are rounded to three digits, so each limit lies between two that are far apart.
    evalue_gaps = [
        (a, b)
        for a, b in pairwise(sorted(alignment.evalue for alignment in unfiltered))
        if b > 1.1 * a
    ]
    for below, above in evalue_gaps[:: len(evalue_gaps) // 4]:
        filtered = nwsw.align_many(
            reads, [genome], max_evalue=f"{(below + above) / 2:.3e}", **options
        )
        assert list(filtered) == [
            alignment for alignment in unfiltered if alignment.evalue <= below
        ]
