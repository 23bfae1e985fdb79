"""Seeded sequences and scoring schemes for the property tests."""

from dataclasses import replace

from nwsw.errors import ignore_note
from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.prepared import PreparedBlock, PreparedSequence
from nwsw.model.records import Record, Records
from nwsw.model.rules import DEFAULT_TIES, Rules, TracebackRules
from nwsw.reading.sources import InMemorySource
from nwsw.reading.validation import RecordValidator
from nwsw.run.pairing import Pairing
from nwsw.run.plan import OutputRequirements, Plan
from nwsw.run.transforms import Transforms
from nwsw.scoring.gaps import GapCosts
from nwsw.scoring.matrix import GAP, MatchMismatch, Matrix
from nwsw.scoring.profile import GapProfile, Site
from nwsw.scoring.scheme import FreeEnds, Scoring

KINDS = [
    "affine",
    "linear",
    "cheap opening",
    "free gaps",
    "letter gaps",
    "matrix",
    "decimals",
    "huge",
]
MODES = ["global", "free ends", "local"]


def sequence(rng, length, letters="ACGT"):
    return "".join(rng.choices(letters, k=length))


def edited(rng, letters, rate, alphabet="ACGT"):
    pieces = []
    for letter in letters:
        if rng.random() >= rate:
            pieces.append(letter)
        elif rng.random() < 0.6:
            pieces.append(rng.choice(alphabet))
        elif rng.random() < 0.5:
            pieces.append(letter + sequence(rng, rng.randint(1, 4), alphabet))
    return "".join(pieces)


def relative(rng, letters, alphabet="ACGT"):
    """Return a close or distant copy, a fragment, an overlap or an unrelated sequence."""
    cut, size = rng.randint(0, len(letters)), len(letters)
    base = rng.choice(
        [
            letters,
            letters,
            letters[cut:],
            letters[:cut],
            letters[cut:] + sequence(rng, cut, alphabet),
            letters[:cut] + sequence(rng, size // 3, alphabet) + letters[cut:],
            sequence(rng, rng.randint(0, size + 5), alphabet),
        ]
    )
    return edited(rng, base, rng.choice([0, 0.03, 0.1, 0.3]), alphabet)


def scoring(rng, kind, mode):
    """Return a random scoring scheme. Its numbers are small, so that ties are common."""
    unit = {"decimals": rng.choice([1, 7, 37, 250]), "huge": rng.choice([10**5, 10**8])}.get(
        kind, 1000
    )

    def number(low, high):
        return rng.randint(low, high) * unit + (rng.randint(0, 1) if unit != 1000 else 0)

    substitution = MatchMismatch(number(0, 5), number(-5, 1))
    if kind in ("letter gaps", "matrix") or rng.random() < 0.2:
        scores = {(a, b): number(1, 6) if a == b else number(-6, 2) for a in "ACGT" for b in "ACGT"}
        for letter in "ACGT" if kind == "letter gaps" else "":
            scores[letter, GAP], scores[GAP, letter] = number(-4, 0), number(-4, 0)
        substitution = Matrix("random", "ACGT", scores)

    extend = number(0, 3)
    gaps = {
        "affine": GapCosts(extend + number(1, 6), extend),
        "linear": GapCosts(extend, extend),
        "cheap opening": GapCosts(extend, extend + number(1, 4)),
        "free gaps": GapCosts(rng.choice([0, unit]), 0),
        "letter gaps": None,
    }.get(kind, GapCosts(number(0, 8), extend))
    free = FreeEnds(*(mode == "free ends" and rng.random() < 0.6 for _ in range(4)))
    return Scoring(substitution, gaps, "dna", local=mode == "local", free_ends=free)


def with_profile(rng, scoring, length):
    """Add a random gap profile, with opening penalties above and below the default."""
    gaps = scoring.gaps
    unit = max(gaps.extend // 2, gaps.open // 4, 1)
    positions = rng.sample(range(length + 1), rng.choice([1, 1 + length // 4, length + 1]))
    min_extra = rng.choice([0, 1])
    sites = (
        Site(position, gaps.extend + unit * rng.randint(min_extra, 8), 1) for position in positions
    )
    return replace(scoring, gaps=replace(gaps, profile=GapProfile("profile", tuple(sites))))


def traced(table, path, ties=DEFAULT_TIES):
    query, target, scoring, _ = table.problem
    sides = (
        PreparedSequence.from_record(Record("q", query)),
        PreparedSequence.from_record(Record("t", target)),
    )
    return AlignedPair(*sides, Rules(scoring, TracebackRules(ties)), table.score, path)


def block(sequences):
    return PreparedBlock.from_records(Records.of([Record("", letters) for letters in sequences]))


def plan(options, engine, paths=True, rules=None):
    """Return a run plan without inputs, for chunks that the test builds itself."""
    validator = RecordValidator(engine.scoring, ignore_note)
    pairing, rules = (
        Pairing(InMemorySource([]), None, False, validator, validator),
        rules or Rules(engine.scoring),
    )
    return Plan(
        options,
        OutputRequirements(paths),
        rules,
        pairing,
        Transforms.of(options),
        engine,
        0,
        ignore_note,
    )
