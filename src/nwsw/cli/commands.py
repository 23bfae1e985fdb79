"""The commands with their arguments and examples, and the steps that all of them share."""

from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from typing import Any, NamedTuple

import click

from nwsw.cli.click_options import complete_file, complete_matrix, options_of
from nwsw.cli.grouped_command import GroupedCommand, write_examples
from nwsw.cli.inputs import open_inputs
from nwsw.cli.messages import Messages
from nwsw.cli.output import Output, refuse_overwriting
from nwsw.cli.suggestions import no_such_command
from nwsw.engine import kernel_name
from nwsw.options.conflicts import check_conflicts
from nwsw.options.values import DECLARED_OPTIONS, Options
from nwsw.version import __version__

# A typed sequence is given on the command line itself. A stray word is an argument that looks like
# a mistake, such as `tsv` without `--format`.
_ABOUT_INPUTS = (
    "An input is a file, a folder, a pipe, - for standard input, or a typed sequence. FILE:NAME "
    "selects one record, and FILE:COLUMN one column of a table. FILE:101-250 and "
    "FILE:NAME:101-250 select a region. BOOK.xlsx:SHEET selects a sheet, and the other forms may "
    "follow it.\n\n"
    "The last input is the target, and every query is aligned with every target sequence. With "
    "one input, each pair of its records is aligned once. Put -- before a typed sequence that "
    "could be mistaken for an option or a stray word."
)


def _inputs_argument(metavar: str = "QUERY... [TARGET]") -> click.Argument:
    return click.Argument(
        ["inputs"], nargs=-1, required=True, metavar=metavar, shell_complete=complete_file
    )


class _Command(NamedTuple):
    help: str
    arguments: list[click.Argument]
    examples: list[str]
    implied_options: dict[str, Any] | None = None


_COMMANDS = {
    "global": _Command(
        f"Align sequences end to end (Needleman-Wunsch).\n\n{_ABOUT_INPUTS}",
        [_inputs_argument()],
        [
            "GATTACA GCATGCT --match 1 --mismatch -1 --gap 1 --table",
            "alpha.fa beta.fa --preset needle",
            "primers.fa genome.fa --preset primer",
            "clones.fa plasmid.gb --preset plasmid --format summary",
            "family.fa --format tsv -o pairs.tsv.gz",
        ],
    ),
    "local": _Command(
        f"Align the best-matching regions (Smith-Waterman).\n\n{_ABOUT_INPUTS}",
        [_inputs_argument()],
        [
            "alpha.fa beta.fa",
            "query.fa database.fa.gz --top 5 --format tsv",
            "*.ab1 ref.fa:chr2:101-900 --preset sanger --format summary",
            "reads.fq reference.fa --preset blastn --strand both --format sam",
            "ACGC GATTGA --match 4 --mismatch -1 --gap 2 --table --all",
        ],
        {"mode": "local"},
    ),
    "score": _Command(
        f"Print only the optimal score, or score an existing alignment.\n\n{_ABOUT_INPUTS}",
        [_inputs_argument()],
        [
            "kitten sitting --preset edit",
            "-ACG-C GACTAC --match 1 --mismatch 0 --gap 1 --breakdown",
            "query.fa database.fa --mode local --top 10",
        ],
    ),
    "triple": _Command(
        "Align three short sequences by their sum-of-pairs score.\n\n"
        "Give three files or typed sequences, or one file with three records. The gap penalty "
        "is linear: --gap defaults to 8 with a substitution matrix, and otherwise to 1.",
        [_inputs_argument("A [B C]")],
        [
            "GATTC GAC ATTC --match 1 --mismatch -1 --gap 2 --table",
            "three.fa --gap 8 --format fasta",
        ],
    ),
    "dotplot": _Command(
        "Draw a dot plot of where two sequences match.\n\n"
        "Short sequences are shown as a labelled grid. -o FILE.svg draws a picture.",
        [_inputs_argument("QUERY... TARGET")],
        ["ATACATGTCT GTACGTCGG --word 3", "one.fa other.fa --strand both -o plot.svg"],
        {"match": 1},  # A dot plot needs no scores, but this scoring accepts any residue.
    ),
    "matrix": _Command(
        "List the built-in substitution matrices, or print one.\n\n"
        "With scoring options, print the matrix that they define.",
        [
            click.Argument(
                ["name"], required=False, metavar="[NAME|FILE]", shell_complete=complete_matrix
            )
        ],
        ["BLOSUM62", "", "--match 2 --transition -1 --transversion -2 -o mine.mat"],
    ),
}


def _import_runner(name: str) -> Callable[..., int | None]:
    """Import a command's `run` function only now, so that the others do not slow start-up."""
    if name == "score":
        from nwsw.cli import score

        return score.run
    if name == "triple":
        from nwsw.cli import triple

        return triple.run
    if name == "dotplot":
        from nwsw.cli import dotplot

        return dotplot.run
    if name == "matrix":
        from nwsw.cli import matrix

        return matrix.run
    from nwsw.cli import align

    return align.run


def _run_command(name: str, /, **values: Any) -> int | None:
    """Check the options, open the inputs, run the command and return its exit status."""
    command = _COMMANDS[name]
    inputs = values.pop("inputs", ())
    after_dashes = values.pop("after_dashes", ())
    other_arguments = {key: values.pop(key) for key in values.keys() - DECLARED_OPTIONS.keys()}
    # Click reports an absent flag as False, which would override a preset.
    values = {key: value for key, value in values.items() if value is not False}
    options = Options(name, **values | (command.implied_options or {}))
    messages = Messages(options.quiet)
    check_conflicts(options, messages.note)

    output = Output(options.output, messages, options.width, options.color)
    if inputs:
        output.check_name(options.chosen_format)
    answer_sheets = []
    if options.check is not None:
        from nwsw.cli.marking import refuse_several_sheets, sheet_paths

        refuse_several_sheets(options.check, inputs)
        answer_sheets = sheet_paths(options.check)
    with ExitStack() as resources:
        resources.enter_context(messages.bar)
        sources = open_inputs(inputs, options, messages.note, resources, after_dashes)
        input_paths = [
            *(path for source in sources for path in source.paths),
            options.matrix,
            options.gap_profile,
            *answer_sheets,
        ]
        refuse_overwriting([options.output, options.table_out], input_paths)
        return _import_runner(name)(options, sources, output, **other_arguments)


def _show_version(ctx: click.Context, param: click.Parameter, requested: bool) -> None:
    if requested and not ctx.resilient_parsing:
        click.echo(f"nwsw {__version__} (kernel: {kernel_name()})")
        ctx.exit()


class _Group(click.Group):
    """The `nwsw` command, which builds a subcommand only when it is used, to start quickly."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] not in _COMMANDS and not ctx.resilient_parsing:
            raise click.UsageError(no_such_command(args[0], _COMMANDS), ctx)
        return super().resolve_command(ctx, args)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        command = _COMMANDS.get(cmd_name)
        if command is None:
            return None

        run = partial(_run_command, cmd_name)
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
