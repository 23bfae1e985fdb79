"""Decides whether a text is a table, and which delimiter yields a column of sequences."""

import re

from nwsw.errors import InputError, ignore_note
from nwsw.reading.guessing.cells import is_sequence_cell, may_be_sequence_cell
from nwsw.reading.guessing.headers import is_sequence_header
from nwsw.reading.guessing.lines import (
    has_no_names,
    is_in_even_groups,
    is_numbered_sequence,
    is_one_line_in_parts,
)
from nwsw.reading.parsers.format import COMMENT_MARKS
from nwsw.reading.parsers.headerless import content_lines, has_title
from nwsw.reading.sheets import SheetRow
from nwsw.reading.tables.layout import Layout, NoSequences, layout_of, sample_of
from nwsw.reading.tables.rows import OpenQuote, rows_in
from nwsw.reading.tables.table import SequenceTable
from nwsw.reading.text import ReplayableText

_DELIMITERS = "\t,;|"
_SAMPLE_LINES = 200


def table_in(
    text: ReplayableText, requested_column: str | None, label: str, may_be_other_format: bool
) -> SequenceTable | None:
    """Return the table in a text, or None if the text is not rows of cells.

    A faulty table raises an error, unless `may_be_other_format` says that another format fits too.
    """
    if not (delimiters := _candidate_delimiters(text.prefix, requested_column)):
        return None
    lines = text.prefix.split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES]
    content_lines = _content_lines(lines)
    is_only_tabs = "\t" in delimiters and not any(
        delimiter in line for delimiter in ",;|" for line in content_lines
    )
    # Tabs may only space out one sequence, in groups or beside position numbers.
    is_grouped = is_only_tabs and is_in_even_groups(content_lines)
    if is_only_tabs and (
        (is_grouped and has_no_names(content_lines))
        or is_numbered_sequence(content_lines)
        or is_one_line_in_parts(content_lines)
    ):
        delimiters = delimiters.replace("\t", "")
    candidates, errors = [], []
    for delimiter in delimiters:
        sample, quote_error = _sample(text, delimiter, label)
        try:
            layout = layout_of(sample, requested_column, label)
        except InputError as error:
            if (
                _has_several_columns(sample)
                or _has_several_columns(sample[1:])
                or (quote_error and delimiter in lines[0])
            ):
                errors.append(quote_error or error)
            continue
        body = [row for row in sample if row.line >= layout.first_line]
        if layout.is_column_named_by_user or _has_several_columns(body or sample):
            candidates.append((SequenceTable(sample, layout, label), delimiter))
    if candidates:
        table, delimiter = _best_candidate(candidates, label)
        return SequenceTable(
            rows_in(text.whole(), delimiter, label), table.layout, label, delimiter
        )
    if errors and not (is_grouped or may_be_other_format):
        # Prefer any other error to NoSequences, which is the least specific.
        raise min(errors, key=lambda error: isinstance(error, NoSequences))
    return None


def _content_lines(lines: list[str]) -> list[str]:
    """Return the lines without a title or comments, keeping any with a sequence after a tab."""
    kept = [
        line
        for line in lines
        if content_lines(line) or any(map(is_sequence_cell, line.split("\t")[1:]))
    ]
    trimmed = list(map(str.strip, kept))
    return trimmed[1:] if has_title(trimmed) and "\t" not in kept[0] else trimmed


def _candidate_delimiters(prefix: str, requested_column: str | None) -> str:
    if hint := re.match(rf'\s*"?sep=([{_DELIMITERS}])', prefix):
        return hint[1]
    is_one_column = requested_column and prefix.partition("\n")[0].strip('" ') == requested_column
    return (
        ","
        if is_one_column
        else "".join(delimiter for delimiter in _DELIMITERS if delimiter in prefix)
    )


def _sample(
    text: ReplayableText, delimiter: str, label: str
) -> tuple[list[SheetRow], InputError | None]:
    """Return the first rows, and the error for an unclosed quote that ended them, if any.

    The error is not raised, since the quote may be closed under another delimiter.
    """
    rows = []
    try:
        for row in sample_of(rows_in(text.replay(), delimiter, label)):
            rows.append(row)
    except OpenQuote as quote_error:
        return rows, quote_error
    return rows, None


def _has_several_columns(rows: list[SheetRow]) -> bool:
    """Return whether most rows have several cells. A comment counts only if it has a sequence."""
    counted = [
        cells
        for _, cells in rows
        if any(map(may_be_sequence_cell, cells[1:]))
        or not (cells[0].startswith(COMMENT_MARKS) or (len(cells) == 2 and not cells[0]))
    ]
    return 2 * sum(len(cells) > 1 for cells in counted) > len(counted)


def _best_candidate(
    candidates: list[tuple[SequenceTable, str]], label: str
) -> tuple[SequenceTable, str]:
    """Return the best of the tables that different delimiters give, and its delimiter.

    A column that the user named ranks first, then one chosen by its header, then one chosen by its
    cells. Tables that rank equally must give the same records.
    """

    def rank(layout: Layout) -> tuple[bool, bool, bool, int]:
        is_chosen_by_header = layout.is_chosen_by_header and len(layout.headers) > 1
        is_explicit = is_chosen_by_header and is_sequence_header(
            layout.headers[layout.sequence_column]
        )
        return (
            layout.is_column_named_by_user,
            is_explicit,
            is_chosen_by_header,
            -layout.header_line if is_explicit else 0,
        )

    best_rank = max(rank(table.layout) for table, _ in candidates)
    (best, delimiter), *rivals = [
        candidate for candidate in candidates if rank(candidate[0].layout) == best_rank
    ]
    for rival, rival_delimiter in rivals:
        if list(rival.entries(ignore_note)) != list(best.entries(ignore_note)):
            raise InputError(
                f"{label}: its cells may be separated by {delimiter!r} or by {rival_delimiter!r}, "
                "and the records differ; add a header, or a first line such as sep=, to say which"
            )
    return best, delimiter
