"""Aligns chunks of pairs and filters the results, lazily and in input order.

A pair's candidates are its combinations of strands and reading frames (see `transforms`).
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import starmap
from math import gcd
from operator import gt, lt

from nwsw.engine import Engine, PruningHints
from nwsw.engine.aligner import Job, start
from nwsw.engine.kernels import note_if_slow
from nwsw.engine.linear import Prefilter
from nwsw.errors import InputError
from nwsw.model.prepared import Pairs
from nwsw.model.results import Results
from nwsw.options.homework import HOMEWORK_OPTIONS
from nwsw.run.filters import (
    TopScores,
    best_candidates,
    best_of_each_query,
    filter_by_coverage,
    filter_by_evalue,
    filter_by_identity,
    filter_by_score,
    min_score_for_evalue,
    scale_min_score,
)
from nwsw.run.plan import Plan
from nwsw.run.self_pairs import without_self_pairs
from nwsw.run.unmatched import on_matched_rows, with_unmatched_rows
from nwsw.run.warnings.monitor import WarningMonitor

Progress = Callable[[float, float | None], None]
"""A callback that receives the number of pairs done, and the estimated total if there is one."""

# How many alignments the engine traces back for each pair; 0 asks for scores only.
_SCORES_ONLY = 0
_BEST_ALIGNMENT = 1


def _ignore_progress(done: float, total: float | None = None) -> None:
    pass


def align_all(
    chunks: Iterable[Pairs],
    plan: Plan,
    progress: Progress = _ignore_progress,
    align: Callable[[Iterable[Pairs], Plan, Progress], Iterator[Results]] | None = None,
) -> Iterator[Results]:
    """Align every pair, and yield the results that the options keep. Warnings go to the plan.

    `align` replaces `best_results`, for a format that can save some of its work.
    """
    monitor = WarningMonitor(plan)
    chunks = monitor.watch_pairs(chunks)
    note_if_slow(plan.notify)
    stream = (align or best_results)(chunks, plan, progress)
    return on_matched_rows(stream, monitor.watch_results, _needs_traceback(plan))


def best_results(chunks: Iterable[Pairs], plan: Plan, progress: Progress) -> Iterator[Results]:
    """Align and filter the pairs, add the unmatched queries, and keep each query's best rows."""
    options, engine = plan.options, plan.engine
    has_two_passes = _scores_before_tracing(plan)
    if has_two_passes:  # Both passes run at the same time, so each gets half of the memory.
        engine = replace(engine, memory=engine.memory // 2)
    is_traced = _needs_traceback(plan) and not has_two_passes
    alignments = options.hits if is_traced else _SCORES_ONLY

    def report(done: float) -> None:
        progress(done, plan.pairing.expected())

    def filtered_results(chunks: Iterable[Pairs]) -> Iterator[Results]:
        if options.no_self or (options.unmatched and not plan.pairing.target):
            chunks = (without_self_pairs(pairs, options.no_self) for pairs in chunks)
        if options.aligned:
            return apply_filters(_score_aligned_rows(chunks, engine, report), plan)
        top_scores = TopScores(options.top or 0)
        work = (
            (pairs, _pruning_hints(pairs, plan, top_scores.min_score(pairs))) for pairs in chunks
        )
        kept = apply_filters(_run_jobs(work, engine, alignments, report), plan)
        return top_scores.watch(kept) if options.top else kept

    def trace(scored: Iterable[Results]) -> Iterator[Results]:
        work = ((chunk.pairs, PruningHints(lower_bounds=chunk.scores)) for chunk in scored)
        return _run_jobs(work, engine, _BEST_ALIGNMENT, _ignore_progress)

    aligns_in_python = engine.is_in_python(options.hits) or options.given(*HOMEWORK_OPTIONS)
    if aligns_in_python and not options.aligned:
        chunks = _pair_by_pair(chunks)
    if options.unmatched:
        stream = with_unmatched_rows(chunks, filtered_results, is_traced)
    else:
        stream = filtered_results(chunks)
    if options.top:
        stream = best_of_each_query(stream, options.top)
    return on_matched_rows(stream, trace, has_paths=True) if has_two_passes else stream


def apply_filters(stream: Iterator[Results], plan: Plan) -> Iterator[Results]:
    """Keep each pair's best candidate, and then what passes the filters."""
    options, scoring = plan.options, plan.rules.scoring
    identity_of = plan.rules.reporting.identity_of
    if plan.transforms.candidates > 1:
        stream = (best_candidates(results, options.hits) for results in stream)
    if (score := options.lowest_kept_score) is not None:
        stream = (filter_by_score(results, score) for results in stream)
    if (identity := options.min_identity) is not None:
        stream = (filter_by_identity(results, identity, identity_of) for results in stream)
    if (coverage := options.min_coverage) is not None:
        coverage_of = options.coverage_of or "shorter"
        stream = (filter_by_coverage(results, coverage, coverage_of) for results in stream)
    if (evalue := options.max_evalue) is not None:
        stream = (
            filter_by_evalue(results, evalue, scoring, plan.database_length) for results in stream
        )
    return stream


def _needs_traceback(plan: Plan) -> bool:
    options = plan.options
    return not options.aligned and (plan.requirements.paths or options.filters_need_traceback)


def _scores_before_tracing(plan: Plan) -> bool:
    """Return whether to score all pairs first, and trace back only those that are kept.

    Two passes are faster if results are dropped by score: a traceback takes several times longer.
    """
    options = plan.options
    if not _needs_traceback(plan) or options.filters_need_traceback:
        return False
    if not options.top and plan.engine.scoring.is_infix_edit_distance:
        return False  # The edit distance kernel finds each score before its path anyway.
    return bool(options.given("top", "min_score", "max_cost", "max_evalue", "translate"))


def _pair_by_pair(chunks: Iterable[Pairs]) -> Iterator[Pairs]:
    """Split chunks into single pairs, so that progress stays true when Python does the work."""
    for pairs in chunks:
        first = 0
        for count in pairs.candidate_counts or [1] * len(pairs):
            yield replace(pairs.take(range(first, first + count)), candidate_counts=[count])
            first += count


def _pruning_hints(pairs: Pairs, plan: Plan, min_score: float) -> PruningHints:
    """Describe the results that the filters will drop, so that the kernels can skip them.

    `min_score` is what --top requires, given the results of earlier chunks.
    """
    options, scoring = plan.options, plan.rules.scoring
    if options.lowest_kept_score is not None:
        min_score = max(min_score, scale_min_score(options.lowest_kept_score))
    hints = PruningHints(min_score=min_score)
    if options.max_evalue is not None:
        query_lengths = list(map(pairs.queries.size, pairs.query_index))
        # A query's frames may differ in length by one residue, and one bound may serve them all.
        slack = 1 if options.translates("query") else 0
        database_length = int(plan.database_length)
        bound_by_length = {}
        for length in set(query_lengths):
            evalue_bound = min_score_for_evalue(
                options.max_evalue, scoring, max(length - slack, 0), database_length
            )
            bound_by_length[length] = max(min_score, evalue_bound)
        hints = hints._replace(lower_bounds=[bound_by_length[length] for length in query_lengths])
    if options.hits > 1:
        return hints
    # The kernels take groups of one size, so a pair of records may have to span several groups.
    counts = set(pairs.candidate_counts) or {1}
    group_size = gcd(*counts)
    max_groups = max(counts) // group_size
    # The prefilter must see all of a pair's candidates, or it could drop only the best of them.
    if options.min_identity and not scoring.circular and max_groups == 1:
        hints = hints._replace(prefilter=_prefilter(pairs, plan))
    # --top applies after the identity and coverage filters, which may drop the highest scores.
    top = None if options.filters_need_traceback else options.top
    return hints._replace(candidates=group_size, top=(top or 0) * max_groups)


def _prefilter(pairs: Pairs, plan: Plan) -> Prefilter:
    """Return the minimum identity, and the coverage of the shorter sequence that is implied."""
    options, identity_of = plan.options, plan.rules.reporting.identity_of
    identity = float(options.min_identity or 0) / 100
    coverage = float(options.min_coverage or 0) / 100
    is_longer = {"query": gt, "target": lt}.get(options.coverage_of or "shorter")
    if is_longer and any(starmap(is_longer, pairs.sizes())):
        # Gaps may make up part of the longer sequence's coverage. Only the identical columns
        # surely cover the shorter one too, and only this identity says how many they are.
        coverage *= identity if identity_of == "alignment" else 0
    return Prefilter(identity, coverage, identity_of)


def _run_jobs(
    work: Iterable[tuple[Pairs, PruningHints]],
    engine: Engine,
    alignments: int,
    report: Callable[[float], None],
) -> Iterator[Results]:
    """Run an engine job for each chunk, tracing back up to `alignments` alignments of each pair.

    With several threads, the kernels work on one chunk while Python writes the one before it and
    reads the one after. Nothing runs further ahead, so a slow consumer costs no memory.
    """
    done = 0

    def finish(job: Job, size: int) -> Results:
        nonlocal done
        results = job(lambda fraction: report(done + fraction * size))
        done += size
        report(done)
        return results

    running: list[tuple[Job, int]] = []  # holds at most one job, with its number of record pairs
    for pairs, hints in work:
        if not pairs:  # Every chunk gets its results, so that they can be matched up in order.
            if running:
                yield finish(*running.pop())
            yield Results(pairs, [])
            continue
        earlier = finish(*running.pop()) if running else None
        size = len(pairs.candidate_counts) or len(pairs)
        running.append((start(engine, pairs, alignments, hints), size))
        if engine.threads == 1:
            yield finish(*running.pop())
        elif earlier:
            yield earlier
    if running:
        yield finish(*running.pop())


def _score_aligned_rows(
    chunks: Iterable[Pairs], engine: Engine, report: Callable[[float], None]
) -> Iterator[Results]:
    """Score pairs that are aligned already, with the gaps where the input has them."""
    done = 0
    for pairs in chunks:
        scores = engine.score_aligned_rows(pairs) if pairs else []
        if len(scores) < len(pairs):
            query, target = pairs[len(scores)]
            is_text = engine.scoring.alphabet == "text" and not engine.scoring.verbatim
            verbatim_advice = ", or --verbatim if dashes and dots are letters" if is_text else ""
            raise InputError(
                f"aligned rows must be equally long, but {query.name} has "
                f"{len(query.sequence):,} columns and {target.name} has "
                f"{len(target.sequence):,}; to align them again, use --degap{verbatim_advice}"
            )
        done += len(pairs)
        report(done)
        yield Results(pairs, scores)
