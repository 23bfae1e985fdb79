"""A click command with grouped help and examples, whose inputs may begin with a gap (-ACG)."""

import re
from itertools import groupby
from typing import Any

import click

from nwsw.cli.suggestions import SYNONYMS, no_such_option
from nwsw.options.tasks import TASKS


class GroupedOption(click.Option):
    def __init__(self, *names: str, group: str, brief: str, **settings: Any) -> None:
        super().__init__(names, **settings)
        # `group` is the heading in --help. `brief` is the text for -h, or "" to be left out.
        self.group, self.brief = group, brief


class GroupedCommand(click.Command):
    def __init__(self, name: str, examples: list[str], **settings: Any) -> None:
        super().__init__(name, **settings)
        self.examples = examples
        self.params.append(
            click.Option(
                ["-h"],
                is_flag=True,
                is_eager=True,
                expose_value=False,
                callback=self._show_brief_help,
                help="Show only the most used options.",
            )
        )

    def _show_brief_help(self, ctx: click.Context, param: click.Parameter, requested: bool) -> None:
        if not requested or ctx.resilient_parsing:
            return
        formatter = ctx.make_formatter()
        self.format_usage(ctx, formatter)
        formatter.write_text((self.help or "").partition("\n")[0])
        rows = []
        for option in self.params:
            if isinstance(option, GroupedOption) and option.brief:
                value = "" if option.is_flag else f" {option.metavar or 'NAME'}"
                rows.append((option.opts[0] + value, option.brief))
        with formatter.indentation():
            formatter.write_dl(rows)
        formatter.write(f"\nExample: nwsw {self.name} {self.examples[0]}\n")
        formatter.write(f"`nwsw {self.name} --help` shows all the options.")
        click.echo(formatter.getvalue())
        ctx.exit()

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if ctx.resilient_parsing or not args:  # Shell completion needs the original order.
            return super().parse_args(ctx, args)
        options, arguments, after_dashes = self._split_arguments(ctx, args)
        rest = super().parse_args(ctx, [*options, "--", *arguments, *after_dashes])
        ctx.params["after_dashes"] = after_dashes
        return rest

    def get_help_option_names(self, ctx: click.Context) -> list[str]:
        return ["--help"]

    def _split_arguments(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[list[str], list[str], list[str]]:
        """Return the options with their values, the arguments before `--`, and those after it."""
        takes_sequences = any(parameter.name == "inputs" for parameter in self.params)
        takes_value = {
            name: not option.is_flag
            for option in self.get_params(ctx)
            if isinstance(option, click.Option)
            for name in option.opts
        }
        options: list[str] = []
        arguments: list[str] = []
        words = iter(args)
        for word in words:
            if word == "--":
                break
            if takes_value.get(word):
                value = next(words, None)
                if value is None:
                    raise click.UsageError(f"{word} needs a value.", ctx)
                options += [word, value]
            elif word in takes_value:
                options.append(word)
            elif (
                word == "-"
                or not word.startswith("-")
                or (takes_sequences and _may_be_gapped_sequence(word))
            ):
                arguments.append(word)
            elif word.startswith("--") and word.partition("=")[0] in takes_value:
                options.append(word)  # --name=value
            elif word.startswith("-o") and not (f"-{word}" in takes_value or word[1:] in SYNONYMS):
                options.append(word)  # -oFILE, but not -output or BLAST's -outfmt
            else:
                name = word.partition("=")[0]
                raise click.UsageError(no_such_option(name, ctx.info_name or ""), ctx)
        return options, arguments, list(words)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        help_records = [
            (getattr(option, "group", "Other"), option.get_help_record(ctx))
            for option in self.get_params(ctx)
            if isinstance(option, click.Option)
        ]
        for group, rows in groupby(help_records, lambda row: row[0]):
            with formatter.section(group):
                formatter.write_dl([record for _, record in rows if record], col_max=22)

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        if any(parameter.name == "preset" for parameter in self.params):
            _write_tasks(formatter)
        write_examples(formatter, [f"{self.name} {example}".strip() for example in self.examples])


def _write_tasks(formatter: click.HelpFormatter) -> None:
    from textwrap import wrap

    with formatter.section("Presets for a task"):
        for name, task in TASKS.items():
            formatter.write_text(f"{name} (nwsw {task.mode}): {task.purpose}")
            # Click's own wrapping would break an option at its hyphens.
            with formatter.indentation():
                indent = " " * formatter.current_indent
                for clause in task.expansion():
                    for line in wrap(clause, formatter.width - len(indent), break_on_hyphens=False):
                        formatter.write(f"{indent}{line}\n")
        formatter.write_text("A target is circular if its file says so.")


def write_examples(formatter: click.HelpFormatter, examples: list[str]) -> None:
    with formatter.section("Examples"):
        formatter.write("".join(f"  nwsw {example}\n" for example in examples))


def _may_be_gapped_sequence(word: str) -> bool:
    """Return whether a word that begins with a dash could be a sequence. See `stray_words`."""
    if not re.fullmatch(r"(?:[^\W\d]|[*.~ -])+", word) or word.startswith("-o"):
        return False
    # Upper case or nucleotides alone suggest a sequence.
    if not re.search(r"[a-z]", word) or re.fullmatch(r"(?i)[ACGTUN._~-]+", word):
        return True
    # Any other word may be a sequence, unless it has the form --name or -x.
    return not re.fullmatch(r"--[a-zA-Z][a-zA-Z_-]*|-[a-z]", word)
