"""Gap functions, gap profiles, Hirschberg and three sequences, against brute force."""

import random
from dataclasses import replace
from itertools import combinations, pairwise, product

import brute_force
import generators
import pytest
from Bio.Align import PairwiseAligner
from dp.test_core import check_against_brute_force, every_kind, every_mode, problems

from nwsw.dp import triple
from nwsw.dp.arrays import fill_gap_function_with_numpy, fill_triple_with_numpy, fill_with_numpy
from nwsw.dp.hirschberg import BaseCase, Subproblem, hirschberg, join_pieces
from nwsw.dp.methods import fill_table
from nwsw.dp.optima import optimal_paths
from nwsw.dp.rescore import rescore
from nwsw.dp.table import Node
from nwsw.homework.worksheet import Worksheet
from nwsw.model.rules import DEFAULT_TIES
from nwsw.scoring.matrix import MatchMismatch

every_method = pytest.mark.parametrize("method", ["log", "square", "profile"])
every_gap_kind = pytest.mark.parametrize(
    "kind", ["affine", "linear", "cheap opening", "free gaps", "decimals"]
)


def problems_with_method(method, kind, mode, count, longest):
    rng = random.Random(method + kind + mode)
    for problem in problems(kind, mode, count, longest):
        scoring, ties = problem.scoring, tuple(rng.sample(DEFAULT_TIES, 3))
        if method == "profile":
            scoring = generators.with_profile(rng, scoring, len(problem.target))
        else:
            scoring = replace(scoring, gaps=replace(scoring.gaps, function=method))
        yield problem._replace(scoring=scoring), ties


@every_method
@every_gap_kind
@every_mode
def test_score_count_and_list_agree_with_brute_force(method, kind, mode):
    for problem, ties in problems_with_method(
        method, kind, mode, 40, longest=4 if mode == "local" else 5
    ):
        check_against_brute_force(problem, ties)


@every_method
@every_gap_kind
@every_mode
def test_values_candidates_arrays_routes_and_rescoring_agree(method, kind, mode):
    for problem, ties in problems_with_method(method, kind, mode, 12, longest=9):
        query, target, scoring, _ = problem
        table = fill_table(problem, ties)
        for node in map(
            Node._make, product(range(len(query) + 1), range(len(target) + 1), table.layers)
        ):
            totals = [move.total(table.value) for move in table.candidates(node)]
            assert table.value(node) == max(totals, default=float("-inf")), problem

        restricted = problem._replace(forbidden=frozenset({(1, 1), (2, 1)} if target else ()))
        plain = fill_table(restricted)
        rows = (
            fill_with_numpy(restricted)
            if method == "profile"
            else fill_gap_function_with_numpy(restricted, plain.costs)
        )
        assert [list(map(list, row)) for row in rows] == [
            list(plain.row(i)) for i in range(len(query) + 1)
        ]

        path = next(optimal_paths(table))
        alignment = generators.traced(table, path, ties)
        for backward in [False] if method == "profile" else [False, True]:
            sheet = Worksheet(alignment, backward)
            for node, following in pairwise([*sheet.route, None]):
                assert following in [arrow.source for arrow in sheet.table.arrows(node)]
        if not scoring.local:
            whole = alignment.with_overhangs()
            assert rescore(*whole.rows(), scoring) == table.score


@pytest.mark.parametrize("function", ["log", "square"])
@every_gap_kind
@pytest.mark.parametrize("mode", ["global", "local"])
def test_gap_functions_agree_with_biopython(function, kind, mode):
    for problem, _ in problems_with_method(function, kind, mode, 20, longest=25):
        query, target, scoring, _ = problem
        if query and target and isinstance(scoring.substitution, MatchMismatch):
            aligner = PairwiseAligner(mode=mode)
            aligner.match_score, aligner.mismatch_score = (
                scoring.substitution.match,
                scoring.substitution.mismatch,
            )
            aligner.gap_score = lambda _, length, gaps=scoring.gaps: -gaps.cost(length)
            assert fill_table(problem).score == aligner.score(target, query), problem


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["linear", "letter gaps"])
def test_hirschberg_finds_one_of_the_optima(kind):
    for problem in problems(kind, "global", 150, longest=6):
        score, expected = brute_force.optima(*problem[:3])
        steps = list(hirschberg(Subproblem(problem.query, problem.target), problem.scoring))
        pieces = [step for step in steps if isinstance(step, BaseCase)]
        assert sum(piece.score for piece in pieces) == score
        assert brute_force.key_of_path(join_pieces(problem, pieces)) in expected
        assert steps == pieces or max(steps[0].sums) == score


def all_three_way_alignments(texts):
    if not any(texts):
        yield ["", "", ""]
    for takes in product([False, True], repeat=3):
        if any(takes) and all(text or not take for text, take in zip(texts, takes, strict=True)):
            first_column = [
                text[0] if take else "-" for text, take in zip(texts, takes, strict=True)
            ]
            for rows in all_three_way_alignments(
                [text[take:] for text, take in zip(texts, takes, strict=True)]
            ):
                yield [letter + row for letter, row in zip(first_column, rows, strict=True)]


def sum_of_pairs(rows, scoring):
    return sum(rescore(a, b, scoring) for a, b in combinations(rows, 2))


@every_kind
def test_three_sequences_agree_with_brute_force_and_with_arrays(kind):
    rng = random.Random(kind)
    for longest in [2] * 12 + [3] * 2 + [9] * 5:
        scoring = generators.scoring(rng, kind, "global")
        if scoring.gaps:
            scoring = replace(scoring, gaps=replace(scoring.gaps, open=scoring.gaps.extend))
        texts = [generators.sequence(rng, rng.randint(0, longest)) for _ in range(3)]
        cube = triple.fill(texts, scoring)
        assert fill_triple_with_numpy(texts, scoring).tolist() == cube
        steps = triple.traceback(texts, scoring, cube)
        rows = ["".join(step.column[row] or "-" for step in steps) for row in range(3)]
        assert [row.replace("-", "") for row in rows] == texts
        assert sum_of_pairs(rows, scoring) == cube[-1][-1][-1]
        if longest <= 3:
            best = max(sum_of_pairs(rows, scoring) for rows in all_three_way_alignments(texts))
            assert cube[-1][-1][-1] == best
