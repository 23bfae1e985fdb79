"""What a format declares."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from nwsw.model.results import Results
from nwsw.run.plan import OutputRequirements, Plan


def _no_head(plan: Plan) -> list[str]:
    return []


class OutputFormat(NamedTuple):
    rows: Callable[[Iterable[Results], Plan], Iterable[str | bytes]]  # bytes are UTF-8
    header: Callable[[Plan], list[str]] = _no_head
    footer: str = ""
    requirements: OutputRequirements = OutputRequirements()
