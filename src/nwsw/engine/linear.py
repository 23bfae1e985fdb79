"""Aligns a chunk of linear (not circular) pairs, on the compiled kernels or the Python core.

A chunk is a batch of query-target pairs. The Python core (`nwsw.dp`) takes the scorings that no
kernel supports, and all the work if the kernels were not compiled.
"""

import os
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, repeat, takewhile
from math import inf
from operator import itemgetter
from typing import NamedTuple

from nwsw.engine.encoding import accepted_letters, encode, scheme_of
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
_MAX_LOWER_BOUND = 2**55  # beyond which the kernels' bounds could overflow
_MAX_COUNT = 2**62  # fits the kernels' 64-bit integers
_MAX_THREADS = 4096
_POLL_SECONDS = 0.05
_PRINTABLE = "".join(map(chr, range(ord(" "), 127)))
_MAX_UNINTERRUPTIBLE_CELLS = 4_000_000  # a few milliseconds, for which Ctrl-C can wait

Progress = Callable[[float], None]
"""A callback that periodically receives the fraction of a job that is done."""


class Prefilter(NamedTuple):
    """The minimum identity and coverage, as fractions, by which pairs can be ruled out early."""

    identity: float = 0
    coverage: float = 0
    identity_of: str = "alignment"


class PruningHints(NamedTuple):
    """What the caller will discard, so that kernels may skip it; and limits on the hits."""

    # This many consecutive pairs are the strands or reading frames of the same query and target.
    # Only the best of each such group is kept.
    candidates: int = 1
    top: int = 0  # the number of best targets kept for each query; 0 keeps all
    min_score: float = -inf
    # A minimum score for each pair, in place of `min_score`. Competing pairs must have the same.
    lower_bounds: Sequence[float] = ()
    prefilter: Prefilter = Prefilter()
    circle_lengths: Sequence[int] = ()  # one turn of each target, if the targets are circular
    forbidden: Sequence[Sequence[tuple[int, int]]] = ()  # the cells that each pair may not align


NO_HINTS = PruningHints()


class ChunkHits(NamedTuple):
    """The alignments of a chunk as parallel sequences, ordered by the index of their pair."""

    pair_indices: Sequence[int]
    scores: Sequence[int]
    paths: Sequence[Path]  # empty where only scores were asked for

    def with_replaced(
        self, hits: Mapping[int, Sequence[tuple[int, Path]]], has_paths: bool
    ) -> "ChunkHits":
        """Return a copy in which the pairs in `hits` have those alignments instead."""
        current_rows = zip(
            self.pair_indices, self.scores, self.paths or repeat(NO_PATH), strict=False
        )
        rows = [row for row in current_rows if row[0] not in hits]
        rows += [
            (pair, score, path) for pair, pair_hits in hits.items() for score, path in pair_hits
        ]
        rows.sort(key=itemgetter(0))
        paths = [path for _, _, path in rows] if has_paths else ()
        return ChunkHits([pair for pair, _, _ in rows], [score for _, score, _ in rows], paths)


PendingHits = Callable[[Progress], ChunkHits]


