"""What a format declares, and what it is given to write with."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from nwsw.engine import Engine
from nwsw.errors import Notify
from nwsw.records import Records
from nwsw.results import Results


class Writing(NamedTuple):
    engine: Engine
    columns: tuple[str, ...]  # those of --columns, or else the format's own
    targets: Callable[[], Iterable[Records]]  # an extra pass over them
    notify: Notify


def _no_head(writing: Writing) -> list[str]:
    return []


class Format(NamedTuple):
    rows: Callable[[Iterable[Results], Writing], Iterable[str | bytes]]  # bytes are UTF-8
    head: Callable[[Writing], list[str]] = _no_head
    foot: str = ""
    columns: tuple[str, ...] = ("cigar",)  # by default, or those that set what it needs
    not_circular: str = ""  # the reason, if it cannot show an alignment across an origin
    is_square: bool = False  # one input meets itself both ways round
    reads_targets_first: bool = False
    compares_rows: bool = False  # those of one query with each other
