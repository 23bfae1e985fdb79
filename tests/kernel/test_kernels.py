"""Every kernel that this CPU runs, against the Python core, alignment for alignment.

A lane is one element of a SIMD vector, and a strip is a group of matrix rows filled together.
Shortcuts are exact methods that skip parts of the matrix.
"""

import os
import platform
import random
from functools import cache
from pathlib import Path

import generators
import pytest
from Bio.Align import PairwiseAligner

from nwsw.dp import traceback
from nwsw.dp.fill import Problem
from nwsw.engine import COMPILED, DEFAULT_MEMORY, REFERENCE, Engine
from nwsw.engine.aligner import start
from nwsw.model.prepared import Pairs
from nwsw.options.values import Options
from nwsw.run.transforms import Transforms
from nwsw.scoring.gaps import GapCosts
from nwsw.scoring.matrix import MatchMismatch
from nwsw.scoring.scheme import FreeEnds, Scoring

SEED = os.environ.get("NWSW_TEST_SEED", "0")
every_kind = pytest.mark.parametrize("kind", generators.KINDS)
every_mode = pytest.mark.parametrize("mode", generators.MODES)


def chunk(texts):
    """Return (query, target) strings as a batch, in which equal strings share one record."""
    sides = []
    for side in zip(*texts, strict=True):
        index = {letters: number for number, letters in enumerate(dict.fromkeys(side))}
        sides.append((generators.block(index), [index[text] for text in side]))
    (queries, query_index), (targets, target_index) = sides
    return Pairs(queries, targets, query_index, target_index, query_index)


def run(
    kernel, pairs, scoring, alignments, memory=DEFAULT_MEMORY, threads=1, shortcuts="where they pay"
):
    engine = Engine(scoring, kernel, threads, memory, shortcuts)
    (pairs,) = Transforms.of(Options(circular=scoring.circular)).apply([pairs])
    results = start(engine, pairs, alignments)(lambda _: None)
    return list(results.pairs.query_index), results.scores, list(results.paths)


def check(texts, scoring, hits=1):
    pairs = chunk(texts)
    expected = run(REFERENCE, pairs, scoring, hits)
    for kernel in COMPILED:
        for memory, threads in [(DEFAULT_MEMORY, 1), (1, 2), (40_000, 1)]:
            assert run(kernel, pairs, scoring, hits, memory, threads) == expected, (
                kernel,
                memory,
                scoring,
            )
        assert run(kernel, pairs, scoring, hits, threads=2, shortcuts="always") == expected, scoring
        if hits == 1:
            assert run(kernel, pairs, scoring, 0, shortcuts="always")[1] == expected[1], scoring
            assert run(kernel, pairs, scoring, 0)[1] == expected[1], (kernel, scoring)
    return expected[1]


@pytest.fixture(autouse=True)
def compiled():
    assert "generic" in COMPILED, (
        "the install fell back to the Python core: the C++ did not compile"
    )


@every_kind
@every_mode
def test_batches_that_share_a_query_or_a_target_or_nothing(kind, mode):
    rng = random.Random(f"{SEED} batch {kind} {mode}")
    for count in (17, 33, 65):
        shared = generators.sequence(rng, rng.randint(8, 22))
        others = [generators.relative(rng, shared) for _ in range(count)]
        check([(shared, other) for other in others], generators.scoring(rng, kind, mode))
        check([(other, shared) for other in others], generators.scoring(rng, kind, mode))
        check(
            [(other, generators.relative(rng, other)) for other in others],
            generators.scoring(rng, kind, mode),
        )


@every_kind
@every_mode
def test_single_pairs_around_lane_and_strip_borders(kind, mode):
    rng = random.Random(f"{SEED} single {kind} {mode}")
    for border in (1, 2, 4, 8, 16, 32, 64, 96, 192):
        for length in (border - 1, border, border + 1):
            query = generators.sequence(rng, length, rng.choice(["AC", "ACGT"]))
            pair = query, generators.relative(rng, query)[: rng.choice([40, 200])]
            check([pair[:: rng.choice([1, -1])]], generators.scoring(rng, kind, mode))


@pytest.mark.parametrize("kind", ["affine", "linear", "free gaps"])
def test_reads_inside_on_and_outside_their_band(kind):
    rng = random.Random(f"{SEED} band {kind}")
    for _ in range(3):
        texts = []
        for shift in [*range(12), *range(12), *range(12)]:
            read = generators.sequence(rng, 60, rng.choice(["AC", "ACGT"]))
            moved = (read[shift:] + generators.sequence(rng, shift), read)[:: rng.choice([1, -1])]
            texts.append((moved[0], generators.edited(rng, moved[1], rng.choice([0, 0.04]))))
        check(texts, generators.scoring(rng, kind, "global"))


