"""A chunk's results, kept as columns until something needs them one by one."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from nwsw.alignment import Alignment, Path, PathFields
from nwsw.records import Pairs, Records, picked
from nwsw.scoring.scheme import Scoring


class Results(NamedTuple):
    """A row per alignment. With several hits, a pair is repeated."""

    pairs: Pairs
    scores: list[int]
    paths: list[PathFields]  # empty where only scores were asked for

    @classmethod
    def of(cls, alignment: Alignment, query_number: int) -> "Results":
        query, target = Records.of([alignment.query_record]), Records.of([alignment.target_record])
        return cls(
            Pairs(query, target, [0], [0], [query_number]),
            [alignment.thousandths],
            [alignment.path],
        )

    def take(self, kept: Sequence[int]) -> "Results":
        paths = picked(self.paths, kept) if self.paths else []
        return Results(self.pairs.take(kept), picked(self.scores, kept), paths)

    def alignments(self, scoring: Scoring) -> Iterator[Alignment]:
        pairs = self.pairs
        # Cutting out a record copies its letters, and one reference may serve every row.
        query, target = (
            lru_cache(256)(side.__getitem__) for side in (pairs.queries, pairs.targets)
        )
        for q, t, score, path in zip(
            pairs.query_index, pairs.target_index, self.scores, self.paths, strict=True
        ):
            yield Alignment(query(q), target(t), scoring, score, Path(*path))


def each_alignment(stream: Iterable[Results], scoring: Scoring) -> Iterator[Alignment]:
    for results in stream:
        yield from results.alignments(scoring)


def numbered_alignments(
    stream: Iterable[Results], scoring: Scoring
) -> Iterator[tuple[int, Alignment]]:
    """Each alignment with its query's number, which tells queries apart where names cannot."""
    for results in stream:
        yield from zip(results.pairs.query_number, results.alignments(scoring), strict=True)
