"""Compares searches that rule targets out by their prefixes with aligning every pair in full."""

import random
from collections import Counter
from decimal import Decimal
from math import inf

import pytest
from generators import edited, sequence
from kernel.test_shortcuts import ENDS, SEED, check, every_pair, random_scoring

import nwsw
from nwsw.engine import COMPILED, Engine, PruningHints, linear
from nwsw.options.values import Options
from nwsw.reading.matrices import named_matrix
from nwsw.run import pairing, pipeline
from nwsw.scoring.gaps import GapCosts
from nwsw.scoring.matrix import MatchMismatch, Matrix
from nwsw.scoring.scheme import Scoring

AMINO_ACIDS = "ACDEFGHIKLMNPQRSTVWY"
BLOSUM62 = Scoring(named_matrix("BLOSUM62"), GapCosts(10_000, 500), "protein", True, ENDS["local"])


def scoring_and_letters(rng, mode):
    # In this matrix a mismatch may beat a match, and the query's and the target's scores differ.
    asymmetric = {(a, b): rng.randint(-4, 2) + 4 * (a == b) for a in "DEFH" for b in "DEFH"}
    gaps = GapCosts(*rng.choice([(0, 0), (1, 1), (3, 0), (4, 1)]))
    substitution, gaps, letters = rng.choice(
        [
            (BLOSUM62.substitution, BLOSUM62.gaps, AMINO_ACIDS + "X"),
            (BLOSUM62.substitution, GapCosts(11_000, 1000), "AWCX"),
            (Matrix("odd", "DEFH", asymmetric), gaps, "DEFH"),
            # With these, alignments often reach the bound exactly.
            (MatchMismatch(1, -rng.randint(1, 9)), gaps, AMINO_ACIDS),
            (MatchMismatch(1, -9), GapCosts(9, 9), AMINO_ACIDS),
        ]
    )
    return Scoring(substitution, gaps, "protein", mode == "local", ENDS[mode]), letters


