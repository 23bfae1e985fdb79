"""One pair as an exercise: its tables and its optimal alignments, each found when first needed."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import islice

from nwsw.alignment import Alignment
from nwsw.dp.methods import table_of
from nwsw.dp.optima import count_optimal, count_possible, optimal_paths
from nwsw.dp.table import Table
from nwsw.errors import OptionError
from nwsw.homework.limits import COUNT_LIMIT, table_limit, view_limit
from nwsw.homework.options import NEED_TABLE, HomeworkOptions
from nwsw.homework.worksheet import Worksheet, problem_of
from nwsw.records import Pairs
from nwsw.results import Results, numbered_alignments
from nwsw.scoring.scheme import Scoring

DEFAULT_LIMIT = 100


class Optima:
    """The alignments that are as good as one."""

    def __init__(self, alignment: Alignment, table: Table | None = None) -> None:
        COUNT_LIMIT.check(alignment.query_length, alignment.target_length)
        self._alignment = alignment
        self._table = table or table_of(problem_of(alignment), hasty=True)

    def count(self, rule: str) -> int:
        return count_optimal(self._table, rule)

    def each(self) -> Iterator[Alignment]:
        paths = optimal_paths(self._table, self._alignment.scoring.optima)
        return (replace(self._alignment, path=path) for path in paths)


class Exercise:
    def __init__(self, query_number: int, alignment: Alignment, options: HomeworkOptions) -> None:
        self.query_number, self.alignment, self.options = query_number, alignment, options
        rows, columns = alignment.query_length, alignment.target_length
        if options.cell and (options.cell[0] > rows or options.cell[1] > columns):
            raise OptionError(f"--cell is outside the table, which ends at {rows},{columns}")

    @cached_property
    def sheet(self) -> Worksheet:
        return Worksheet(self.alignment, self.options.direction == "backward")

    @cached_property
    def optima(self) -> Optima:
        shares_table = self.options.given(*NEED_TABLE) and self.options.direction != "backward"
        return Optima(self.alignment, self.sheet.filled if shares_table else None)

    @cached_property
    def optimal(self) -> int:
        return self.optima.count(self.alignment.scoring.optima)

    @property
    def possible(self) -> int:
        return count_possible(self.alignment.query_length, self.alignment.target_length)

    def alignments(self) -> Iterator[Alignment]:
        if not self.options.all:
            return iter([self.alignment])
        return islice(self.optima.each(), self.options.limit or DEFAULT_LIMIT)

    def tally(self) -> str:
        limit = self.options.limit or DEFAULT_LIMIT
        tally = f"{self.optimal} optimal {'alignment' if self.optimal == 1 else 'alignments'}"
        if self.options.all and limit < self.optimal:
            return f"{tally}; listing the first {limit:,} (see --limit)"
        return tally

    def notes_on_size(self) -> Iterator[str]:
        options, size = self.options, self.alignment.query_length * self.alignment.target_length
        views = [*options.given("table", "trace"), options.table_file_kind]
        for view in [*views, "steps"] if options.steps and not options.cell else views:
            if (limit := view_limit(view, self.alignment.scoring)) and size > limit.cells:
                yield limit.remark(size)

    def json_keys(self) -> dict[str, object]:
        keys: dict[str, object] = {}
        if self.options.count or self.options.all:
            keys["optimal_alignments"] = str(self.optimal)
        if self.options.count and not self.alignment.scoring.local:
            keys["possible_alignments"] = str(self.possible)
        if self.options.table:
            keys["table"] = self.sheet.as_lists()
        return keys


def within_limits(
    chunks: Iterable[Pairs], scoring: Scoring, options: HomeworkOptions
) -> Iterator[Pairs]:
    """Refuses a pair before any work is done on it."""
    needs = {table_limit(scoring): NEED_TABLE, COUNT_LIMIT: ("all", "count")}
    limits = [limit for limit, names in needs.items() if options.given(*names)]
    for pairs in chunks:
        for q, t in zip(pairs.query_index, pairs.target_index, strict=True):
            for limit in limits:
                limit.check(pairs.queries.length(q), pairs.targets.length(t))
        yield pairs


def exercises(
    stream: Iterable[Results], scoring: Scoring, options: HomeworkOptions
) -> Iterator[Exercise]:
    alignments: Iterable[tuple[int, Alignment]] = numbered_alignments(stream, scoring)
    if options.given("table_out", "check"):
        alignments = list(islice(alignments, 2))
        if len(alignments) != 1:
            found = "several" if alignments else "none"
            options.forbid(("table_out", "check"), f"is for one pair, but there are {found}")
    return (Exercise(number, alignment, options) for number, alignment in alignments)
