"""Read three sequences and align them globally, by sum-of-pairs score with linear gaps."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from math import prod

from nwsw.dp.triple import Cube, TripleStep, fill, traceback, value
from nwsw.engine import REFERENCE, kernel_name
from nwsw.errors import InputError, Notify, with_noun
from nwsw.model.limits import Limit
from nwsw.model.prepared import PreparedBlock, PreparedSequence
from nwsw.options.values import Options
from nwsw.reading.sources import Source
from nwsw.reading.validation import RecordValidator
from nwsw.run.resolve_rules import resolve_rules
from nwsw.run.transforms import chosen_region
from nwsw.scoring.alphabet import evidence_of
from nwsw.scoring.gaps import GapCosts
from nwsw.scoring.matrix import GAP, Matrix
from nwsw.scoring.numbers import SCORE_UNIT, as_number
from nwsw.scoring.scheme import Scoring

_SIZE_ADVICE = "use shorter regions, or a multiple aligner such as MAFFT or Clustal Omega"
_LIMIT = Limit(64_000_000, "three sequences", _SIZE_ADVICE, max_length=1_000)
_TABLE_LIMIT = Limit(250_000, "a table", "use shorter regions, or drop --table")
_NUMPY_THRESHOLD_CELLS = 10_000
_DEFAULT_GAP_PENALTY_WITH_MATRIX = 8 * SCORE_UNIT


@dataclass(frozen=True)
class Triple:
    """An optimal alignment of three sequences. `aligned` holds its three gapped rows."""

    names: tuple[str, ...]
    score: float
    aligned: tuple[str, ...]
    scoring: Scoring = field(repr=False)
    sides: tuple[PreparedSequence, ...] = field(repr=False)  # the three input sequences
    steps: tuple[TripleStep, ...] = field(repr=False)  # one for each alignment column
    cube: Cube | None = field(repr=False, compare=False)  # the 3D DP table, kept for --table

    @property
    def sequences(self) -> tuple[str, ...]:
        return tuple(prepared.sequence for prepared in self.sides)


def align_three(sources: Sequence[Source], options: Options, notify: Notify) -> Triple:
    evidence = evidence_of([sample for source in sources for sample in source.samples()])
    scoring = _with_linear_gaps(resolve_rules(options, evidence, notify, sources).scoring, options)
    inputs = _read_three_sequences(sources, RecordValidator(scoring, notify))
    sequences = tuple(prepared.sequence for prepared in inputs)
    (_TABLE_LIMIT if options.table else _LIMIT).check(*map(len, sequences))

    if (
        prod(len(sequence) + 1 for sequence in sequences) > _NUMPY_THRESHOLD_CELLS
        and kernel_name() != REFERENCE
    ):
        from nwsw.dp.arrays import fill_triple_with_numpy

        cube = fill_triple_with_numpy(sequences, scoring)
    else:
        cube = fill(sequences, scoring)
    steps = tuple(traceback(sequences, scoring, cube))
    return Triple(
        tuple(prepared.name for prepared in inputs),
        as_number(scoring.sign * value(cube, (-1, -1, -1))),
        tuple("".join(step.column[row] or GAP for step in steps) for row in range(3)),
        scoring,
        inputs,
        steps,
        cube if options.table else None,
    )


def _with_linear_gaps(scoring: Scoring, options: Options) -> Scoring:
    """Return the scoring with an affine gap penalty replaced by the default linear one."""
    if not (scoring.gaps and scoring.opening_penalty):
        return scoring
    # --transition also builds a matrix, but on the small scale of match and mismatch scores.
    has_matrix = isinstance(scoring.substitution, Matrix) and not options.given("transition")
    penalty = _DEFAULT_GAP_PENALTY_WITH_MATRIX if has_matrix else SCORE_UNIT
    return replace(scoring, gaps=GapCosts(penalty, penalty))


def _read_three_sequences(
    sources: Sequence[Source], validator: RecordValidator
) -> tuple[PreparedSequence, ...]:
    blocks = (block for source in sources for block in source.blocks(validator))
    sequences = (
        PreparedSequence(block[k], *region)
        for block in blocks
        for k, region in enumerate(chosen_region(PreparedBlock.from_records(block)))
    )
    # Read one more than three, to detect too many.
    records = tuple(islice(sequences, 4))
    if len(records) != 3:
        count = "more than three" if len(records) > 3 else with_noun(len(records), "sequence")
        raise InputError(f"triple aligns three sequences, but was given {count}")
    return records
