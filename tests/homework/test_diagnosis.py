"""A planted misconception is named, and a slip is not. A textbook fill plants the tables."""

import random
from collections import Counter
from math import inf
from typing import NamedTuple

import pytest
from Bio.Align import substitution_matrices

import nwsw
from nwsw.dp.table import BEST, GAP_IN_QUERY, GAP_IN_TARGET, PAIR, Node
from nwsw.homework.diagnosis import Diagnoser
from nwsw.homework.marking import Answer, mark_allowing_for_conventions
from nwsw.homework.worksheet import Worksheet

BLOSUM62 = substitution_matrices.load("BLOSUM62")


class Course(NamedTuple):
    """The rules of an exercise. Its numbers are exact in binary, and scores even under `costs`."""

    match: float = 2
    mismatch: float = -1
    opening: float = 2
    extend: float = 2
    blast: bool = False
    recurrence: str | None = None  # None for one table
    local: bool = False
    free_ends: bool = False
    costs: bool = False
    backward: bool = False
    matrix: str | None = None
    choose: object = max


AFFINE = Course(opening=3, extend=1, recurrence="gotoh")
COURSES = {
    "linear": Course(),
    "gotoh": AFFINE,
    "blast": AFFINE._replace(blast=True),
    "mxy": AFFINE._replace(recurrence="mxy"),
    "durbin": AFFINE._replace(recurrence="durbin"),
    "costs": Course(match=0, mismatch=-3, costs=True),
    "affine costs": AFFINE._replace(match=0, mismatch=-2, costs=True),
    "local": Course(match=3, local=True),
    "local affine": AFFINE._replace(match=4, local=True),
    "free ends": Course(free_ends=True),
    "backward": Course(backward=True),
    "backward mxy": AFFINE._replace(recurrence="mxy", backward=True),
    "BLOSUM62": Course(opening=4, extend=4, matrix="BLOSUM62"),
    "NUC.4.4": Course(match=5, mismatch=-4, opening=6, extend=6, matrix="NUC.4.4"),
    "decimals": Course(1.5, -0.75, 2.25, 0.5, recurrence="gotoh"),
}


def textbook_fill(course, query, target, slips=None):
    """Return the table by displayed position. `slips` are added to nodes, and carried forward."""
    if course.backward:
        query, target = query[::-1], target[::-1]
    first, extend = course.opening + course.blast * course.extend, course.extend
    three_state = course.recurrence in ("mxy", "durbin")
    table, shown = {}, {}

    def at(i, j, layer):
        return table.get((i, j, layer), -inf)

    def put(i, j, layer, *terms):
        position = (len(query) - i, len(target) - j) if course.backward else (i, j)
        node = Node(*position, layer)
        value = course.choose((term for term in terms if term > -inf), default=-inf)
        table[i, j, layer] = shown[node] = value + (slips or {}).get(node, 0)
        return shown[node]

    def gap_terms(i, j, layer, other):
        sources = {"mxy": [PAIR, other], "durbin": [PAIR]}.get(course.recurrence, [BEST])
        extended = [at(i, j, layer) - extend] if course.recurrence else []
        return [at(i, j, source) - first for source in sources] + extended

    for i in range(len(query) + 1):
        for j in range(len(target) + 1):
            starts = course.local or i == j == 0 or (course.free_ends and not (i and j))
            pair = [0] if starts else []
            if i and j:
                a, b = query[i - 1], target[j - 1]
                score = course.match if a == b else course.mismatch
                score = BLOSUM62[a][b] if course.matrix == "BLOSUM62" else score
                sources = [PAIR, GAP_IN_QUERY, GAP_IN_TARGET] if three_state else [BEST]
                pair += [at(i - 1, j - 1, source) + score for source in sources]
            up = gap_terms(i - 1, j, GAP_IN_TARGET, GAP_IN_QUERY)
            left = gap_terms(i, j - 1, GAP_IN_QUERY, GAP_IN_TARGET)
            if starts and not (i and j):
                up = left = []
            if course.recurrence:
                up, left = [put(i, j, GAP_IN_TARGET, *up)], [put(i, j, GAP_IN_QUERY, *left)]
            if three_state:
                put(i, j, PAIR, *pair)
            else:
                put(i, j, BEST, *pair, *up, *left)
    return shown


