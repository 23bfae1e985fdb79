"""Telling each query's best row from its others, for SAM and PAF."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import groupby
from typing import IO, NamedTuple

from nwsw.errors import InputError
from nwsw.formats.columns import fits_as_tag
from nwsw.formats.writer import Writer
from nwsw.model.results import Results
from nwsw.run.plan import Plan

_IN_MEMORY = _PIECE = 1 << 22
_PRIMARY, _SECONDARY, _UNMAPPED = 0, 1, 2  # added up, a place in `Templates`


class Templates(NamedTuple):
    """A row is unmapped if it pairs no letters."""

    primary: str
    secondary: str
    unmapped_primary: str
    unmapped_secondary: str


def _choices(results: Results, rank: int) -> list[int]:
    return [rank if path.length > path.gaps else rank + _UNMAPPED for path in results.paths]


def _best(results: Results, choices: list[int], rows: Iterable[int]) -> int:
    """The first mapped row with the highest score."""
    return max(rows, key=lambda row: (choices[row] < _UNMAPPED, results.scores[row]))


def _finished_rows(results: Results, writer: Writer) -> Iterator[bytes]:
    numbers = results.pairs.query_number
    if len(set(numbers)) == len(numbers):
        return writer.write(results, _choices(results, _PRIMARY))
    choices = _choices(results, _SECONDARY)
    for _, rows in groupby(range(len(numbers)), numbers.__getitem__):
        choices[_best(results, choices, rows)] -= _SECONDARY
    return writer.write(results, choices)


class _OpenQuery:
    """A query whose rows may go on. A whole database may pass before its best is known, so they
    wait as secondary rows in a file, which stays in memory while it is small."""

    def __init__(self, waiting: IO[bytes], writer: Writer) -> None:
        self._waiting, self._writer = waiting, writer
        self.number: int | None = None
        self._best_rank: tuple[bool, int] | None = None
        self._best_place = range(0)
        self._best_as_primary = b""

    def add(self, results: Results) -> None:
        self.number = results.pairs.query_number[0]
        choices, rows = _choices(results, _SECONDARY), range(len(results.scores))
        best = _best(results, choices, rows)
        start = self._keep(results.take(rows[:best]))
        stop = self._keep(itself := results.take([best]))
        self._keep(results.take(rows[best + 1 :]))
        rank = choices[best] < _UNMAPPED, results.scores[best]
        if self._best_rank is None or rank > self._best_rank:
            self._best_rank, self._best_place = rank, range(start, stop)
            self._best_as_primary = b"".join(_finished_rows(itself, self._writer))

    def _keep(self, results: Results) -> int:
        """Returns how much the file then holds."""
        with _naming_the_folder():
            for piece in self._writer.write(results, _choices(results, _SECONDARY)):
                self._waiting.write(piece)
            self._waiting.flush()
        return self._waiting.tell()

    def close(self) -> Iterator[bytes]:
        end = self._waiting.tell()
        yield from self._read(0, self._best_place.start)
        yield self._best_as_primary
        yield from self._read(self._best_place.stop, end)
        self._waiting.seek(0)
        self._waiting.truncate()

    def _read(self, start: int, stop: int) -> Iterator[bytes]:
        self._waiting.seek(start)
        return (self._waiting.read(min(_PIECE, stop - at)) for at in range(start, stop, _PIECE))


@contextmanager
def _naming_the_folder() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        folder = os.environ.get("TMPDIR", "the temporary folder")
        raise InputError(
            f"cannot keep a query's rows in {folder}: {error.strerror}; set TMPDIR, or use --top"
        ) from None


def with_primary_rows(
    stream: Iterable[Results], templates: Templates, plan: Plan
) -> Iterator[bytes]:
    from tempfile import SpooledTemporaryFile

    writer = Writer(templates, plan, split_at_origin=True)
    with SpooledTemporaryFile(_IN_MEMORY) as waiting:
        query = _OpenQuery(waiting, writer)
        for results in filter(lambda results: results.scores, stream):
            if not all(map(fits_as_tag, set(results.scores))):
                plan.notify(
                    "the AS tag holds only whole 32-bit scores, "
                    "so any other score is in the tag ZF instead"
                )
            numbers = results.pairs.query_number
            start = numbers.count(numbers[0]) if numbers[0] == query.number else 0
            if start:
                query.add(results.take(range(start)))
            if start == len(numbers):
                continue
            last = numbers.index(numbers[-1])
            yield from query.close()
            yield from _finished_rows(results.take(range(start, last)), writer)
            query = _OpenQuery(waiting, writer)
            query.add(results.take(range(last, len(numbers))))
        yield from query.close()
