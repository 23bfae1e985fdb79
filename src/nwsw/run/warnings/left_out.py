"""The checks for what a run leaves out: queries, further hits, or reads that it cannot trim.

A block is a group of records that were read together.
"""

from abc import ABC, abstractmethod
from collections import Counter, deque
from collections.abc import Iterable, Sequence
from itertools import islice, pairwise

from nwsw.errors import with_noun
from nwsw.model.prepared import Pairs, PreparedBlock
from nwsw.model.qualities import PLACEHOLDER_QUALITIES, are_placeholders
from nwsw.model.results import Results
from nwsw.options.conflicts import options_against
from nwsw.options.values import DECLARED_OPTIONS, Options
from nwsw.run.plan import Plan
from nwsw.run.warnings.checks import Check, Finding

_NAMES_SHOWN = 3
# This is more than the queries that can be read ahead of their results. So once this many have no
# result, the first of them will never get one, and later names are not needed.
_MAX_NAMES_KEPT = 200_000


def _first_names(names: Iterable[str], count: int) -> str:
    listed = ", ".join(islice(names, _NAMES_SHOWN))
    return f"{listed} and {count - _NAMES_SHOWN:,} more" if count > _NAMES_SHOWN else listed


def _takes_unmatched(options: Options) -> bool:
    if options.command and not DECLARED_OPTIONS["unmatched"].for_command(options.command):
        return False
    return not options_against(options.replace(unmatched=True), "unmatched")


class HitsReachTheirLimit(Check):
    """A query has as many hits in one target as --hits allows, so there may be more."""

    def in_results(self, results: Results) -> Finding:
        pairs, limit = results.pairs, self.plan.options.hits
        targets = pairs.targets.record_indices_of(pairs.target_index)
        counts: Counter[tuple[int, int]] = Counter()
        for row, pair in enumerate(zip(pairs.query_number, targets, strict=True)):
            counts[pair] += 1
            if counts[pair] == limit:
                query, target = pairs[row]
                return {"query": query.name, "target": target.name, "limit": limit}
        return False


class FiltersLeaveNothing(Check):
    """The filters drop every alignment of some queries."""

    def __init__(self, plan: Plan) -> None:
        super().__init__(plan)
        self._query_count = self._matched_count = 0
        # Queries are numbered in input order, and both pairs and results come in that order.
        self._last_query = self._last_matched = -1
        self._unmatched_names: list[str] = []
        # For each chunk, the numbers and names of the queries that may still get a result.
        self._awaited: deque[tuple[Sequence[int], Sequence[str]]] = deque()

    def in_pairs(self, pairs: Pairs) -> Finding:
        if not pairs:
            return False
        (first_record,) = pairs.queries.record_indices_of(pairs.query_index[:1])
        offset = first_record - pairs.query_number[0]  # from a query's number to its record
        # A query's pairs may continue from the last chunk.
        first = max(pairs.query_number[0], self._last_query + 1)
        self._last_query = last = pairs.query_number[-1]
        numbers: Sequence[int] = range(first, last + 1)
        names = pairs.queries.records.names[first + offset : last + 1 + offset]
        if self.plan.pairing.validator.keep_placeholders:  # Skipped pairs leave numbers unused.
            numbers = list(dict.fromkeys(pairs.query_number))
            names = [names[number - first] for number in numbers]
        self._query_count += len(numbers)
        if numbers and self._query_count - len(numbers) - self._matched_count < _MAX_NAMES_KEPT:
            self._awaited.append((numbers, names))
        return False

    def in_results(self, results: Results) -> Finding:
        if results.scores:
            matched = set(results.pairs.query_number)
            matched.discard(self._last_matched)
            self._matched_count += len(matched)
            self._name_unmatched(matched, results.pairs.query_number[-1])
        return False

    def _name_unmatched(self, matched: set[int], last: int) -> None:
        """Go on to query `last`, and keep the first names of those passed that have no result."""
        previous, self._last_matched = self._last_matched, last
        if len(matched) < last - previous and len(self._unmatched_names) < _NAMES_SHOWN:
            unmatched = (
                name
                for numbers, names in self._awaited
                for number, name in zip(numbers, names, strict=True)
                if previous < number <= last and number not in matched
            )
            self._unmatched_names += islice(unmatched, _NAMES_SHOWN)
        while self._awaited and self._awaited[0][0][-1] <= last:
            self._awaited.popleft()

    def at_end(self) -> Finding:
        count = self._query_count - self._matched_count
        if not count:
            return False
        if self._query_count == 1:
            queries = "the query"
        elif self._matched_count:
            queries = f"{count:,} of {self._query_count:,} queries"
        else:
            queries = f"any of the {count:,} queries"
        pairing = self.plan.pairing
        scope = "" if pairing.target or pairing.both_orders else " with a later record"
        if pairing.pair_range is not None:
            scope += " in this shard"
        self._name_unmatched(set(), self._last_query)
        names = _first_names(self._unmatched_names, count)
        advice = "; --unmatched reports such queries" if _takes_unmatched(self.plan.options) else ""
        return {"scope": scope, "queries": queries, "names": names, "advice": advice}


class _ReadCounter(Check, ABC):
    """Counts the reads that `find` picks out of each block of queries."""

    def __init__(self, plan: Plan) -> None:
        super().__init__(plan)
        self._last_block: PreparedBlock | None = None
        self._count = 0
        self._names: list[str] = []

    @abstractmethod
    def find(self, block: PreparedBlock) -> list[int]:
        """Return the indices of the records for which the warning holds."""

    def in_pairs(self, pairs: Pairs) -> Finding:
        block = pairs.queries
        if block is not self._last_block:
            is_lone_read = self._last_block is None and len(block.records) == 1
            self._last_block = block
            indices = self.find(block)
            self._count += len(indices)
            self._names += [block.records.names[index] for index in indices[:_NAMES_SHOWN]]
            del self._names[_NAMES_SHOWN:]
            if is_lone_read:  # `nwsw.align` takes one result, and never reaches the run's end.
                return self.at_end()
        return False

    def at_end(self) -> Finding:
        names = _first_names(self._names, self._count)
        return self._count > 0 and {"reads": with_noun(self._count, "read"), "names": names}


class QualitiesArePlaceholders(_ReadCounter):
    """A read's qualities are all 0 or 1."""

    def find(self, block: PreparedBlock) -> list[int]:
        qualities = block.records.qualities
        if not any(quality in qualities for quality in PLACEHOLDER_QUALITIES):
            return []
        return [
            index
            for index, (start, stop) in enumerate(pairwise(block.records.bounds))
            if are_placeholders(qualities[start:stop])
        ]


class TrimmedToNothing(_ReadCounter):
    """No base of a read is left after quality trimming."""

    def find(self, block: PreparedBlock) -> list[int]:
        # A read's strands and frames are consecutive sequences of the block.
        record_bounds = block.bounds[:: len(block) // len(block.records)]
        return [
            index
            for index, (start, stop) in enumerate(pairwise(record_bounds))
            if start == stop and block.records.length(index)
        ]
