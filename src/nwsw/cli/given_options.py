"""All that a command line gave: the options of each layer, and those of files and output."""

from dataclasses import dataclass, field, replace
from typing import Any

from nwsw.batch.options import BatchOptions
from nwsw.formats import FORMATS, TAKE_COLUMNS
from nwsw.formats.columns import parse_columns
from nwsw.homework.options import HomeworkOptions
from nwsw.option import ALIGNMENTS, PAIRS, Option, Options, declare, parse_count
from nwsw.scoring_options import ScoringOptions

_SHOWING = (*PAIRS, "dotplot", "triple")
_ALL = (*_SHOWING, "matrix")


@dataclass(frozen=True, eq=False, repr=False)
class Request(Options):
    scoring: ScoringOptions = field(default_factory=ScoringOptions)
    batch: BatchOptions = field(default_factory=BatchOptions)
    homework: HomeworkOptions = field(default_factory=HomeworkOptions)
    query: str = ""
    target: str | None = None
    name: str | None = None
    sequences: tuple[str, ...] = ()

    lines: bool = declare(
        Option("Input", "In a file without headers, each line is a sequence.", commands=_SHOWING)
    )
    aligned: bool = declare(
        Option(
            "Input",
            "Score the rows as written. Typed gaps imply it.",
            commands=("score",),
            brief="score the rows as written",
        )
    )
    degap: bool = declare(Option("Input", "Remove the gaps and align afresh.", commands=("score",)))
    word: int | None = declare(
        Option(
            "Dots",
            "Mark only runs of at least K matches. Default: 1 for short sequences, else to suit.",
            "K",
            parse_count,
            commands=("dotplot",),
            brief="mark only runs of K matches",
        )
    )
    format: str | None = declare(
        Option(
            "Output",
            "Default: pretty.",
            choices=("pretty", *FORMATS),
            commands=ALIGNMENTS,
            brief="pretty, tsv, csv, jsonl, sam, vcf, blast, matrix ...",
        ),
        Option(
            "Output",
            "Default: tsv, or a bare number for two typed sequences.",
            choices=TAKE_COLUMNS,
            brief="tsv, csv, jsonl or matrix",
            commands=("score",),
        ),
        Option(
            "Output",
            "Default: pretty.",
            choices=("pretty", "fasta", "jsonl"),
            commands=("triple",),
            brief="pretty, fasta or jsonl",
        ),
    )
    columns: tuple[str, ...] | None = declare(
        Option(
            "Output",
            "These columns of tsv, csv or jsonl, such as query,identity; or the one of matrix.",
            "LIST",
            parse_columns,
        )
    )
    differences: bool = declare(
        Option(
            "Output",
            "List the differences, and print only the blocks that hold one.",
            commands=ALIGNMENTS,
            brief="show only what differs",
        )
    )
    no_header: bool = declare(Option("Output", "Leave out the header of the format."))
    width: int | None = declare(
        Option(
            "Output",
            "Columns of text. Default: the terminal's, or 80.",
            "N",
            parse_count,
            commands=_SHOWING,
        )
    )
    color: str = declare(
        Option(
            "Output",
            "Default: auto, which heeds NO_COLOR.",
            choices=("auto", "always", "never"),
            commands=_SHOWING,
        ),
        default="auto",
    )
    output: str | None = declare(
        Option(
            "Output",
            "Write here. .gz, .bz2, .xz and .zst compress.",
            "FILE",
            commands=_ALL,
            brief="write here",
        )
    )
    quiet: bool = declare(Option("Output", "No notes and no progress bar.", commands=_ALL))

    @classmethod
    def of(cls, values: dict[str, Any]) -> "Request":
        scoring, batch = ScoringOptions.take(values), BatchOptions.take(values)
        homework = HomeworkOptions.take(values)
        return replace(cls.take(values), scoring=scoring, batch=batch, homework=homework)


EVERY_KIND = (BatchOptions, ScoringOptions, Request, HomeworkOptions)
