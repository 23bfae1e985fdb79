"""Which recurrence a scoring asks for."""

from nwsw.dp.durbin import DurbinTable
from nwsw.dp.fill import Problem
from nwsw.dp.gap_function import GapFunctionTable
from nwsw.dp.gap_profile import GapProfileTable
from nwsw.dp.table import Table


def table_of(problem: Problem, *, frugal: bool = False, hasty: bool = False) -> Table:
    scoring = problem.scoring
    if scoring.gap_function:
        return GapFunctionTable(problem, hasty=hasty)  # A row needs all of those above it.
    if scoring.gap_profile:
        return GapProfileTable(problem, frugal=frugal, hasty=hasty)
    kind = DurbinTable if scoring.recurrence == "durbin" else Table
    return kind(problem, frugal=frugal, hasty=hasty)
