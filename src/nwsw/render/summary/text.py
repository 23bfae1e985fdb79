"""The summary as lines of text, in columns that fit the terminal.

Each row is one alignment, and its bar marks the matches, mismatches and indels along the target.
Lines under it say what differs. The first two columns are the query and target names.
"""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from nwsw.render.summary import bar as marks
from nwsw.render.summary.bar import MEANINGS, bar_drawer, with_unaligned_ends
from nwsw.render.summary.coverage import Coverage
from nwsw.render.summary.details import detail_lines
from nwsw.render.summary.names import escape_name, shorten, shorten_distinctly
from nwsw.render.summary.rows import EMPTY, UNMATCHED, Cells, SummaryRow
from nwsw.render.terminal import Terminal, display_width

# The style (a key of `terminal.STYLES`) of each symbol of a bar.
_ROLES = {
    marks.OUTSIDE: "quiet",
    marks.SAME: "identical",
    marks.CHANGED: "gap",
    marks.MOSTLY_CHANGED: "changed",
    marks.DELETED: "changed",
    marks.INSERTED: "changed",
    marks.MISSING: "quiet",
    marks.UNALIGNED: "changed",
}
_REPEATED_MARK = re.compile(r"(.)\1*")
_MIN_BAR_WIDTH = 5
_MIN_FIRST_BATCH = 256


class _Layout(NamedTuple):
    headers: Cells
    widths: tuple[int, ...]  # 0 for a column that is left out
    separator: str
    bar_width: int


def as_text(
    batches: Iterable[list[SummaryRow]],
    headers: Cells,
    coverage: Coverage,
    terminal: Terminal,
    has_header: bool,
) -> Iterator[str]:
    """Yield the summary's text.

    Columns are as wide as the rows so far need. If they have to grow, the header is repeated.
    """
    content_widths, layout = [0] * len(headers), None
    for rows in _with_large_first_batch(batches):
        columns = list(zip(*(row.cells for row in rows), strict=True))
        names = [
            [escape_name(name, terminal.unicode) for name in set(column)] for column in columns[:2]
        ]
        widths = [max(map(display_width, column)) for column in names]
        widths += [max(map(len, column)) for column in columns[2:]]
        if layout is None:
            name_varies = [len(column) > 1 for column in names]
        content_widths = list(map(max, content_widths, widths))
        previous_layout, layout = (
            layout,
            _fit_layout(headers, content_widths, name_varies, terminal.width),
        )
        if has_header and layout != previous_layout:
            yield ("\n" if previous_layout else _legend(terminal)) + _header(layout, terminal)
        yield "".join(_lines(rows, layout, terminal))
    if sentence := escape_name(coverage.sentence(), terminal.unicode):
        words = (
            shorten(word, max(terminal.width - 2, 8), terminal.unicode)
            for word in sentence.split(" ")
        )
        yield "".join(f"{line}\n" for line in terminal.wrap(" ".join(words), indent=2))


def _with_large_first_batch(batches: Iterable[list[SummaryRow]]) -> Iterator[list[SummaryRow]]:
    """Merge the first batches, so that a short summary has one layout however it is batched."""
    rest, first = filter(None, batches), list[SummaryRow]()
    for rows in rest:
        first += rows
        if len(first) >= _MIN_FIRST_BATCH:
            break
    if first:
        yield first
    yield from rest


