"""Which recurrence a scoring asks for."""

from nwsw.dp.durbin import DurbinTable
from nwsw.dp.fill import Problem
from nwsw.dp.table import Table


def table_of(problem: Problem, *, frugal: bool = False, hasty: bool = False) -> Table:
    kind = DurbinTable if problem.scoring.recurrence == "durbin" else Table
    return kind(problem, frugal=frugal, hasty=hasty)
