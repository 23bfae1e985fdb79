"""From chunks of pairs to the results that were asked for, in order and on demand."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from nwsw.batch.filters import (
    at_least_coverage,
    at_least_identity,
    at_least_score,
    at_most_evalue,
    best_of_each_query,
    least_thousandths,
)
from nwsw.batch.options import BatchOptions
from nwsw.batch.strands import better_strand, on_strands
from nwsw.engine import NO_RIVALS, Engine, Job, Rivalry
from nwsw.errors import InputError
from nwsw.records import Pairs
from nwsw.results import Results
from nwsw.scoring.scheme import Scoring

PairsDone = Callable[[float], None]


def unwatched(done: float) -> None:
    pass


def kept(stream: Iterator[Results], options: BatchOptions, scoring: Scoring) -> Iterator[Results]:
    if options.strand == "both":
        stream = (better_strand(results, options.hits) for results in stream)
    if (score := options.least_score) is not None:
        stream = (at_least_score(results, score) for results in stream)
    if (identity := options.min_identity) is not None:
        stream = (at_least_identity(results, identity, scoring.identity_of) for results in stream)
    if (coverage := options.min_coverage) is not None:
        stream = (at_least_coverage(results, coverage) for results in stream)
    if (evalue := options.max_evalue) is not None:
        stream = (at_most_evalue(results, evalue, scoring) for results in stream)
    return best_of_each_query(stream, options.top) if options.top else stream


def align_all(
    chunks: Iterable[Pairs],
    engine: Engine,
    options: BatchOptions,
    *,
    paths: bool,
    on_progress: PairsDone = unwatched,
) -> Iterator[Results]:
    if options.strand != "plus":
        chunks = on_strands(chunks, options.strand)
    copies = 2 if options.strand == "both" else 1

    def report(done: float) -> None:
        on_progress(done / copies)

    selects_by_path = options.selects_by_path
    selects_by_score = options.given("top", "min_score", "max_cost", "max_evalue")
    if paths and selects_by_score and not selects_by_path:
        # Scores are several times cheaper, so trace only what is kept. Both stages run at once.
        engine = replace(engine, memory=engine.memory // 2)
        chosen = kept(_run(chunks, engine, 0, _rivalry(options), report), options, engine.scoring)
        return _run((results.pairs for results in chosen), engine, 1, NO_RIVALS, unwatched)
    alignments = options.hits if paths or selects_by_path else 0
    return kept(
        _run(chunks, engine, alignments, _rivalry(options), report), options, engine.scoring
    )


def _rivalry(options: BatchOptions) -> Rivalry:
    if options.hits > 1:
        return NO_RIVALS
    # The best few are chosen after the filters on paths, which may drop the highest scores.
    top = None if options.selects_by_path else options.top
    least = None if options.least_score is None else least_thousandths(options.least_score)
    return Rivalry(options.strand == "both", top or 0, least)


def _run(
    chunks: Iterable[Pairs], engine: Engine, alignments: int, rivalry: Rivalry, report: PairsDone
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
    for pairs in filter(None, chunks):
        earlier = finish(*running.pop()) if running else None
        running.append((engine.start(pairs, alignments, rivalry), len(pairs)))
        if engine.threads == 1:
            yield finish(*running.pop())
        elif earlier:
            yield earlier
    if running:
        yield finish(*running.pop())


def score_as_written(
    chunks: Iterable[Pairs], engine: Engine, on_progress: PairsDone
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
                f"{len(query.letters):,} columns and {target.name} has "
                f"{len(target.letters):,}; to align them afresh, use --degap{as_letters}"
            )
        done += len(pairs)
        on_progress(done)
        yield Results(pairs, scores, [])