def _fit_layout(
    headers: Cells, content_widths: list[int], name_varies: list[bool], width: int
) -> _Layout:
    """Return column widths that leave enough of the terminal for the bar.

    To save width, the positions are dropped, then the headers abbreviated, then the names
    shortened.
    """
    without_positions = headers._replace(positions="")
    abbreviated = without_positions._replace(
        strand=headers.strand.replace("strand", "+/-"), identity="ident", coverage="cover"
    )
    preferred_bar_width = max(width // 4, _MIN_BAR_WIDTH)
    for chosen, separator, min_bar_width in (
        (headers, "  ", width // 3),
        (without_positions, "  ", width // 3),
        (abbreviated, " ", preferred_bar_width),
    ):
        widths = [
            max(len(header), size) if header else 0
            for header, size in zip(chosen, content_widths, strict=True)
        ]
        available = width - sum(size + len(separator) for size in widths if size)
        if available >= min_bar_width:
            return _Layout(chosen, tuple(widths), separator, available)
    # A name that is the same in every row gets half the width of one that varies.
    width_for_names = widths[0] + widths[1] + available - preferred_bar_width
    weights = [2 if varies else 1 for varies in name_varies]
    query = min(
        widths[0], max(width_for_names * weights[0] // sum(weights), width_for_names - widths[1])
    )
    widths[0] = max(query, len(headers.query))
    widths[1] = max(min(widths[1], width_for_names - widths[0]), len(headers.target))
    available = width - sum(size + 1 for size in widths if size)
    return _Layout(abbreviated, tuple(widths), " ", max(available, _MIN_BAR_WIDTH))


def _legend(terminal: Terminal) -> str:
    lines = ["Bar:"]
    for mark, meaning in MEANINGS.items():
        if len(lines[-1]) + len(meaning) + 4 > terminal.width:
            lines.append("    ")
        lines[-1] += f"  {mark} {meaning}"
    text = "".join(f"{line}\n" for line in lines)
    return re.sub(r"(?<=  )\S(?= )", lambda mark: terminal.paint(mark[0], _ROLES[mark[0]]), text)


def _template(layout: _Layout) -> str:
    """Return the format string for the columns that follow the two names."""
    sized = [(column, size) for column, size in enumerate(layout.widths) if size and column > 1]
    return "".join(f"{{{column}:>{size}}}{layout.separator}" for column, size in sized)


def _header(layout: _Layout, terminal: Terminal) -> str:
    headers, widths, separator, available = layout
    title = next(text for text in ("target, end to end", "target", "bar") if len(text) <= available)
    names = f"{headers.query:<{widths[0]}}{separator}{headers.target:<{widths[1]}}{separator}"
    return terminal.paint(names + _template(layout).format(*headers) + title, "strong") + "\n"


def _lines(rows: list[SummaryRow], layout: _Layout, terminal: Terminal) -> Iterator[str]:
    def padded(names: set[str], available: int) -> dict[str, str]:
        return {
            name: short + " " * (available - display_width(short)) + layout.separator
            for name, short in shorten_distinctly(names, available, terminal.unicode).items()
        }

    @lru_cache(4096)
    def painted(bar_text: str) -> str:
        return _REPEATED_MARK.sub(lambda run: terminal.paint(run[0], _ROLES[run[1]]), bar_text)

    format_numbers, (query_width, target_width, *_) = _template(layout).format, layout.widths
    queries = padded({row.cells.query for row in rows}, query_width)
    targets = padded({row.cells.target for row in rows}, target_width)
    empty = terminal.paint(EMPTY if len(EMPTY) <= layout.bar_width else "empty", "quiet")

    bar = bar_drawer(layout.bar_width)

    def bar_and_details(row: SummaryRow) -> str:
        if row.is_unmatched:
            fits = len(UNMATCHED) <= layout.bar_width
            return terminal.paint(UNMATCHED if fits else "none", "warning") + "\n"
        path, unaligned = row.alignment.path, row.unaligned
        bar_text = bar(row) if path.length else empty
        if unaligned and path.length:
            bar_text = with_unaligned_ends(bar_text, unaligned, row.axis)
        if terminal.color and path.length:
            bar_text = painted(bar_text)
        has_details = unaligned or path.identities < path.length
        details = detail_lines(row.alignment, unaligned, terminal) if has_details else ""
        return f"{bar_text}\n{details}"

    # Amplicons repeat, and a repeated alignment is drawn and described only once.
    drawn: dict[object, str] = {}
    for row in rows:
        cells, alignment, query = row.cells, row.alignment, row.alignment.query
        read = query.sequence, query.coordinates, query.record.quality
        key = id(alignment.target), alignment.path, read, *row.unaligned
        if (text := drawn.get(key)) is None:
            text = drawn[key] = bar_and_details(row)
        yield f"{queries[cells.query]}{targets[cells.target]}{format_numbers(*cells)}{text}"