class Exercise:
    def __init__(self, course, query, target):
        self.course, self.query, self.target = course, query, target
        sign = -1 if course.costs else 1
        options = {"match": sign * course.match, "mismatch": sign * course.mismatch}
        if course.matrix:
            options = {"matrix": course.matrix}
        if course.recurrence:
            options |= {"gap_open": course.opening, "gap_extend": course.extend}
            options |= {"recurrence": course.recurrence}
            options |= {"gap_style": "blast"} if course.blast else {}
        else:
            options["gap"] = course.extend
        options |= {"minimize": True} if course.costs else {}
        options |= {"free_ends": "all"} if course.free_ends else {}
        found = nwsw.align(query, target, "local" if course.local else "global", **options)
        self.sheet = Worksheet(found._traced, course.backward)
        self.diagnoser = Diagnoser(self.sheet)

    def table(self, slips=None, **changes):
        return textbook_fill(self.course._replace(**changes), self.query, self.target, slips)

    def mark(self, table, is_transposed=False):
        answers = {
            node: Answer("", value if value in (None, inf, -inf) else round(value * 1000))
            for node, value in table.items()
        }
        return answers, mark_allowing_for_conventions(self.sheet, answers, is_transposed)

    def diagnose(self, table, is_transposed=False):
        return self.diagnoser.diagnose(*self.mark(table, is_transposed))


def seeded_exercise(name, rng, sizes=(6, 8)):
    course = COURSES[name]
    letters = "ARNDWKLE" if course.matrix == "BLOSUM62" else "ACGT"
    query, target = ("".join(rng.choices(letters, k=rng.randint(*sizes))) for _ in range(2))
    return Exercise(course, query, target)


def misconceptions(course):
    """Yield each change of the rules, with the words that name it, and the slips that it needs."""
    if course.recurrence:
        for field, name in ("opening", "opening"), ("extend", "extension"):
            wrong = getattr(course, field) + 0.25
            yield {field: wrong}, f"gap {name} penalty of {wrong:g} ", 3
        other_style = "emboss" if course.blast else "blast"
        yield {"blast": not course.blast}, f"--gap-style {other_style}", 2
        linear = {"opening": 2, "extend": 2, "blast": False}
        yield linear, "linear gap penalty of 2 ", 3
        if course.recurrence == "gotoh":
            yield linear | {"recurrence": None}, "linear gap penalty of 2 ", 3
    else:
        for wrong in 0, 1, 1.5:
            yield {"opening": wrong, "extend": wrong}, f"gap penalty of {wrong:g} ", 3
    if course.matrix != "BLOSUM62":
        wrong = course.mismatch + 1
        words = f"cost of {-wrong:g} " if course.costs else f"score of {wrong:g} "
        yield {"mismatch": wrong}, f"mismatch {words}", 3
    if course.local:
        yield {"local": False}, "global alignment instead of local", 2
        yield {"local": False, "free_ends": True}, "fall below zero", 2
    else:
        words = "gap penalties in its border" if course.free_ends else "border of zeros"
        yield {"free_ends": not course.free_ends}, words, 2
        if not course.costs:
            yield {"local": True}, "local alignment instead of global", 2
    yield {"choose": min}, "takes the maximum" if course.costs else "takes the minimum", 2


