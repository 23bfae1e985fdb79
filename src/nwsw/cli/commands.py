"""The commands, each with its options and examples."""

from contextlib import ExitStack
from functools import partial
from typing import Any

import click

from nwsw.cli import click_options as p
from nwsw.cli.given_options import Request
from nwsw.cli.grouped_command import Command, write_examples
from nwsw.engine import kernel_name
from nwsw.version import __version__

# Each command imports its own code when it runs, so that none pays for the others.

_INPUTS = (
    "QUERY and TARGET are files, pipes, - for standard input, or typed sequences. Every query "
    "meets every target; with one input, every two of its records meet once."
)


def _align(**options: Any) -> int:
    from nwsw.cli.align import align

    with ExitStack() as resources:
        return align(Request.parse(**options), resources)


def _score(**options: Any) -> None:
    from nwsw.cli.score import score

    with ExitStack() as resources:
        score(Request.parse(**options), resources)


def _dotplot(**options: Any) -> None:
    from nwsw.cli.dotplot import dotplot

    with ExitStack() as resources:
        dotplot(Request.parse(**options), resources)


def _matrix(**options: Any) -> None:
    from nwsw.cli.matrix import matrix

    matrix(Request.parse(**options))


def _show_version(ctx: click.Context, param: click.Parameter, wanted: bool) -> None:
    if wanted and not ctx.resilient_parsing:
        click.echo(f"nwsw {__version__} (kernel: {kernel_name()})")
        ctx.exit()


class _Group(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        write_examples(
            formatter, [f"{command.name} {command.examples[0]}" for command in _COMMANDS]
        )


_OUTPUT = [p.FORMAT, p.NO_HEADER, *p.DISPLAY]
_COMMANDS = [
    Command(
        "global",
        help=f"Align end to end (Needleman-Wunsch).\n\n{_INPUTS}",
        callback=partial(_align, mode="global"),
        params=[
            p.QUERY,
            p.TARGET,
            *p.INPUT,
            *p.SCORING,
            p.FREE_ENDS,
            *_OUTPUT,
            *p.BATCHES,
            *p.HOMEWORK,
        ],
        examples=[
            "GATTACA GCATGCT --match 1 --mismatch -1 --gap 1 --table",
            "alpha.fa beta.fa --preset needle",
            "primer.fa genome.fa --free-ends target --strand both",
            "family.fa --format tsv -o pairs.tsv.gz",
        ],
    ),
    Command(
        "local",
        help=f"Align the best-matching parts (Smith-Waterman).\n\n{_INPUTS}",
        callback=partial(_align, mode="local"),
        params=[
            p.QUERY,
            p.TARGET,
            *p.INPUT,
            *p.SCORING,
            p.HIDDEN_FREE_ENDS,
            *_OUTPUT,
            p.HITS,
            *p.BATCHES,
            *p.HOMEWORK,
        ],
        examples=[
            "alpha.fa beta.fa",
            "query.fa database.fa.gz --top 5 --format tsv",
            "reads.fq reference.fa --preset blastn --strand both --format sam",
            "ACGC GATTGA --match 4 --mismatch -1 --gap 2 --table --all",
        ],
    ),
    Command(
        "score",
        help=f"Print the best score alone, or a given alignment's.\n\n{_INPUTS}",
        callback=_score,
        params=[
            p.QUERY,
            p.TARGET,
            *p.INPUT,
            *p.ROWS,
            p.MODE,
            *p.SCORING,
            p.FREE_ENDS,
            p.SCORE_FORMAT,
            p.NO_HEADER,
            *p.DISPLAY,
            *p.BATCHES,
            p.BREAKDOWN,
        ],
        examples=[
            "kitten sitting --match 0 --mismatch -1 --gap 1",
            "-ACG-C GACTAC --match 1 --mismatch 0 --gap 1 --breakdown",
            "query.fa database.fa --mode local --top 10",
        ],
    ),
    Command(
        "dotplot",
        help="Plot where two sequences match.\n\n"
        "Short ones get a lettered grid. -o FILE.svg draws a picture.",
        callback=_dotplot,
        params=[p.QUERY, p.REQUIRED_TARGET, p.ALPHABET, p.LINES, *p.DOTS, *p.DISPLAY],
        examples=["ATACATGTCT GTACGTCGG --word 3", "one.fa other.fa --strand both -o plot.svg"],
    ),
    Command(
        "matrix",
        help="List the named matrices, or print one.\n\n"
        "With scoring options, print the matrix that they make.",
        callback=_matrix,
        params=[p.MATRIX_NAME, p.ALPHABET, *p.SCORING, p.OUTPUT_FILE, p.QUIET],
        examples=["BLOSUM62", "", "--match 2 --transition -1 --transversion -2 -o mine.mat"],
    ),
]

nwsw = _Group(
    "nwsw",
    _COMMANDS,
    help="Align pairs of DNA, RNA or protein sequences, exactly.",
    params=[
        click.Option(
            ["--version"],
            is_flag=True,
            is_eager=True,
            expose_value=False,
            callback=_show_version,
            help="Show the version and the kernel in use.",
        )
    ],
)
