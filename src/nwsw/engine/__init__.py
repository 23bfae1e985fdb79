"""Runs a chunk of pairs on the compiled kernels, or on the Python core where it must."""

import os
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, takewhile
from typing import NamedTuple

from nwsw.alignment import PathFields
from nwsw.engine.circles import from_the_first_lap, twice_round
from nwsw.engine.encoding import encode, scheme_of, usual_letters
from nwsw.errors import KernelMemoryError, Notify, OptionError
from nwsw.limits import Limit
from nwsw.machine import lacks_memory, threads_that_fit, usable_cores
from nwsw.records import Pairs
from nwsw.results import Results
from nwsw.scoring.matrix import GAP
from nwsw.scoring.scheme import USUAL_TIES, Scoring

try:
    from nwsw._kernel import native
except ImportError as error:
    if lacks_memory(error):
        raise MemoryError from None
    COMPILED: list[str] = []
else:
    COMPILED = native.builds()

REFERENCE = "reference"
DEFAULT_MEMORY = 2**30
_BYTES_PER_PYTHON_CELL = 160
_SHORTCUTS = ("never", "where they pay", "always")
_LARGEST_FLOOR = 2**55  # beyond which the kernels' bounds could overflow
_PRINTABLE = "".join(map(chr, range(ord(" "), 127)))
_CELLS_WITHOUT_WAITING = 4_000_000  # a few milliseconds, for which Ctrl-C can wait

Progress = Callable[[float], None]
"""Told, now and then, what fraction of a job is done."""


Texts = tuple[str, list[str]]
"""A field that Python made: whether it goes by "query", "target" or "row", and its texts."""

Job = Callable[[Progress], Results]
"""Work that may already be under way. Calling it waits for its results."""


def kernel_name() -> str:
    """The engine in use: the fastest that this CPU runs, unless NWSW_KERNEL names another."""
    usable = [*COMPILED, REFERENCE]
    name = os.environ.get("NWSW_KERNEL") or usable[0]
    if name not in usable:
        raise OptionError(f"NWSW_KERNEL={name} is not available here; use {' or '.join(usable)}")
    return name


class Rivalry(NamedTuple):
    """Which results the caller will throw away, so that the kernels may leave them out."""

    twins: bool = False  # each two pairs are the strands of one, and the better is kept
    top: int = 0  # of each query
    least: int | None = None


NO_RIVALS = Rivalry()


