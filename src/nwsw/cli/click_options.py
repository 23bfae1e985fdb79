"""Every argument and option, in the groups that `--help` shows."""

import re
from collections.abc import Callable
from decimal import Decimal
from functools import partial
from typing import Any

import click
from click.shell_completion import CompletionItem

from nwsw.batch.shards import Shard
from nwsw.batch.strands import STRANDS
from nwsw.cli.grouped_command import Option
from nwsw.reading.matrices import ALIASES, matrix_names
from nwsw.scoring.numbers import parse_decimal, parse_score
from nwsw.scoring_options import ALPHABETS, GAP_STYLES, MODES, PRESETS

FORMATS = ("pretty", "tsv", "jsonl", "fasta", "emboss", "sam", "paf")


def _percent(text: str) -> Decimal:
    number = parse_decimal(text.removesuffix("%"))
    if not 0 <= number <= 100:
        raise ValueError(f"{text} is not a percentage from 0 to 100")
    return number


def _size(text: str) -> int:
    found = re.fullmatch(r"(?i)(\d+\.?\d*) ?([KMGT]?)(i?B)?", text)
    size = found and int(Decimal(found[1]) * 1024 ** " KMGT".index(found[2].upper() or " "))
    if not size:
        raise ValueError(f"{text!r} is not a size such as 512M or 2G")
    return size


def _shard(text: str) -> Shard:
    found = re.fullmatch(r"(\d+)/(\d+)", text)
    if not found or not 1 <= int(found[1]) <= int(found[2]):
        raise ValueError(f"{text!r} is not I/N with I from 1 to N, such as 2/8")
    return Shard(int(found[1]), int(found[2]))


def _cell(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"\(? *(\d+) *, *(\d+) *\)?", text)
    if not found:
        raise ValueError(f"{text!r} is not a row and a column such as 5,3")
    return int(found[1]), int(found[2])


def _count(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,18}", text) or int(text) < 1:
        raise ValueError(f"{text!r} is not a whole number of at least 1")
    return int(text)


def _complete_file(ctx: click.Context, param: click.Parameter, typed: str) -> list[CompletionItem]:
    return [CompletionItem(typed, type="file")]


def _complete_matrix(
    ctx: click.Context, param: click.Parameter, typed: str
) -> list[CompletionItem]:
    names = [name for name in (*matrix_names(), *ALIASES) if name.startswith(typed.upper())]
    # The shell scripts drop the names once they see a file item, so it is one or the other.
    return [CompletionItem(name) for name in names] or _complete_file(ctx, param, typed)


def _value(
    group: str, name: str, metavar: str, parse: Callable[[str], Any], text: str, **more: Any
) -> Option:
    def converted(typed: str) -> Any:
        try:
            return parse(typed)
        except ValueError as error:  # Older clicks would show the value and drop the reason.
            raise click.BadParameter(str(error)) from None

    return Option(name, group=group, metavar=metavar, type=converted, help=text, **more)


def _choice(group: str, name: str, choices: tuple[str, ...], text: str, **more: Any) -> Option:
    return Option(
        name, group=group, type=click.Choice(choices, case_sensitive=False), help=text, **more
    )


def _flag(group: str, name: str, text: str) -> Option:
    return Option(name, group=group, is_flag=True, help=text)


def _file(group: str, name: str, text: str) -> Option:
    return Option(name, group=group, metavar="FILE", help=text, shell_complete=_complete_file)


QUERY = click.Argument(["query"], shell_complete=_complete_file)
TARGET = click.Argument(["target"], required=False, shell_complete=_complete_file)
REQUIRED_TARGET = click.Argument(["target"], shell_complete=_complete_file)
MATRIX_NAME = click.Argument(
    ["name"], required=False, metavar="[NAME|FILE]", shell_complete=_complete_matrix
)

ALPHABET = _choice(
    "Input", "--alphabet", ALPHABETS, "What the letters are. Default: told from the first records."
)
LINES = _flag("Input", "--lines", "In a file without headers, each line is a sequence.")
INPUT = [
    _flag("Input", "--paired", "Align first with first, second with second, and so on."),
    ALPHABET,
    LINES,
    _flag("Input", "--skip-invalid", "Report a bad record and go on."),
]
ROWS = [
    _flag("Input", "--aligned", "Score the rows as written. Typed gaps imply it."),
    _flag("Input", "--degap", "Remove the gaps and align afresh."),
]

