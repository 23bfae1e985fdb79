"""The marks of a whole class (--check FOLDER), as a table to read or as TSV or CSV."""

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from nwsw.errors import InputError, with_noun
from nwsw.formats.tabular import quote_csv
from nwsw.homework.answer_sheets import Marker
from nwsw.homework.notation import Notation
from nwsw.render.terminal import Terminal, display_width, escape_controls, paragraph

Verdict = Literal["right", "unfinished", "wrong", "blank", "unreadable"]

_COLUMNS = ("file", "right", "wrong", "follow_on", "empty", "first_wrong", "diagnosis")
_COUNT_HEADERS = ("Right", "Wrong", "Follow-on", "Empty")
_FIRST_WRONG_HEADER = "First wrong"
_SPACING = "  "
_VERDICT_PHRASES: dict[Verdict, str] = {
    "right": "right",
    "unfinished": "right but unfinished",
    "wrong": "wrong",
    "blank": "blank",
    "unreadable": "unreadable",
}


class SheetMarks(NamedTuple):
    """One student's row."""

    file: str
    verdict: Verdict
    counts: tuple[int, ...]  # the right, wrong, follow-on and empty cells; none if unreadable
    first_wrong: str
    diagnosis: str

    @property
    def passes(self) -> bool:
        return self.verdict in ("right", "unfinished")

    def count_texts(self) -> list[str]:
        return list(map(str, self.counts)) or [""] * len(_COUNT_HEADERS)


def marks_of(path: str, marker: Marker) -> SheetMarks:
    """Mark a sheet. If it cannot be read, the diagnosis says why."""
    name = os.path.basename(path)
    try:
        _, marking, diagnosis = marker.mark(path)
    except InputError as error:
        reason = str(error).removeprefix(path).lstrip(":, ")
        return SheetMarks(name, "unreadable", (), "", f"The sheet is unreadable: {reason}.")
    verdict: Verdict = "unfinished" if marking.empty else "right"
    if not marking.filled:
        verdict, diagnosis = "blank", "The sheet is blank."
    elif not marking.passes:
        verdict = "wrong"
    wrong = len(marking.wrong)
    counts = marking.filled - wrong, wrong, len(marking.follow_on), marking.empty
    first_wrong = Notation(marker.sheet, unicode=False).name(marking.wrong[0]) if wrong else ""
    return SheetMarks(name, verdict, counts, first_wrong, diagnosis)


def separated_lines(marks: Sequence[SheetMarks], format: str, has_header: bool) -> Iterator[str]:
    """Yield the lines of --format tsv or csv."""
    rows = [(row.file, *row.count_texts(), row.first_wrong, row.diagnosis) for row in marks]
    for row in [_COLUMNS, *rows] if has_header else rows:
        cells = map(_on_one_line, row)
        yield (",".join(map(quote_csv, cells)) if format == "csv" else "\t".join(cells)) + "\n"


def _on_one_line(text: str) -> str:
    return escape_controls(text).replace("\t", r"\t").replace("\n", r"\n")


def class_report(marks: Sequence[SheetMarks], terminal: Terminal) -> str:
    """Return a table with each diagnosis under its row, and then the class's totals."""
    other_headers = _SPACING.join(("", *_COUNT_HEADERS, _FIRST_WRONG_HEADER))
    names = [_on_one_line(row.file) for row in marks]
    room = terminal.width - len(other_headers)
    name_width = max([len("File"), *(w for w in map(display_width, names) if w <= room)])
    lines = [terminal.paint("File".ljust(name_width) + other_headers, "strong")]
    for name, row in zip(names, marks, strict=True):
        if display_width(name) > name_width:  # A name is never cut short: it tells who this is.
            lines.append(name)
            name = ""
        counts = (
            (text or "-").rjust(len(header))
            for text, header in zip(row.count_texts(), _COUNT_HEADERS, strict=True)
        )
        padded_name = name + " " * (name_width - display_width(name))
        lines.append(_SPACING.join((padded_name, *counts, row.first_wrong)))
        lines += terminal.wrap(row.diagnosis, first=_SPACING)
    return paragraph(lines) + paragraph(terminal.wrap(_totals(marks)))


def _totals(marks: Sequence[SheetMarks]) -> str:
    counts = Counter(row.verdict for row in marks)
    parts = (
        f"{counts[verdict]:,} {phrase}"
        for verdict, phrase in _VERDICT_PHRASES.items()
        if counts[verdict]
    )
    return f"{with_noun(len(marks), 'sheet')}: {', '.join(parts)}."
