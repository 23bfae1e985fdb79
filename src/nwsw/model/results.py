"""A chunk's results, kept as columns until something needs them one by one."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import repeat
from typing import NamedTuple

from nwsw.model.path import NO_PATH, Path
from nwsw.model.placed import Pairs, PlacedBlock, picked
from nwsw.model.rules import Rules
from nwsw.model.traced import Traced


class Results(NamedTuple):
    """A row per alignment. With several hits, a pair is repeated."""

    pairs: Pairs
    scores: Sequence[int]
    paths: Sequence[Path] = ()  # empty where only scores were asked for

    @classmethod
    def of(cls, found: Traced, query_number: int) -> "Results":
        query, target = PlacedBlock.of([found.query]), PlacedBlock.of([found.target])
        pairs = Pairs(query, target, [0], [0], [query_number])
        return cls(pairs, [found.thousandths], [found.path])

    def take(self, kept: Sequence[int]) -> "Results":
        paths = self.paths and picked(self.paths, kept)
        return Results(self.pairs.take(kept), picked(self.scores, kept), paths)

    def each(self, rules: Rules) -> Iterator[Traced]:
        pairs = self.pairs
        # Cutting out a record copies its letters, and one reference may serve every row.
        queries = map(lru_cache(256)(pairs.queries.__getitem__), pairs.query_index)
        targets = map(lru_cache(256)(pairs.targets.__getitem__), pairs.target_index)
        paths = self.paths or repeat(NO_PATH)
        return map(Traced, queries, targets, repeat(rules), self.scores, paths)


def each_traced(stream: Iterable[Results], rules: Rules) -> Iterator[Traced]:
    for results in stream:
        yield from results.each(rules)
