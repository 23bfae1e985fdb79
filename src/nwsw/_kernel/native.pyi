from array import array
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TypeVar

def builds() -> list[str]:
    """The builds that this CPU runs, fastest first."""

_Path = TypeVar("_Path")
"""A named tuple with the fields of `Path`."""

_Side = tuple[str, array[int], Sequence[int]]
"""A block's letters and bounds, and an index into it for each pair."""

def align_pair(
    scheme: Scheme, query: str, target: str, build: str, memory: int, path: type[_Path], /
) -> tuple[int, _Path]:
    """One pair, on the caller's thread, which cannot be interrupted meanwhile."""

def score_rows(scheme: Scheme, *, queries: _Side, targets: _Side, gap: int) -> list[int]:
    """The scores of aligned rows, up to the first two that differ in length."""

def fields() -> list[str]:
    """The names of the fields that a `RowWriter` can make itself."""

_Slices = list[tuple[int, int]]
# The members of `Gene` in proteins/gene.hpp.
_Gene = tuple[str, _Slices, _Slices, bool, int, str, str]

class RowWriter:
    """In a template, literals and field names take turns. `results` is a `Results`.

    `genes` gives those of a target's record, by its index, and is called only if they are needed.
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
        genes: Callable[[int], Iterable[_Gene]],
    ) -> None: ...
    def next(self) -> bytes: ...

class Scheme:
    """Integer scores by letter code. `spellings[code]` holds the ASCII letters with that code.

    `kinds` holds each pair's letter in a CIGAR, or nothing if only equal codes are identical.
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

class Job:
    """Aligns a chunk on threads of its own, from its making until it ends or is dropped.

    With `hits` = 0 it finds scores alone. The results are a row per hit, in order of pair.
    Those that `candidates`, `top` or `lower_bounds` prune are left out (batch/top_k_pruning.hpp).
    `circle_lengths` and `forbidden` are empty, or have an entry for each pair; see batch/plan.hpp.
    """

    def __init__(
        self,
        scheme: Scheme,
        *,
        queries: _Side,
        targets: _Side,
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
    def routes(self) -> dict[str, int]: ...
    def wait(self, seconds: float, /) -> bool: ...
    def fraction_done(self) -> float: ...
    def pair_indices(self) -> list[int]: ...
    def scores(self) -> list[int]: ...
    def paths(self, path: type[_Path], /) -> list[_Path]: ...
