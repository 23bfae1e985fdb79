"""A course's conventions, and the working that is shown."""

import os
import re
from functools import partial

from nwsw.model.rules import DEFAULT_TIES
from nwsw.options.declaration import ALIGNMENTS, PAIRS, Option, declare, parse_count

TABLE_FILES = (".csv", ".md", ".tex", ".html", ".svg")
TABLE_OPTIONS = ("table", "trace", "steps", "cell", "table_out", "check", "hirschberg")
ANSWER_OPTIONS = ("table", "trace", "steps", "cell", "all", "count", "breakdown", "hirschberg")
HOMEWORK_OPTIONS = (*ANSWER_OPTIONS, "table_out", "check", "direction")

_declare = partial(declare, commands=ALIGNMENTS)


def _parse_ties(text: str) -> tuple[str, ...]:
    """The moves that are left out follow in the usual order."""
    words = re.findall(r"[^\s,'\"()\[\]]+", text.lower())
    if not words or len(set(words)) < len(words) or not set(words) <= set(DEFAULT_TIES):
        raise ValueError(f"{text!r} is not an order of {', '.join(DEFAULT_TIES)}")
    return tuple(dict.fromkeys([*words, *DEFAULT_TIES]))


def _parse_cell(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"\(? *(\d{1,18}) *, *(\d{1,18}) *\)?", text)
    if not found:
        raise ValueError(f"{text!r} is not a row and a column such as 5,3")
    return int(found[1]), int(found[2])


def table_file_kind(path: str | None) -> str:
    return os.path.splitext(path or "")[1].lower()


def _parse_table_file(path: str) -> str:
    if table_file_kind(path) not in TABLE_FILES:
        raise ValueError(f"it needs a file that ends in {', '.join(TABLE_FILES)}")
    return path


class HomeworkOptions:
    recurrence: str | None = declare(
        "Affine tables as H, E and F (gotoh, the default); as M, Ix and Iy (mxy); or as those "
        "with no move between Ix and Iy (durbin), which can lower the score.",
        choices=("gotoh", "mxy", "durbin"),
    )
    ties: tuple[str, ...] | None = declare(
        "Which move wins a tie. Default: diagonal,up,left.", "ORDER", _parse_ties
    )
    optima: str | None = declare(
        "What --all and --count list: alignments with a good pair at each end (trimmed, the "
        "default), or each path from a best cell to its first zero (traceback).",
        choices=("trimmed", "traceback"),
        commands=("local",),
        hidden_in=("global",),
    )
    table: bool = _declare(
        "Show the table, with its arrows and the path.",
        brief="show the table, for homework",
        per_command={
            "triple": Option(
                "Show the table, a slice for each letter of the third.",
                brief="show the table, in slices",
            )
        },
    )
    trace: bool = _declare("Show each cell's move alone.")
    direction: str | None = _declare(
        "backward fills the table from the bottom right.", choices=("forward", "backward")
    )
    steps: bool = _declare("Show each cell's arithmetic.")
    cell: tuple[int, int] | None = _declare(
        "Show the arithmetic of row I, column J, counted from 0.", "I,J", _parse_cell
    )
    all: bool = _declare("List every optimal alignment.")
    limit: int | None = _declare("The most that --all lists. Default: 100.", "N", parse_count)
    count: bool = _declare("Count the optimal alignments.")
    breakdown: bool = declare(
        "Show the score as a sum, column by column.", commands=(*PAIRS, "triple")
    )
    hirschberg: bool = declare(
        "Show each split of Hirschberg's method, for linear gaps.",
        commands=("global",),
        hidden_in=("local",),
    )
    table_out: str | None = _declare(
        "Write the table as .csv, .md, .tex, .html or .svg.", "FILE", _parse_table_file
    )
    blank: bool = _declare("Leave the cells of --table-out empty, as a worksheet.")
    check: str | None = _declare("Mark a filled-in CSV table; exit 1 if a cell is wrong.", "FILE")
