"""From three inputs to their alignment."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from math import prod

from nwsw.dp.triple import Cube, Step, fill, traceback, value
from nwsw.engine import REFERENCE, kernel_name
from nwsw.errors import InputError, Notify, with_noun
from nwsw.model.limits import Limit
from nwsw.model.prepared import PreparedBlock, PreparedSequence
from nwsw.options.values import Options
from nwsw.reading.sources import Source
from nwsw.reading.validation import RecordValidator
from nwsw.run.resolve_rules import resolve_rules
from nwsw.run.ways.region import chosen_region
from nwsw.scoring.alphabet import evidence_of
from nwsw.scoring.gaps import GapCosts
from nwsw.scoring.matrix import GAP, Matrix
from nwsw.scoring.numbers import SCORE_UNIT, as_number
from nwsw.scoring.scheme import Scoring

_INSTEAD = "use shorter pieces, or a multiple aligner such as MAFFT or Clustal Omega"
_LIMIT = Limit(64_000_000, "three sequences", _INSTEAD, longest=1_000)
_TABLE_LIMIT = Limit(250_000, "a table", "use shorter pieces, or drop --table")
_WORTH_ARRAYS = 10_000  # cells
_GAP_BESIDE_A_MATRIX = 8 * SCORE_UNIT


@dataclass(frozen=True)
class Triple:
    names: tuple[str, ...]
    score: float
    aligned: tuple[str, ...]
    scoring: Scoring = field(repr=False)
    sides: tuple[PreparedSequence, ...] = field(repr=False)
    steps: tuple[Step, ...] = field(repr=False)
    cube: Cube | None = field(repr=False, compare=False)  # only if it was asked for

    @property
    def texts(self) -> tuple[str, ...]:
        return tuple(side.sequence for side in self.sides)


def align_three(sources: Sequence[Source], options: Options, notify: Notify) -> Triple:
    evidence = evidence_of([sample for source in sources for sample in source.samples()])
    scoring = _with_linear_gaps(resolve_rules(options, evidence, notify, sources).scoring, options)
    sides = _three(sources, RecordValidator(scoring, notify))
    texts = tuple(side.sequence for side in sides)
    (_TABLE_LIMIT if options.table else _LIMIT).check(*map(len, texts))

    if prod(len(text) + 1 for text in texts) > _WORTH_ARRAYS and kernel_name() != REFERENCE:
        from nwsw.dp.arrays import triple_by_arrays

        cube = triple_by_arrays(texts, scoring)
    else:
        cube = fill(texts, scoring)
    steps = tuple(traceback(texts, scoring, cube))
    return Triple(
        tuple(side.name for side in sides),
        as_number(scoring.sign * value(cube, (-1, -1, -1))),
        tuple("".join(step.column[row] or GAP for step in steps) for row in range(3)),
        scoring,
        sides,
        steps,
        cube if options.table else None,
    )


def _with_linear_gaps(scoring: Scoring, options: Options) -> Scoring:
    if not (scoring.gaps and scoring.opening_penalty):
        return scoring
    has_matrix = isinstance(scoring.substitution, Matrix) and not options.given("transition")
    cost = _GAP_BESIDE_A_MATRIX if has_matrix else SCORE_UNIT
    return replace(scoring, gaps=GapCosts(cost, cost))


def _three(sources: Sequence[Source], validator: RecordValidator) -> tuple[PreparedSequence, ...]:
    blocks = (block for source in sources for block in source.blocks(validator))
    sides = (
        PreparedSequence(block[k], *piece)
        for block in blocks
        for k, piece in enumerate(chosen_region(PreparedBlock.from_records(block)))
    )
    records = tuple(islice(sides, 4))
    if len(records) != 3:
        found = "more than three" if len(records) > 3 else with_noun(len(records), "sequence")
        raise InputError(f"triple aligns three sequences, but was given {found}")
    return records
