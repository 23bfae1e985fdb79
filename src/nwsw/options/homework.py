"""Options that follow a course's conventions and show the dynamic programming table."""

import os
import re
from functools import partial

from nwsw.model.rules import DEFAULT_TIES
from nwsw.options.declaration import (
    ALIGNMENT_COMMANDS,
    PAIRWISE_COMMANDS,
    Option,
    declare,
    parse_count,
)

TABLE_FILES = (".csv", ".md", ".tex", ".html", ".svg")
# The options that need the whole dynamic programming table.
TABLE_OPTIONS = ("table", "trace", "steps", "cell", "table_out", "check", "hirschberg")
# The options that reveal the solution, even beside --blank or --check.
ANSWER_OPTIONS = ("table", "trace", "steps", "cell", "all", "count", "breakdown", "hirschberg")
HOMEWORK_OPTIONS = (*ANSWER_OPTIONS, "table_out", "check", "direction")

_declare = partial(declare, commands=ALIGNMENT_COMMANDS)


def _parse_ties(text: str) -> tuple[str, ...]:
    """Parse an order of traceback moves. Those not listed follow in the default order."""
    moves = re.findall(r"[^\s,'\"()\[\]]+", text.lower())
    if not moves or len(set(moves)) < len(moves) or not set(moves) <= set(DEFAULT_TIES):
        raise ValueError(f"{text!r} is not an order of {', '.join(DEFAULT_TIES)}")
    return tuple(dict.fromkeys([*moves, *DEFAULT_TIES]))


def _parse_cell(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"\(? *(\d{1,18}) *, *(\d{1,18}) *\)?", text)
    if not match:
        raise ValueError(f"{text!r} is not a row and a column such as 5,3")
    return int(match[1]), int(match[2])


def table_file_kind(path: str | None) -> str:
    """Return the extension of a path, in lower case."""
    return os.path.splitext(path or "")[1].lower()


def _parse_table_file(path: str) -> str:
    if table_file_kind(path) not in TABLE_FILES:
        raise ValueError(f"the file name must end in {', '.join(TABLE_FILES)}")
    return path


class HomeworkOptions:
    recurrence: str | None = declare(
        "Recurrence for affine gaps: gotoh has tables H, E and F; mxy has M, Ix and Iy; durbin is "
        "mxy with no move between Ix and Iy, which can lower the score. Default: gotoh.",
        choices=("gotoh", "mxy", "durbin"),
    )
    ties: tuple[str, ...] | None = declare(
        "Order of preference among tied traceback moves. Default: diagonal,up,left.",
        "ORDER",
        _parse_ties,
    )
    optima: str | None = declare(
        "Which optimal local alignments --all and --count include: trimmed for those that begin "
        "and end with a positive-scoring pair, or traceback for every path from a best cell to "
        "its first zero. Default: trimmed.",
        choices=("trimmed", "traceback"),
        commands=("local",),
        hidden_in=("global",),
    )
    table: bool = _declare(
        "Show the dynamic programming table, with its traceback arrows and the optimal path.",
        brief="show the dynamic programming table",
        per_command={
            "triple": Option(
                "Show the dynamic programming table, as one slice for each position of the third "
                "sequence.",
                brief="show the dynamic programming table, in slices",
            )
        },
    )
    trace: bool = _declare("Show the traceback table: the move into each cell, without scores.")
    direction: str | None = _declare(
        "Direction in which the table is filled; backward starts at the bottom right. Default: "
        "forward.",
        choices=("forward", "backward"),
    )
    steps: bool = _declare("Show how the score of each cell is calculated.")
    cell: tuple[int, int] | None = _declare(
        "Show how the cell in row I and column J is calculated, counting from 0.",
        "I,J",
        _parse_cell,
    )
    all: bool = _declare("List every optimal alignment.")
    limit: int | None = _declare(
        "Maximum number of alignments that --all lists. Default: 100.", "N", parse_count
    )
    count: bool = _declare("Count the optimal alignments.")
    breakdown: bool = declare(
        "Show the score as a sum, column by column.", commands=(*PAIRWISE_COMMANDS, "triple")
    )
    hirschberg: bool = declare(
        "Show each split made by Hirschberg's algorithm. Needs a linear gap penalty.",
        commands=("global",),
        hidden_in=("local",),
    )
    table_out: str | None = _declare(
        "Write the dynamic programming table to a .csv, .md, .tex, .html or .svg file.",
        "FILE",
        _parse_table_file,
    )
    blank: bool = _declare("Leave the cells of --table-out empty, as a worksheet.")
    check: str | None = _declare(
        "Mark a table that was filled in as CSV or .xlsx, or each such sheet in a folder. The exit "
        "status is 1 if a sheet has a wrong cell, is blank or cannot be read.",
        "FILE|FOLDER",
    )
