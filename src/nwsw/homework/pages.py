"""Assemble the output of the teaching options: the terminal text and the --table-out file."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from nwsw.dp.rescore import terms
from nwsw.dp.table import Node
from nwsw.homework.breakdown import breakdown
from nwsw.homework.exercise import Exercise
from nwsw.homework.splits import splits
from nwsw.homework.steps import steps
from nwsw.homework.views.csv import table_csv
from nwsw.homework.views.handout import Handout
from nwsw.homework.views.html import table_html
from nwsw.homework.views.latex import table_latex
from nwsw.homework.views.markdown import table_markdown
from nwsw.homework.views.svg import table_svg
from nwsw.homework.views.terminal import dp_table, trace_table
from nwsw.options.homework import ANSWER_OPTIONS, table_file_kind
from nwsw.render.blocks import BlockView
from nwsw.render.heading import Heading, labelled_lines, scoring_lines
from nwsw.render.terminal import Terminal, paragraph
from nwsw.scoring.matrix import NO_LETTER
from nwsw.scoring.scheme import FreeEnds

_TABLE_WRITERS: dict[str, Callable[[Handout], Iterator[str]]] = {
    ".csv": table_csv,
    ".md": table_markdown,
    ".tex": table_latex,
    ".html": table_html,
    ".svg": table_svg,
}


def table_file(exercise: Exercise) -> Iterator[str]:
    """Return the text of the --table-out file, in the format that its extension names."""
    options = exercise.options
    return _TABLE_WRITERS[table_file_kind(options.table_out)](
        Handout(exercise.worksheet, options.blank)
    )


def terminal_output(exercise: Exercise, terminal: Terminal) -> Iterator[str]:
    """Yield the terminal text for one pair: its alignments, then the requested tables."""
    options = exercise.options
    # --blank and --check do not reveal the solution, unless another option asks for it.
    if options.given("check", "blank") and not options.given(*ANSWER_OPTIONS):
        yield paragraph(scoring_lines(exercise.alignment.scoring, terminal))
    else:
        yield from _alignments(exercise, terminal)
        yield from _tables(exercise, terminal)


def _alignments(exercise: Exercise, terminal: Terminal) -> Iterator[str]:
    options, scoring = exercise.options, exercise.alignment.scoring
    counts = []
    if options.count or options.all:
        counts += labelled_lines("Count", exercise.count_summary(), terminal)
        other_rule = (
            "traceback" if exercise.alignment.rules.traceback.optima == "trimmed" else "trimmed"
        )
        if scoring.local and (other_count := exercise.optima.count(other_rule)) != exercise.optimal:
            counts += labelled_lines("", f"{other_count} by --optima {other_rule}", terminal)
    if options.count and not scoring.local:
        counts += labelled_lines("", f"{exercise.possible} possible alignments", terminal)
    yield Heading(exercise.alignment.rules, terminal).text(exercise.alignment) + paragraph(counts)
    blocks = BlockView(scoring, terminal)
    for number, alignment in enumerate(exercise.alignments(), 1):
        if options.all and exercise.optimal > 1:
            yield terminal.paint(f"Alignment {number}", "strong") + "\n"
        yield from blocks.texts(alignment)
        if options.breakdown:
            # The rows leave the free overhangs out, so every gap in them is charged.
            without_free_ends = replace(scoring, free_ends=FreeEnds())
            score_terms = terms(
                *alignment.rows(NO_LETTER), without_free_ends, NO_LETTER, alignment.path.target_from
            )
            yield breakdown(score_terms, scoring, terminal)


def _tables(exercise: Exercise, terminal: Terminal) -> Iterator[str]:
    options = exercise.options
    if options.hirschberg:
        yield from splits(exercise.alignment, terminal)
    if options.table:
        yield from dp_table(exercise.worksheet, terminal)
    if options.trace:
        yield from trace_table(exercise.worksheet, terminal)
    if options.cell:
        sheet = exercise.worksheet
        yield from steps(
            sheet, sheet.nodes_of(sheet.flip_if_backward(Node(*options.cell))), terminal
        )
    elif options.steps:
        yield from steps(exercise.worksheet, exercise.worksheet.fill_order(), terminal)
