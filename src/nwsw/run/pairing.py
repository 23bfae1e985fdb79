"""Pairs queries with targets, and yields the pairs in chunks.

Each query is paired with every target; or, with --paired, with the target of the same rank; or,
if there is only one input, with every later record, or with every record if both orders are needed.
A block is a group of records that were read together, and a chunk is a group of pairs that the
engine aligns as one job.
"""

from bisect import bisect_left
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
from nwsw.run.mates import MateChecker

# A chunk is large enough to fill the SIMD lanes (vector elements, each aligning one pair) evenly,
# and small enough to give output soon.
MAX_CHUNK_PAIRS = 32_768
MIN_CHUNK_PAIRS = 256
CHUNK_LENGTH = 32_000_000  # the approximate number of residues to align in one chunk
# A database block of this total length holds enough sequences of similar length to fill the lanes.
DATABASE_BLOCK_LENGTH = 6_000_000


class BlockPairs(NamedTuple):
    """The pairs between one block of queries and one block of targets, numbered from 0."""

    queries: Records
    targets: Records
    size: int  # the number of pairs
    # Converts a range of pair numbers to the query index and target index of each pair.
    indices: Callable[[range], tuple[list[int], list[int]]]
    queries_before: int  # the number of queries in the run's earlier blocks

    def chunks(self, pair_numbers: range) -> Iterator[Pairs]:
        # Run time follows the shorter sequence, as shared k-mers locate it within the longer one.
        mean_length = min(len(side.joined) // len(side) for side in (self.queries, self.targets))
        step = min(max(CHUNK_LENGTH // (2 * mean_length + 1), MIN_CHUNK_PAIRS), MAX_CHUNK_PAIRS)
        queries = PreparedBlock.from_records(self.queries)
        targets = PreparedBlock.from_records(self.targets)
        while pair_numbers:
            query_index, target_index = self.indices(pair_numbers[: step + 1])
            if len(query_index) > step:
                # A chunk ends with a query's last pair if it can, because --top skips a target
                # only if a better one is in the same chunk or an earlier one.
                end = bisect_left(query_index, query_index[step]) or step
                del query_index[end:], target_index[end:]
            pair_numbers = pair_numbers[len(query_index) :]
            before = self.queries_before
            numbers = [before + index for index in query_index] if before else query_index
            yield Pairs(queries, targets, query_index, target_index, numbers)


@dataclass
class Pairing:
    """The inputs of a run, and how their records are paired."""

    query: Source
    target: Source | None
    paired: bool
    validator: RecordValidator  # of the queries
    target_validator: RecordValidator
    both_orders: bool = False  # with one input, pair A with B and also B with A
    needs_two_records: bool = True  # False if one input's record may be paired with itself alone
    needs_a_target: bool = False  # True if every query must get a row, for which it needs a pair
    pair_range: range | None = None  # the pairs of this shard (the part that --shard selects)
    # Receives the total length of the targets, once the last has been read.
    on_counted: Callable[[int], None] = lambda length: None
    _pairs_seen: int = 0
    _streamed: Source | None = None  # the targets, if they are streamed past one query

    def chunks(self) -> Iterator[Pairs]:
        for block_pairs in self._block_pairs():
            pair_numbers = range(block_pairs.size)
            if self.pair_range is not None:
                start = max(self.pair_range.start - self._pairs_seen, 0)
                stop = max(self.pair_range.stop - self._pairs_seen, 0)
                pair_numbers = pair_numbers[start:stop]
            self._pairs_seen += block_pairs.size
            for pairs in block_pairs.chunks(pair_numbers):
                yield _without_skipped(pairs) if self.validator.keep_placeholders else pairs
            # The last shard never stops here, so it reports any error at the end of the input.
            if self.pair_range is not None and self._pairs_seen > self.pair_range.stop:
                return

    def expected(self) -> float | None:
        """Estimate the total number of pairs from how much of the streamed input has been read."""
        if self.pair_range is not None:
            return len(self.pair_range)
        fraction = (self._streamed or self.query).fraction_read()
        return self._pairs_seen / fraction if fraction else None

    def _block_pairs(self) -> Iterator[BlockPairs]:
        queries = self.query.blocks(self.validator if self.target else self.target_validator)
        if self.target is None:
            records = Records.join(self._measure_targets(queries))
            if len(records) < (2 if self.needs_two_records else 1):
                raise InputError(
                    f"{self.query.label or 'the input'} holds "
                    f"{with_noun(len(records), 'sequence')}; give a second one to align it with"
                )
            if self.both_orders:
                return iter([_every_pair(records, records, 0)])
            return self._all_against_later(records)
        targets = self._measure_targets(self.target.blocks(self.target_validator))
        if self.paired:
            return self._paired_in_order(_merge_blocks(queries), _merge_blocks(targets))
        return self._all_against_all(queries, targets)

    def _measure_targets(self, targets: Iterator[Records]) -> Iterator[Records]:
        count = length = 0
        for block in targets:
            count += len(block)
            length += block.selected_length()
            yield block
        if self.needs_a_target and not count:
            raise InputError("--unmatched needs at least one target, but there is none to align")
        self.on_counted(length)

    def _all_against_later(self, records: Records) -> Iterator[BlockPairs]:
        count = len(records)

        def indices(pair_numbers: range) -> tuple[list[int], list[int]]:
            # Counted from the end, the queries have 1, 2, 3 ... pairs, so the first query follows
            # from inverting the triangular number n * (n + 1) / 2.
            remaining = size - pair_numbers.start
            query = count - 2 - (isqrt(8 * remaining - 7) - 1) // 2
            later = count - 2 - query
            target = count - (remaining - later * (later + 1) // 2)
            query_index: list[int] = []
            target_index: list[int] = []
            while len(query_index) < len(pair_numbers):
                row = range(target, count)[: len(pair_numbers) - len(query_index)]
                query_index += [query] * len(row)
                target_index += row
                query, target = query + 1, query + 2
            return query_index, target_index

        size = count * (count - 1) // 2
        yield BlockPairs(records, records, size, indices, 0)

    def _all_against_all(
        self, queries: Iterator[Records], targets: Iterator[Records]
    ) -> Iterator[BlockPairs]:
        """Stream the targets past a single query; otherwise hold them and stream the queries."""
        first_blocks = list(islice(queries, 2))
        if sum(map(len, first_blocks)) == 1:
            self._streamed = self.target
            yield from (
                _every_pair(first_blocks[0], block, 0)
                for block in _merge_blocks(targets, DATABASE_BLOCK_LENGTH)
            )
        elif all_targets := Records.join(targets):
            before = 0
            for block in _merge_blocks(chain(first_blocks, queries)):
                yield _every_pair(block, all_targets, before)
                before += len(block)

    def _paired_in_order(
        self, queries: Iterator[Records], targets: Iterator[Records]
    ) -> Iterator[BlockPairs]:
        query_block, target_block = next(queries, None), next(targets, None)
        q = t = done = 0
        mate_checker = MateChecker()
        while query_block and target_block:
            size = min(len(query_block) - q, len(target_block) - t)
            if self.validator.keep_placeholders:
                mate_checker.check(
                    query_block.names[q : q + size],
                    target_block.names[t : t + size],
                    are_reads=bool(query_block.qualities and target_block.qualities),
                )
            yield BlockPairs(query_block, target_block, size, partial(_offset_by, q, t), done - q)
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


def _offset_by(query: int, target: int, pair_numbers: range) -> tuple[list[int], list[int]]:
    start, stop = pair_numbers.start, pair_numbers.stop
    return list(range(query + start, query + stop)), list(range(target + start, target + stop))


def _every_pair(queries: Records, targets: Records, queries_before: int) -> BlockPairs:
    target_count, every_target = len(targets), list(range(len(targets)))

    def indices(pair_numbers: range) -> tuple[list[int], list[int]]:
        if target_count == 1:
            return list(pair_numbers), [0] * len(pair_numbers)
        query_index: list[int] = []
        target_index: list[int] = []
        for query in range(
            pair_numbers.start // target_count,
            (pair_numbers.stop + target_count - 1) // target_count,
        ):
            row = every_target[
                max(pair_numbers.start - query * target_count, 0) : pair_numbers.stop
                - query * target_count
            ]
            query_index += [query] * len(row)
            target_index += row
        return query_index, target_index

    return BlockPairs(queries, targets, len(queries) * target_count, indices, queries_before)


def _merge_blocks(blocks: Iterator[Records], min_length: int = 0) -> Iterator[Records]:
    """Join small blocks until there are enough records for every thread, even if they are long."""
    pending: list[Records] = []
    record_count = length = 0
    for block in blocks:
        pending.append(block)
        record_count += len(block)
        length += len(block.joined)
        is_enough = record_count >= MIN_CHUNK_PAIRS and length >= min_length
        if is_enough or record_count >= MAX_CHUNK_PAIRS or length >= CHUNK_LENGTH // 2:
            merged = Records.join(pending) if len(pending) > 1 else block
            pending = []
            record_count = length = 0
            yield merged
    if pending:
        yield Records.join(pending) if len(pending) > 1 else pending[0]


def _without_skipped(pairs: Pairs) -> Pairs:
    """Drop each pair that holds the blank-named placeholder of a skipped record."""
    queries, targets = pairs.queries.records.names, pairs.targets.records.names
    indices = zip(pairs.query_index, pairs.target_index, strict=True)
    return pairs.take(
        [k for k, (q, t) in enumerate(indices) if queries[q].strip() and targets[t].strip()]
    )
