"""What a format declares."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from nwsw.model.results import Results
from nwsw.run.plan import Needs, Plan


def _no_head(plan: Plan) -> list[str]:
    return []


class Format(NamedTuple):
    rows: Callable[[Iterable[Results], Plan], Iterable[str | bytes]]  # bytes are UTF-8
    head: Callable[[Plan], list[str]] = _no_head
    foot: str = ""
    needs: Needs = Needs()
