"""From chunks of pairs to the results that were asked for, in order and on demand."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

from nwsw.batch.filters import at_least_identity, at_least_score, best_of_each_query
from nwsw.batch.strands import STRANDS, better_strand, on_strands
from nwsw.dp.rescore import rescore
from nwsw.engine import Engine, Job
from nwsw.errors import InputError, OptionError
from nwsw.records import Pairs
from nwsw.results import Results
from nwsw.scoring.alphabet import reverse_complement
from nwsw.scoring.scheme import Scoring

PairsDone = Callable[[float], None]


def _unwatched(done: float) -> None:
    pass


@dataclass(frozen=True)
class Selection:
    strand: str = "plus"
    hits: int = 1
    min_score: Decimal | None = None
    min_identity: Decimal | None = None
    top: int | None = None

    def check(self, scoring: Scoring) -> None:
        if self.strand not in STRANDS:
            raise OptionError(f"--strand is one of {', '.join(STRANDS)}; not {self.strand!r}")
        if self.strand == "plus":
            return
        needs = f"--strand {self.strand} needs"
        if scoring.alphabet != "dna":
            raise OptionError(f"{needs} DNA or RNA, and these are read as {scoring.alphabet}")
        if not all(map(scoring.can_score, reverse_complement("".join(scoring.matrix_letters)))):
            raise OptionError(f"{needs} a matrix with each letter's complement")

    def apply(self, stream: Iterator[Results]) -> Iterator[Results]:
        if self.strand == "both":
            stream = (better_strand(results, self.hits) for results in stream)
        if (score := self.min_score) is not None:
            stream = (at_least_score(results, score) for results in stream)
        if (identity := self.min_identity) is not None:
            stream = (at_least_identity(results, identity) for results in stream)
        return best_of_each_query(stream, self.top) if self.top else stream


def align_all(
    chunks: Iterable[Pairs],
    engine: Engine,
    selection: Selection,
    *,
    paths: bool,
    on_progress: PairsDone = _unwatched,
) -> Iterator[Results]:
    if selection.strand != "plus":
        chunks = on_strands(chunks, selection.strand)
    copies = 2 if selection.strand == "both" else 1

    def report(done: float) -> None:
        on_progress(done / copies)

    selects_by_path = selection.hits > 1 or selection.min_identity is not None
    selects_by_score = selection.top or selection.min_score is not None
    if paths and selects_by_score and not selects_by_path:
        # Scores are several times cheaper, so trace only what is kept. Both stages run at once.
        engine = replace(engine, memory=engine.memory // 2)
        kept = selection.apply(_run(chunks, engine, 0, report))
        return _run((results.pairs for results in kept), engine, 1, _unwatched)
    alignments = selection.hits if paths or selects_by_path else 0
    return selection.apply(_run(chunks, engine, alignments, report))


def _run(
    chunks: Iterable[Pairs], engine: Engine, alignments: int, report: PairsDone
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
        running.append((engine.start(pairs, alignments), len(pairs)))
        if engine.threads == 1:
            yield finish(*running.pop())
        elif earlier:
            yield earlier
    if running:
        yield finish(*running.pop())


def score_as_written(
    chunks: Iterable[Pairs], scoring: Scoring, on_progress: PairsDone
) -> Iterator[Results]:
    done = 0
    for pairs in chunks:
        scores = []
        for query, target in map(pairs.__getitem__, range(len(pairs))):
            if len(query.letters) != len(target.letters):
                raise InputError(
                    f"aligned rows must be equally long, but {query.name} has "
                    f"{len(query.letters):,} columns and {target.name} has "
                    f"{len(target.letters):,}; to align them afresh, use --degap"
                )
            scores.append(rescore(query.letters, target.letters, scoring))
            done += 1
            on_progress(done)
        yield Results(pairs, scores, [])
