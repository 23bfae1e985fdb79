"""Whether a text is a table, and what separates its cells: the one mark that gives sequences."""

import re

from nwsw.errors import InputError, ignore
from nwsw.reading.guessing.cells import is_sequence_cell, may_be_sequence_cell
from nwsw.reading.guessing.headers import says_sequence
from nwsw.reading.guessing.lines import (
    has_no_names,
    is_in_even_groups,
    is_numbered_sequence,
    is_one_line_in_parts,
)
from nwsw.reading.parsers.format import COMMENT_MARKS
from nwsw.reading.parsers.headless import content, has_title
from nwsw.reading.sheets import SheetRow
from nwsw.reading.tables.layout import Layout, NoSequences, layout_of, sample_of
from nwsw.reading.tables.rows import OpenQuote, rows_in
from nwsw.reading.tables.table import SequenceTable
from nwsw.reading.text import Opening

_MARKS = "\t,;|"
_SAMPLE_LINES = 200


def table_in(
    text: Opening, wanted: str | None, label: str, may_be_other: bool
) -> SequenceTable | None:
    """None if the text is not rows of cells, or is no good table and `may_be_other`."""
    if not (marks := _marks(text.head, wanted)):
        return None
    lines = text.head.split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES]
    letters = _without_remarks(lines)
    is_only_tabs = "\t" in marks and not any(mark in line for mark in ",;|" for line in letters)
    is_grouped = is_only_tabs and is_in_even_groups(letters)
    if is_only_tabs and (
        (is_grouped and has_no_names(letters))
        or is_numbered_sequence(letters)
        or is_one_line_in_parts(letters)
    ):
        marks = marks.replace("\t", "")
    fits, faults = [], []
    for mark in marks:
        sample, fault = _sample(text, mark, label)
        try:
            layout = layout_of(sample, wanted, label)
        except InputError as error:
            if _is_parted(sample) or _is_parted(sample[1:]) or (fault and mark in lines[0]):
                faults.append(fault or error)
            continue
        body = [row for row in sample if row.line >= layout.first_line]
        if layout.is_asked_for or _is_parted(body or sample):
            fits.append((SequenceTable(sample, layout, label), mark))
    if fits:
        table, mark = _best(fits, label)
        return SequenceTable(rows_in(text.whole(), mark, label), table.layout, label, mark)
    if faults and not (is_grouped or may_be_other):
        raise min(faults, key=lambda fault: isinstance(fault, NoSequences))
    return None


def _without_remarks(lines: list[str]) -> list[str]:
    """Without a title and comments. A line with a tab in it may be a row all the same."""
    kept = [
        line for line in lines if content(line) or any(map(is_sequence_cell, line.split("\t")[1:]))
    ]
    trimmed = list(map(str.strip, kept))
    return trimmed[1:] if has_title(trimmed) and "\t" not in kept[0] else trimmed


def _marks(head: str, wanted: str | None) -> str:
    if said := re.match(rf'\s*"?sep=([{_MARKS}])', head):
        return said[1]
    is_one_column = wanted and head.partition("\n")[0].strip('" ') == wanted
    return "," if is_one_column else "".join(mark for mark in _MARKS if mark in head)


def _sample(text: Opening, mark: str, label: str) -> tuple[list[SheetRow], InputError | None]:
    """The first rows, and the open quote that ended them, if any. It may be another mark's."""
    rows = []
    try:
        for row in sample_of(rows_in(text.again(), mark, label)):
            rows.append(row)
    except OpenQuote as fault:
        return rows, fault
    return rows, None


def _is_parted(rows: list[SheetRow]) -> bool:
    """Whether most rows have several cells. A comment counts only if it holds a sequence."""
    counted = [
        cells
        for _, cells in rows
        if any(map(may_be_sequence_cell, cells[1:]))
        or not (cells[0].startswith(COMMENT_MARKS) or (len(cells) == 2 and not cells[0]))
    ]
    return 2 * sum(len(cells) > 1 for cells in counted) > len(counted)


def _best(fits: list[tuple[SequenceTable, str]], label: str) -> tuple[SequenceTable, str]:
    """The user's word beats the first header, and that beats looks. Equals must agree."""

    def claim(layout: Layout) -> tuple[bool, bool, bool, int]:
        is_headed = layout.is_headed and len(layout.heads) > 1
        is_said = is_headed and says_sequence(layout.heads[layout.sequences])
        return layout.is_asked_for, is_said, is_headed, -layout.header_line if is_said else 0

    strongest = max(claim(table.layout) for table, _ in fits)
    (best, mark), *rivals = [fit for fit in fits if claim(fit[0].layout) == strongest]
    for rival, other in rivals:
        if list(rival.entries(ignore)) != list(best.entries(ignore)):
            raise InputError(
                f"{label}: its cells may be separated by {mark!r} or by {other!r}, and the "
                "records differ; add a header, or a first line such as sep=, to say which"
            )
    return best, mark
