"""Chooses the transforms that the options call for, and applies them to a stream of pairs.

A transform is a step that prepares a record for alignment, such as trimming or translation.
A transform may derive several sequences from one record, such as its two strands or three frames.
One pair of records then becomes several pairs of sequences, called its candidates. All of them are
aligned, and the best is reported. If both sides are translated, `frames` chooses the candidates.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from math import prod
from typing import NamedTuple

from nwsw.model.coordinates import CODON
from nwsw.model.prepared import Pairs, PreparedBlock, SequenceAndMap
from nwsw.model.records import bounds_of
from nwsw.options.values import Options
from nwsw.reading.sources import Source
from nwsw.run.transforms.steps import (
    both_strands,
    chosen_region,
    minus_strand,
    three_frames,
    unroll_circle,
)


class Transform(NamedTuple):
    """One step. `derive` returns `outputs` consecutive sequences for each one that it is given."""

    derive: Callable[[PreparedBlock], list[SequenceAndMap]]
    outputs: int = 1  # If two derived sequences score the same, the earlier one is reported.

    def apply(self, block: PreparedBlock) -> PreparedBlock:
        derived = self.derive(block)
        sequences = [sequence for sequence, _ in derived]
        coordinate_maps = [coordinates for _, coordinates in derived]
        record_indices = [
            index
            for index in block.record_indices_of(range(len(block)))
            for _ in range(self.outputs)
        ]
        return PreparedBlock(
            block.records, "".join(sequences), bounds_of(sequences), record_indices, coordinate_maps
        )


_STRAND_STEPS = {
    "plus": [],
    "minus": [Transform(minus_strand)],
    "both": [Transform(both_strands, outputs=2)],
}


class Transforms(NamedTuple):
    """The steps that a run applies to its queries and to its targets, in order."""

    query_steps: Sequence[Transform] = ()
    target_steps: Sequence[Transform] = ()
    shared_genetic_code: int | None = None  # set if both sides are translated

    @classmethod
    def of(cls, options: Options, sources: Sequence[Source] = ()) -> "Transforms":
        query_steps: list[Transform] = []
        target_steps: list[Transform] = []
        if sources and sources[0].regions():
            query_steps.append(Transform(chosen_region))
        if options.trim is not None:
            from nwsw.run.transforms.trim import trim_by_quality  # This import loads NumPy.

            query_steps.append(Transform(partial(trim_by_quality, options.trim)))
        if len(sources) == 1:  # The queries are also the targets, so both are cut alike.
            target_steps += query_steps
        elif sources and sources[-1].regions():
            target_steps.append(Transform(chosen_region))
        if options.translate == "target":  # The query is a protein, which has no strands.
            target_steps += _STRAND_STEPS[options.strand]
        else:
            query_steps += _STRAND_STEPS[options.strand]
        translates_both = options.translate == "both"
        if translates_both and options.strand == "both":  # six frames each, as in tblastx
            target_steps += _STRAND_STEPS["both"]
        for side, steps in ("query", query_steps), ("target", target_steps):
            if options.translates(side):
                steps.append(Transform(partial(three_frames, options.genetic_code), outputs=CODON))
        if options.circular or options.rotate:
            target_steps.append(Transform(unroll_circle))
        return cls(query_steps, target_steps, options.genetic_code if translates_both else None)

    @property
    def candidates(self) -> int:
        """The greatest number of consecutive pairs of sequences that a pair of records becomes."""
        return prod(step.outputs for step in (*self.query_steps, *self.target_steps))

    def apply(self, chunks: Iterable[Pairs]) -> Iterator[Pairs]:
        queries, targets = _BlockTransformer(self.query_steps), _BlockTransformer(self.target_steps)
        if self.shared_genetic_code is None:
            return _every_candidate(chunks, queries, targets)
        return _chosen_frames(chunks, queries, targets, self.shared_genetic_code)


class _BlockTransformer:
    """Applies one side's steps. It caches the last block, which many chunks may share."""

    def __init__(self, steps: Sequence[Transform]) -> None:
        self._steps = steps
        self.outputs = prod(step.outputs for step in steps)
        self._cached: PreparedBlock | None = None

    def indices(self, record_indices: Sequence[int], output: int) -> Sequence[int]:
        """Return where each record's `output`-th derived sequence is in the transformed block."""
        if self.outputs == 1:
            return record_indices
        record_count = max(record_indices, default=0) + 1
        index_by_record = list(range(output, self.outputs * record_count, self.outputs))
        return [index_by_record[record] for record in record_indices]

    def apply(self, block: PreparedBlock) -> PreparedBlock:
        if self._cached is None or self._cached.records is not block.records:
            for step in self._steps:
                block = step.apply(block)
            self._cached = block
        return self._cached


def _every_candidate(
    chunks: Iterable[Pairs], queries: _BlockTransformer, targets: _BlockTransformer
) -> Iterator[Pairs]:
    """Pair every sequence derived from a query with every one derived from its target."""
    candidates = [(q, t) for q in range(queries.outputs) for t in range(targets.outputs)]
    for pairs in chunks:
        indices = pairs.query_index, pairs.target_index, pairs.query_number
        counts = []
        if len(candidates) > 1:
            indices = (
                _interleave([queries.indices(pairs.query_index, q) for q, _ in candidates]),
                _interleave([targets.indices(pairs.target_index, t) for _, t in candidates]),
                _interleave([pairs.query_number] * len(candidates)),
            )
            counts = [len(candidates)] * len(pairs)
        yield Pairs(queries.apply(pairs.queries), targets.apply(pairs.targets), *indices, counts)


def _chosen_frames(
    chunks: Iterable[Pairs], queries: _BlockTransformer, targets: _BlockTransformer, code: int
) -> Iterator[Pairs]:
    """Pair the translations of each query and target in the frames that may encode a protein."""
    from nwsw.run.transforms.frames import TranslatedRecords, frames_to_align

    translated_targets = None
    for pairs in chunks:
        query_block, target_block = queries.apply(pairs.queries), targets.apply(pairs.targets)
        translated_queries = TranslatedRecords(query_block, queries.outputs, code)
        if translated_targets is None or translated_targets.block is not target_block:
            translated_targets = TranslatedRecords(target_block, targets.outputs, code)
        query_index, target_index, query_number, counts = [], [], [], []
        for query, target, number in zip(
            pairs.query_index, pairs.target_index, pairs.query_number, strict=True
        ):
            frames = frames_to_align(translated_queries, query, translated_targets, target)
            query_index += [query * queries.outputs + frame for frame, _ in frames]
            target_index += [target * targets.outputs + frame for _, frame in frames]
            query_number += [number] * len(frames)
            counts.append(len(frames))
        yield Pairs(query_block, target_block, query_index, target_index, query_number, counts)


def _interleave(lists: list[Sequence[int]]) -> list[int]:
    """Return the first item of each list, then the second of each, and so on."""
    merged = [0] * sum(map(len, lists))
    for offset, items in enumerate(lists):
        merged[offset :: len(lists)] = items
    return merged