@dataclass(frozen=True)
class Engine:
    scoring: Scoring
    kernel: str
    threads: int = 1
    memory: int = DEFAULT_MEMORY
    # For tests, which force the shortcuts or forbid them, and count how often each was taken.
    shortcuts: str = "where they pay"
    routes: "Counter[str] | None" = None

    @classmethod
    def best(cls, scoring: Scoring, threads: int | None, memory: int, notify: Notify) -> "Engine":
        if not COMPILED and not os.environ.get("NWSW_KERNEL"):
            notify(
                "running slowly in plain Python, because the kernels were not compiled at install; "
                "reinstall with a C++17 compiler (GCC or Clang) and Python's headers present"
            )
        return cls(scoring, kernel_name(), threads_that_fit(threads or usable_cores()), memory)

    def start(self, pairs: Pairs, alignments: int, rivalry: Rivalry = NO_RIVALS) -> Job:
        """Begin finding up to this many alignments of each pair; with 0, its score alone."""
        if not self.scoring.circular:
            return self._start(pairs, alignments, rivalry)
        job = self._start(replace(pairs, targets=twice_round(pairs.targets)), alignments, rivalry)
        return lambda progress: from_the_first_lap(job(progress), pairs.targets)

    def _start(self, pairs: Pairs, alignments: int, rivalry: Rivalry) -> Job:
        limit = _limit_of_the_core(self.scoring, alignments)
        if limit:
            for q, t in zip(pairs.query_index, pairs.target_index, strict=True):
                limit.check(pairs.queries.length(q), pairs.targets.length(t))
        encoded = None if self.kernel == REFERENCE or limit else encode(pairs, self.scoring)
        if encoded is None:
            return lambda progress: self._run_in_python(pairs, alignments, progress)
        scheme, queries, targets = encoded
        least = rivalry.least
        job = native.Job(
            scheme,
            *(queries, pairs.queries.bounds, pairs.query_index),
            *(targets, pairs.targets.bounds, pairs.target_index),
            build=self.kernel,
            hits=min(alignments, 2**62),
            threads=min(self.threads, 4096),
            memory=min(self.memory, 2**62),
            twins=rivalry.twins,
            top=min(rivalry.top, 2**62),
            query_numbers=pairs.query_number if rivalry.top else [],
            least=min(least, _LARGEST_FLOOR)
            if least is not None and least > -_LARGEST_FLOOR
            else None,
            shortcuts=_SHORTCUTS.index(self.shortcuts),
        )

        process = os.getpid()

        def finish(progress: Progress) -> Results:
            if os.getpid() != process:  # A fork has the job, but not its threads.
                return self._start(pairs, alignments, rivalry)(progress)
            # Python sees Ctrl-C between waits, and dropping the job stops its threads.
            while not _has_ended(job):
                progress(job.fraction_done())
            if self.routes is not None:
                self.routes.update(job.routes())
            owners = pairs.take(job.owners()) if alignments > 1 or rivalry != NO_RIVALS else pairs
            return Results(owners, job.scores(), job.paths() if alignments else [])

        return finish

    def align_small(self, query: str, target: str) -> tuple[int, PathFields] | None:
        """One pair of ASCII sequences without the cost of a job, if it is small enough."""
        if not self._usual_scheme or (len(query) + 1) * (len(target) + 1) > _CELLS_WITHOUT_WAITING:
            return None
        memory = min(self.memory, 2**62)
        return native.align_pair(self._usual_scheme, query, target, self.kernel, memory)

    @cached_property
    def _usual_scheme(self) -> "native.Scheme | None":
        scoring = self.scoring
        if self.kernel == REFERENCE or scoring.circular or _limit_of_the_core(scoring, 1):
            return None
        usual = usual_letters(scoring) or ("" if scoring.matrix_letters else _PRINTABLE)
        return scheme_of(scoring, usual, usual) if usual else None

    def score_as_written(self, pairs: Pairs) -> list[int]:
        """The scores of aligned rows, up to the first two that differ in length."""
        in_python = self.kernel == REFERENCE or _limit_of_the_core(self.scoring, 0)
        encoded = None if in_python else encode(pairs, self.scoring, keep=GAP)
        if encoded is None:
            from nwsw.dp.rescore import rescore

            rows = (pairs[index] for index in range(len(pairs)))
            even = takewhile(lambda row: len(row[0].letters) == len(row[1].letters), rows)
            return [rescore(query.letters, target.letters, self.scoring) for query, target in even]
        scheme, queries, targets = encoded
        return native.score_rows(
            scheme,
            *(queries, pairs.queries.bounds, pairs.query_index),
            *(targets, pairs.targets.bounds, pairs.target_index),
            ord(GAP),
        )

    def compiled_fields(self, results: Results) -> list[str]:
        """The fields that `write_rows` can make itself: none, if it cannot write these results."""
        is_ascii = (
            results.pairs.queries.letters.isascii() and results.pairs.targets.letters.isascii()
        )
        return native.fields() if self.kernel != REFERENCE and is_ascii else []

    def write_rows(
        self,
        templates: list[list[str]],
        choices: list[int],
        given: Mapping[str, Texts],
        results: Results,
    ) -> Iterator[bytes]:
        scoring = self.scoring
        writer = native.RowWriter(
            templates,
            choices,
            given,
            *results,
            scoring.local,
            scoring.alphabet == "dna",
            scoring.circular,
            scoring.identity_of,
            scoring.sign,
        )
        return iter(writer.next, b"")

    def _run_in_python(self, pairs: Pairs, alignments: int, progress: Progress) -> Results:
        from nwsw.dp.fill import Problem
        from nwsw.dp.methods import table_of
        from nwsw.dp.traceback import hits

        owners: list[int] = []
        scores: list[int] = []
        paths: list[PathFields] = []
        for index in range(len(pairs)):
            progress(index / len(pairs))
            query, target = (record.letters for record in pairs[index])
            problem = Problem(query, target, self.scoring)
            hasty = self.kernel != REFERENCE
            if not alignments:
                owners.append(index)
                scores.append(table_of(problem, frugal=True, hasty=hasty).score)
            frugal = len(query) * len(target) * _BYTES_PER_PYTHON_CELL > self.memory
            for score, path in islice(hits(problem, frugal=frugal, hasty=hasty), alignments):
                owners.append(index)
                scores.append(score)
                paths.append(path)
        return Results(pairs.take(owners), scores, paths)


def _limit_of_the_core(scoring: Scoring, alignments: int) -> Limit | None:
    """For the work that no kernel does."""
    if scoring.gap_function:
        instead = "use shorter pieces, or affine gaps"
        return Limit(1_000_000, "--gap-function", instead, longest=5_000)
    if scoring.recurrence == "durbin":
        return Limit(4_000_000, "--recurrence durbin", "use shorter pieces, or mxy")
    if alignments and scoring.ties != USUAL_TIES:
        return Limit(4_000_000, "--ties", "use shorter pieces, or the usual order")
    return None


def _has_ended(job: "native.Job") -> bool:
    try:
        return job.wait(0.05)
    except MemoryError:
        raise KernelMemoryError from None
