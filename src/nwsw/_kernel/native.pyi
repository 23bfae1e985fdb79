from array import array
from collections.abc import Mapping, Sequence

def builds() -> list[str]:
    """The builds that this CPU runs, fastest first."""

_Path = tuple[int, int, int, int, int, int, int, int, str]

def align_pair(
    scheme: Scheme, query: str, target: str, build: str, memory: int, /
) -> tuple[int, _Path]:
    """One pair, on the caller's thread, which cannot be interrupted meanwhile."""

def score_rows(
    scheme: Scheme,
    queries: str,
    query_bounds: array[int],
    query_index: list[int],
    targets: str,
    target_bounds: array[int],
    target_index: list[int],
    gap: int,
    /,
) -> list[int]:
    """The scores of aligned rows, up to the first two that differ in length."""

def fields() -> list[str]:
    """The names of the fields that a `RowWriter` can make itself."""

class RowWriter:
    """In a template, literals and field names take turns. `pairs` is a `Pairs`."""

    def __init__(
        self,
        templates: list[list[str]],
        choices: list[int],
        given: Mapping[str, tuple[str, list[str]]],
        pairs: object,
        scores: list[int],
        paths: list[_Path],
        local: bool,
        dna: bool,
        circular: bool,
        identity_of: str,
        sign: int,
        /,
    ) -> None: ...
    def next(self) -> bytes: ...

class Scheme:
    """Integer scores by letter code. `spellings[code]` holds the ASCII letters with that code.

    A circular target is given written twice.
    """

    def __init__(
        self,
        spellings: Sequence[str],
        pair: Sequence[int],
        identical: Sequence[bool],
        query_gap: Sequence[int],
        target_gap: Sequence[int],
        opening: int,
        local: bool,
        free: Sequence[bool],
        nucleotides: bool,
        circular: bool,
        openings: list[int],
    ) -> None: ...

class Job:
    """Aligns a chunk on threads of its own, from its making until it ends or is dropped.

    With `hits` = 0 it finds scores alone. The results are a row per hit, in order of pair.
    Those that lose by `twins`, `top` or `least` are left out; see batch/rivalry.hpp.
    """

    def __init__(
        self,
        scheme: Scheme,
        queries: str,
        query_bounds: array[int],
        query_index: list[int],
        targets: str,
        target_bounds: array[int],
        target_index: list[int],
        build: str,
        hits: int,
        threads: int,
        memory: int,
        twins: bool,
        top: int,
        query_numbers: list[int],
        least: int | None,
        shortcuts: int,
    ) -> None: ...
    def routes(self) -> dict[str, int]: ...
    def wait(self, seconds: float, /) -> bool: ...
    def fraction_done(self) -> float: ...
    def owners(self) -> list[int]: ...
    def scores(self) -> list[int]: ...
    def paths(self) -> list[_Path]: ...
