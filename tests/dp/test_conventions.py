"""Other courses' recurrences, tie orders, optima and costs, against brute force."""

import random
from dataclasses import replace
from itertools import permutations

import brute_force
import generators
import pytest
from dp.test_core import check_against_brute_force, every_kind, every_mode, problems

from nwsw.dp.arrays import fill_with_numpy
from nwsw.dp.methods import fill_table
from nwsw.dp.optima import count_optimal, optimal_paths
from nwsw.dp.table import Node
from nwsw.dp.three_state import ThreeStateTable
from nwsw.dp.traceback import traceback
from nwsw.model.rules import DEFAULT_TIES


def with_recurrence(problem, recurrence):
    return problem._replace(scoring=replace(problem.scoring, gaps_may_touch=recurrence != "durbin"))


@every_kind
@every_mode
@pytest.mark.parametrize("recurrence", ["gotoh", "durbin"])
def test_optima_agree_with_brute_force_in_any_tie_order(kind, mode, recurrence):
    rng = random.Random(kind)
    for problem in problems(kind, mode, 40, longest=4):
        check_against_brute_force(
            with_recurrence(problem, recurrence), tuple(rng.sample(DEFAULT_TIES, 3))
        )


@pytest.mark.parametrize("ties", [*permutations(DEFAULT_TIES)], ids=",".join)
@pytest.mark.parametrize("kind", ["linear", "letter gaps"])
def test_the_tie_order_takes_the_first_alignment_read_from_its_end(kind, ties):
    rank = {"diagonal": "M", "up": "I", "left": "D"}
    order = "".join(map(rank.get, ties))
    for problem in problems(kind, "global", 40, longest=5):
        _, optimal = brute_force.optima(*problem[:3])
        first = min(optimal, key=lambda key: [order.index(step) for step in reversed(key[2])])
        assert brute_force.key_of_path(traceback(fill_table(problem, ties))) == first


def tracebacks(query, target, scoring, best):
    """The optimal local alignments in which no cell on the way holds a zero."""
    for i in range(len(query)):
        for j in range(len(target)):
            for rows in range(1, len(query) - i + 1):
                for columns in range(1, len(target) - j + 1):
                    for layout in brute_force.layouts(rows, columns):
                        scores = [
                            *brute_force.column_scores(query[i:], target[j:], layout, scoring)
                        ]
                        if sum(scores) == best and all(
                            sum(scores[:k]) > 0 for k in range(1, len(scores) + 1)
                        ):
                            yield brute_force.key(i, j, layout)


@pytest.mark.parametrize("kind", ["linear", "letter gaps"])
def test_tracebacks_from_each_best_cell_stop_at_the_first_zero(kind):
    for problem in problems(kind, "local", 150, longest=4):
        table = fill_table(problem)
        expected = set(tracebacks(*problem[:3], table.score))
        assert count_optimal(table, "traceback") == len(expected), problem
        if expected:
            listed = map(brute_force.key_of_path, optimal_paths(table, "traceback"))
            assert sorted(listed) == sorted(expected), problem


@every_kind
@every_mode
@pytest.mark.parametrize("recurrence", ["mxy", "durbin"])
def test_each_value_of_m_x_and_y_is_the_best_of_its_candidates(kind, mode, recurrence):
    for problem in problems(kind, mode, 8, longest=6):
        table = ThreeStateTable(fill_table(with_recurrence(problem, recurrence)))
        for layer in table.layers:
            for i in range(len(problem.query) + 1):
                for j in range(len(problem.target) + 1):
                    moves = table.candidates(Node(i, j, layer))
                    best = max((move.total(table.value) for move in moves), default=-float("inf"))
                    assert table.value(Node(i, j, layer)) == best, problem


@every_kind
@every_mode
@pytest.mark.parametrize("recurrence", ["gotoh", "durbin"])
def test_arrays_fill_the_same_rows(kind, mode, recurrence):
    for problem in problems(kind, mode, 20, longest=12):
        table = fill_table(with_recurrence(problem, recurrence))
        for i, row in enumerate(fill_with_numpy(table.problem)):
            assert list(map(list, row)) == list(table.row(i)), problem


def test_a_numpy_table_has_the_same_path_and_count():
    rng = random.Random(1)
    query = generators.sequence(rng, 200)
    problem = next(problems("affine", "local", 1, longest=1))
    problem = problem._replace(query=query, target=generators.edited(rng, query, 0.2))
    plain, with_numpy = fill_table(problem), fill_table(problem, use_numpy=True)
    assert type(with_numpy.row(1).best) is not list
    assert (traceback(with_numpy), count_optimal(with_numpy)) == (
        traceback(plain),
        count_optimal(plain),
    )
