"""What is written, and where."""

from nwsw.model.alignment import COLUMNS
from nwsw.options.declaration import ALIGNMENTS, READING, Option, declare, parse_count

COLUMN_FORMATS = ("tsv", "csv", "jsonl", "matrix")
FORMATS = ("tsv", "csv", "jsonl", "fasta", "emboss", "sam", "paf", "blast", "vcf", "matrix")

_ALL = (*READING, "matrix")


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
        "What identities are divided by. whole adds the letters left out, as needle does. "
        "Default: alignment.",
        choices=("alignment", "whole", "shorter", "query", "target"),
    )
    format: str | None = declare(
        "Default: pretty.",
        choices=("pretty", "summary", *FORMATS),
        commands=ALIGNMENTS,
        brief="pretty, summary, tsv, csv, sam, vcf, matrix ...",
        per_command={
            "score": Option(
                "Default: tsv, or a bare number for two typed sequences.",
                choices=COLUMN_FORMATS,
                brief="tsv, csv, jsonl or matrix",
            ),
            "triple": Option(
                "Default: pretty.",
                choices=("pretty", "fasta", "jsonl"),
                brief="pretty, fasta or jsonl",
            ),
        },
    )
    columns: tuple[str, ...] | None = declare(
        "These columns of tsv, csv or jsonl, such as query,identity; or the one of matrix.",
        "LIST",
        _parse_columns,
    )
    differences: bool = declare(
        "List the differences and what they do to the protein, and print only the blocks that "
        "hold one.",
        commands=ALIGNMENTS,
        brief="show only what differs",
    )
    no_header: bool = declare("Leave out the header of the format.")
    width: int | None = declare(
        "Columns of text. Default: the terminal's, or 80.", "N", parse_count, commands=READING
    )
    color: str = declare(
        "Default: auto, which heeds NO_COLOR.",
        choices=("auto", "always", "never"),
        commands=READING,
        default="auto",
    )
    output: str | None = declare(
        "Write here. .gz, .bz2, .xz and .zst compress.", "FILE", commands=_ALL, brief="write here"
    )
    quiet: bool = declare("No notes and no progress bar.", commands=_ALL)

    @property
    def shows_protein_changes(self) -> bool:
        is_map = self.format == "summary" and self.writes_svg
        return self.differences or is_map or "protein_changes" in (self.columns or ())

    @property
    def writes_svg(self) -> bool:
        return (self.output or "").lower().endswith(".svg")
