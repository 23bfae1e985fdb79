"""Circles, rotations and sites, against brute force, on the core and on every kernel."""

import random
from dataclasses import replace
from decimal import Decimal

import generators
import pytest
from generators import edited, sequence

from nwsw.dp import sites
from nwsw.dp.fill import Problem
from nwsw.dp.rescore import rescore
from nwsw.dp.table import Table
from nwsw.dp.traceback import paired_cells
from nwsw.engine import COMPILED, REFERENCE, Engine
from nwsw.model.prepared import Pairs
from nwsw.model.results import iter_alignments
from nwsw.options.values import Options
from nwsw.run.pipeline import align_all
from nwsw.scoring.alphabet import reverse_complement
from nwsw.scoring.scheme import TARGET_ENDS, FreeEnds

every_gap_kind = pytest.mark.parametrize(
    "kind", ["affine", "linear", "cheap opening", "free gaps", "letter gaps"]
)


def run_alignments(queries, targets, scoring, kernel=None, paths=True, **options):
    options = Options(circular=scoring.circular, **options)
    plan = generators.plan(options, Engine(scoring, kernel or COMPILED[0]), paths)
    query_index = [q for q in range(len(queries)) for _ in targets]
    target_index = list(range(len(targets))) * len(queries)
    pairs = Pairs(
        *map(generators.block, (queries, targets)), query_index, target_index, query_index
    )
    return list(iter_alignments(align_all(plan.transforms.apply([pairs]), plan), plan.rules))


def on_all_kernels(*arguments, **options):
    alignments = run_alignments(*arguments, REFERENCE, **options)
    for kernel in COMPILED:
        assert run_alignments(*arguments, kernel, **options) == alignments, kernel
    for alignment in alignments:
        assert (
            rescore(*alignment.rows(), replace(alignment.scoring, free_ends=FreeEnds()))
            == alignment.scaled_score
        )
    return alignments