@every_kind
def test_suboptimal_local_hits(kind):
    rng = random.Random(f"{SEED} hits {kind}")
    for length in (3, 12, 30):
        unit = generators.sequence(rng, length)
        repeats = [generators.edited(rng, unit * copies, 0.1) for copies in (2, 3)]
        check([repeats, repeats[::-1]], generators.scoring(rng, kind, "local"), hits=5)


@pytest.mark.parametrize("kind", [kind for kind in generators.KINDS if kind != "letter gaps"])
@every_mode
def test_gap_profiles(kind, mode):
    rng = random.Random(f"{SEED} profile {kind} {mode}")
    for length, count in (0, 2), (5, 20), (33, 6), (70, 2), (150, 1):
        target = generators.sequence(rng, length, rng.choice(["AC", "ACGT"]))
        scoring = generators.with_profile(rng, generators.scoring(rng, kind, mode), length)
        texts = [(generators.relative(rng, target), target) for _ in range(count)]
        check(texts, scoring, hits=3 if mode == "local" and length < 50 else 1)


@every_mode
def test_gap_profiles_in_long_pairs_equal_the_arrays(mode):
    rng = random.Random(f"{SEED} long profile {mode}")
    for kind in "affine", "linear", "cheap opening":
        target = generators.sequence(rng, 1500)
        query = generators.relative(rng, target)
        scoring = generators.with_profile(rng, generators.scoring(rng, kind, mode), len(target))
        expected = next(traceback.hits(Problem(query, target, scoring), use_numpy=True))
        for memory, shortcuts in (DEFAULT_MEMORY, "where they pay"), (100_000, "always"):
            results = run(COMPILED[0], chunk([(query, target)]), scoring, 1, memory, 2, shortcuts)
            assert (results[1][0], results[2][0]) == expected, scoring


