"""Telling each query's best row from its others, for SAM and PAF."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import groupby
from typing import IO

from nwsw.alignment import Path
from nwsw.errors import InputError
from nwsw.results import Results

Writer = Callable[[Results, list[bool]], str]
"""Writes rows, given which of them are primary."""

_IN_MEMORY = _PIECE = 1 << 22


def is_mapped(path: Path) -> bool:
    return path.length > path.gaps


def _rank(results: Results, row: int) -> tuple[bool, int]:
    return is_mapped(Path._make(results.paths[row])), results.scores[row]


def _primary_flags(results: Results) -> list[bool]:
    numbers = results.pairs.query_number
    if len(set(numbers)) == len(numbers):
        return [True] * len(numbers)
    flags = [False] * len(numbers)
    for _, rows in groupby(range(len(numbers)), numbers.__getitem__):
        flags[max(rows, key=lambda row: _rank(results, row))] = True
    return flags


class _OpenQuery:
    """A query whose rows may go on. A whole database may pass before its best is known, so they
    wait as secondary rows in a file, which stays in memory while it is small."""

    def __init__(self, waiting: IO[str], write: Writer) -> None:
        self._waiting, self._write = waiting, write
        self.number: int | None = None
        self._best: tuple[bool, int] | None = None
        self._written = self._best_start = self._best_size = 0
        self._best_as_primary = ""

    def add(self, results: Results) -> None:
        self.number = results.pairs.query_number[0]
        rows = range(len(results.scores))
        best = max(rows, key=lambda row: _rank(results, row))
        parts = [results.take(part) for part in (rows[:best], [best], rows[best + 1 :])]
        before, itself, after = (self._write(part, [False] * len(part.scores)) for part in parts)
        if self._best is None or _rank(results, best) > self._best:
            self._best = _rank(results, best)
            self._best_start, self._best_size = self._written + len(before), len(itself)
            self._best_as_primary = self._write(parts[1], [True])
        with _naming_the_folder():
            self._written += self._waiting.write(before + itself + after)

    def close(self) -> Iterator[str]:
        with _naming_the_folder():
            self._waiting.seek(0)
        yield from self._read(self._best_start)
        self._waiting.read(self._best_size)
        yield self._best_as_primary
        yield from self._read(self._written - self._best_start - self._best_size)
        self._waiting.seek(0)
        self._waiting.truncate()

    def _read(self, size: int) -> Iterator[str]:
        for start in range(0, size, _PIECE):
            yield self._waiting.read(min(_PIECE, size - start))


@contextmanager
def _naming_the_folder() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        folder = os.environ.get("TMPDIR", "the temporary folder")
        raise InputError(
            f"cannot keep a query's rows in {folder}: {error.strerror}; set TMPDIR, or use --top"
        ) from None


def with_primary_rows(stream: Iterable[Results], write: Writer) -> Iterator[str]:
    """The best row is the first that pairs any letters and has the highest score."""
    from tempfile import SpooledTemporaryFile

    with SpooledTemporaryFile(_IN_MEMORY, "w+", encoding="utf-8", newline="") as waiting:
        query = _OpenQuery(waiting, write)
        for results in filter(lambda results: results.scores, stream):
            numbers = results.pairs.query_number
            start = numbers.count(query.number) if numbers[0] == query.number else 0
            if start:
                query.add(results.take(range(start)))
            if start == len(numbers):
                continue
            last = numbers.index(numbers[-1])
            yield from query.close()
            finished = results.take(range(start, last))
            yield write(finished, _primary_flags(finished))
            query = _OpenQuery(waiting, write)
            query.add(results.take(range(last, len(numbers))))
        yield from query.close()
