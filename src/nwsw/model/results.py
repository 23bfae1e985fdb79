"""A chunk's results, kept as columns until something needs them one by one."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import repeat
from typing import NamedTuple

from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.path import NO_PATH, Path
from nwsw.model.prepared import Pairs, PreparedBlock, select
from nwsw.model.rules import Rules


class Results(NamedTuple):
    """A row per alignment. With several hits, a pair is repeated."""

    pairs: Pairs
    scores: Sequence[int]
    paths: Sequence[Path] = ()  # empty where only scores were asked for

    @classmethod
    def of(cls, found: AlignedPair, query_number: int) -> "Results":
        query, target = PreparedBlock.of([found.query]), PreparedBlock.of([found.target])
        pairs = Pairs(query, target, [0], [0], [query_number])
        return cls(pairs, [found.scaled_score], [found.path])

    def take(self, kept: Sequence[int]) -> "Results":
        paths = self.paths and select(self.paths, kept)
        return Results(self.pairs.take(kept), select(self.scores, kept), paths)

    def alignments(self, rules: Rules) -> Iterator[AlignedPair]:
        pairs = self.pairs
        # Cutting out a record copies its letters, and one reference may serve every row.
        queries = map(lru_cache(256)(pairs.queries.__getitem__), pairs.query_index)
        targets = map(lru_cache(256)(pairs.targets.__getitem__), pairs.target_index)
        paths = self.paths or repeat(NO_PATH)
        return map(AlignedPair, queries, targets, repeat(rules), self.scores, paths)


def iter_alignments(stream: Iterable[Results], rules: Rules) -> Iterator[AlignedPair]:
    for results in stream:
        yield from results.alignments(rules)
