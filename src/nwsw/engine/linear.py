"""Ordinary alignments of a chunk: on the kernels, or on the Python core where no kernel will do."""

import os
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, repeat, takewhile
from math import inf
from operator import itemgetter
from typing import NamedTuple

from nwsw.engine.encoding import encode, scheme_of, usual_letters
from nwsw.engine.kernels import COMPILED, REFERENCE, kernel_name
from nwsw.engine.machine import threads_that_fit, usable_cores
from nwsw.errors import KernelMemoryError
from nwsw.model.limits import Limit
from nwsw.model.path import NO_PATH, Path
from nwsw.model.prepared import Pairs
from nwsw.model.rules import DEFAULT_TIES, Rules
from nwsw.scoring.matrix import GAP
from nwsw.scoring.scheme import FreeEnds, Scoring

if COMPILED:
    from nwsw._kernel import native

DEFAULT_MEMORY = 2**30
_BYTES_PER_PYTHON_CELL = 160
_SHORTCUTS = ("never", "where they pay", "always")
_LARGEST_FLOOR = 2**55  # beyond which the kernels' bounds could overflow
_PRINTABLE = "".join(map(chr, range(ord(" "), 127)))
_CELLS_WITHOUT_WAITING = 4_000_000  # a few milliseconds, for which Ctrl-C can wait

Progress = Callable[[float], None]
"""Told, now and then, what fraction of a job is done."""


class Prefilter(NamedTuple):
    """The filters on paths, as shares of 1."""

    identity: float = 0
    coverage: float = 0
    identity_of: str = "alignment"


class PruningHints(NamedTuple):
    """What the caller will throw away, so that it may be left out; and what hits may not pair."""

    candidates: int = 1  # so many pairs in a row are the strands or frames of one; the best is kept
    top: int = 0  # of each query
    min_score: float = -inf
    lower_bounds: Sequence[
        float
    ] = ()  # in place of `least`, one for each pair; the same for rivals
    prefilter: Prefilter = Prefilter()
    circle_lengths: Sequence[int] = ()  # of each pair's target, where that is some laps of a circle
    forbidden: Sequence[Sequence[tuple[int, int]]] = ()  # each pair's cells


NO_HINTS = PruningHints()


class ChunkHits(NamedTuple):
    """A row for each alignment, in order of pair."""

    pair_indices: Sequence[int]
    scores: Sequence[int]
    paths: Sequence[Path]  # empty where only scores were asked for

    def with_replaced(
        self, hits: Mapping[int, Sequence[tuple[int, Path]]], has_paths: bool
    ) -> "ChunkHits":
        """With these rows in place of those of their pairs."""
        own = zip(self.pair_indices, self.scores, self.paths or repeat(NO_PATH), strict=False)
        rows = [row for row in own if row[0] not in hits]
        rows += [(pair, score, path) for pair, found in hits.items() for score, path in found]
        rows.sort(key=itemgetter(0))
        paths = [path for _, _, path in rows] if has_paths else ()
        return ChunkHits([pair for pair, _, _ in rows], [score for _, score, _ in rows], paths)


PendingHits = Callable[[Progress], ChunkHits]


