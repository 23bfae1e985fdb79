"""`nwsw global` and `nwsw local` with homework options."""

import json
from collections.abc import Iterable, Iterator
from itertools import chain

from nwsw.cli.output import Output
from nwsw.cli.rows import write_rows
from nwsw.formats.registry import format_of
from nwsw.homework.answer_sheets import marked
from nwsw.homework.exercise import Exercise, exercises, within_limits
from nwsw.homework.pages import pages, table_file
from nwsw.homework.steps import verdict
from nwsw.model.results import Results
from nwsw.options.homework import TABLE_OPTIONS
from nwsw.options.scoring import GAP_OPTIONS
from nwsw.run.pipeline import align_all
from nwsw.run.plan import Plan


def write_homework(plan: Plan, output: Output) -> int:
    """Returns the exit status."""
    options = plan.options
    has_own_gaps = options.given(*GAP_OPTIONS, "preset", "minimize", "recurrence")
    if options.given(*TABLE_OPTIONS) and options.given("match", "mismatch") and not has_own_gaps:
        plan.notify(
            "the default gaps are affine, which takes three tables; for one table, give --gap"
        )
    chunks = within_limits(plan.chunks(), plan.rules.scoring, options)
    results = align_all(chunks, plan, output.messages.progress)
    found = _with_table_files(exercises(results, plan.rules, options), output)
    if options.check is not None:
        return _write_marked(options.check, next(found), output)
    if options.chosen_format == "pretty":
        output.write(
            (page for one in found for page in pages(one, output.terminal)), human_readable=True
        )
    elif options.format == "jsonl":
        output.write(_json_lines(found, plan), human_readable=False)
    else:
        write_rows((results for one in found for results in _rows(one, plan)), plan, output)
    return 0


def _with_table_files(found: Iterable[Exercise], output: Output) -> Iterator[Exercise]:
    for exercise in found:
        for note in exercise.notes_on_size():
            output.messages.note(note)
        if path := exercise.options.table_out:
            Output(path, output.messages).write(table_file(exercise), human_readable=False)
        yield exercise


def _write_marked(path: str, exercise: Exercise, output: Output) -> int:
    answers, marking = marked(path, exercise.worksheet)
    said = verdict(exercise.worksheet, answers, marking, output.terminal)
    output.write(chain(pages(exercise, output.terminal), [said]), human_readable=True)
    return int(bool(marking.wrong or marking.mirrored))


def _rows(exercise: Exercise, plan: Plan) -> Iterator[Results]:
    if plan.options.all:
        found = exercise.alignment
        plan.notify(f"{found.query.name} and {found.target.name}: {exercise.count_summary()}")
    return (Results.of(found, exercise.query_number) for found in exercise.alignments())


def _json_lines(found: Iterable[Exercise], plan: Plan) -> Iterator[bytes]:
    for exercise in found:
        keys = exercise.json_keys()
        ending = f", {json.dumps(keys)[1:]}\n" if keys else "}\n"
        for line in format_of(plan.options).rows(_rows(exercise, plan), plan):
            assert isinstance(line, bytes)
            yield line.removesuffix(b"}\n") + ending.encode()
