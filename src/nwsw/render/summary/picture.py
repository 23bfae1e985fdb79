"""The summary as an SVG picture: a table of alignments, with their bars along the target.

Each row is one alignment, and its bar marks the matches, mismatches and indels. An axis is the
part of a target that is drawn: the whole record, or the selected region.
"""

import textwrap
from collections.abc import Iterable
from itertools import accumulate, chain, islice

from nwsw.errors import Notify
from nwsw.render.summary import bar as marks
from nwsw.render.summary.bar import MEANINGS, bar, cells_under
from nwsw.render.summary.changes import change_labels
from nwsw.render.summary.coverage import Coverage
from nwsw.render.summary.names import escape_name, shorten
from nwsw.render.summary.rows import EMPTY, Axis, Cells, SummaryRow
from nwsw.render.summary.tracks import CELL_WIDTH, GREY_FILL, WIDTH, bar_shapes, gene_lanes, scale
from nwsw.render.svg import CHARACTER, LINE, document, text
from nwsw.render.terminal import display_width

MAX_ROWS = 1000  # more would be too tall to read, and slow to open
_MAX_NAME_LENGTH = 60
_MARGIN = 16
_CELLS = WIDTH // CELL_WIDTH
_BOLD = 'font-weight="bold"'


def as_svg(
    batches: Iterable[list[SummaryRow]], headers: Cells, coverage: Coverage, notify: Notify
) -> str:
    stream = chain.from_iterable(batches)
    rows = list(islice(stream, MAX_ROWS))
    left_out = sum(1 for _ in stream)

    page = _Page(headers, rows)
    for axis, panel_rows in _panels(rows, coverage.axis):
        page.add_panel(axis, panel_rows, coverage)
    page.add_prose(coverage.sentence())
    if left_out:
        note = (
            f"the map has room for the first {MAX_ROWS:,} of {MAX_ROWS + left_out:,} rows"
            f"{', though the coverage counts them all' if coverage.axis else ''}; "
            "choose rows with --top or --min-score, or write them all as text"
        )
        notify(note)
        page.add_prose(f"Note: {note}.")
    page.add_legend()
    return document(page.width, page.y, page.elements)


def _panels(
    rows: list[SummaryRow], single_axis: Axis | None
) -> list[tuple[Axis | None, list[SummaryRow]]]:
    """Group the rows into panels, each with its own scale.

    If any target has genes, each target gets a panel. Otherwise all rows share one, in order.
    """
    groups: dict[Axis, list[SummaryRow]] = {single_axis: []} if single_axis else {}
    for row in rows:
        groups.setdefault(row.axis, []).append(row)
    if len(groups) == 1 or any(axis.genes for axis in groups):
        return list(groups.items())
    return [(None, rows)]


def _display_text(cell: str) -> str:
    return shorten(escape_name(cell), _MAX_NAME_LENGTH)


class _Page:
    """An SVG page that is filled from the top down. `y` is the baseline of the next line."""

    def __init__(self, headers: Cells, rows: list[SummaryRow]) -> None:
        self._headers = headers
        columns = zip(headers, *(row.cells for row in rows), strict=True)
        self._widths = [
            (max(display_width(_display_text(cell)) for cell in column) + 2) * CHARACTER
            if column[0]  # An empty header hides the column.
            else 0
            for column in columns
        ]
        *self._column_lefts, self._bars_left = accumulate(self._widths, initial=float(_MARGIN))
        self.width = self._bars_left + WIDTH + _MARGIN
        self.y = float(_MARGIN + LINE)
        self.elements: list[str] = []

    def add_panel(self, axis: Axis | None, rows: list[SummaryRow], coverage: Coverage) -> None:
        if axis and axis.genes:
            shapes, height = gene_lanes(self._bars_left, self.y, axis)
            title = f"Genes of {_display_text(axis.name)}" if shapes else ""
            self.elements += [text(_MARGIN, self.y, title, GREY_FILL), *shapes]
            self.y += height
        self._add_cells(self._headers, _BOLD)
        self.elements += scale(self._bars_left, self.y, axis)
        self.y += LINE + 6
        if axis and coverage.axis:
            self._add_coverage(axis, coverage)
        for row in rows:
            self._add_cells(row.cells)
            if row.alignment.path.length:
                self.elements += bar_shapes(self._bars_left, self.y, bar(row, _CELLS))
                labels, height = change_labels(self._bars_left, self.y, row.alignment, row.axis)
                self.elements += labels
                self.y += height
            else:
                self.elements.append(text(self._bars_left, self.y, EMPTY, GREY_FILL))
            self.y += LINE
        self.y += LINE / 2

    def _add_cells(self, cells: Cells, attributes: str = "") -> None:
        for column, (cell, left, width) in enumerate(
            zip(cells, self._column_lefts, self._widths, strict=True)
        ):
            if column < 2:  # The two names are left-aligned.
                self.elements.append(text(left, self.y, _display_text(cell), attributes))
            elif width:
                right = left + width - 2 * CHARACTER
                self.elements.append(
                    text(right, self.y, cell, f'text-anchor="end" {attributes}'.strip())
                )

    def _add_coverage(self, axis: Axis, coverage: Coverage) -> None:
        """Draw the coverage bar. A partly uncovered cell shows as uncovered, so none is missed."""
        cells = [marks.SAME] * _CELLS
        for region in coverage.uncovered_regions():
            for cell in cells_under(region.start, region.stop, axis.size, _CELLS):
                cells[cell] = marks.OUTSIDE
        self.elements.append(text(_MARGIN, self.y, "wholly covered", GREY_FILL))
        self.elements += bar_shapes(self._bars_left, self.y, "".join(cells))
        self.y += LINE + 6

    def add_prose(self, prose: str) -> None:
        line_width = int((self.width - 2 * _MARGIN) / CHARACTER)
        for line in textwrap.wrap(escape_name(prose), line_width, break_on_hyphens=False):
            self.elements.append(text(_MARGIN, self.y, line))
            self.y += LINE

    def add_legend(self) -> None:
        x = float(_MARGIN)
        self.y += LINE / 2
        for mark, meaning in (MEANINGS | {marks.OUTSIDE: "not aligned"}).items():
            self.elements += [*bar_shapes(x, self.y, mark * 7), text(x + 20, self.y, meaning)]
            x += 40 + len(meaning) * CHARACTER
        self.y += LINE
