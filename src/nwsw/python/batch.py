"""Runs the batch pipeline for a Python caller, and wraps its results as `Alignment` objects."""

from collections.abc import Generator, Iterator, Sized
from contextlib import ExitStack, suppress
from typing import cast

from nwsw.errors import InputError, OptionError
from nwsw.model.results import Results
from nwsw.options.values import Options
from nwsw.python.alignment import Alignment
from nwsw.python.inputs import open_many, open_one
from nwsw.python.messages import reword, warn
from nwsw.reading.sources import Source, reread_quietly
from nwsw.reading.validation import RecordValidator
from nwsw.run.pipeline import align_all
from nwsw.run.plan import OutputRequirements, Plan, make_plan


def align_pair(query: object, target: object, options: Options) -> Alignment:
    """Return the best alignment of two sequences, each of which may be in a file."""
    # There is always exactly one result, so a preset's filters do not apply.
    options = options.replace(threads=1).without_filters()
    with ExitStack() as resources:
        query_source = open_one(query, "seq1", options, resources)
        target_source = open_one(target, "seq2", options, resources)
        query_source.allow_rereading()
        target_source.allow_rereading()
        plan = _plan([query_source, target_source], options, measure_targets_first=True)
        _require_one_record(query_source, plan.pairing.validator)
        _require_one_record(target_source, plan.pairing.target_validator)
        return next(_public_alignments(align_all(plan.chunks(), plan), plan))


def align_batch(queries: object, targets: object, options: Options) -> Iterator[Alignment]:
    """Set up a batch now, and return its results lazily.

    Its files are closed when the iterator ends, fails, is closed or is discarded.
    """
    run = _run_batch(queries, targets, options)
    next(run)
    return cast(Iterator[Alignment], run)


def _run_batch(
    queries: object, targets: object, options: Options
) -> Generator[Alignment | None, None, None]:
    """Yield None once the batch is set up, and then each alignment."""
    try:
        with ExitStack() as resources:
            sources = [open_many(queries, "query", options, resources)]
            measure_targets_first = False
            if targets is not None:
                sources.append(open_many(targets, "target", options, resources))
                is_finite = isinstance(targets, Sized) or bool(sources[1].paths)
                measure_targets_first = is_finite or options.max_evalue is not None
            if sum(source.paths.count("-") for source in sources) > 1:
                raise OptionError("standard input can be read only once")
            plan = _plan(sources, options, measure_targets_first)
            stream = align_all(plan.chunks(), plan)
            yield None
            yield from _public_alignments(stream, plan)
    except (InputError, OptionError) as error:
        reword(error)
        raise


def _plan(sources: list[Source], options: Options, measure_targets_first: bool) -> Plan:
    evalues = measure_targets_first and options.mode == "local"
    # The targets' genes (CDS features) are needed if the caller reads `protein_changes`.
    plan = make_plan(options, sources, OutputRequirements(evalues=evalues, genes=True), warn)
    if evalues:
        with suppress(InputError):  # A bad record is reported later, when it is aligned.
            plan.measure_targets()  # sums the targets' lengths, which E-values depend on
    return plan


def _require_one_record(source: Source, validator: RecordValidator) -> None:
    if not source.paths:
        return
    count = 0
    for records in reread_quietly(source, validator):
        count += len(records)
        if count > 1:
            raise InputError(
                f"{source.label} holds several sequences, but align takes one; use align_many, "
                'or choose a record with Path("FILE:NAME")'
            )
    if not count:
        raise InputError(f"{source.label} holds no sequence")


def _public_alignments(stream: Iterator[Results], plan: Plan) -> Iterator[Alignment]:
    """Wrap each result. Two records' best alignment comes first, so a repeat is a further hit."""
    for results in stream:
        pairs = results.pairs
        target_numbers = pairs.targets.record_indices_of(pairs.target_index)
        record_pairs = zip(pairs.query_number, target_numbers, strict=True)
        seen = set()
        for record_pair, pair in zip(record_pairs, results.alignments(plan.rules), strict=True):
            yield Alignment(pair, plan.database_length, record_pair in seen)
            seen.add(record_pair)
