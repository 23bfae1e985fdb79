"""The Python core against brute force, against Biopython, and against itself."""

import random
from dataclasses import replace

import brute_force
import generators
import pytest
from Bio.Align import PairwiseAligner, substitution_matrices

from nwsw.dp.fill import Problem
from nwsw.dp.methods import fill_table
from nwsw.dp.optima import count_optimal, count_possible, optimal_paths
from nwsw.dp.rescore import rescore
from nwsw.dp.table import Node, Table
from nwsw.dp.traceback import hits, traceback
from nwsw.model.rules import DEFAULT_TIES
from nwsw.scoring.gaps import GapCosts
from nwsw.scoring.matrix import MatchMismatch
from nwsw.scoring.scheme import FreeEnds, Scoring

every_kind = pytest.mark.parametrize("kind", generators.KINDS)
every_mode = pytest.mark.parametrize("mode", generators.MODES)


def check_against_brute_force(problem, ties=DEFAULT_TIES):
    score, expected = brute_force.optima(*problem[:3])
    table = fill_table(problem, ties)
    listed = [brute_force.key_of_path(path) for path in optimal_paths(table)]
    assert table.score == score, problem
    assert count_optimal(table) == len(expected), problem
    assert len(listed) == len(set(listed)), problem
    assert set(listed) == (expected or {(None, None, "")}), problem


def problems(kind, mode, count, longest):
    rng = random.Random(f"{kind} {mode} {longest}")
    for _ in range(count):
        letters = rng.choice(["AC", "ACGT"])
        query, target = (generators.sequence(rng, rng.randint(0, longest), letters) for _ in "qt")
        yield Problem(query, target, generators.scoring(rng, kind, mode))


@every_kind
@every_mode
def test_score_count_and_list_agree_with_brute_force(kind, mode):
    for problem in problems(kind, mode, 60, longest=5):
        check_against_brute_force(problem)


def test_possible_alignments_agree_with_brute_force():
    for rows in range(6):
        for columns in range(6):
            assert count_possible(rows, columns) == len(brute_force.layouts(rows, columns))


@pytest.mark.parametrize("kind", ["affine", "linear", "cheap opening", "free gaps", "matrix"])
@every_mode
def test_scores_agree_with_biopython(kind, mode):
    for problem in problems(kind, mode, 40, longest=30):
        query, target, scoring, _ = problem
        if not (query and target):
            continue
        matrix = substitution_matrices.Array("ACGT", dims=2)
        for a in "ACGT":
            for b in "ACGT":
                matrix[b, a] = scoring.pair_score(a, b)
        aligner = PairwiseAligner(mode=scoring.mode, substitution_matrix=matrix)
        aligner.open_gap_score, aligner.extend_gap_score = -scoring.gaps.open, -scoring.gaps.extend
        names = ["left_insertion", "right_insertion", "left_deletion", "right_deletion"]
        for name, free in zip(names, scoring.free_ends, strict=True):
            if free:
                setattr(aligner, f"{name}_score", 0)
        assert Table(problem).score == aligner.score(target, query), problem


@every_kind
@every_mode
def test_the_path_rescores_to_the_score(kind, mode):
    for problem in problems(kind, mode, 30, longest=25):
        scoring, table = problem.scoring, Table(problem)
        alignment = generators.traced(table, traceback(table))
        charged = replace(scoring, free_ends=FreeEnds())
        assert rescore(*alignment.rows(), charged) == table.score
        whole = alignment.with_overhangs()
        assert rescore(*whole.rows(), scoring) == table.score


@every_kind
@every_mode
def test_every_value_is_the_best_of_its_candidates(kind, mode):
    for problem in problems(kind, mode, 10, longest=8):
        table = Table(problem)
        for layer in table.layers:
            for i in range(len(problem.query) + 1):
                for j in range(len(problem.target) + 1):
                    totals = [
                        move.total(table.value) for move in table.candidates(Node(i, j, layer))
                    ]
                    assert table.value(Node(i, j, layer)) == max(totals, default=float("-inf"))


@every_mode
def test_a_checkpointed_table_gives_the_same_path(mode):
    for problem in problems("affine", mode, 20, longest=40):
        assert traceback(Table(problem, checkpointed=True)) == traceback(Table(problem))


@pytest.mark.parametrize(
    ("query", "target", "gaps", "cigar"),
    [
        ("AA", "A", (1, 1), "1I1="),  # the diagonal before up
        ("A", "AA", (1, 1), "1D1="),  # the diagonal before left
        ("AA", "CC", (1, 1), "2D2I"),  # up before left
        ("AA", "CC", (2, 1), "2D2I"),
        ("AAA", "CCC", (1, 2), "1D1I1D1I1D1I"),
    ],
)
def test_the_tie_rule(query, target, gaps, cigar):
    scoring = Scoring(MatchMismatch(1, -9), GapCosts(*gaps), "dna")
    assert traceback(Table(Problem(query, target, scoring))).cigar == cigar


def test_a_local_alignment_ends_at_the_first_best_cell_and_starts_at_the_first_zero():
    scoring = Scoring(MatchMismatch(1, -1), GapCosts(5, 5), "dna", local=True)
    assert traceback(Table(Problem("AACGG", "GGTAA", scoring)))[:4] == (0, 2, 3, 5)
    assert traceback(Table(Problem("ACGGG", "ATGGG", scoring)))[:4] == (2, 5, 2, 5)


def test_hits_are_the_best_that_share_no_pair():
    scoring = Scoring(MatchMismatch(1, -9), GapCosts(9, 9), "dna", local=True)
    scored_regions = [
        (score, path[:4]) for score, path in hits(Problem("ACGT", "ACGTTTCGTTAC", scoring))
    ]
    assert scored_regions[:3] == [(4, (0, 4, 0, 4)), (3, (1, 4, 6, 9)), (2, (0, 2, 10, 12))]
    assert [score for score, _ in scored_regions[3:]] == [1, 1, 1]
