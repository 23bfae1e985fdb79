"""Which recurrence a scoring asks for."""

from nwsw.dp.durbin import DurbinTable
from nwsw.dp.fill import Problem
from nwsw.dp.gap_function import GapFunctionTable
from nwsw.dp.gap_profile import GapProfileTable
from nwsw.dp.table import Table
from nwsw.model.rules import USUAL_TIES


def table_of(
    problem: Problem,
    ties: tuple[str, ...] = USUAL_TIES,
    *,
    frugal: bool = False,
    hasty: bool = False,
) -> Table:
    scoring = problem.scoring
    if scoring.gap_function:
        return GapFunctionTable(problem, ties, hasty=hasty)  # A row needs all of those above it.
    if scoring.gap_profile:
        return GapProfileTable(problem, ties, frugal=frugal, hasty=hasty)
    kind = Table if scoring.gaps_may_touch else DurbinTable
    return kind(problem, ties, frugal=frugal, hasty=hasty)
