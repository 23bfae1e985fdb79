"""Runs a chunk of pairs on the compiled kernels, or on the Python core where it must."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice

from nwsw.alignment import PathFields
from nwsw.dp.fill import Problem, best_end, fill
from nwsw.dp.traceback import hits
from nwsw.errors import KernelMemoryError, Notify, OptionError
from nwsw.machine import lacks_memory, threads_that_fit, usable_cores
from nwsw.records import Pairs
from nwsw.results import Results
from nwsw.scoring.alphabet import STANDARD_LETTERS
from nwsw.scoring.scheme import Scoring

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
_ASCII_CODES = 128

Progress = Callable[[float], None]
"""Told, now and then, what fraction of a job is done."""


Job = Callable[[Progress], Results]
"""Work that may already be under way. Calling it waits for its results."""


def kernel_name() -> str:
    """The engine in use: the fastest that this CPU runs, unless NWSW_KERNEL names another."""
    usable = [*COMPILED, REFERENCE]
    name = os.environ.get("NWSW_KERNEL") or usable[0]
    if name not in usable:
        raise OptionError(f"NWSW_KERNEL={name} is not available here; use {' or '.join(usable)}")
    return name


def compiled_tsv(results: Results) -> str | None:
    """The rows that `formats.tsv` defines, written on the compiled side if that is in use."""
    if kernel_name() == REFERENCE:
        return None
    pairs, scores, paths = results
    return native.tsv_rows(
        pairs.queries, pairs.query_index, pairs.targets, pairs.target_index, scores, paths
    )


@dataclass(frozen=True)
class Engine:
    scoring: Scoring
    kernel: str
    threads: int = 1
    memory: int = DEFAULT_MEMORY

    @classmethod
    def best(cls, scoring: Scoring, threads: int | None, memory: int, notify: Notify) -> "Engine":
        if not COMPILED and not os.environ.get("NWSW_KERNEL"):
            notify(
                "running slowly in plain Python, because the kernels were not compiled at install; "
                "reinstall with a C++17 compiler (GCC or Clang) and Python's headers present"
            )
        return cls(scoring, kernel_name(), threads_that_fit(threads or usable_cores()), memory)

    def start(self, pairs: Pairs, alignments: int) -> Job:
        """Begin finding up to this many alignments of each pair; with 0, its score alone."""
        encoded = None if self.kernel == REFERENCE else _encode(pairs, self.scoring)
        if encoded is None:
            return lambda progress: self._run_in_python(pairs, alignments, progress)
        scheme, queries, targets = encoded
        job = native.Job(
            scheme,
            *(queries, pairs.queries.bounds, pairs.query_index),
            *(targets, pairs.targets.bounds, pairs.target_index),
            build=self.kernel,
            hits=min(alignments, 2**62),
            threads=min(self.threads, 4096),
            memory=min(self.memory, 2**62),
        )

        process = os.getpid()

        def finish(progress: Progress) -> Results:
            if os.getpid() != process:  # A fork has the job, but not its threads.
                return self.start(pairs, alignments)(progress)
            # Python sees Ctrl-C between waits, and dropping the job stops its threads.
            while not _has_ended(job):
                progress(job.fraction_done())
            owners = pairs.take(job.owners()) if alignments > 1 else pairs
            return Results(owners, job.scores(), job.paths() if alignments else [])

        return finish

    def _run_in_python(self, pairs: Pairs, alignments: int, progress: Progress) -> Results:
        owners: list[int] = []
        scores: list[int] = []
        paths: list[PathFields] = []
        for index in range(len(pairs)):
            progress(index / len(pairs))
            query, target = (record.letters for record in pairs[index])
            problem = Problem(query, target, self.scoring)
            if not alignments:
                owners.append(index)
                scores.append(best_end(problem, fill(problem))[0])
            frugal = len(query) * len(target) * _BYTES_PER_PYTHON_CELL > self.memory
            for score, path in islice(hits(problem, frugal=frugal), alignments):
                owners.append(index)
                scores.append(score)
                paths.append(path)
        return Results(pairs.take(owners), scores, paths)


def _has_ended(job: "native.Job") -> bool:
    try:
        return job.wait(0.05)
    except MemoryError:
        raise KernelMemoryError from None


def _encode(pairs: Pairs, scoring: Scoring) -> "tuple[native.Scheme, str, str] | None":
    """The kernels read ASCII. Other letters are respelled, unless there are too many of them."""
    queries, targets = pairs.queries.letters, pairs.targets.letters
    usual = "".join(scoring.matrix_letters) or STANDARD_LETTERS * (scoring.alphabet != "text")
    if usual and usual.isascii() and queries.isascii() and targets.isascii():
        return _scheme(scoring, usual, usual), queries, targets
    letters = "".join(sorted(set(queries) | set(targets))) or usual[:1] or "A"
    if len(letters) > _ASCII_CODES:
        return None
    stand_ins = "".join(map(chr, range(len(letters))))
    respell = str.maketrans(letters, stand_ins)
    return (
        _scheme(scoring, letters, stand_ins),
        queries.translate(respell),
        targets.translate(respell),
    )


@lru_cache(maxsize=16)
def _scheme(scoring: Scoring, letters: str, stand_ins: str) -> "native.Scheme":
    spellings: dict[str, str] = {}
    # The kernels take the first letters as the likeliest, when they look for plain scores.
    for letter, stand_in in sorted(zip(letters, stand_ins, strict=True), key=_bases_first):
        folded = scoring.fold(letter)
        spellings[folded] = spellings.get(folded, "") + stand_in
    return native.Scheme(
        spellings=list(spellings.values()),
        pair=[scoring.pair(a, b) for a in spellings for b in spellings],
        query_gap=[scoring.query_gap(letter) for letter in spellings],
        target_gap=[scoring.target_gap(letter) for letter in spellings],
        opening=scoring.opening,
        local=scoring.local,
        free=list(scoring.free),
    )


def _bases_first(spelling: tuple[str, str]) -> bool:
    return spelling[0] not in "ACGT"
