"""The three ways to pair records, as a stream of chunks."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice
from math import isqrt
from typing import NamedTuple

from nwsw.errors import InputError, with_noun
from nwsw.model.prepared import Pairs, PreparedBlock
from nwsw.model.records import Records
from nwsw.reading.sources import Source
from nwsw.reading.validation import RecordValidator
from nwsw.run.mates import Mates

# A chunk is large enough to sort into even groups of lanes, and small enough to answer soon.
MOST_PAIRS = 32_768
FEWEST_PAIRS = 256
CHUNK_LETTERS = 32_000_000
# In this much of a database, each long sequence finds others of its length to share a group with.
DATABASE_LETTERS = 6_000_000


class Grid(NamedTuple):
    """Some of a run's pairs, numbered from 0, between two blocks of records."""

    queries: Records
    targets: Records
    size: int
    indices: Callable[[range], tuple[list[int], list[int]]]
    queries_before: int

    def chunks(self, wanted: range) -> Iterator[Pairs]:
        # The shorter side sets the work, where words find its place in the longer one.
        letters = 2 * min(len(side.joined) // len(side) for side in (self.queries, self.targets))
        step = min(max(CHUNK_LETTERS // (letters + 1), FEWEST_PAIRS), MOST_PAIRS)
        queries, targets = (
            PreparedBlock.from_records(self.queries),
            PreparedBlock.from_records(self.targets),
        )
        for start in range(0, len(wanted), step):
            query_index, target_index = self.indices(wanted[start : start + step])
            before = self.queries_before
            numbers = [before + index for index in query_index] if before else query_index
            yield Pairs(queries, targets, query_index, target_index, numbers)


@dataclass
class Pairing:
    query: Source
    target: Source | None
    paired: bool
    validator: RecordValidator  # of the queries
    target_validator: RecordValidator
    both_orders: bool = False  # one input meets itself both ways round
    part: range | None = None  # of the whole run's pairs
    on_counted: Callable[[int], None] = lambda letters: None  # once the last target is read
    _listed: int = 0
    _streamed: Source | None = None

    def chunks(self) -> Iterator[Pairs]:
        for grid in self._grids():
            wanted = range(grid.size)
            if self.part is not None:
                wanted = wanted[
                    max(self.part.start - self._listed, 0) : max(self.part.stop - self._listed, 0)
                ]
            self._listed += grid.size
            for pairs in grid.chunks(wanted):
                yield _without_skipped(pairs) if self.validator.keep_placeholders else pairs
            # The last part never stops here, so one part does meet any error at the very end.
            if self.part is not None and self._listed > self.part.stop:
                return

    def expected(self) -> float | None:
        """About how many pairs there are, going by how much of the long input has been read."""
        if self.part is not None:
            return len(self.part)
        fraction = (self._streamed or self.query).fraction_read()
        return self._listed / fraction if fraction else None

    def _grids(self) -> Iterator[Grid]:
        queries = self.query.blocks(self.validator if self.target else self.target_validator)
        if self.target is None:
            records = Records.join(self._counted(queries))
            return (
                iter([_every_pair(records, records, 0)])
                if self.both_orders and records
                else self._within(records)
            )
        targets = self._counted(self.target.blocks(self.target_validator))
        if self.paired:
            return self._side_by_side(_merged(queries), _merged(targets))
        return self._crossed(queries, targets)

    def _counted(self, targets: Iterator[Records]) -> Iterator[Records]:
        letters = 0
        for block in targets:
            letters += block.selected_length()
            yield block
        self.on_counted(letters)

    def _within(self, records: Records) -> Iterator[Grid]:
        count = len(records)
        if count < 2:
            raise InputError(
                f"{self.query.label or 'the input'} holds {with_noun(count, 'sequence')}; "
                "give a second one to align it with"
            )

        def indices(wanted: range) -> tuple[list[int], list[int]]:
            # Counted from the end, the rows of the triangle hold 1, 2, 3 ... pairs.
            remaining = size - wanted.start
            query = count - 2 - (isqrt(8 * remaining - 7) - 1) // 2
            later = count - 2 - query
            target = count - (remaining - later * (later + 1) // 2)
            query_index: list[int] = []
            target_index: list[int] = []
            while missing := len(wanted) - len(query_index):
                row = range(target, count)[:missing]
                query_index += [query] * len(row)
                target_index += row
                query, target = query + 1, query + 2
            return query_index, target_index

        size = count * (count - 1) // 2
        yield Grid(records, records, size, indices, 0)

    def _crossed(self, queries: Iterator[Records], targets: Iterator[Records]) -> Iterator[Grid]:
        first = list(islice(queries, 2))
        if sum(map(len, first)) == 1:
            self._streamed = self.target
            yield from (
                _every_pair(first[0], block, 0) for block in _merged(targets, DATABASE_LETTERS)
            )
        elif held := Records.join(targets):
            before = 0
            for block in _merged(chain(first, queries)):
                yield _every_pair(block, held, before)
                before += len(block)

    def _side_by_side(
        self, queries: Iterator[Records], targets: Iterator[Records]
    ) -> Iterator[Grid]:
        query_block, target_block = next(queries, None), next(targets, None)
        q = t = done = 0
        mates = Mates()
        while query_block and target_block:
            size = min(len(query_block) - q, len(target_block) - t)
            if self.validator.keep_placeholders:
                mates.check(
                    query_block.names[q : q + size],
                    target_block.names[t : t + size],
                    are_reads=bool(query_block.qualities and target_block.qualities),
                )
            yield Grid(query_block, target_block, size, partial(_offset_by, q, t), done - q)
            q, t, done = q + size, t + size, done + size
            if q == len(query_block):
                query_block, q = next(queries, None), 0
            if t == len(target_block):
                target_block, t = next(targets, None), 0
        if query_block or target_block:
            assert self.target
            shorter, side = (self.target, "targets") if query_block else (self.query, "queries")
            raise InputError(
                f"--paired needs as many queries as targets, but the {side}"
                f"{shorter.label and f' in {shorter.label}'} end after {with_noun(done, 'record')}"
            )


def _offset_by(query: int, target: int, wanted: range) -> tuple[list[int], list[int]]:
    start, stop = wanted.start, wanted.stop
    return list(range(query + start, query + stop)), list(range(target + start, target + stop))


def _every_pair(queries: Records, targets: Records, queries_before: int) -> Grid:
    width, every_target = len(targets), list(range(len(targets)))

    def indices(wanted: range) -> tuple[list[int], list[int]]:
        if width == 1:
            return list(wanted), [0] * len(wanted)
        query_index: list[int] = []
        target_index: list[int] = []
        for query in range(wanted.start // width, -(-wanted.stop // width)):
            row = every_target[max(wanted.start - query * width, 0) : wanted.stop - query * width]
            query_index += [query] * len(row)
            target_index += row
        return query_index, target_index

    return Grid(queries, targets, len(queries) * width, indices, queries_before)


def _merged(blocks: Iterator[Records], least_letters: int = 0) -> Iterator[Records]:
    """Blocks with enough records for every thread, even if the records are long."""
    held: list[Records] = []
    for block in blocks:
        held.append(block)
        records, letters = sum(map(len, held)), sum(len(part.joined) for part in held)
        enough = records >= FEWEST_PAIRS and letters >= least_letters
        if enough or records >= MOST_PAIRS or letters >= CHUNK_LETTERS // 2:
            merged, held = Records.join(held) if held[1:] else block, []
            yield merged
    if held:
        yield Records.join(held) if held[1:] else held[0]


def _without_skipped(pairs: Pairs) -> Pairs:
    """A skipped record takes its partner with it, so that later pairs stay in step."""
    queries, targets = pairs.queries.records.names, pairs.targets.records.names
    both = zip(pairs.query_index, pairs.target_index, strict=True)
    return pairs.take(
        [k for k, (q, t) in enumerate(both) if queries[q].strip() and targets[t].strip()]
    )
