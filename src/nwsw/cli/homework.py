"""The homework options of `nwsw global` and `nwsw local`."""

import os
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import islice

from nwsw.alignment import Alignment
from nwsw.cli.given_options import Request
from nwsw.cli.invocation import Run
from nwsw.cli.output import Output
from nwsw.dp.optima import count_optimal, count_possible, optimal_paths
from nwsw.dp.rescore import terms
from nwsw.dp.table import Node, Table
from nwsw.errors import OptionError
from nwsw.formats.jsonl import alignment_line
from nwsw.homework.answer_sheets import read_answers
from nwsw.homework.breakdown import breakdown
from nwsw.homework.marking import mark
from nwsw.homework.steps import steps, verdict
from nwsw.homework.views.csv import table_csv
from nwsw.homework.views.handout import Handout
from nwsw.homework.views.html import table_html
from nwsw.homework.views.latex import table_latex
from nwsw.homework.views.markdown import table_markdown
from nwsw.homework.views.svg import table_svg
from nwsw.homework.views.terminal import dp_table, trace_table
from nwsw.homework.worksheet import COUNT_LIMIT, TABLE_LIMIT, Worksheet, check_size, problem_of
from nwsw.records import Pairs
from nwsw.render.pretty import blocks, fact, scoring_lines, summary
from nwsw.render.terminal import paragraph
from nwsw.results import Results, numbered_alignments
from nwsw.scoring.scheme import FreeEnds

DEFAULT_LIMIT = 100
TABLE_WRITERS: dict[str, Callable[[Handout], str]] = {
    ".csv": lambda handout: table_csv(handout.sheet, handout.blank),
    ".md": table_markdown,
    ".tex": table_latex,
    ".html": table_html,
    ".svg": table_svg,
}
_NEED_TABLE = ("table", "trace", "steps", "cell", "table_out", "check")


def _extension(path: str) -> str:
    return os.path.splitext(path)[1].lower()


def check_options(request: Request) -> None:
    if not request.all:
        request.forbid(("limit",), "needs --all")
    if request.table_out is None:
        request.forbid(("blank",), "needs --table-out")
    elif _extension(request.table_out) not in TABLE_WRITERS:
        raise OptionError(f"--table-out needs a file that ends in {', '.join(TABLE_WRITERS)}")
    if request.format != "pretty":
        request.forbid(("trace", "steps", "cell", "breakdown", "check"), "needs --format pretty")
    if request.format not in ("pretty", "jsonl"):
        request.forbid(("table", "count"), "needs --format pretty or jsonl")
    if (request.hits or 1) > 1:
        request.forbid(
            (*_NEED_TABLE, "all", "count"),
            "is about the best alignment alone, so it does not go with --hits",
        )
    if request.shard:
        request.forbid(("table_out", "check"), "is for one pair, so it does not go with --shard")


class Exercise:
    """One pair's tables, each filled when it is first needed."""

    def __init__(self, query_number: int, alignment: Alignment, request: Request) -> None:
        self.query_number, self.alignment, self._request = query_number, alignment, request

    @cached_property
    def sheet(self) -> Worksheet:
        return Worksheet(self.alignment, self._request.direction == "backward")

    @cached_property
    def _forward(self) -> Table:
        if self._request.direction == "backward":
            return Table(problem_of(self.alignment))
        return self.sheet.table

    @cached_property
    def optimal(self) -> int:
        return count_optimal(self._forward)

    @property
    def possible(self) -> int:
        return count_possible(self.alignment.query_length, self.alignment.target_length)

    @property
    def listed(self) -> int:
        return min(self.optimal, self._request.limit or DEFAULT_LIMIT)

    def alignments(self) -> Iterator[Alignment]:
        if not self._request.all:
            return iter([self.alignment])
        paths = islice(optimal_paths(self._forward), self._request.limit or DEFAULT_LIMIT)
        return (replace(self.alignment, path=path) for path in paths)

    def listing_note(self) -> str:
        more = f"; listing the first {self.listed:,} (see --limit)" * (self.listed < self.optimal)
        return self.tally() + more

    def tally(self) -> str:
        return f"{self.optimal} optimal alignment{'s' * (self.optimal != 1)}"


