"""Output of `nwsw global` and `nwsw local` with homework options, such as --table.

An exercise is one aligned pair of sequences, with its dynamic programming table.
"""

import json
from collections.abc import Iterable, Iterator

from nwsw.cli.marking import write_marks
from nwsw.cli.output import Output
from nwsw.cli.rows import write_rows
from nwsw.formats.registry import format_of
from nwsw.homework.exercise import Exercise, exercises, within_limits
from nwsw.homework.pages import table_file, terminal_output
from nwsw.model.results import Results
from nwsw.options.homework import TABLE_OPTIONS
from nwsw.options.scoring import GAP_OPTIONS
from nwsw.run.pipeline import align_all
from nwsw.run.plan import Plan


def write_homework(plan: Plan, output: Output) -> int:
    """Write what the homework options ask for, and return the exit status."""
    options = plan.options
    has_gap_options = options.given(*GAP_OPTIONS, "preset", "minimize", "recurrence")
    if options.given(*TABLE_OPTIONS) and options.given("match", "mismatch") and not has_gap_options:
        plan.notify(
            "the default gaps are affine, which needs three tables; for one table, give --gap"
        )
    chunks = within_limits(plan.chunks(), plan.rules.scoring, options)
    results = align_all(chunks, plan, output.messages.progress)
    all_exercises = _with_table_files(exercises(results, plan.rules, options), output)
    if options.check is not None:
        return write_marks(options.check, next(all_exercises), output)
    if options.chosen_format == "pretty":
        output.write_pretty(
            lambda terminal: (
                page for exercise in all_exercises for page in terminal_output(exercise, terminal)
            )
        )
    elif options.format == "jsonl":
        output.write(_json_lines(all_exercises, plan), human_readable=False)
    else:
        write_rows(
            (
                results
                for exercise in all_exercises
                for results in _exercise_results(exercise, plan)
            ),
            plan,
            output,
        )
    return 0


def _with_table_files(all_exercises: Iterable[Exercise], output: Output) -> Iterator[Exercise]:
    """Yield each exercise, after noting a large table and writing any --table-out file."""
    for exercise in all_exercises:
        for note in exercise.notes_on_size():
            output.messages.note(note)
        if path := exercise.options.table_out:
            Output(path, output.messages).write(table_file(exercise), human_readable=False)
        yield exercise


def _exercise_results(exercise: Exercise, plan: Plan) -> Iterator[Results]:
    if plan.options.all:
        alignment = exercise.alignment
        plan.notify(
            f"{alignment.query.name} and {alignment.target.name}: {exercise.count_summary()}"
        )
    return (Results.of(alignment, exercise.query_number) for alignment in exercise.alignments())


def _json_lines(all_exercises: Iterable[Exercise], plan: Plan) -> Iterator[bytes]:
    """Yield the usual JSON lines, with the exercise's own keys added to each object."""
    for exercise in all_exercises:
        keys = exercise.json_keys()
        # The added keys, without their opening brace, replace the closing brace of each line.
        ending = f", {json.dumps(keys)[1:]}\n" if keys else "}\n"
        for line in format_of(plan.options).rows(_exercise_results(exercise, plan), plan):
            assert isinstance(line, bytes)
            yield line.removesuffix(b"}\n") + ending.encode()
