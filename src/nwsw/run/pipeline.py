"""From chunks of pairs to the results that were asked for, in order and on demand."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from math import inf
from operator import itemgetter

from nwsw.engine import Engine, PruningHints
from nwsw.engine.aligner import Job, start
from nwsw.engine.kernels import note_if_slow
from nwsw.engine.linear import Prefilter
from nwsw.errors import InputError
from nwsw.model.prepared import Pairs
from nwsw.model.results import Results
from nwsw.options.homework import HOMEWORK_OPTIONS
from nwsw.run.cautions import with_cautions
from nwsw.run.filters import (
    at_least_coverage,
    at_least_identity,
    at_least_score,
    at_most_evalue,
    best_of_each_query,
    least_for_evalue,
    least_thousandths,
)
from nwsw.run.placing import best_candidates
from nwsw.run.plan import Plan

Progress = Callable[[float, float | None], None]
"""Told how many pairs are done, and of about how many."""


def unwatched(done: float, total: float | None = None) -> None:
    pass


def kept(stream: Iterator[Results], plan: Plan) -> Iterator[Results]:
    options, (scoring, _, measuring) = plan.options, plan.rules
    if plan.transforms.candidates > 1:
        stream = (best_candidates(results, options.hits) for results in stream)
    if (score := options.lowest_kept_score) is not None:
        stream = (at_least_score(results, score) for results in stream)
    if (identity := options.min_identity) is not None:
        stream = (at_least_identity(results, identity, measuring.identity_of) for results in stream)
    if (coverage := options.min_coverage) is not None:
        stream = (at_least_coverage(results, coverage) for results in stream)
    if (evalue := options.max_evalue) is not None:
        stream = (
            at_most_evalue(results, evalue, scoring, plan.database_length) for results in stream
        )
    return best_of_each_query(stream, options.top) if options.top else stream


def align_all(
    chunks: Iterable[Pairs], plan: Plan, progress: Progress = unwatched
) -> Iterator[Results]:
    note_if_slow(plan.notify)
    return with_cautions(_results(chunks, plan, progress), plan)


def _results(chunks: Iterable[Pairs], plan: Plan, progress: Progress) -> Iterator[Results]:
    options, engine = plan.options, plan.engine

    def report(done: float) -> None:
        progress(done / plan.transforms.candidates, plan.pairing.expected())

    if options.aligned:
        return kept(_as_written(chunks, engine, report), plan)
    if engine.is_in_python(options.hits) or options.given(*HOMEWORK_OPTIONS):
        chunks = _pair_by_pair(chunks, plan.transforms.candidates)
    work = ((pairs, _demands(pairs, plan)) for pairs in chunks)
    selects_by_score = options.given("top", "min_score", "max_cost", "max_evalue", "translate")
    if not options.top and engine.scoring.is_infix_edit_distance:
        selects_by_score = []  # That kernel finds each score first anyway.
    if plan.requirements.paths and selects_by_score and not options.selects_by_path:
        # Scores are several times cheaper, so trace only what is kept. Both stages run at once.
        engine = replace(engine, memory=engine.memory // 2)
        chosen = kept(_run(work, engine, 0, report), plan)
        return _run(
            ((one.pairs, PruningHints(lower_bounds=one.scores)) for one in chosen),
            engine,
            1,
            unwatched,
        )
    alignments = options.hits if plan.requirements.paths or options.selects_by_path else 0
    return kept(_run(work, engine, alignments, report), plan)


def _pair_by_pair(chunks: Iterable[Pairs], candidates: int) -> Iterator[Pairs]:
    """Where Python does most of a pair's work, progress must not run ahead with the kernels."""
    for pairs in chunks:
        for first in range(0, len(pairs), candidates):
            yield pairs.take(range(first, first + candidates))


def _demands(pairs: Pairs, plan: Plan) -> PruningHints:
    options, (scoring, _, measuring) = plan.options, plan.rules
    least = (
        -inf if options.lowest_kept_score is None else least_thousandths(options.lowest_kept_score)
    )
    hints = PruningHints(min_score=least)
    if (most := options.max_evalue) is not None:
        sizes = list(map(pairs.queries.size, pairs.query_index))
        # A query's frames may differ by a residue, and one's floor may serve them all.
        spare, searched = int(options.translates("query")), int(plan.database_length)
        floors = {
            size: max(least, least_for_evalue(most, scoring, max(size - spare, 0), searched))
            for size in set(sizes)
        }
        hints = hints._replace(lower_bounds=[floors[size] for size in sizes])
    if options.hits > 1:
        return hints
    if options.min_identity and not scoring.circular:
        identity, coverage = float(options.min_identity), float(options.min_coverage or 0)
        hints = hints._replace(
            prefilter=Prefilter(identity / 100, coverage / 100, measuring.identity_of)
        )
    # The best few are chosen after the filters on paths, which may drop the highest scores.
    top = None if options.selects_by_path else options.top
    return hints._replace(candidates=plan.transforms.candidates, top=top or 0)


def _run(
    work: Iterable[tuple[Pairs, PruningHints]],
    engine: Engine,
    alignments: int,
    report: Callable[[float], None],
) -> Iterator[Results]:
    """With several threads, the kernels work on one chunk while Python writes the one before it
    and reads the one after. Nothing runs further ahead, so a slow consumer costs no memory."""
    done = 0

    def finish(job: Job, size: int) -> Results:
        nonlocal done
        results = job(lambda fraction: report(done + fraction * size))
        done += size
        report(done)
        return results

    running: list[tuple[Job, int]] = []  # at most one
    for pairs, hints in filter(itemgetter(0), work):
        earlier = finish(*running.pop()) if running else None
        running.append((start(engine, pairs, alignments, hints), len(pairs)))
        if engine.threads == 1:
            yield finish(*running.pop())
        elif earlier:
            yield earlier
    if running:
        yield finish(*running.pop())


def _as_written(
    chunks: Iterable[Pairs], engine: Engine, report: Callable[[float], None]
) -> Iterator[Results]:
    done = 0
    for pairs in chunks:
        scores = engine.score_as_written(pairs)
        if len(scores) < len(pairs):
            query, target = pairs[len(scores)]
            is_text = engine.scoring.alphabet == "text" and not engine.scoring.verbatim
            as_letters = ", or --verbatim if dashes and dots are letters" if is_text else ""
            raise InputError(
                f"aligned rows must be equally long, but {query.name} has "
                f"{len(query.sequence):,} columns and {target.name} has "
                f"{len(target.sequence):,}; to align them afresh, use --degap{as_letters}"
            )
        done += len(pairs)
        report(done)
        yield Results(pairs, scores)