@dataclass(frozen=True)
class Engine:
    scoring: Scoring
    kernel: str
    threads: int = 1
    memory: int = DEFAULT_MEMORY
    # For tests, which force the shortcuts or forbid them, and count how often each was taken.
    shortcuts: str = "where they pay"
    routes: "Counter[str] | None" = None
    ties: tuple[str, ...] = DEFAULT_TIES

    @classmethod
    def best(cls, rules: Rules, threads: int | None, memory: int) -> "Engine":
        threads = threads_that_fit(threads or usable_cores())
        return cls(rules.scoring, kernel_name(), threads, memory, ties=rules.traceback.ties)

    def with_ends(self, free: FreeEnds) -> "Engine":
        return replace(self, scoring=replace(self.scoring, free_ends=free))

    def start(self, pairs: Pairs, alignments: int, hints: PruningHints = NO_HINTS) -> PendingHits:
        limit = self._limit_of_the_core(alignments)
        if limit:
            for q, t in zip(pairs.query_index, pairs.target_index, strict=True):
                limit.check(pairs.queries.length(q), pairs.targets.length(t))
        encoded = None if self.kernel == REFERENCE or limit else encode(pairs, self.scoring)
        if encoded is None:
            return lambda progress: self._run_in_python(pairs, alignments, hints, progress)
        scheme, queries, targets = encoded
        floors = hints.lower_bounds or ([hints.min_score] if hints.min_score > -inf else [])
        job = native.Job(
            scheme,
            queries=(queries, pairs.queries.bounds, pairs.query_index),
            targets=(targets, pairs.targets.bounds, pairs.target_index),
            build=self.kernel,
            hits=min(alignments, 2**62),
            threads=min(self.threads, 4096),
            memory=min(self.memory, 2**62),
            candidates=hints.candidates,
            top=min(hints.top, 2**62),
            query_numbers=pairs.query_number if hints.top else [],
            lower_bounds=[
                int(min(one, _LARGEST_FLOOR)) if one > -_LARGEST_FLOOR else None for one in floors
            ],
            circle_lengths=hints.circle_lengths,
            forbidden=hints.forbidden,
            prefilter=hints.prefilter,
            shortcuts=_SHORTCUTS.index(self.shortcuts),
        )
        process = os.getpid()

        def finish(progress: Progress) -> ChunkHits:
            if os.getpid() != process:  # A fork has the job, but not its threads.
                return self.start(pairs, alignments, hints)(progress)
            # Python sees Ctrl-C between waits, and dropping the job stops its threads.
            while not _has_ended(job):
                progress(job.fraction_done())
            if self.routes is not None:
                self.routes.update(job.routes())
            is_each_once = alignments <= 1 and not (
                hints.candidates > 1 or hints.top or floors or hints.prefilter.identity
            )
            owners = range(len(pairs)) if is_each_once else job.pair_indices()
            return ChunkHits(owners, job.scores(), job.paths(Path) if alignments else ())

        return finish

    def align_small(self, query: str, target: str) -> tuple[int, Path] | None:
        """One pair of ASCII sequences without the cost of a job, if it is small enough."""
        if not self._usual_scheme or (len(query) + 1) * (len(target) + 1) > _CELLS_WITHOUT_WAITING:
            return None
        memory = min(self.memory, 2**62)
        return native.align_pair(self._usual_scheme, query, target, self.kernel, memory, Path)

    @cached_property
    def _usual_scheme(self) -> "native.Scheme | None":
        scoring = self.scoring
        if self.kernel == REFERENCE or self._limit_of_the_core(1):
            return None
        usual = usual_letters(scoring) or ("" if scoring.matrix_letters else _PRINTABLE)
        return scheme_of(scoring, usual, usual) if usual else None

    def score_as_written(self, pairs: Pairs) -> list[int]:
        """The scores of aligned rows, up to the first two that differ in length."""
        in_python = self.kernel == REFERENCE or self._limit_of_the_core(0)
        encoded = None if in_python else encode(pairs, self.scoring, keep=GAP)
        if encoded is None:
            from nwsw.dp.rescore import rescore

            rows = (pairs[index] for index in range(len(pairs)))
            even = takewhile(lambda row: len(row[0].sequence) == len(row[1].sequence), rows)
            return [
                rescore(query.sequence, target.sequence, self.scoring) for query, target in even
            ]
        scheme, queries, targets = encoded
        return native.score_rows(
            scheme,
            queries=(queries, pairs.queries.bounds, pairs.query_index),
            targets=(targets, pairs.targets.bounds, pairs.target_index),
            gap=ord(GAP),
        )

    def _run_in_python(
        self, pairs: Pairs, alignments: int, hints: PruningHints, progress: Progress
    ) -> ChunkHits:
        from nwsw.dp.fill import Problem
        from nwsw.dp.methods import fill_table
        from nwsw.dp.traceback import hits

        owners: list[int] = []
        scores: list[int] = []
        paths: list[Path] = []
        for index in range(len(pairs)):
            progress(index / len(pairs))
            query, target = pairs.sequences(index)
            forbidden = frozenset(hints.forbidden[index] if hints.forbidden else ())
            problem = Problem(query, target, self.scoring, forbidden)
            period = hints.circle_lengths[index] if hints.circle_lengths else 0
            use_numpy = self.kernel != REFERENCE
            if not alignments:
                owners.append(index)
                scores.append(fill_table(problem, checkpointed=True, use_numpy=use_numpy).score)
            checkpointed = len(query) * len(target) * _BYTES_PER_PYTHON_CELL > self.memory
            for score, path in islice(
                hits(problem, self.ties, period, checkpointed=checkpointed, use_numpy=use_numpy),
                alignments,
            ):
                owners.append(index)
                scores.append(score)
                paths.append(path)
        return ChunkHits(owners, scores, paths)

    def is_in_python(self, alignments: int) -> bool:
        return self._limit_of_the_core(alignments) is not None

    def _limit_of_the_core(self, alignments: int) -> Limit | None:
        """For the work that no kernel does."""
        if self.scoring.gap_function:
            instead = "use shorter pieces, or affine gaps"
            return Limit(1_000_000, "--gap-function", instead, longest=5_000)
        if not self.scoring.gaps_may_touch:
            return Limit(4_000_000, "--recurrence durbin", "use shorter pieces, or mxy")
        if alignments and self.ties != DEFAULT_TIES:
            return Limit(4_000_000, "--ties", "use shorter pieces, or the usual order")
        return None


def _has_ended(job: "native.Job") -> bool:
    try:
        return job.wait(0.05)
    except MemoryError:
        raise KernelMemoryError from None