class Homework:
    def __init__(self, run: Run) -> None:
        self._run, self._request, self._terminal = run, run.request, run.terminal
        self.found_mistake = False

    def within_limits(self, chunks: Iterable[Pairs]) -> Iterator[Pairs]:
        """Refuses a pair before any work is done on it."""
        request = self._request
        needs = {TABLE_LIMIT: _NEED_TABLE, COUNT_LIMIT: ("all", "count")}
        limits = [limit for limit, options in needs.items() if request.given(*options)]
        for pairs in chunks:
            for q, t in zip(pairs.query_index, pairs.target_index, strict=True):
                for limit in limits:
                    check_size(pairs.queries.length(q), pairs.targets.length(t), limit)
            yield pairs

    def _exercises(self, stream: Iterable[Results]) -> Iterator[Exercise]:
        request = self._request
        alignments: Iterable[tuple[int, Alignment]] = numbered_alignments(stream, self._run.scoring)
        if request.given("table_out", "check"):
            alignments = list(islice(alignments, 2))
            if len(alignments) != 1:
                request.forbid(
                    ("table_out", "check"),
                    f"is for one pair, but there are {'several' if alignments else 'none'}",
                )
        for query_number, alignment in alignments:
            exercise = Exercise(query_number, alignment, request)
            rows, columns = alignment.query_length, alignment.target_length
            if request.cell and (request.cell[0] > rows or request.cell[1] > columns):
                raise OptionError(f"--cell is outside the table, which ends at {rows},{columns}")
            if request.table_out:
                text = TABLE_WRITERS[_extension(request.table_out)](
                    Handout(exercise.sheet, request.blank)
                )
                Output(request.table_out, self._run.messages).write([text], for_people=False)
            yield exercise

    def rows(self, stream: Iterable[Results]) -> Iterator[Results]:
        """For the formats that have no place for anything but alignments."""
        for exercise in self._exercises(stream):
            self._note_listing(exercise)
            for alignment in exercise.alignments():
                yield Results.of(alignment, exercise.query_number)

    def json_lines(self, stream: Iterable[Results]) -> Iterator[str]:
        request = self._request
        for exercise in self._exercises(stream):
            self._note_listing(exercise)
            extra: dict[str, object] = {}
            if request.count or request.all:
                extra["optimal_alignments"] = str(exercise.optimal)
            if request.count and not self._run.scoring.local:
                extra["possible_alignments"] = str(exercise.possible)
            if request.table:
                extra["table"] = exercise.sheet.as_lists()
            yield from (alignment_line(alignment, extra) for alignment in exercise.alignments())

    def _note_listing(self, exercise: Exercise) -> None:
        if self._request.all:
            names = f"{exercise.alignment.query} and {exercise.alignment.target}"
            self._run.messages.note(f"{names}: {exercise.listing_note()}")

    def pages(self, stream: Iterable[Results]) -> Iterator[str]:
        request, terminal = self._request, self._terminal
        for exercise in self._exercises(stream):
            marked = [self._marked(exercise, request.check)] if request.check is not None else []
            # A marked table is not followed by the answer, unless more was asked for.
            if marked and not request.given(
                "table", "trace", "steps", "cell", "all", "count", "breakdown"
            ):
                yield paragraph(scoring_lines(self._run.scoring, terminal))
            else:
                yield from self._alignments(exercise)
                yield from self._tables(exercise)
            yield from marked

    def _alignments(self, exercise: Exercise) -> Iterator[str]:
        request, terminal, scoring = self._request, self._terminal, self._run.scoring
        counts = []
        if request.count or request.all:
            counts += fact(
                "Count", exercise.listing_note() if request.all else exercise.tally(), terminal
            )
        if request.count and not scoring.local:
            counts += fact("", f"{exercise.possible} possible alignments", terminal)
        yield paragraph([*summary(exercise.alignment, terminal), *counts])
        for number, alignment in enumerate(exercise.alignments(), 1):
            if request.all and exercise.optimal > 1:
                yield terminal.paint(f"Alignment {number}", "strong") + "\n"
            yield from blocks(alignment, terminal)
            if request.breakdown:
                # The rows leave the free overhangs out, so every gap in them is charged.
                charged = replace(scoring, free=FreeEnds())
                yield breakdown(
                    terms(alignment.query_aligned, alignment.target_aligned, charged),
                    scoring,
                    terminal,
                )

    def _tables(self, exercise: Exercise) -> Iterator[str]:
        request, terminal = self._request, self._terminal
        if request.table:
            yield from dp_table(exercise.sheet, terminal)
        if request.trace:
            yield from trace_table(exercise.sheet, terminal)
        if request.cell:
            sheet = exercise.sheet
            yield from steps(sheet, sheet.nodes_of(sheet.turned(Node(*request.cell))), terminal)
        elif request.steps:
            yield from steps(exercise.sheet, exercise.sheet.fill_order(), terminal)

    def _marked(self, exercise: Exercise, path: str) -> str:
        answers = read_answers(path, exercise.sheet)
        marking = mark(exercise.sheet, answers)
        self.found_mistake = bool(marking.wrong)
        return verdict(exercise.sheet, answers, marking, self._terminal)
