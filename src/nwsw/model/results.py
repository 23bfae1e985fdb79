"""The results of a chunk of pairs, held as parallel arrays to avoid an object for each.

A chunk is a group of sequence pairs that are aligned as one job.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import repeat
from typing import NamedTuple

from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.path import NO_PATH, Path
from nwsw.model.prepared import Pairs, PreparedBlock, PreparedSequence, select
from nwsw.model.records import Record
from nwsw.model.rules import Rules

# The target in the row of an unmatched query: one that the filters left without an alignment.
NO_TARGET = PreparedSequence.from_record(Record("*", ""))


class Results(NamedTuple):
    """One entry per alignment. A pair with several hits appears once for each."""

    pairs: Pairs
    scores: Sequence[int]  # in thousandths
    paths: Sequence[Path] = ()  # empty where only scores were asked for
    # The numbers of the unmatched queries. Each has one row, whose target stands for NO_TARGET.
    unmatched: frozenset[int] = frozenset()

    @classmethod
    def of(cls, alignment: AlignedPair, query_number: int) -> "Results":
        query, target = PreparedBlock.of([alignment.query]), PreparedBlock.of([alignment.target])
        pairs = Pairs(query, target, [0], [0], [query_number])
        return cls(pairs, [alignment.scaled_score], [alignment.path])

    def take(self, indices: Sequence[int]) -> "Results":
        paths = select(self.paths, indices) if self.paths else ()
        return Results(
            self.pairs.take(indices), select(self.scores, indices), paths, self.unmatched
        )

    def unmatched_mask(self) -> list[bool]:
        """Return for each row whether it is that of an unmatched query."""
        return list(map(self.unmatched.__contains__, self.pairs.query_number))

    def alignments(self, rules: Rules) -> Iterator[AlignedPair]:
        pairs = self.pairs
        # Indexing a block copies the sequence, and every row may share one reference, so cache.
        queries = map(lru_cache(256)(pairs.queries.__getitem__), pairs.query_index)
        targets: Iterator[PreparedSequence]
        targets = map(lru_cache(256)(pairs.targets.__getitem__), pairs.target_index)
        if self.unmatched:
            rows = zip(targets, self.unmatched_mask(), strict=True)
            targets = (NO_TARGET if is_unmatched else target for target, is_unmatched in rows)
        paths = self.paths or repeat(NO_PATH)
        return map(AlignedPair, queries, targets, repeat(rules), self.scores, paths)


def iter_alignments(stream: Iterable[Results], rules: Rules) -> Iterator[AlignedPair]:
    for results in stream:
        yield from results.alignments(rules)