@pytest.mark.parametrize("match", [1, 2, 5, 11, 100])
def test_local_scores_around_the_8_bit_limit(match):
    scoring = Scoring(MatchMismatch(match, -3), GapCosts(4, 1), "dna", local=True)
    lengths = range(max(1, 255 // match - 40), 255 // match + 24)
    pairs = chunk([("A" * lengths[-1], "A" * length) for length in lengths])
    for kernel in COMPILED:
        assert run(kernel, pairs, scoring, 0)[1] == [match * length for length in lengths]


@pytest.mark.parametrize("local", [False, True])
@pytest.mark.parametrize("match", [127, 128, 181, 937, 938, 2**15, 2**23 + 1, 2**26, 10**9])
def test_scores_around_the_16_and_32_bit_limits(match, local):
    scoring = Scoring(MatchMismatch(match, -1), GapCosts(3, 1), "dna", local=local)
    for longest in (30_000 // 127, 2**15 // 127 + 1, 2500):
        lengths = range(longest - 32, longest + 1)
        pairs = chunk([("A" * longest, "A" * length) for length in lengths])
        gap = [0 if local or n == longest else 2 + longest - n for n in lengths]
        expected = [match * n - cost for n, cost in zip(lengths, gap, strict=True)]
        for kernel in COMPILED:
            assert run(kernel, pairs, scoring, longest < 2500)[1] == expected


@pytest.mark.parametrize("opening", [0, 1, 10, 30])
@pytest.mark.parametrize("spare", [-1, 0, 1, 2, 40])
def test_global_differences_around_the_8_bit_limit(opening, spare):
    rng = random.Random(f"{SEED} differences {opening} {spare}")
    for mode in ("global", "free ends"):
        extend = rng.randint(0, 12)
        match = 127 - spare - 2 * extend - 3 * opening
        pairs = MatchMismatch(match, rng.choice([-1, -match, -128]))
        free = generators.scoring(rng, "affine", mode).free_ends
        reads = [generators.sequence(rng, 30, "AC") for _ in range(20)]
        texts = [(read, generators.edited(rng, read, 0.05)) for read in reads]
        check(texts, Scoring(pairs, GapCosts(opening + extend, extend), "dna", free_ends=free))


@pytest.mark.parametrize("extend", [60, 61, 120, 127, 250, 499, 10**9])
def test_scores_far_below_zero(extend):
    scoring = Scoring(MatchMismatch(1, -127), GapCosts(extend + 1, extend), "dna")
    check([("A" * 120, "C" * length) for length in range(100, 121)], scoring)


@cache
def pairs_that_defeat_narrow_bands():
    rng = random.Random(f"{SEED} long")
    genome = generators.sequence(rng, 9000)
    unit = generators.sequence(rng, 37)
    return [
        (genome, generators.edited(rng, genome, 0.02)),
        (genome, genome[:4000] + generators.sequence(rng, 5000) + genome[4000:]),
        (genome[:7000], generators.edited(rng, genome[1500:], 0.1)),
        (generators.edited(rng, unit * 150, 0.03), generators.edited(rng, unit * 110, 0.03)),
        (genome[:4000], generators.sequence(rng, 4500)),
        (generators.edited(rng, genome[6000:6200], 0.1), genome),
        (genome, generators.edited(rng, genome[3000:3300], 0.1)),
        ("A" * 3000, "A" * 2600),
    ]


@every_kind
@every_mode
@pytest.mark.slow
def test_long_pairs_give_one_answer_on_every_kernel_and_budget(kind, mode):
    """These pairs are too long for the Python core, so the kernels check each other."""
    scoring = generators.scoring(random.Random(f"{SEED} long {kind} {mode}"), kind, mode)
    pairs = chunk(pairs_that_defeat_narrow_bands())
    answers = [
        run(kernel, pairs, scoring, 1, memory)
        for kernel, memory in zip(
            [COMPILED[0], *COMPILED], [1, DEFAULT_MEMORY, 300_000, DEFAULT_MEMORY], strict=False
        )
    ]
    assert all(answer == answers[0] for answer in answers[1:]), scoring


@every_mode
def test_long_pairs_score_as_in_biopython(mode):
    """Biopython fills the whole matrix, so this shows that the bands miss no better path."""
    free = mode == "free ends"
    scoring = Scoring(
        MatchMismatch(2, -4), GapCosts(6, 2), "dna", mode == "local", FreeEnds(*[free] * 4)
    )
    aligner = PairwiseAligner(
        mode=scoring.mode, match_score=2, mismatch_score=-4, open_gap_score=-6, extend_gap_score=-2
    )
    if free:
        aligner.end_gap_score = 0
    expected = [aligner.score(*pair) for pair in pairs_that_defeat_narrow_bands()]
    assert run(COMPILED[0], chunk(pairs_that_defeat_narrow_bands()), scoring, 1)[1] == expected


@every_mode
@pytest.mark.slow
def test_a_pair_of_several_strips_against_the_core(mode):
    rng = random.Random(f"{SEED} strips {mode}")
    query = generators.sequence(rng, 1000)
    target = generators.edited(rng, query[:400] + query[550:] + query[:80], 0.1)
    check([(query, target)], generators.scoring(rng, "affine", mode))


def test_the_cpus_best_kernel_is_chosen():
    if platform.machine() != "x86_64" or not Path("/proc/cpuinfo").exists():
        pytest.skip("this system does not list what an x86 CPU has")
    has = set(Path("/proc/cpuinfo").read_text().split())
    needs = {"avx512": {"avx512bw", "avx512vl"}, "avx2": {"avx2"}, "generic": set()}
    assert [name for name, flags in needs.items() if flags <= has] == COMPILED


def test_letters_beyond_ascii():
    scoring = Scoring(MatchMismatch(2, -1), GapCosts(1, 1), "text")
    many = "".join(map(chr, range(0x4E00, 0x4E90)))
    assert check([("ΑΒΓΔ", "ΑΓΔ"), ("1+1", "1+2")], scoring) == [5, 3]
    assert check([(many, many[1:])], scoring) == [2 * 143 - 1]


@every_kind
@pytest.mark.parametrize("mode", ["global", "free ends"])
def test_rows_score_as_written(kind, mode):
    rng = random.Random(f"{SEED} rows {kind} {mode}")
    sizes = [rng.randint(0, 9) for _ in range(300)]
    rows = [[generators.sequence(rng, size, "ACGT---") for _ in "qt"] for size in sizes]
    pairs, scoring = chunk([*rows, ("A", "AC"), ("A", "A")]), generators.scoring(rng, kind, mode)
    expected = Engine(scoring, REFERENCE).score_aligned_rows(pairs)
    assert len(expected) == len(rows)
    assert Engine(scoring, COMPILED[0]).score_aligned_rows(pairs) == expected
