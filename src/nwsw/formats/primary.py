"""Marking each query's best alignment as primary and the rest as secondary, for SAM and PAF.

A chunk is a group of sequence pairs that are aligned as one job.
"""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import compress, groupby
from typing import IO, NamedTuple

from nwsw.errors import InputError
from nwsw.formats.columns import fits_sam_integer_tag
from nwsw.formats.unmatched import unmatched_template
from nwsw.formats.writer import Writer
from nwsw.model.results import Results
from nwsw.run.plan import Plan

_MAX_BYTES_IN_MEMORY = _READ_SIZE = 1 << 22
# A row's index into `Templates` is _PRIMARY or _SECONDARY, plus _UNMAPPED if it aligns no bases.
_PRIMARY, _SECONDARY, _UNMAPPED = 0, 1, 2
_UNMATCHED = 4  # the template after those, for the only row of a query with no alignment


class Templates(NamedTuple):
    """The template for each kind of row. An alignment that pairs no bases is unmapped."""

    primary: str
    secondary: str
    unmapped_primary: str
    unmapped_secondary: str


def _template_indices(results: Results, mapped_index: int) -> list[int]:
    return [
        mapped_index if path.length > path.gaps else mapped_index + _UNMAPPED
        for path in results.paths
    ]


def _best_row(results: Results, template_indices: list[int], rows: Iterable[int]) -> int:
    """Return the first mapped row with the highest score."""
    return max(rows, key=lambda row: (template_indices[row] < _UNMAPPED, results.scores[row]))


def _write_complete_queries(results: Results, writer: Writer) -> Iterator[bytes]:
    query_numbers = results.pairs.query_number
    if len(set(query_numbers)) == len(query_numbers):
        template_indices = _template_indices(results, _PRIMARY)
    else:
        template_indices = _template_indices(results, _SECONDARY)
        for _, rows in groupby(range(len(query_numbers)), query_numbers.__getitem__):
            template_indices[_best_row(results, template_indices, rows)] -= _SECONDARY
    if results.unmatched:
        for row in compress(range(len(query_numbers)), results.unmatched_mask()):
            template_indices[row] = _UNMATCHED
    return writer.write(results, template_indices)


class _PendingQuery:
    """A query that may have more alignments in later chunks.

    Its best alignment may come at the end of a whole database, so its rows are spooled as
    secondary rows to a temporary file, which stays in memory while it is small.
    """

    def __init__(self, spool: IO[bytes], writer: Writer) -> None:
        self._spool, self._writer = spool, writer
        self.number: int | None = None
        self._best_rank: tuple[bool, int] | None = None
        self._best_byte_range = range(0)
        self._best_as_primary = b""

    def add(self, results: Results) -> None:
        self.number = results.pairs.query_number[0]
        template_indices, rows = _template_indices(results, _SECONDARY), range(len(results.scores))
        best = _best_row(results, template_indices, rows)
        start = self._spool_rows(results.take(rows[:best]))
        best_result = results.take([best])
        stop = self._spool_rows(best_result)
        self._spool_rows(results.take(rows[best + 1 :]))
        rank = template_indices[best] < _UNMAPPED, results.scores[best]
        if self._best_rank is None or rank > self._best_rank:
            self._best_rank, self._best_byte_range = rank, range(start, stop)
            self._best_as_primary = b"".join(_write_complete_queries(best_result, self._writer))

    def _spool_rows(self, results: Results) -> int:
        """Append rows to the spool as secondary rows, and return its new size in bytes."""
        with _reporting_spool_errors():
            for chunk in self._writer.write(results, _template_indices(results, _SECONDARY)):
                self._spool.write(chunk)
            self._spool.flush()
        return self._spool.tell()

    def close(self) -> Iterator[bytes]:
        """Yield the spooled rows, with the best one replaced by its primary form."""
        end = self._spool.tell()
        yield from self._read(0, self._best_byte_range.start)
        yield self._best_as_primary
        yield from self._read(self._best_byte_range.stop, end)
        self._spool.seek(0)
        self._spool.truncate()

    def _read(self, start: int, stop: int) -> Iterator[bytes]:
        self._spool.seek(start)
        return (
            self._spool.read(min(_READ_SIZE, stop - offset))
            for offset in range(start, stop, _READ_SIZE)
        )


@contextmanager
def _reporting_spool_errors() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        folder = os.environ.get("TMPDIR", "the temporary folder")
        raise InputError(
            f"cannot write a query's rows to a temporary file in {folder}: {error.strerror}; "
            "set TMPDIR to another folder, or use --top"
        ) from None


def with_primary_rows(
    stream: Iterable[Results], templates: Templates, plan: Plan
) -> Iterator[bytes]:
    """Yield the rows in their original order, with one primary alignment for each query."""
    from tempfile import SpooledTemporaryFile

    unmatched = unmatched_template(templates.unmapped_primary, plan)
    writer = Writer([*templates, unmatched], plan, split_at_origin=True)
    with SpooledTemporaryFile(_MAX_BYTES_IN_MEMORY) as spool:
        query = _PendingQuery(spool, writer)
        for results in filter(lambda results: results.scores, stream):
            if not all(map(fits_sam_integer_tag, set(results.scores))):
                plan.notify(
                    "the AS tag holds only whole 32-bit scores, "
                    "so any other score is in the tag ZF instead"
                )
            query_numbers = results.pairs.query_number
            # The rows before `start` continue the pending query. Those from `last` on belong to
            # the chunk's last query, which the next chunk may continue.
            start = query_numbers.count(query_numbers[0]) if query_numbers[0] == query.number else 0
            if start:
                query.add(results.take(range(start)))
            if start == len(query_numbers):
                continue
            last = query_numbers.index(query_numbers[-1])
            yield from query.close()
            yield from _write_complete_queries(results.take(range(start, last)), writer)
            query = _PendingQuery(spool, writer)
            query.add(results.take(range(last, len(query_numbers))))
        yield from query.close()