@dataclass(frozen=True)
class Engine:
    """A scoring scheme, with the kernel, threads and memory budget that align by it."""

    scoring: Scoring
    kernel: str
    threads: int = 1
    memory: int = DEFAULT_MEMORY
    # For tests. Shortcuts are exact methods that skip parts of the matrix, which a test can force
    # or forbid. `routes` counts how often the kernels used each of their methods, by name.
    shortcuts: str = "where they pay"
    routes: "Counter[str] | None" = None
    ties: tuple[str, ...] = DEFAULT_TIES

    @classmethod
    def best(cls, rules: Rules, threads: int | None, memory: int) -> "Engine":
        """Return an engine with the fastest kernel, and by default a thread for each core."""
        threads = threads_that_fit(threads or usable_cores())
        return cls(rules.scoring, kernel_name(), threads, memory, ties=rules.traceback.ties)

    def with_ends(self, free_ends: FreeEnds) -> "Engine":
        return replace(self, scoring=replace(self.scoring, free_ends=free_ends))

    def start(self, pairs: Pairs, alignments: int, hints: PruningHints = NO_HINTS) -> PendingHits:
        """Start finding up to `alignments` alignments of each pair; 0 means scores only.

        Calling the returned function waits for the hits.
        """
        limit = self._python_size_limit(alignments)
        if limit:
            for query_index, target_index in zip(
                pairs.query_index, pairs.target_index, strict=True
            ):
                limit.check(pairs.queries.length(query_index), pairs.targets.length(target_index))
        encoded = None if self.kernel == REFERENCE or limit else encode(pairs, self.scoring)
        if encoded is None:
            return lambda progress: self._run_in_python(pairs, alignments, hints, progress)
        scheme, queries, targets = encoded
        lower_bounds = hints.lower_bounds
        if not lower_bounds and hints.min_score > -inf:
            lower_bounds = [hints.min_score]
        job = native.Job(
            scheme,
            queries=(queries, pairs.queries.bounds, pairs.query_index),
            targets=(targets, pairs.targets.bounds, pairs.target_index),
            build=self.kernel,
            hits=min(alignments, _MAX_COUNT),
            threads=min(self.threads, _MAX_THREADS),
            memory=min(self.memory, _MAX_COUNT),
            candidates=hints.candidates,
            top=min(hints.top, _MAX_COUNT),
            query_numbers=pairs.query_number if hints.top else [],
            lower_bounds=[
                int(min(bound, _MAX_LOWER_BOUND)) if bound > -_MAX_LOWER_BOUND else None
                for bound in lower_bounds
            ],
            circle_lengths=hints.circle_lengths,
            forbidden=hints.forbidden,
            prefilter=hints.prefilter,
            shortcuts=_SHORTCUTS.index(self.shortcuts),
        )
        starting_pid = os.getpid()

        def finish(progress: Progress) -> ChunkHits:
            if os.getpid() != starting_pid:  # A fork has the job, but not its threads.
                return self.start(pairs, alignments, hints)(progress)
            # Python sees Ctrl-C between waits, and dropping the job stops its threads.
            while not _has_ended(job):
                progress(job.fraction_done())
            if self.routes is not None:
                self.routes.update(job.routes())
            may_drop_pairs = (
                hints.candidates > 1 or hints.top or lower_bounds or hints.prefilter.identity
            )
            has_one_row_per_pair = alignments <= 1 and not may_drop_pairs
            pair_indices = range(len(pairs)) if has_one_row_per_pair else job.pair_indices()
            return ChunkHits(pair_indices, job.scores(), job.paths(Path) if alignments else ())

        return finish

    def align_small(self, query: str, target: str) -> tuple[int, Path] | None:
        """Align two ASCII sequences without starting a job, or return None if one is needed."""
        if (
            not self._fixed_alphabet_scheme
            or (len(query) + 1) * (len(target) + 1) > _MAX_UNINTERRUPTIBLE_CELLS
        ):
            return None
        memory = min(self.memory, _MAX_COUNT)
        return native.align_pair(
            self._fixed_alphabet_scheme, query, target, self.kernel, memory, Path
        )

    @cached_property
    def _fixed_alphabet_scheme(self) -> "native.Scheme | None":
        scoring = self.scoring
        if self.kernel == REFERENCE or self._python_size_limit(alignments=1):
            return None
        letters = accepted_letters(scoring)
        if not letters and not scoring.matrix_letters:
            letters = _PRINTABLE
        return scheme_of(scoring, letters, letters) if letters else None

    def score_aligned_rows(self, pairs: Pairs) -> list[int]:
        """Score already aligned rows, stopping at the first pair of unequal lengths."""
        in_python = self.kernel == REFERENCE or self._python_size_limit(alignments=0)
        encoded = None if in_python else encode(pairs, self.scoring, gap_character=GAP)
        if encoded is None:
            from nwsw.dp.rescore import rescore

            rows = (pairs[index] for index in range(len(pairs)))
            equal_length_rows = takewhile(
                lambda row: len(row[0].sequence) == len(row[1].sequence), rows
            )
            return [
                rescore(query.sequence, target.sequence, self.scoring)
                for query, target in equal_length_rows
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

        pair_indices: list[int] = []
        scores: list[int] = []
        paths: list[Path] = []
        for index in range(len(pairs)):
            progress(index / len(pairs))
            query, target = pairs.sequences(index)
            forbidden = frozenset(hints.forbidden[index] if hints.forbidden else ())
            problem = Problem(query, target, self.scoring, forbidden)
            circle_length = hints.circle_lengths[index] if hints.circle_lengths else 0
            use_numpy = self.kernel != REFERENCE
            if not alignments:
                pair_indices.append(index)
                scores.append(fill_table(problem, checkpointed=True, use_numpy=use_numpy).score)
            checkpointed = len(query) * len(target) * _BYTES_PER_PYTHON_CELL > self.memory
            for score, path in islice(
                hits(
                    problem,
                    self.ties,
                    circle_length,
                    checkpointed=checkpointed,
                    use_numpy=use_numpy,
                ),
                alignments,
            ):
                pair_indices.append(index)
                scores.append(score)
                paths.append(path)
        return ChunkHits(pair_indices, scores, paths)

    def is_in_python(self, alignments: int) -> bool:
        return self._python_size_limit(alignments) is not None

    def _python_size_limit(self, alignments: int) -> Limit | None:
        """Return the size limit if only the Python core can do this work, or else None."""
        if self.scoring.gap_function:
            advice = "use shorter sequences, or affine gaps"
            return Limit(1_000_000, "--gap-function", advice, max_length=5_000)
        if not self.scoring.gaps_may_touch:
            return Limit(4_000_000, "--recurrence durbin", "use shorter sequences, or mxy")
        if alignments and self.ties != DEFAULT_TIES:
            return Limit(4_000_000, "--ties", "use shorter sequences, or the usual order")
        return None


def _has_ended(job: "native.Job") -> bool:
    try:
        return job.wait(_POLL_SECONDS)
    except MemoryError:
        raise KernelMemoryError from None