MODE = _choice("Scoring", "--mode", MODES, "Default: global.", default="global")
_score = partial(_value, "Scoring", parse=parse_score)
SCORING = [
    _value(
        "Scoring",
        "--matrix",
        "NAME|FILE",
        str,
        "Default: NUC.4.4 or BLOSUM62. `nwsw matrix` lists the names.",
        shell_complete=_complete_matrix,
    ),
    _score("--match", "M", text="Score of equal letters. Default with the next three: 1."),
    _score(
        "--mismatch", "X", text="Score of unequal letters, with its sign. Default with --match: -1."
    ),
    _score("--transition", "S", text="Score of A/G and C/T."),
    _score("--transversion", "V", text="Score of the other DNA mismatches."),
    _score("--gap", "G", text="Linear gaps: k columns cost k*G."),
    _score("--gap-open", "O", text="Affine gaps: k columns cost O + (k-1)*E. Default: 10."),
    _score("--gap-extend", "E", text="Default: 0.5."),
    _choice(
        "Scoring", "--gap-style", GAP_STYLES, "With blast, k columns cost O + k*E. Default: emboss."
    ),
    _choice(
        "Scoring",
        "--preset",
        tuple(PRESETS),
        "That tool's default scoring; other options override it.",
    ),
]
FREE_ENDS = _value(
    "Scoring",
    "--free-ends",
    "WHICH",
    str,
    "Global only: whose letters may hang over at no cost. all, query, target, or a comma list of "
    "query-start, query-end, target-start, target-end.",
)
# `local` knows the option only to explain why it does not apply.
HIDDEN_FREE_ENDS = Option("--free-ends", group="Scoring", hidden=True)

OUTPUT_FILE = Option(
    "-o",
    "output",
    group="Output",
    metavar="FILE",
    shell_complete=_complete_file,
    help="Write here. .gz, .bz2, .xz and .zst compress.",
)
FORMAT = _choice("Output", "--format", FORMATS, "Default: pretty.", default="pretty")
SCORE_FORMAT = _choice(
    "Output",
    "--format",
    ("tsv", "jsonl"),
    "Default: tsv, or a bare number for two typed sequences.",
)
NO_HEADER = _flag("Output", "--no-header", "Leave out the header of tsv or sam.")
QUIET = _flag("Output", "--quiet", "No notes and no progress bar.")
DISPLAY = [
    _value("Output", "--width", "N", _count, "Columns of text. Default: the terminal's, or 80."),
    _choice(
        "Output",
        "--color",
        ("auto", "always", "never"),
        "Default: auto, which heeds NO_COLOR.",
        default="auto",
    ),
    OUTPUT_FILE,
    QUIET,
]

STRAND = _choice(
    "Batches",
    "--strand",
    STRANDS,
    "The query's strand; both takes the better. Default: plus.",
    default="plus",
)
HITS = _value(
    "Batches",
    "--hits",
    "N",
    _count,
    "Up to N alignments of each pair that share no aligned positions.",
)
BATCHES = [
    STRAND,
    _value("Batches", "--min-score", "S", parse_decimal, "Keep scores of at least S."),
    _value("Batches", "--min-identity", "P", _percent, "Keep identities of at least P percent."),
    _value("Batches", "--top", "N", _count, "Keep each query's N best, best first."),
    _value("Batches", "--shard", "I/N", _shard, "Do part I of N. The parts join with cat."),
    _value("Batches", "--threads", "N", _count, "Default: the cores that the process may use."),
    _value("Batches", "--max-memory", "SIZE", _size, "Working memory for alignment. Default: 1G."),
]

BREAKDOWN = _flag("Homework", "--breakdown", "Show the score as a sum, column by column.")
HOMEWORK = [
    _flag("Homework", "--table", "Show the table, with its arrows and the path."),
    _flag("Homework", "--trace", "Show each cell's move alone."),
    _choice(
        "Homework",
        "--direction",
        ("forward", "backward"),
        "backward fills the table from the bottom right.",
    ),
    _flag("Homework", "--steps", "Show each cell's arithmetic."),
    _value(
        "Homework",
        "--cell",
        "I,J",
        _cell,
        "Show the arithmetic of row I, column J, counted from 0.",
    ),
    _flag("Homework", "--all", "List every optimal alignment."),
    _value("Homework", "--limit", "N", _count, "The most that --all lists. Default: 100."),
    _flag("Homework", "--count", "Count the optimal alignments."),
    BREAKDOWN,
    _file("Homework", "--table-out", "Write the table as .csv, .md, .tex, .html or .svg."),
    _flag("Homework", "--blank", "Leave the cells of --table-out empty, as a worksheet."),
    _file("Homework", "--check", "Mark a filled-in CSV table; exit 1 if a cell is wrong."),
]

DOTS = [
    _value(
        "Dots",
        "--word",
        "K",
        _count,
        "Mark only runs of at least K matches. Default: 1 for short sequences, else to suit.",
    ),
    _choice("Dots", "--strand", STRANDS, "The query's strand. Default: plus.", default="plus"),
]
