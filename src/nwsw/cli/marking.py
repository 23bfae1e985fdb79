"""The option --check: which answer sheets it names, and the output of marking them."""

import os
from collections.abc import Sequence
from itertools import chain

from nwsw.cli.output import Output
from nwsw.errors import OptionError, with_noun
from nwsw.homework.answer_sheets import Marker, looks_like_answer_sheet
from nwsw.homework.class_marks import class_report, marks_of, separated_lines
from nwsw.homework.exercise import Exercise
from nwsw.homework.marking_report import marking_report
from nwsw.homework.pages import terminal_output
from nwsw.homework.sheet_files import has_sheet_extension, list_class_folder

_MAX_NAMES_IN_NOTE = 10


def sheet_paths(path: str) -> list[str]:
    """Return the files that `--check PATH` marks."""
    return list_class_folder(path).sheets if os.path.isdir(path) else [path]


def refuse_several_sheets(path: str, inputs: Sequence[str]) -> None:
    """Raise an error for `--check class/*.csv`, whose other sheets the shell makes into inputs."""
    folder = os.path.dirname(path)
    spreadsheets = [name for name in inputs if has_sheet_extension(name) and os.path.isfile(name)]
    # A table of sequences is a spreadsheet too, but one pair needs no more than two inputs.
    has_extra_sheets = len(inputs) > 2 and folder in map(os.path.dirname, spreadsheets)
    is_unexpanded = "*" in os.path.basename(path) and not os.path.lexists(path)
    if is_unexpanded or has_extra_sheets or any(map(looks_like_answer_sheet, spreadsheets)):
        raise OptionError(
            "--check takes one sheet or one folder; to mark several sheets, give the folder: "
            f"--check {folder or os.curdir}"
        )


def write_marks(path: str, exercise: Exercise, output: Output) -> int:
    """Mark the sheet or the folder of sheets at `path`, and return the exit status."""
    options, marker = exercise.options, Marker(exercise.worksheet)
    if os.path.isdir(path):
        paths, other_names = list_class_folder(path)
        if other_names:
            output.messages.note(_note_on_unmarked(other_names))
    elif options.chosen_format == "pretty" or not os.path.exists(path):
        # A missing file is an error in every format, and not the row of an unreadable sheet.
        return _write_report(path, marker, exercise, output)
    else:
        paths = [path]
    marks = []
    for sheet_path in paths:
        marks.append(marks_of(sheet_path, marker))
        output.messages.bar.update(len(marks), len(paths), "sheets")
    if options.chosen_format == "pretty":
        output.write_pretty(
            lambda terminal: chain(
                terminal_output(exercise, terminal), [class_report(marks, terminal)]
            )
        )
    else:
        lines = separated_lines(marks, options.chosen_format, has_header=not options.no_header)
        output.write(lines, human_readable=False)
    return 0 if all(row.passes for row in marks) else 1


def _write_report(path: str, marker: Marker, exercise: Exercise, output: Output) -> int:
    marked = marker.mark(path)
    output.write_pretty(
        lambda terminal: chain(
            terminal_output(exercise, terminal), [marking_report(marker.sheet, marked, terminal)]
        )
    )
    return 0 if marked.marking.passes else 1


def _note_on_unmarked(names: list[str]) -> str:
    listed = ", ".join(names[:_MAX_NAMES_IN_NOTE])
    if (rest := len(names) - _MAX_NAMES_IN_NOTE) > 0:
        listed += f" and {with_noun(rest, 'other')}"
    return f"only CSV and .xlsx files are marked, so these are left out: {listed}"
