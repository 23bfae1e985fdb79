"""Deriving what is aligned from the records, and choosing among a pair's candidates."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import groupby
from math import prod
from typing import NamedTuple

from nwsw.model.coordinates import CODON
from nwsw.model.prepared import Pairs, PreparedBlock, SequenceAndMap
from nwsw.model.records import bounds_of
from nwsw.model.results import Results
from nwsw.options.values import Options
from nwsw.reading.sources import Source
from nwsw.run.ways.circle import three_laps
from nwsw.run.ways.frames import three_frames
from nwsw.run.ways.region import chosen_region
from nwsw.run.ways.strand import both_strands, other_strand


class Transform(NamedTuple):
    derive: Callable[[PreparedBlock], list[SequenceAndMap]]
    choices: int = 1  # pieces from each of a block's, one after another. The earlier wins a tie


STRANDS = {"plus": [], "minus": [Transform(other_strand)], "both": [Transform(both_strands, 2)]}


class Transforms(NamedTuple):
    query_steps: Sequence[Transform] = ()
    target_steps: Sequence[Transform] = ()

    @classmethod
    def of(cls, options: Options, sources: Sequence[Source] = ()) -> "Transforms":
        query = [Transform(chosen_region)] if sources and sources[0].regions() else []
        if options.trim is not None:
            from nwsw.run.ways.trim import trimmed  # It loads NumPy.

            query.append(Transform(partial(trimmed, options.trim)))
        target = [Transform(chosen_region)] if sources and sources[-1].regions() else []
        if len(sources) == 1:  # Its records are queries on both sides.
            target = [*query]
        (target if options.translate == "target" else query).extend(STRANDS[options.strand])
        for side, steps in ("query", query), ("target", target):
            if options.translates(side):
                steps.append(Transform(partial(three_frames, options.genetic_code), CODON))
        if options.circular or options.rotate:
            target.append(Transform(three_laps))
        return cls(query, target)

    @property
    def candidates(self) -> int:
        """How many pairs each pair of records becomes. They follow each other."""
        return prod(step.choices for step in (*self.query_steps, *self.target_steps))

    def apply(self, chunks: Iterable[Pairs]) -> Iterator[Pairs]:
        queries, targets = _Side(self.query_steps), _Side(self.target_steps)
        choices = [(q, t) for q in range(queries.each) for t in range(targets.each)]
        for pairs in chunks:
            indices = pairs.query_index, pairs.target_index, pairs.query_number
            if len(choices) > 1:
                indices = (
                    _in_turn([queries.entries(pairs.query_index, q) for q, _ in choices]),
                    _in_turn([targets.entries(pairs.target_index, t) for _, t in choices]),
                    _in_turn([pairs.query_number] * len(choices)),
                )
            yield Pairs(queries.derive(pairs.queries), targets.derive(pairs.targets), *indices)


class _Side:
    """One block may serve many chunks, and is derived once."""

    def __init__(self, steps: Sequence[Transform]) -> None:
        self._steps, self.each = steps, prod(step.choices for step in steps)
        self._last: PreparedBlock | None = None

    def entries(self, records: Sequence[int], choice: int) -> Sequence[int]:
        if self.each == 1:
            return records
        entries = list(range(choice, self.each * (max(records, default=0) + 1), self.each))
        return list(map(entries.__getitem__, records))

    def derive(self, block: PreparedBlock) -> PreparedBlock:
        if self._last is None or self._last.records is not block.records:
            for step in self._steps:
                block = _derived(block, step)
            self._last = block
        return self._last


def _in_turn(lists: list[Sequence[int]]) -> list[int]:
    """The first of each, then the second of each, and so on."""
    merged = [0] * sum(map(len, lists))
    for place, one in enumerate(lists):
        merged[place :: len(lists)] = one
    return merged


def _derived(block: PreparedBlock, step: Transform) -> PreparedBlock:
    pieces = step.derive(block)
    letters = [letters for letters, _ in pieces]
    owners = [
        owner for owner in block.record_indices_of(range(len(block))) for _ in range(step.choices)
    ]
    placements = [placement for _, placement in pieces]
    return PreparedBlock(block.records, "".join(letters), bounds_of(letters), owners, placements)


def best_candidates(results: Results, hits: int) -> Results:
    """The best rows of each pair of records, from whichever of its candidates."""
    pairs, scores = results.pairs, results.scores
    records = list(
        zip(pairs.query_number, pairs.targets.record_indices_of(pairs.target_index), strict=True)
    )
    kept = []
    for _, rows in groupby(range(len(pairs)), records.__getitem__):
        best, *others = sorted(rows, key=scores.__getitem__, reverse=True)[:hits]
        kept += [best, *(row for row in others if results.paths[row].length)]
    return results.take(kept)
