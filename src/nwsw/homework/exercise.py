"""The DP table and co-optimal alignments of one sequence pair, computed when first needed."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice

from nwsw.dp.methods import fill_table
from nwsw.dp.optima import count_optimal, count_possible, optimal_paths
from nwsw.dp.table import Table
from nwsw.errors import OptionError
from nwsw.homework.limits import COUNT_LIMIT, table_limit, view_limit
from nwsw.homework.worksheet import Worksheet, check_is_best, problem_of
from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.prepared import Pairs
from nwsw.model.results import Results
from nwsw.model.rules import Rules
from nwsw.options.declaration import flag
from nwsw.options.homework import TABLE_OPTIONS, table_file_kind
from nwsw.options.values import Options
from nwsw.scoring.scheme import Scoring

DEFAULT_LIMIT = 100


class Optima:
    """The co-optimal alignments of a pair: all that score the same as the given alignment."""

    def __init__(self, alignment: AlignedPair, table: Table | None = None) -> None:
        COUNT_LIMIT.check(alignment.query.size, alignment.target.size)
        self._alignment = alignment
        self._table = table or fill_table(
            problem_of(alignment), alignment.rules.traceback.ties, use_numpy=True
        )
        check_is_best(alignment, self._table)

    def count(self, rule: str) -> int:
        """Count the optima under an --optima rule: "trimmed" or "traceback"."""
        return count_optimal(self._table, rule)

    def alignments(self) -> Iterator[AlignedPair]:
        paths = optimal_paths(self._table, self._alignment.rules.traceback.optima)
        return (self._alignment._replace(path=path) for path in paths)


class Exercise:
    """An aligned pair, with what the teaching options (--table, --count and so on) show of it."""

    def __init__(self, query_number: int, alignment: AlignedPair, options: Options) -> None:
        self.query_number, self.alignment, self.options = query_number, alignment, options
        rows, columns = alignment.query.size, alignment.target.size
        if options.cell and (options.cell[0] > rows or options.cell[1] > columns):
            raise OptionError(f"--cell is outside the table, which ends at {rows},{columns}")

    @cached_property
    def worksheet(self) -> Worksheet:
        return Worksheet(self.alignment, self.options.direction == "backward")

    @cached_property
    def optima(self) -> Optima:
        shares_table = self.options.given(*TABLE_OPTIONS) and self.options.direction != "backward"
        return Optima(self.alignment, self.worksheet.filled if shares_table else None)

    @cached_property
    def optimal(self) -> int:
        """The number of optimal alignments."""
        return self.optima.count(self.alignment.rules.traceback.optima)

    @property
    def possible(self) -> int:
        """The number of possible global alignments, whatever their score."""
        return count_possible(self.alignment.query.size, self.alignment.target.size)

    def alignments(self) -> Iterator[AlignedPair]:
        if not self.options.all:
            return iter([self.alignment])
        return islice(self.optima.alignments(), self.options.limit or DEFAULT_LIMIT)

    def count_summary(self) -> str:
        limit = self.options.limit or DEFAULT_LIMIT
        summary = f"{self.optimal} optimal {'alignment' if self.optimal == 1 else 'alignments'}"
        if self.options.all and limit < self.optimal:
            return f"{summary}; listing the first {limit:,} (see --limit)"
        return summary

    def notes_on_size(self) -> Iterator[str]:
        """Yield a warning for each requested view that is too large to read comfortably."""
        options, size = self.options, self.alignment.query.size * self.alignment.target.size
        views = [*options.given("table", "trace"), table_file_kind(options.table_out)]
        for view in [*views, "steps"] if options.steps and not options.cell else views:
            if (limit := view_limit(view, self.alignment.scoring)) and size > limit.cells:
                yield limit.warning(size)

    def json_keys(self) -> dict[str, object]:
        keys: dict[str, object] = {}
        if self.options.count or self.options.all:
            keys["optimal_alignments"] = str(self.optimal)
        if self.options.count and not self.alignment.scoring.local:
            keys["possible_alignments"] = str(self.possible)
        if self.options.table:
            keys["table"] = self.worksheet.as_lists()
        return keys


def within_limits(chunks: Iterable[Pairs], scoring: Scoring, options: Options) -> Iterator[Pairs]:
    """Pass the pairs through, raising an error before aligning one whose table is too large."""
    options_by_limit = {table_limit(scoring): TABLE_OPTIONS, COUNT_LIMIT: ("all", "count")}
    limits = [limit for limit, names in options_by_limit.items() if options.given(*names)]
    for pairs in chunks:
        for sizes in pairs.sizes():
            for limit in limits:
                limit.check(*sizes)
        yield pairs


def exercises(stream: Iterable[Results], rules: Rules, options: Options) -> Iterator[Exercise]:
    # Keep each query's number, since two queries may have the same name.
    numbered: Iterable[tuple[int, AlignedPair]] = (
        row
        for results in stream
        for row in zip(results.pairs.query_number, results.alignments(rules), strict=True)
    )
    if given := options.given("table_out", "check"):
        numbered = list(islice(numbered, 2))
        if len(numbered) != 1:
            count = "several" if numbered else "none"
            raise OptionError(f"{flag(given[0])} is for one pair, but there are {count}")
    return (Exercise(number, alignment, options) for number, alignment in numbered)
