"""The table of options that cannot be combined, for both the command line and the API.

A row's conditions are made of terms. The name of an option is a term that is true if the option was
given, and `name=value` is true if it has that value. The other terms are facts: those that `_facts`
derives from the options, and those that a run adds after reading its first records. `a|b` means a
or b, and `!a` means not a.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from nwsw.errors import Notify, OptionError
from nwsw.model.columns import TRACEBACK_COLUMNS
from nwsw.options.declaration import flag
from nwsw.options.homework import ANSWER_OPTIONS, HOMEWORK_OPTIONS, TABLE_OPTIONS
from nwsw.options.output_name import FIGURE_EXTENSIONS, content_extension
from nwsw.options.tasks import TASKS
from nwsw.options.values import Options
from nwsw.scoring.scheme import TARGET_ENDS

Facts = Mapping[str, str | bool]


class Conflict(NamedTuple):
    options: str  # the row applies if any of these options is given
    conditions: str  # and all of these are true
    # The message, which follows the option's flag. {other} stands for the option that met the
    # first condition, and {name} for the value of that option or fact.
    reason: str


class _Match(NamedTuple):
    """A row of the table that applies."""

    reason: str
    terms: list[str]  # the option that was given, and then the term that met each condition


_TABLES = " ".join(TABLE_OPTIONS)
_CONTRADICT = "and {other} contradict each other; give one"
_ONE_VALUE = "does not go with --format matrix, which has one value for each pair"
_DURBIN = "allows an insertion next to a deletion, so it does not go with --recurrence durbin"
_ALREADY_ALIGNED = "does not apply to rows that are already aligned; to realign them, use --degap"

# The facts that the conditions use, where the name does not say it all:
#   command           the subcommand; false in a call from Python
#   shown             the output format, whether given or the default
#   picture           the output file is SVG
#   figure            the output file is HTML or SVG
#   costs             the scores are costs to minimize
#   traced_column     the first of --columns that needs a traceback
#   no_identity       --columns is given and leaves out identity
#   read_as           the alphabet of the sequences; false until they are read
#   target_region    a region of the target is selected
#   target_ends_are_penalized    the alignment is global, and not both of the target's ends are free
#   lacks_residues    the scoring cannot score every amino acid, X and *
# fmt: off
REFUSED = [Conflict(*row) for row in (
    # Input
    ("paired", "one_input", "needs two inputs"),
    ("lines", "all_have_headers", "is for a file without headers, but every input has them"),
    ("trim", "no_qualities", "needs qualities, as FASTQ and ABI have, and no query has any"),
    ("circular rotate", "target_region",
     "is for a whole target, since a region of a circular sequence is linear"),
    ("verbatim", "alphabet=dna|alphabet=protein|iupac|transition",
     "compares plain text, so it does not go with {other}, which is for DNA or protein"),
    ("verbatim aligned", "degap", _CONTRADICT),
    ("translate", "verbatim|iupac|transition|alphabet=dna|alphabet=text|preset=blastn",
     "aligns amino acids, so it does not go with {other}"),
    ("translate", "lacks_residues", "needs a matrix with each amino acid, X and *"),
    ("translate=query translate=target", "one_input", "needs two inputs; for one, give `both`"),
    ("circular rotate", "translate=target|translate=both",
     "does not go with {other}, since a circular sequence need not consist of whole codons; "
     "`local --hits 2` finds both parts of a gene across the origin"),
    ("gap_profile", "translate=target|translate=both",
     "refers to positions of the untranslated target, so it does not go with {other}"),
    ("genetic_code", "command !translate !protein_changes",
     "needs --translate, --differences or the column protein_changes"),
    ("genetic_code", "read_as=protein|read_as=text !translate",
     "is for DNA, and these are read as {read_as}"),
    ("trim translate strand min_identity min_coverage circular rotate mode=local", "aligned",
     _ALREADY_ALIGNED),
    # Scoring
    ("matrix", "match|mismatch|transition|transversion", _CONTRADICT),
    ("mismatch", "transition|transversion", _CONTRADICT),
    ("gap", "gap_open|gap_extend", _CONTRADICT),
    ("gap_function", "gap|gap_style|gap_profile|recurrence", _CONTRADICT),
    ("transition", "!transversion", "and --transversion go together; give both"),
    ("transversion", "!transition", "and --transition go together; give both"),
    ("transition iupac", "alphabet=protein|alphabet=text", "is for DNA, not {other}"),
    ("iupac", "read_as=protein|read_as=text", "is for DNA, but the matrix scores {read_as}"),
    ("minimize preset=edit", "mode=local",
     "is not for local alignment, where the empty alignment always has the lowest cost; to find "
     "one sequence in "
     "another, use global with --free-ends target"),
    ("minimize", "preset=needle|preset=water|preset=blastn|preset=blastp|preset=lcs",
     "does not go with {other}, whose numbers are scores"),
    ("free_ends", "mode=local !command", 'is for global alignment; give mode="global"'),
    ("free_ends", "mode=local", "is for global alignment; a local one has free ends already"),
    ("circular", "free_ends !free_ends=target",
     "implies --free-ends target, since a circle has no ends"),
    ("rotate", "mode=local", "is for global alignment; for a part of a circle, use --circular"),
    ("rotate", "circular|free_ends|hits",
     "aligns both sequences end to end, so it does not go with {other}"),
    ("missing", "verbatim|alphabet=text|read_as=text",
     "is for DNA or protein, and these are read as text"),
    ("gap_profile", "circular|rotate", "needs a linear target, so it does not go with {other}"),
    ("gap_profile", "hits !mode=local",
     "applies to the whole target, so it does not go with global --hits"),
    ("gap_profile hirschberg", "recurrence=durbin", _DURBIN),
    ("gap_profile", "direction=backward", "does not go with --direction backward"),
    ("gap_open gap_extend", "command=triple",
     "is not for three sequences; their gaps are linear, by --gap"),
    # Batches
    ("hits", "target_ends_are_penalized",
     "needs --free-ends target or --circular, or else `nwsw local`"),
    ("min_score", "minimize|preset=edit", "does not go with costs; use --max-cost"),
    ("max_cost", "!costs", "needs --minimize; for scores, use --min-score"),
    ("coverage_of", "!min_coverage", "needs --min-coverage"),
    ("unmatched", "format=fasta|format=emboss|format=blast|format=vcf|format=matrix",
     "does not go with {other}, which has no row for a query alone; use tsv, csv, jsonl, sam, paf, "
     "pretty or summary"),
    ("unmatched", "|".join(HOMEWORK_OPTIONS),
     "does not go with {other}, which needs a pair of sequences"),
    ("strand=minus strand=both", "read_as=protein|read_as=text !translate",
     "needs DNA or RNA, and these are read as {read_as}"),
    ("strand=minus strand=both", "lacks_complements !translate",
     "needs a matrix with the complement of each base"),
    # Output
    ("columns", "!shown=tsv !shown=csv !shown=jsonl !shown=matrix",
     "needs --format tsv, csv or jsonl, or matrix"),
    ("columns", "command=score traced_column",
     "has {traced_column}, which needs an alignment; use `nwsw global` or `local`"),
    ("columns", "protein_changes read_as=protein|read_as=text",
     "has protein_changes, which is for DNA against DNA; here, use the column differences"),
    ("differences", "!shown=pretty", "needs --format pretty; or use the column differences"),
    ("differences", "|".join(HOMEWORK_OPTIONS),
     "does not go with the homework options, which show the whole alignment"),
    ("circular rotate", "format=emboss",
     "does not go with --format emboss, whose positions cannot start again at the origin"),
    ("circular rotate", "format=blast",
     "does not go with --format blast, where an end below the start means the minus strand"),
    ("translate", "format=sam|format=paf|format=vcf|format=emboss",
     "does not go with {other}, which cannot count positions in bases and columns in residues"),
    ("paired hits top all", "format=matrix", _ONE_VALUE),
    ("min_score max_cost min_identity min_coverage max_evalue no_self", "table_out format=matrix",
     "does not go with --table-out and --format matrix together; give one of them"),
    ("shard", "format=matrix picture", "does not go with a picture, whose parts cannot be joined"),
    ("shard", "format=summary",
     "does not go with --format summary, whose columns, last line and map depend on all the rows"),
    ("format=emboss", "identity_of !identity_of=whole !mode=local",
     "calculates identity as needle does, which is --identity-of whole"),
    ("format=emboss", "identity_of !identity_of=alignment mode=local",
     "calculates identity as water does, which is --identity-of alignment"),
    ("identity_of", "command=score !min_identity",
     "needs --min-identity here, since no identity is printed"),
    # Homework
    ("ties", "command=score !min_identity !min_coverage",
     "changes no score; use it with `nwsw global` or `local`"),
    ("optima", "!mode=local", "is for local alignment"),
    ("optima", "command=local !all !count", "needs --all or --count"),
    ("limit", "!all", "needs --all"),
    ("blank", "!table_out", "needs --table-out"),
    ("format columns", "breakdown command=score",
     "does not go with --breakdown, which has a layout of its own"),
    ("breakdown", "command=score read_as !aligned",
     "needs --aligned; to break down the optimal alignment, use `nwsw global` or `nwsw local`"),
    ("trace steps cell breakdown hirschberg", "format !format=pretty", "needs --format pretty"),
    ("check", "format !format=pretty !format=tsv !format=csv", "needs --format pretty, tsv or csv"),
    ("all columns", "check !shown=pretty",
     "does not go with --check in --format {shown}, whose columns are the marks of each sheet"),
    ("all table_out direction", "format=summary",
     "is about one pair's table, so it does not go with --format summary"),
    ("table count", "!shown=pretty !shown=jsonl", "needs --format pretty or jsonl"),
    (f"{_TABLES} all count", "circular|rotate",
     "is about a linear target's table, so it does not go with {other}"),
    (f"{_TABLES} all count", "hits",
     "is about the best alignment alone, so it does not go with --hits"),
    ("table_out check", "shard", "is for one pair, so it does not go with --shard"),
    ("hirschberg", "mode=local|has_free_ends", "is for global alignment without free ends"),
    ("hirschberg", "gaps_are_not_linear", "is for linear gaps; give them as --gap G"),
)]

# These combinations have no effect. Existing scripts use them, so they get a note and no error.
NO_EFFECT = [Conflict(*row) for row in (
    ("preset=water preset=blastn preset=blastp", "command=score !mode_given !mode=local !aligned",
     "does not choose the mode, so this score is global; for a local score, add --mode local"),
    ("gap_style=blast", "gap", "does nothing with {other}, which has no opening penalty"),
    ("direction", "!table !trace !steps !cell !table_out !check",
     "does nothing without a table; add --table"),
    ("recurrence=mxy", "command !table !steps !cell !table_out !check",
     "changes no alignment, and shows only in a table; add --table"),
    ("width color=always", "!shown=pretty !shown=summary !shown=matrix !breakdown",
     "does nothing in --format {shown}"),
    ("width color=always", "picture shown=matrix|shown=summary|command=dotplot",
     "does nothing in a picture"),
    ("color=always", "figure shown=pretty|breakdown !command=dotplot",
     "does nothing in a figure, which is coloured already"),
    ("no_header", "picture shown=summary", "does nothing in a picture"),
    ("no_header", "format=emboss", "does nothing in --format emboss, which needs its header"),
    ("identity_of", "format=fasta|format=sam|format=paf|format=vcf|no_identity !min_identity",
     "does nothing here, since no identity is written"),
    ("steps", "cell", "does nothing with --cell, which shows that cell alone"),
    ("identity_of", "blank|check !min_identity " + " ".join(f"!{name}" for name in ANSWER_OPTIONS),
     "does nothing here, since the answer is not shown"),
    ("ties", "columns !traced_column !hits !min_identity !min_coverage !table",
     "does nothing here, since no column depends on the traceback"),
)]
# fmt: on


def check_conflicts(options: Options, notify: Notify, learned: Facts | None = None) -> None:
    """Raise an OptionError for conflicting options, and note those that have no effect.

    This is called once the options are parsed, and again with the facts `learned` from the input.
    Only the second call gives notes.
    """
    _check_task_mode(options)
    values = _term_values(options, learned or {})
    if refusal := next(_matches(REFUSED, values), None):
        raise OptionError(_message(refusal, options, values))
    if learned is not None:
        for match in _matches(NO_EFFECT, values):
            notify(_message(match, options, values))


def options_against(options: Options, name: str) -> list[str]:
    """Return the flags of the options that the table refuses beside the named one."""
    return [
        _as_flag(term, options)
        for match in _matches(REFUSED, _term_values(options, {}))
        if name in match.terms
        for term in match.terms
        if term != name
    ]


def _check_task_mode(options: Options) -> None:
    if not options.task:
        return
    mode = TASKS[options.task].mode
    if options.command in ("", "score"):
        if options.mode == mode:
            return
        advice = "leave out --mode" if options.command else "leave out the mode"
    elif options.command in (mode, "matrix"):
        return
    else:
        advice = f"use `nwsw {mode}`"
    raise OptionError(f"--preset {options.task} is for {mode} alignment; {advice}")


def _term_values(options: Options, learned: Facts) -> Facts:
    """Return the value of each option that is given, and of each fact that is true."""
    given = {name: getattr(options, name) for name in options.changed}
    values = {name: value if isinstance(value, str) else True for name, value in given.items()}
    facts = _facts(options) | dict(learned)
    return values | {name: value for name, value in facts.items() if value}


def _facts(options: Options) -> dict[str, str | bool]:
    columns = options.columns or ()
    return {
        "command": options.command,
        "costs": options.uses_costs,
        "mode_given": options.is_mode_given,
        "free_ends": "target" if options.free_ends == TARGET_ENDS else False,
        "shown": options.chosen_format,
        "picture": options.writes_svg,
        "figure": content_extension(options.output) in FIGURE_EXTENSIONS,
        "protein_changes": options.shows_protein_changes,
        "traced_column": next((name for name in columns if name in TRACEBACK_COLUMNS), ""),
        "no_identity": bool(columns) and not {"identity", "distance"} & set(columns),
    }


def _matches(conflicts: list[Conflict], values: Facts) -> Iterator[_Match]:
    true_terms = {*values, *(f"{name}={value}" for name, value in values.items())}
    for conflict in conflicts:
        option = next((term for term in conflict.options.split() if term in true_terms), None)
        if option is None:
            continue
        terms = [_satisfying_term(part, true_terms) for part in conflict.conditions.split()]
        if all(terms):
            yield _Match(conflict.reason, [option, *terms])


def _message(match: _Match, options: Options, values: Facts) -> str:
    option, other, *_ = (_as_flag(term, options) for term in match.terms)
    message = f"{option} {match.reason.format(other=other, **values)}"
    preset = f"--preset {options.task}"
    if preset not in message and any(_is_from_task(term, options) for term in match.terms):
        return f"with {preset}, {message}"
    return message


def _satisfying_term(condition: str, true_terms: set[str]) -> str:
    """Return the term that makes a condition true, or an empty string if it is false."""
    if condition.startswith("!"):
        return "" if condition[1:] in true_terms else condition
    return next((term for term in condition.split("|") if term in true_terms), "")


def _is_from_task(term: str, options: Options) -> bool:
    return term.partition("=")[0] in options.from_task


def _as_flag(term: str, options: Options) -> str:
    """Return a term as the user typed it, which for an option of a preset is the preset."""
    if _is_from_task(term, options):
        return f"--preset {options.task}"
    name, _, value = term.partition("=")
    return f"{flag(name)} {value}".rstrip()