def circle_and_copy(rng, longest):
    """Return a rotated copy with a duplication, deletion or edit at its cut, and the circle."""
    unit = sequence(rng, rng.randint(1, 4), rng.choice(["AC", "ACGT"]))
    size = rng.randint(1, longest)
    circle = rng.choice(
        [sequence(rng, size), sequence(rng, size), (unit * size)[:size], sequence(rng, size, "AC")]
    )
    cut, edit_length = rng.randrange(size), rng.randint(0, size // 2 + 1)
    rotated = circle[cut:] + circle[:cut]
    copy = rng.choice(
        [
            rotated,
            rotated[edit_length:],
            rotated + rotated[:edit_length],
            rotated[: 2 * edit_length] + rotated[edit_length:],
            rotated[:edit_length] + rotated[2 * edit_length :] + rotated[:edit_length],
            sequence(rng, edit_length) + rotated[1:],
            rotated * 2 + rotated[:edit_length],
            sequence(rng, rng.randint(0, size)),
        ]
    )
    return edited(rng, copy, rng.choice([0, 0, 0.15])), circle


def circular_scoring(scoring, mode):
    free = TARGET_ENDS if mode == "global" else FreeEnds()
    return replace(
        scoring, circular=True, rotate=mode == "rotate", local=mode == "local", free_ends=free
    )


def scores_by_start(query, circle, scoring, used=frozenset()):
    """Yield the best score for each start on the circle, aligning no cell in `used`."""
    size = len(circle)
    max_span = size if scoring.rotate or len(query) <= size else 2 * size
    for start in range(size):
        cells = {
            (i, j)
            for i in range(len(query) + 1)
            for j in range(1, max_span + 1)
            if (i, (start + j) % size) in used
        }
        yield Table(
            Problem(query, (circle * 3)[start : start + max_span], scoring, frozenset(cells))
        ).score


@every_gap_kind
@pytest.mark.parametrize("mode", ["global", "local", "rotate"])
def test_the_score_is_the_best_over_all_starts(kind, mode):
    rng = random.Random(kind + mode)
    for _ in range(25):
        query, circle = circle_and_copy(rng, 10)
        scoring = circular_scoring(generators.scoring(rng, kind, "global"), mode)
        scores = list(scores_by_start(query, circle, scoring))
        (alignment,) = on_all_kernels([query], [circle], scoring)
        assert alignment.scaled_score == max(scores), (query, circle, scoring)
        assert run_alignments([query], [circle], scoring, paths=False)[0].scaled_score == max(
            scores
        )
        span = alignment.path.target_to - alignment.path.target_from
        if mode == "rotate":
            assert (alignment.path.target_from, span) == (scores.index(max(scores)), len(circle))
        assert span <= len(circle) * (1 if len(query) <= len(circle) else 2)
        for base in "alignment", "whole", "shorter", "query", "target":
            assert alignment.path.identities <= alignment.identity_denominator(base)


@pytest.mark.parametrize(
    "mode", ["global", "local", pytest.param("rotate", marks=pytest.mark.slow)]
)
def test_no_strand_or_target_is_dropped_for_a_competitors_upper_bound(mode):
    rng = random.Random(mode)
    for _ in range(60):
        copies, circles = zip(*(circle_and_copy(rng, 16) for _ in range(3)), strict=True)
        scoring = circular_scoring(
            generators.scoring(rng, rng.choice(["affine", "free gaps"]), "global"), mode
        )
        both = [run_alignments([q, reverse_complement(q)], circles, scoring) for q in copies]
        best = [
            [max(rows[k].scaled_score, rows[k + 3].scaled_score) for k in range(3)] for rows in both
        ]
        min_score, top = rng.choice([-999, 0, 8]), rng.choice([1, 2, None])
        expected = [
            s
            for row in best
            for s in (sorted(row)[::-1][:top] if top else row)
            if s >= 1000 * min_score
        ]
        alignments = run_alignments(
            copies,
            circles,
            scoring,
            None,
            rng.random() < 0.5,
            strand="both",
            top=top,
            min_score=Decimal(min_score),
        )
        assert [alignment.scaled_score for alignment in alignments] == expected


@every_gap_kind
def test_each_local_hit_on_a_circle_is_the_best_that_is_left(kind):
    rng = random.Random(kind)
    for _ in range(10):
        query, circle = circle_and_copy(rng, 8)
        scoring, used = circular_scoring(generators.scoring(rng, kind, "local"), "local"), set()
        alignments = on_all_kernels([query], [circle], scoring, hits=3)
        for alignment in alignments:
            assert alignment.scaled_score == max(scores_by_start(query, circle, scoring, used))
            used |= {(i, j % len(circle)) for i, j in paired_cells(alignment.path)}
        assert len(alignments) == 3 or max(scores_by_start(query, circle, scoring, used)) == 0


def best_site(query, target, scoring, occupied):
    """Return the best score over every unoccupied region, and every aligned pair within it."""
    no_free_ends, size = replace(scoring, free_ends=FreeEnds(), circular=False), len(target)
    text = target * 3 if scoring.circular else target
    max_span = 2 * size if scoring.circular and len(query) > size and not occupied else size

    scores = []
    for start in range(size):
        for stop in range(start + 1, min(start + max_span, len(text)) + 1):
            if (stop - 1) % size in occupied:
                break
            forward = Table(Problem(query, text[start:stop], no_free_ends))
            backward = Table(Problem(query[::-1], text[start:stop][::-1], no_free_ends))
            scores += [
                forward.row(i).best[j]
                + scoring.pair_score(a, b)
                + backward.row(len(query) - i - 1).best[stop - start - j - 1]
                for i, a in enumerate(query)
                for j, b in enumerate(text[start:stop])
            ]
    return max(scores, default=None)


@every_gap_kind
@pytest.mark.parametrize("is_circle", [False, True])
def test_each_site_is_the_best_that_shares_no_letter(kind, is_circle):
    rng = random.Random(kind)
    for _ in range(12):
        query, target = sequence(rng, rng.randint(1, 4), "ACG"), sequence(rng, rng.randint(1, 9))
        scoring = replace(
            generators.scoring(rng, kind, "global"), free_ends=TARGET_ENDS, circular=is_circle
        )
        occupied = set()
        for alignment in on_all_kernels([query], [target], scoring, hits=99):
            assert alignment.scaled_score == best_site(query, target, scoring, occupied), (
                query,
                target,
                scoring,
            )
            positions = {
                j % len(target) for j in range(alignment.path.target_from, alignment.path.target_to)
            }
            assert alignment.path.has_pairs and positions.isdisjoint(occupied)
            occupied |= positions
        assert len(occupied) == len(target)


@pytest.mark.parametrize("free", [TARGET_ENDS, FreeEnds(True, True, True, True)])
def test_sites_do_not_depend_on_the_tiles(monkeypatch, free):
    rng = random.Random(1)
    for _ in range(20):
        query = sequence(rng, rng.randint(3, 12))
        target = "".join(
            edited(rng, query, 0.2) + sequence(rng, rng.randint(0, 40)) for _ in range(30)
        )
        scoring = replace(
            generators.scoring(rng, rng.choice(["affine", "linear"]), "global"), free_ends=free
        )
        options = {"hits": 25, "min_score": rng.choice([None, Decimal(0)])}
        monkeypatch.setattr(sites, "TILE", 10_000)
        whole = run_alignments([query], [target[2:]], scoring, **options)
        monkeypatch.setattr(sites, "TILE", 1)
        assert run_alignments([query], [target[2:]], scoring, **options) == whole