def portions(table, rng):
    """Yield the whole table, its first half in the order of filling, and a random half."""
    cells = list(table.items())
    yield "whole", table
    yield "begun", dict(cells[: len(cells) // 2])
    yield "scattered", dict(rng.sample(cells, len(cells) // 2))


def count_planted(name, seeds):
    counts = Counter()
    for seed in seeds:
        rng = random.Random(f"{name} {seed}")
        exercise = seeded_exercise(name, rng)
        assert not exercise.mark(exercise.table())[1].wrong
        for changes, words, needed in misconceptions(exercise.course):
            for portion, table in portions(exercise.table(**changes), rng):
                answers, marking = exercise.mark(table)
                sentence = exercise.diagnoser.diagnose(answers, marking) or ""
                if words in sentence:
                    counts[portion, "named"] += 1
                elif marking.wrong:
                    slips = len(marking.wrong) - len(marking.follow_on)
                    assert slips < needed, (seed, changes, portion, sentence)
                    counts[portion, "like a slip"] += 1
    return counts


def count_slips(name, seeds):
    counts = Counter()
    for seed in seeds:
        rng = random.Random(f"{name} {seed}")
        exercise = seeded_exercise(name, rng)
        right = exercise.table()
        finite = [node for node, value in right.items() if value > -inf]
        for number in 1, 2, 3:
            slips = {node: rng.choice([-2, -1, 1, 2]) for node in rng.sample(finite, number)}
            isolated = {node: value + slips.get(node, 0) for node, value in right.items()}
            for slipped in isolated, exercise.table(slips):
                for portion, table in portions(slipped, rng):
                    answers, marking = exercise.mark(table)
                    if marking.wrong:
                        sentence = exercise.diagnoser.diagnose(answers, marking)
                        counts[portion, "diagnosed" if sentence else "silent"] += 1
    return counts


SEEDS = [
    pytest.param(range(1), id="one"),
    pytest.param(range(1, 8), id="many", marks=pytest.mark.slow),
]


@pytest.mark.parametrize("seeds", SEEDS)
@pytest.mark.parametrize("name", COURSES)
def test_a_planted_misconception_is_named(name, seeds):
    counts = count_planted(name, seeds)
    assert counts["whole", "named"] > 4 * counts["whole", "like a slip"]


@pytest.mark.parametrize("seeds", SEEDS)
@pytest.mark.parametrize("name", COURSES)
def test_random_slips_get_no_diagnosis(name, seeds):
    assert {outcome for _, outcome in count_slips(name, seeds)} == {"silent"}


@pytest.fixture(scope="module")
def linear():
    return Exercise(Course(), "GATTACA", "GCATGC")


@pytest.mark.parametrize(
    ("changes", "sentence"),
    [
        ({"opening": 1}, "uses a gap penalty of 1 instead of 2"),
        ({"opening": 250}, "uses a gap penalty of 250 instead of 2"),
        ({"opening": -2}, "rewards each gap position with 2 instead of charging 2"),
        ({"mismatch": 1}, "uses a mismatch score of 1 instead of -1"),
        ({"mismatch": -9}, "uses a mismatch score of -4 or less instead of -1"),
        ({"free_ends": True}, "has a border of zeros instead of gap penalties"),
    ],
)
def test_the_sentences(linear, changes, sentence):
    assert linear.diagnose(linear.table(**changes)) == f"The table {sentence}."


def test_negated_and_transposed_tables(linear):
    negated = {node: -value for node, value in linear.table().items()}
    assert linear.diagnose(negated) == "The table has the sign of every number reversed."
    transposed = textbook_fill(linear.course, linear.target, linear.query)
    assert "is transposed" in linear.diagnose(transposed, is_transposed=True)


def test_a_right_or_blank_sheet_has_no_diagnosis(linear):
    assert linear.diagnose(linear.table()) is None
    assert linear.diagnose({}) is None


@pytest.mark.parametrize("value", [99, 1e30, None, inf, -inf])
def test_one_unexplained_cell_silences_the_diagnosis(linear, value):
    assert linear.diagnose(linear.table(opening=1) | {Node(7, 6): value}) is None


def test_two_misconceptions_are_more_than_a_step_away(linear):
    assert linear.diagnose(linear.table(opening=1, mismatch=0)) is None


def test_a_slip_that_another_mismatch_score_explains_is_a_slip():
    exercise = Exercise(Course(), "ACT", "AGT")
    slipped = exercise.table({Node(2, 2): 1})
    assert slipped == exercise.table(mismatch=0) != exercise.table()
    assert exercise.diagnose(slipped) is None


def test_every_exercise_that_fits_is_named(linear):
    assert linear.diagnose({Node(0, j): 0 for j in range(7)}) == (
        "The table is for local alignment instead of global; "
        "or it has a border of zeros instead of gap penalties; "
        "or it uses a gap penalty of 0 instead of 2."
    )


def test_the_other_gap_style_is_not_also_called_another_opening_penalty():
    exercise = Exercise(AFFINE, "GATTACA", "GCATGC")
    assert exercise.diagnose(exercise.table(blast=True)) == (
        "The table charges 3 + k*1 for a gap of length k (--gap-style blast) "
        "instead of 3 + (k-1)*1."
    )


def test_a_linear_table_may_be_written_in_place_of_m():
    exercise = Exercise(COURSES["mxy"], "GATTACA", "GCATGC")
    table = exercise.table(recurrence=None)
    in_m = {node._replace(layer=PAIR): value for node, value in table.items()}
    assert "uses a linear gap penalty of 3 instead" in exercise.diagnose(in_m)


def test_a_linear_table_for_a_gap_function():
    found = nwsw.align(
        "GATTACA", "GCATGC", "global", match=2, gap_open=3, gap_extend=1, gap_function="log"
    )
    exercise = Exercise(Course(), "GATTACA", "GCATGC")
    exercise.sheet = Worksheet(found._traced, backward=False)
    exercise.diagnoser = Diagnoser(exercise.sheet)
    assert "linear gap penalty of 2 instead of 3 + 1*ln(k)" in exercise.diagnose(exercise.table())
