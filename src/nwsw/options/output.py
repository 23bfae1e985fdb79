"""Options that choose the output format and where it is written."""

from nwsw.model.columns import COLUMNS
from nwsw.options.declaration import (
    ALIGNMENT_COMMANDS,
    SEQUENCE_COMMANDS,
    Option,
    declare,
    parse_count,
)
from nwsw.options.output_name import content_extension

COLUMN_FORMATS = ("tsv", "csv", "jsonl", "matrix")
FORMATS = ("tsv", "csv", "jsonl", "fasta", "emboss", "sam", "paf", "blast", "vcf", "matrix")

_ALL_COMMANDS = (*SEQUENCE_COMMANDS, "matrix")


def _parse_columns(text: str) -> tuple[str, ...]:
    names = tuple(name.strip().lower().replace("-", "_") for name in text.split(","))
    for name in names:
        if name not in COLUMNS:
            raise ValueError(f"there is no column {name!r}; choose from {', '.join(COLUMNS)}")
        if names.count(name) > 1:
            raise ValueError(f"the column {name} is named twice")
    return names


class OutputOptions:
    identity_of: str | None = declare(
        "Denominator of percent identity: the alignment's length; that plus the unaligned ends, "
        "as in EMBOSS needle (whole); or the length of the shorter sequence, the query or the "
        "target. Default: alignment.",
        choices=("alignment", "whole", "shorter", "query", "target"),
    )
    format: str | None = declare(
        "Output format. Default: pretty.",
        choices=("pretty", "summary", *FORMATS),
        commands=ALIGNMENT_COMMANDS,
        brief="pretty, summary, tsv, csv, sam, vcf, matrix and more",
        per_command={
            "score": Option(
                "Output format. Default: tsv, or a bare number for two typed sequences.",
                choices=COLUMN_FORMATS,
                brief="tsv, csv, jsonl or matrix",
            ),
            "triple": Option(
                "Output format. Default: pretty.",
                choices=("pretty", "fasta", "jsonl"),
                brief="pretty, fasta or jsonl",
            ),
        },
    )
    columns: tuple[str, ...] | None = declare(
        "Columns to write in tsv, csv or jsonl, such as query,identity; or the one value to show "
        "in --format matrix.",
        "LIST",
        _parse_columns,
    )
    differences: bool = declare(
        "List the substitutions and indels with their effect on the protein, and print only the "
        "alignment blocks that contain one.",
        commands=ALIGNMENT_COMMANDS,
        brief="list the substitutions and indels",
    )
    no_header: bool = declare("Omit the header of the output format.")
    width: int | None = declare(
        "Output width in characters. Default: the terminal's width, or 80.",
        "N",
        parse_count,
        commands=SEQUENCE_COMMANDS,
    )
    color: str = declare(
        "When to use colour. Default: auto, which is on a terminal unless NO_COLOR is set.",
        choices=("auto", "always", "never"),
        commands=SEQUENCE_COMMANDS,
        default="auto",
    )
    output: str | None = declare(
        "Output file, compressed if its name ends in .gz, .bz2, .xz or .zst. In the pretty format, "
        "FILE.html or FILE.svg is a coloured figure. Default: standard output.",
        "FILE",
        commands=_ALL_COMMANDS,
        brief="output file; .html or .svg draws a figure",
    )
    quiet: bool = declare("Print no notes and no progress bar.", commands=_ALL_COMMANDS)

    @property
    def shows_protein_changes(self) -> bool:
        is_summary = self.format == "summary"
        return self.differences or is_summary or "protein_changes" in (self.columns or ())

    @property
    def writes_svg(self) -> bool:
        return content_extension(self.output) == ".svg"
