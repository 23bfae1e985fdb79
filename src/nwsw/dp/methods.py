"""Chooses the recurrence that a scoring scheme needs, and fills its matrix."""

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
        # Checkpoints would not help, since each row depends on all the rows above it.
        return GapFunctionTable(problem, ties, use_numpy=use_numpy)
    if scoring.gap_profile:
        return GapProfileTable(problem, ties, checkpointed=checkpointed, use_numpy=use_numpy)
    table_class = Table if scoring.gaps_may_touch else DurbinTable
    return table_class(problem, ties, checkpointed=checkpointed, use_numpy=use_numpy)
