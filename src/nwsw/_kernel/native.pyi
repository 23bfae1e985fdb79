from array import array
from collections.abc import Sequence

def builds() -> list[str]:
    """The builds that this CPU runs, fastest first."""

def tsv_rows(
    queries: object,
    query_index: list[int],
    targets: object,
    target_index: list[int],
    scores: list[int],
    paths: list[tuple[int, int, int, int, int, int, int, int, str]],
    /,
) -> str:
    """Rows of `--format tsv`. Each side is a block with `names`, `bounds` and `strands`."""

class Scheme:
    """Integer scores by letter code. `spellings[code]` holds the ASCII letters with that code."""

    def __init__(
        self,
        spellings: Sequence[str],
        pair: Sequence[int],
        query_gap: Sequence[int],
        target_gap: Sequence[int],
        opening: int,
        local: bool,
        free: Sequence[bool],
    ) -> None: ...

class Job:
    """Aligns a chunk on threads of its own, from its making until it ends or is dropped.

    With `hits` = 0 it finds scores alone. The results are a row per hit, in order of pair.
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
    ) -> None: ...
    def wait(self, seconds: float, /) -> bool: ...
    def fraction_done(self) -> float: ...
    def owners(self) -> list[int]: ...
    def scores(self) -> list[int]: ...
    def paths(self) -> list[tuple[int, int, int, int, int, int, int, int, str]]: ...
