"""The interface of the C++ extension module, which bindings.cpp defines.

A build is the alignment kernels compiled for one SIMD instruction set. A path is an alignment's
ranges, column counts and CIGAR string. `memory` is the limit for each thread, in bytes.
"""

from array import array
from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

def builds() -> list[str]:
    """Return the names of the SIMD builds that this CPU can run, fastest first."""

_Path = TypeVar("_Path")
"""A named tuple with the fields of `Path`."""

_Sequences = tuple[str, array[int], Sequence[int]]
"""Concatenated sequences, their bounds, and the index of a sequence for each pair."""

def align_pair(
    scheme: Scheme, query: str, target: str, build: str, memory: int, path: type[_Path], /
) -> tuple[int, _Path]:
    """Return one pair's score and path. This runs on the calling thread, and ignores Ctrl-C."""

def score_rows(scheme: Scheme, *, queries: _Sequences, targets: _Sequences, gap: int) -> list[int]:
    """Score pairs of gapped rows, stopping at the first pair whose lengths differ."""

def fields() -> list[str]:
    """Return the names of the output fields that a `RowWriter` can compute itself."""

class RowWriter:
    """Writes the output rows of a `Results`. Call `next` until it returns no bytes.

    In a template, literal text and field names alternate. `choices` is the index of each row's
    template (empty for the first). `given` holds the fields that Python computed: what each is
    indexed by ("row", "query" or "target"), and its texts. `sign` is -1 to show scores negated.
    `identity_of` names the denominator of percent identity.
    """

    def __init__(
        self,
        templates: list[list[str]],
        *,
        choices: Sequence[int],
        given: Mapping[str, tuple[str, list[str]]],
        results: object,
        local: bool,
        dna: bool,
        sign: int,
        identity_of: str,
        split_at_origin: bool,
    ) -> None: ...
    def next(self) -> bytes: ...

_Coordinates = tuple[int, int, int]
"""The fields of a `CoordinateMap`."""

_Aligned = tuple[str, _Coordinates, int]
"""A sequence of ASCII letters, its coordinate map, and the index at which its alignment begins."""

class BlockCutter:
    """Gives the values of `blocks_of` in model/layout.py. It scores each pair of letters once."""

    def __init__(
        self, pair_score: Callable[[str, str], int], styles: Mapping[str, tuple[str, str]], /
    ) -> None: ...
    def cut(
        self, query: _Aligned, target: _Aligned, cigar: str, starts: Sequence[int], /
    ) -> list[tuple[int, str, int, str, int, str, int]]: ...
    def fill(
        self, query: _Aligned, target: _Aligned, cigar: str, starts: Sequence[int], template: str, /
    ) -> str:
        """Return `template % block` for each block that `cut` gives, joined."""

def binned_operations(
    cigar: str,
    target_from: int,
    target_to: int,
    coordinates: _Coordinates,
    offset: int,
    size: int,
    bins: int,
    /,
) -> str:
    """Give the value of `binned_operations` in model/bins.py, for a region's offset and size."""

class Scheme:
    """Integer scores by letter code. `spellings[code]` holds the ASCII letters with that code.

    `pair` is the flattened substitution matrix, and `kinds` the CIGAR operation of each entry
    (empty if only equal codes are identical). `query_gap` and `target_gap` are the gap extension
    penalties. `openings` are position-specific gap opening penalties, and `free` says which
    ends may stay unaligned without a penalty: query start and end, then target start and end.
    """

    def __init__(
        self,
        spellings: Sequence[str],
        pair: Sequence[int],
        kinds: str,
        query_gap: Sequence[int],
        target_gap: Sequence[int],
        opening: int,
        local: bool,
        free: Sequence[bool],
        nucleotides: bool,
        openings: list[int],
    ) -> None: ...

class ScoreSweep:
    """Fills one matrix from given start scores by column (see long_pair/score_sweep.hpp).

    Call `advance` until it returns False. `end_scores` then returns those of the last columns.
    """

    def __init__(
        self,
        scheme: Scheme,
        *,
        query: str,
        target: str,
        start_scores: Sequence[int],
        continues_gap: bool,
        forbidden: Sequence[tuple[int, int]],
        build: str,
        threads: int,
    ) -> None: ...
    def advance(self) -> bool: ...
    def end_scores(self, count: int, /) -> list[int]: ...

class Job:
    """Aligns a list of sequence pairs on background threads, from creation until done or deleted.

    `hits` is the maximum number of alignments of each pair, or 0 for scores only. There is one
    result for each alignment, in order of pair.

    A pair may be left out once it is proved not to be reported. Each run of `candidates` pairs
    holds the strands or frames of one query and target, of which only the best is reported. `top`
    is the number reported for each query (0 for all), and `query_numbers` gives each pair's query.
    `lower_bounds` are minimum scores. `prefilter` is the minimum identity, the minimum coverage
    and the identity's denominator.

    `circle_lengths` (0 for a target that is not circular) and `forbidden` (query and target
    positions that may not be aligned) are empty, or have an entry for each pair. `shortcuts` says
    when the exact fast paths are tried: 0 never, 1 when faster, 2 always.
    """

    def __init__(
        self,
        scheme: Scheme,
        *,
        queries: _Sequences,
        targets: _Sequences,
        build: str,
        hits: int,
        threads: int,
        memory: int,
        candidates: int,
        top: int,
        query_numbers: Sequence[int],
        lower_bounds: Sequence[int | None],
        circle_lengths: Sequence[int],
        forbidden: Sequence[Sequence[tuple[int, int]]],
        prefilter: tuple[float, float, str],
        shortcuts: int,
    ) -> None: ...
    def routes(self) -> dict[str, int]:
        """Return how many pairs each fast path finished, and how many regions were skipped."""

    def wait(self, seconds: float, /) -> bool: ...
    def fraction_done(self) -> float: ...
    def pair_indices(self) -> list[int]: ...
    def scores(self) -> list[int]: ...
    def paths(self, path: type[_Path], /) -> list[_Path]: ...
