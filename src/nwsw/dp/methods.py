"""Which recurrence a scoring asks for."""

from nwsw.dp.durbin import DurbinTable
from nwsw.dp.fill import Problem
from nwsw.dp.gap_function import GapFunctionTable
from nwsw.dp.gap_profile import GapProfileTable
from nwsw.dp.table import Table
from nwsw.model.rules import DEFAULT_TIES


def fill_table(
    problem: Problem,
    ties: tuple[str, ...] = DEFAULT_TIES,
    *,
    checkpointed: bool = False,
    use_numpy: bool = False,
) -> Table:
    scoring = problem.scoring
    if scoring.gap_function:
        return GapFunctionTable(
            problem, ties, use_numpy=use_numpy
        )  # A row needs all of those above it.
    if scoring.gap_profile:
        return GapProfileTable(problem, ties, checkpointed=checkpointed, use_numpy=use_numpy)
    kind = Table if scoring.gaps_may_touch else DurbinTable
    return kind(problem, ties, checkpointed=checkpointed, use_numpy=use_numpy)
