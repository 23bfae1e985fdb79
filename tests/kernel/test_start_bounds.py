"""The bounds on the starts of a circle (dp/start_bounds.py), forced on small inputs."""

import random
from collections import Counter
from decimal import Decimal

import generators
import pytest
from dp.test_circles import circle_and_copy, circular_scoring, scores_by_start
from generators import edited, sequence
from kernel.test_shortcuts import SEED, check, every_pair

import nwsw
from nwsw.dp import best_start
from nwsw.dp.start_bounds import bound_by_length, bound_by_pieces, bound_by_potentials
from nwsw.dp.unrolled import Circle
from nwsw.engine import COMPILED, Engine, searches
from nwsw.engine.searches import run_searches
from nwsw.options.values import Options

every_mode = pytest.mark.parametrize("mode", ["global", "local", "rotate"])


def any_scoring(rng, mode):
    return circular_scoring(generators.scoring(rng, rng.choice(generators.KINDS), "global"), mode)


def any_range(rng, mode):
    """Return a circle, a range of its starts, their true scores, and a way to run a search."""
    query, target = circle_and_copy(rng, 12)
    query, scoring = query + sequence(rng, 3), any_scoring(rng, mode)
    low, high = sorted(rng.choices(range(len(target)), k=2))
    true_scores = list(scores_by_start(query, target, scoring))[low : high + 1]
    engine = Engine(scoring, COMPILED[rng.randrange(6) % len(COMPILED)])
    unrolled = every_pair([query], [target * 3])

    def run(search):
        return run_searches(engine, unrolled, {0: search}, lambda _: None)[0]

    return Circle(len(target), len(query), scoring, "always"), low, high, true_scores, run


@every_mode
def test_no_start_scores_more_than_its_length_allows(mode):
    rng = random.Random(f"{SEED} length {mode}")
    for _ in range(30):
        circle, _, _, true_scores, _ = any_range(rng, mode)
        assert max(true_scores) <= bound_by_length(circle), circle


@every_mode
def test_any_potentials_bound_every_start(mode):
    rng, exact_bounds = random.Random(f"{SEED} potentials {mode}"), 0
    for _ in range(60):
        circle, low, _, true_scores, run = any_range(rng, mode)
        reach = rng.choice([0, 3000, 10**9])
        potentials = [rng.randint(-reach, reach) for _ in true_scores]
        bounds, _ = run(bound_by_potentials(circle, low, potentials))
        assert all(bound >= score for bound, score in zip(bounds, true_scores, strict=True)), circle
        exact_bounds += len(bounds) > 1 and bounds == true_scores
    assert exact_bounds, "a bound that is never reached rules little out"


@every_mode
def test_any_pieces_bound_every_start(mode):
    rng, exact_bounds = random.Random(f"{SEED} pieces {mode}"), 0
    for _ in range(60):
        circle, low, high, true_scores, run = any_range(rng, mode)
        cuts = tuple(sorted(rng.sample(range(1, circle.query_length), 2)))
        bounds = run(bound_by_pieces(circle, low, high, cuts, max(true_scores)))
        assert all(bound >= score for bound, score in zip(bounds, true_scores, strict=True)), circle
        exact_bounds += max(bounds) == max(true_scores)
    assert exact_bounds, "a bound that is never reached rules little out"


@pytest.fixture
def bounds_used(monkeypatch):
    """Counts the calls of each bound."""
    counts = Counter()

    def counted(bound):
        def call(*arguments):
            counts[bound.__name__] += 1
            return bound(*arguments)

        return call

    for bound in bound_by_pieces, bound_by_potentials:
        monkeypatch.setattr(best_start, bound.__name__, counted(bound))
    return counts


@every_mode
@pytest.mark.parametrize("rounds", [40, pytest.param(400, marks=pytest.mark.slow)])
def test_sweeps_change_no_alignment(mode, rounds, bounds_used):
    rng = random.Random(f"{SEED} sweeps {mode} {rounds}")
    for _ in range(rounds):
        query, target = circle_and_copy(rng, rng.choice([8, 20, 50]))
        multimer = edited(rng, target * rng.randint(2, 4), rng.choice([0, 0.1]))
        queries = [query, multimer, sequence(rng, 2 * len(target) + 1)]
        options = Options(
            circular=True,
            hits=1 if mode == "rotate" else rng.choice([1, 1, 3]),
            strand=rng.choice(["plus", "both"]),
            min_score=rng.choice([None, None, Decimal(rng.choice([-20, 0, 20]))]),
        )
        pairs, scoring = every_pair(queries, [target]), any_scoring(rng, mode)
        check(rng, pairs, scoring, options, "always", None, options.hits > 1 or rng.random() < 0.8)
    assert min(bounds_used["bound_by_pieces"], bounds_used["bound_by_potentials"]) > 5


def test_a_multimer_needs_few_windows(monkeypatch):
    """Every start of a multimer ties, so no window's best alignment rules out another."""
    plasmid, windows = sequence(random.Random(1), 2000), []
    make_window = Circle.window
    monkeypatch.setattr(Circle, "window", lambda *given: windows.append(1) or make_window(*given))
    with pytest.warns(UserWarning, match="more than once"):
        alignment = nwsw.align(plasmid * 3, plasmid, circular=True, match=1, mismatch=-2, gap=3)
    assert (alignment.score, alignment.cigar) == (4000, "4000=")
    assert 0 < len(windows) < 20


def test_few_searches_hold_their_bounds_at_once(monkeypatch):
    rng, batch_sizes, answer = random.Random(1), [], searches._answer
    plasmid, reads = sequence(rng, 100), [sequence(rng, 100) for _ in range(12)]

    def rotations():
        found = nwsw.align_many(reads, plasmid, "global", rotate=True, threads=1)
        return [(one.score, one.target_start, one.cigar) for one in found]

    def record_batch(engine, pairs, requests, progress):
        batch_sizes.append(len({pair for pair, _ in requests}))
        return answer(engine, pairs, requests, progress)

    expected = rotations()
    monkeypatch.setattr(searches, "_STARTS_AT_ONCE", 300)
    monkeypatch.setattr(searches, "_answer", record_batch)
    assert rotations() == expected
    assert max(batch_sizes) == 3
