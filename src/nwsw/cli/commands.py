"""The commands, each with its arguments and examples."""

from contextlib import ExitStack
from functools import partial
from importlib import import_module
from typing import Any, NamedTuple

import click

from nwsw.cli.click_options import complete_file, complete_matrix, options_of
from nwsw.cli.grouped_command import GroupedCommand, write_examples
from nwsw.cli.inputs import open_inputs
from nwsw.cli.messages import Messages
from nwsw.cli.output import Output, refuse_overwriting
from nwsw.engine import kernel_name
from nwsw.options.conflicts import check_conflicts
from nwsw.options.values import DECLARED, Options
from nwsw.version import __version__

_ABOUT_INPUTS = (
    "An input is a file, a folder, a pipe, - for standard input, or a typed sequence. FILE:NAME "
    "is one record, or a table's column; FILE:101-250 and FILE:NAME:101-250 are a region. "
    "BOOK.xlsx:SHEET is one sheet, and the other forms may follow it. The last input is the "
    "target, and every query meets every target. With one input, every two of its records meet "
    "once. Put -- before a typed sequence that could pass for an option or a stray word."
)


def _inputs(metavar: str = "QUERY... [TARGET]") -> click.Argument:
    return click.Argument(
        ["inputs"], nargs=-1, required=True, metavar=metavar, shell_complete=complete_file
    )


class _Command(NamedTuple):
    module: str  # in this package, with a function `run`
    help: str
    arguments: list[click.Argument]
    examples: list[str]
    implied: dict[str, Any] | None = None


_COMMANDS = {
    "global": _Command(
        "align",
        f"Align end to end (Needleman-Wunsch).\n\n{_ABOUT_INPUTS}",
        [_inputs()],
        [
            "GATTACA GCATGCT --match 1 --mismatch -1 --gap 1 --table",
            "alpha.fa beta.fa --preset needle",
            "primer.fa genome.fa --free-ends target --strand both",
            "family.fa --format tsv -o pairs.tsv.gz",
        ],
    ),
    "local": _Command(
        "align",
        f"Align the best-matching parts (Smith-Waterman).\n\n{_ABOUT_INPUTS}",
        [_inputs()],
        [
            "alpha.fa beta.fa",
            "query.fa database.fa.gz --top 5 --format tsv",
            "*.ab1 ref.fa:chr2:101-900 --trim 20 --preset blastn --strand both",
            "reads.fq reference.fa --preset blastn --strand both --format sam",
            "ACGC GATTGA --match 4 --mismatch -1 --gap 2 --table --all",
        ],
        {"mode": "local"},
    ),
    "score": _Command(
        "score",
        f"Print the best score alone, or a given alignment's.\n\n{_ABOUT_INPUTS}",
        [_inputs()],
        [
            "kitten sitting --preset edit",
            "-ACG-C GACTAC --match 1 --mismatch 0 --gap 1 --breakdown",
            "query.fa database.fa --mode local --top 10",
        ],
    ),
    "triple": _Command(
        "triple",
        "Align three short sequences, by the sum of pairs.\n\n"
        "Give three files or typed sequences, or one file of three. Gaps are linear: --gap is "
        "8 beside a matrix, and otherwise 1.",
        [_inputs("A [B C]")],
        [
            "GATTC GAC ATTC --match 1 --mismatch -1 --gap 2 --table",
            "three.fa --gap 8 --format fasta",
        ],
    ),
    "dotplot": _Command(
        "dotplot",
        "Plot where two sequences match.\n\n"
        "Short ones get a lettered grid. -o FILE.svg draws a picture.",
        [_inputs("QUERY... TARGET")],
        ["ATACATGTCT GTACGTCGG --word 3", "one.fa other.fa --strand both -o plot.svg"],
        {"match": 1},  # Dots compare letters, so the scoring need only accept any letter.
    ),
    "matrix": _Command(
        "matrix",
        "List the named matrices, or print one.\n\n"
        "With scoring options, print the matrix that they make.",
        [
            click.Argument(
                ["name"], required=False, metavar="[NAME|FILE]", shell_complete=complete_matrix
            )
        ],
        ["BLOSUM62", "", "--match 2 --transition -1 --transversion -2 -o mine.mat"],
    ),
}


def _carry_out(name: str, /, **values: Any) -> Any:
    """The steps that every command begins with."""
    command = _COMMANDS[name]
    inputs, after_dashes = values.pop("inputs", ()), values.pop("after_dashes", ())
    own = {key: values.pop(key) for key in values.keys() - DECLARED.keys()}
    options = Options(name, **values | (command.implied or {}))
    messages = Messages(options.quiet)
    check_conflicts(options, messages.note)

    output = Output(options.output, messages, options.width, options.color)
    if inputs:
        output.check_name(options.chosen_format)
    with ExitStack() as resources:
        resources.callback(messages.bar.erase)
        sources = open_inputs(inputs, options, messages.note, resources, after_dashes)
        read = [
            *(path for one in sources for path in one.paths),
            options.matrix,
            options.gap_profile,
            options.check,
        ]
        refuse_overwriting([options.output, options.table_out], read)
        return import_module(f"nwsw.cli.{command.module}").run(options, sources, output, **own)


def _show_version(ctx: click.Context, param: click.Parameter, wanted: bool) -> None:
    if wanted and not ctx.resilient_parsing:
        click.echo(f"nwsw {__version__} (kernel: {kernel_name()})")
        ctx.exit()


class _Group(click.Group):
    """Makes a command, and imports its code, only when it is called: none pays for the others."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if not (command := _COMMANDS.get(cmd_name)):
            return None

        run = partial(_carry_out, cmd_name)
        parameters = [*command.arguments, *options_of(cmd_name)]
        return GroupedCommand(
            cmd_name, command.examples, help=command.help, callback=run, params=parameters
        )

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        write_examples(
            formatter, [f"{name} {command.examples[0]}" for name, command in _COMMANDS.items()]
        )


nwsw = _Group(
    "nwsw",
    help="Align pairs of DNA, RNA or protein sequences, exactly.",
    context_settings={"help_option_names": ["-h", "--help"]},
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