def family_of(rng, query, letters, size):
    """Return unrelated sequences, and copies and parts of the query with other flanks."""

    def flank():
        return sequence(rng, rng.choice([0, 0, 1, 5, len(query), 9 * len(query)]), letters)

    def member():
        start, cut = sorted(rng.choices(range(len(query) + 1), k=2))
        part = rng.choice([query, query[start:], query[:cut], query[:start] + query[cut:], ""])
        rate = rng.choice([0, 0, 0.03, 0.3])
        return flank() + edited(rng, part, rate, letters) + flank() or letters[0]

    members = [member() for _ in range(size)]
    return members + rng.choices(members, k=size // 4)  # The copies tie.


@pytest.mark.parametrize("mode", ["local", "global", "target", "all"])
@pytest.mark.parametrize(
    ("shortcuts", "length", "targets", "rounds"),
    [
        ("always", 24, 24, 30),
        pytest.param("always", 60, 40, 60, marks=pytest.mark.slow),
        pytest.param("where they pay", 150, 300, 10, marks=pytest.mark.slow),
    ],
)
def test_searches_keep_the_same_targets(mode, shortcuts, length, targets, rounds):
    rng, routes = random.Random(f"{SEED} prefixes {mode} {length}"), Counter()
    for _ in range(rounds):
        scoring, letters = scoring_and_letters(rng, mode)
        strand = "plus"
        if rng.random() < 0.2:
            scoring, letters, strand = random_scoring(rng, mode), "ACGTACGTN", "both"
        queries = [sequence(rng, rng.randint(1, length), letters) for _ in range(2)]
        family = [t for query in queries for t in family_of(rng, query, letters, targets // 2)]
        pairs = every_pair(queries, rng.sample(family, len(family)))
        top = rng.choice([None, 1, 1, 3])
        min_score = None
        if not top or rng.random() < 0.2:  # Some pair has exactly this score.
            plain = Engine(scoring, COMPILED[0], shortcuts="never")
            scores = sorted(plain.start(pairs, 0)(lambda _: None).scores)
            min_score = Decimal(rng.choice(scores[len(scores) // 2 :])) / 1000
        options = Options(top=top, min_score=min_score, strand=strand)
        check(rng, pairs, scoring, options, shortcuts, routes, paths=rng.random() < 0.3)
    assert routes["prefix_bound"] > 5 * rounds


def test_one_homologue_rules_out_nearly_all_other_proteins():
    rng, routes = random.Random(1), Counter()
    proteins = [sequence(rng, rng.randint(100, 400), AMINO_ACIDS) for _ in range(300)]
    pairs = every_pair([edited(rng, proteins[200], 0.15, AMINO_ACIDS)], proteins)
    engine = Engine(BLOSUM62, COMPILED[0], routes=routes)
    assert list(engine.start(pairs, 0, PruningHints(top=1))(lambda _: None).pair_indices) == [200]
    assert routes["prefix_bound"] > 290


def test_pairs_that_are_ruled_out_count_as_done(monkeypatch):
    jobs, has_ended = [], linear._has_ended
    monkeypatch.setattr(linear, "_has_ended", lambda job: jobs.append(job) or has_ended(job))
    rng = random.Random(2)
    proteins = [sequence(rng, rng.randint(100, 400), AMINO_ACIDS) for _ in range(100)]
    proteins.append(sequence(rng, 9000, AMINO_ACIDS))  # too long to share the lanes with others
    engine = Engine(BLOSUM62, COMPILED[0], threads=2)
    engine.start(every_pair(proteins[:3], proteins), 0, PruningHints(top=1))(lambda _: None)
    assert jobs[-1].routes()["prefix_bound"] == 300
    assert 0.999 < jobs[-1].fraction_done() <= 1


def search(queries, targets, **options):
    alignments = nwsw.align_many(queries, targets, mode="local", threads=1, **options)
    return [(hit.query, hit.target, hit.score, hit.cigar) for hit in alignments]


@pytest.mark.parametrize("top", [1, 3])
@pytest.mark.parametrize("chunk_pairs", [7, 50])
def test_chunks_do_not_change_the_best_targets_or_their_ties(monkeypatch, top, chunk_pairs):
    rng = random.Random(f"{SEED} chunks")
    queries = [sequence(rng, 30, AMINO_ACIDS) for _ in range(3)]
    targets = [target for query in queries for target in family_of(rng, query, AMINO_ACIDS, 6)]
    expected = search(queries, targets, top=top)
    monkeypatch.setattr(pairing, "MAX_CHUNK_PAIRS", chunk_pairs)
    assert search(queries, targets, top=top) == expected


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    "options",
    [
        {"strand": "both"},
        {"strand": "both", "hits": 2},
        {"circular": True},
        {"min_identity": 95},
        {"min_score": 60, "unmatched": True},
        {"translate": "both"},
    ],
    ids=" ".join,
)
def test_earlier_chunks_rule_out_no_row_that_other_options_keep(monkeypatch, options):
    rng = random.Random(f"{SEED} chunks with options")
    queries = [sequence(rng, 24) for _ in range(2)]
    targets = [target for query in queries for target in family_of(rng, query, "ACGT", 8)]
    expected = search(queries, targets, top=2, **options)
    monkeypatch.setattr(pairing, "MAX_CHUNK_PAIRS", 3)
    assert search(queries, targets, top=2, **options) == expected


def test_a_chunk_ends_with_a_query_and_its_best_score_bounds_the_next(monkeypatch):
    jobs, start = [], pipeline.start

    def record_job(engine, pairs, alignments, hints):
        if not alignments:
            jobs.append((list(pairs.query_number), hints.min_score))
        return start(engine, pairs, alignments, hints)

    monkeypatch.setattr(pipeline, "start", record_job)
    monkeypatch.setattr(pairing, "MAX_CHUNK_PAIRS", 2)
    search(["ACGT", "ACG"], ["ACGT", "TT", "AC"], top=1, match=1, mismatch=-1, gap=2)
    assert jobs == [([0, 0], -inf), ([0], 4001), ([1, 1], -inf), ([1], 3001)]
