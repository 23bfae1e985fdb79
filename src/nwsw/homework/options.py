"""The homework options. This file loads at every start, so it imports none of the rest."""

import os
import re
from dataclasses import dataclass

from nwsw.errors import OptionError
from nwsw.option import ALIGNMENTS, PAIRS, Option, Options, declare, parse_count
from nwsw.scoring.scheme import Scoring

TABLE_FILES = (".csv", ".md", ".tex", ".html", ".svg")
NEED_TABLE = ("table", "trace", "steps", "cell", "table_out", "check", "hirschberg")

_FLAG = Option("Homework", "", commands=ALIGNMENTS)


def _parse_cell(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"\(? *(\d{1,18}) *, *(\d{1,18}) *\)?", text)
    if not found:
        raise ValueError(f"{text!r} is not a row and a column such as 5,3")
    return int(found[1]), int(found[2])


def _homework(text: str, metavar: str | None = None, **more: object) -> Option:
    return _FLAG._replace(help=text, metavar=metavar, **more)  # type: ignore[arg-type]


@dataclass(frozen=True, eq=False, repr=False)
class HomeworkOptions(Options):
    table: bool = declare(
        _homework(
            "Show the table, with its arrows and the path.", brief="show the table, for homework"
        ),
        _homework(
            "Show the table, a slice for each letter of the third.",
            commands=("triple",),
            brief="show the table, in slices",
        ),
    )
    trace: bool = declare(_homework("Show each cell's move alone."))
    direction: str | None = declare(
        _homework(
            "backward fills the table from the bottom right.", choices=("forward", "backward")
        )
    )
    steps: bool = declare(_homework("Show each cell's arithmetic."))
    cell: tuple[int, int] | None = declare(
        _homework(
            "Show the arithmetic of row I, column J, counted from 0.", "I,J", parse=_parse_cell
        )
    )
    all: bool = declare(_homework("List every optimal alignment."))
    limit: int | None = declare(
        _homework("The most that --all lists. Default: 100.", "N", parse=parse_count)
    )
    count: bool = declare(_homework("Count the optimal alignments."))
    breakdown: bool = declare(
        _homework("Show the score as a sum, column by column.", commands=(*PAIRS, "triple"))
    )
    hirschberg: bool = declare(
        _homework("Show each split of Hirschberg's method, for linear gaps.", commands=("global",)),
        _homework("", commands=("local",)),
    )
    table_out: str | None = declare(
        _homework("Write the table as .csv, .md, .tex, .html or .svg.", "FILE")
    )
    blank: bool = declare(_homework("Leave the cells of --table-out empty, as a worksheet."))
    check: str | None = declare(
        _homework("Mark a filled-in CSV table; exit 1 if a cell is wrong.", "FILE")
    )

    @property
    def table_file_kind(self) -> str:
        return os.path.splitext(self.table_out or "")[1].lower()

    def check_format(self, format: str) -> None:
        if format != "pretty":
            for_reading = ("trace", "steps", "cell", "breakdown", "check", "hirschberg")
            self.forbid(for_reading, "needs --format pretty")
        if format not in ("pretty", "jsonl"):
            self.forbid(("table", "count"), "needs --format pretty or jsonl")

    def check_scoring(self, scoring: Scoring) -> None:
        if scoring.local or any(scoring.free):
            self.forbid(("hirschberg",), "is for global alignment without free ends")
        if scoring.opening or scoring.gap_function or scoring.gap_profile:
            self.forbid(("hirschberg",), "is for linear gaps; give them as --gap G")
        if scoring.recurrence == "durbin":
            self.forbid(
                ("hirschberg",), "lets gaps touch, so it does not go with --recurrence durbin"
            )

    def check_against(self, format: str, hits: int, is_shard: bool, is_circular: bool) -> None:
        if is_circular:
            self.forbid(
                (*NEED_TABLE, "all", "count"),
                "is about a linear target's table, so it does not go with --circular",
            )
        if format == "matrix":
            self.forbid(
                ("all",), "does not go with --format matrix, which has one value for each pair"
            )
        if not self.all:
            self.forbid(("limit",), "needs --all")
        if self.table_out is None:
            self.forbid(("blank",), "needs --table-out")
        elif self.table_file_kind not in TABLE_FILES:
            raise OptionError(f"--table-out needs a file that ends in {', '.join(TABLE_FILES)}")
        self.check_format(format)
        if hits > 1:
            self.forbid(
                (*NEED_TABLE, "all", "count"),
                "is about the best alignment alone, so it does not go with --hits",
            )
        if is_shard:
            self.forbid(("table_out", "check"), "is for one pair, so it does not go with --shard")
