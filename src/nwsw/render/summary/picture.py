"""The summary as an SVG picture: a table of alignments, with their bars along the target.

Each row is one alignment, and its bar marks the matches, mismatches and indels. Its findings
(differences and unaligned ends) are labelled under the bar, and a verdict on them stands beside it.
An axis is the part of a target that is drawn: the whole record, or the selected region.
"""

import textwrap
from collections.abc import Iterable
from itertools import accumulate, chain, islice

from nwsw.errors import Notify
from nwsw.model.bins import bins_under
from nwsw.model.findings import Kind, findings_of, unaligned_findings
from nwsw.model.genes import Genes
from nwsw.render.summary import bar as marks
from nwsw.render.summary.bar import MEANINGS, bar_drawer, with_unaligned_ends
from nwsw.render.summary.coverage import Coverage
from nwsw.render.summary.labels import finding_labels, verdict_on
from nwsw.render.summary.names import escape_name, shorten, shorten_distinctly
from nwsw.render.summary.rows import EMPTY, UNMATCHED, Axis, Cells, SummaryRow
from nwsw.render.summary.tracks import (
    CELL_WIDTH,
    GREY_FILL,
    WIDTH,
    bar_shapes,
    feature_lanes,
    features_of,
    grid_lines,
    scale,
)
from nwsw.render.svg import CHARACTER, LINE, document, text
from nwsw.render.terminal import display_width

MAX_ROWS = 1000  # more would be too tall to read, and slow to open
_MAX_NAME_LENGTH = 40
_MARGIN = 16
_CELLS = WIDTH // CELL_WIDTH
_BOLD = 'font-weight="bold"'
_SCALE_INTERVAL = (
    600  # pixels of rows after which the scale is repeated, so a screen always has one
)
_LEGEND = MEANINGS | {marks.UNALIGNED: "unaligned end", marks.OUTSIDE: "not aligned"}
_ROW_ASCENT = 15  # from the top of a row to its baseline
_CLEAN_ROW_FILL, _RULE_FILL = 'fill="#e4f5e6"', 'fill="#e2e2e2"'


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
    return document(page.width, page.y, [*page.backgrounds, *page.elements])


def _panels(
    rows: list[SummaryRow], single_axis: Axis | None
) -> list[tuple[Axis | None, list[SummaryRow]]]:
    """Group the rows into panels, each with its own scale.

    If any target has features, each target gets a panel. Otherwise all rows share one, in order.
    """
    if single_axis:
        return [(single_axis, rows)]
    # Two targets may agree in name and length, and still have different genes.
    groups: dict[tuple[Axis, Genes], list[SummaryRow]] = {}
    for row in rows:
        groups.setdefault((row.axis, row.axis.genes), []).append(row)
    if len(groups) == 1 or any(features_of(axis) for axis, _ in groups):
        return [
            (None if panel_rows[0].is_unmatched else axis, panel_rows)
            for (axis, _), panel_rows in groups.items()
        ]
    return [(None, rows)]


class _Page:
    """An SVG page that is filled from the top down. `y` is the baseline of the next line."""

    def __init__(self, headers: Cells, rows: list[SummaryRow]) -> None:
        self._headers = headers
        all_cells = [headers, *(row.cells for row in rows)]
        names = {name for cells in all_cells for name in (cells.query, cells.target)}
        self._short_names = shorten_distinctly(names, _MAX_NAME_LENGTH)
        self._widths = [
            (max(map(display_width, column)) + 2) * CHARACTER
            if column[0]  # An empty header hides the column.
            else 0
            for column in zip(*map(self._as_shown, all_cells), strict=True)
        ]
        *self._column_lefts, self._bars_left = accumulate(self._widths, initial=float(_MARGIN))
        self._verdicts_left = self._bars_left + WIDTH + _MARGIN
        self.width = self._verdicts_left  # It grows to fit the verdicts.
        self.y = float(_MARGIN + LINE)
        self.elements: list[str] = []
        self.backgrounds: list[str] = []  # drawn first, under the elements

    def _as_shown(self, cells: Cells) -> Cells:
        names = self._short_names
        return cells._replace(query=names[cells.query], target=names[cells.target])

    def add_panel(self, axis: Axis | None, rows: list[SummaryRow], coverage: Coverage) -> None:
        if axis:
            self._add_features(axis)
        scale_y = self._add_headers(axis)
        if axis and coverage.axis:
            self._add_coverage(axis, coverage)
        for row in rows:
            if self.y - scale_y > _SCALE_INTERVAL:
                self._add_grid(scale_y, axis)
                scale_y = self._add_headers(axis)
            self._add_row(row)
        self._add_grid(scale_y, axis)

    def _add_features(self, axis: Axis) -> None:
        shapes, height = feature_lanes(self._bars_left, self.y, axis)
        if shapes:
            title = "Genes and features of "
            room = int((self._bars_left - _MARGIN) / CHARACTER) - len(title) - 1
            title += shorten(escape_name(axis.name), room)
            self.elements += [text(_MARGIN, self.y, title, GREY_FILL), *shapes]
            self.y += height

    def _add_headers(self, axis: Axis | None) -> float:
        """Draw the column headers and the scale, and return the y of the scale's line."""
        self._add_cells(self._headers, _BOLD)
        self.elements += scale(self._bars_left, self.y, axis)
        scale_y = self.y + 9
        self.y += LINE + 6
        return scale_y

    def _add_grid(self, scale_y: float, axis: Axis | None) -> None:
        """Draw the grid behind the rows since the last scale, and leave a space below them."""
        self.backgrounds += grid_lines(self._bars_left, scale_y, self.y - _ROW_ASCENT, axis)
        self.y += LINE / 2

    def _add_row(self, row: SummaryRow) -> None:
        self._add_cells(row.cells)
        if row.is_unmatched:
            self.elements.append(text(self._bars_left, self.y, UNMATCHED, GREY_FILL))
        else:
            self._add_alignment(row)
        self.y += LINE
        self._add_band(1, _RULE_FILL)
        self.y += 1

    def _add_alignment(self, row: SummaryRow) -> None:
        findings, is_empty = findings_of(row.alignment), not row.alignment.path.length
        verdict = verdict_on(row.alignment, findings)
        self.elements.append(text(self._verdicts_left, self.y, verdict.words, verdict.style))
        self.width = max(self.width, self._verdicts_left + len(verdict.words) * CHARACTER + _MARGIN)
        if is_empty:
            reason = findings[0].label if findings and findings[0].kind is Kind.FAILED else EMPTY
            self.elements.append(text(self._bars_left, self.y, reason, GREY_FILL))
        else:
            if not findings:
                self._add_band(LINE, _CLEAN_ROW_FILL)
            unaligned = unaligned_findings(row.alignment)
            cells = with_unaligned_ends(bar_drawer(_CELLS)(row), unaligned, row.axis)
            self.elements += bar_shapes(self._bars_left, self.y, cells)
            labels, height = finding_labels(self._bars_left, self.y, row, findings)
            self.elements += labels
            self.y += height

    def _add_band(self, height: float, fill: str) -> None:
        """Draw a band across the page, from the top of the next line."""
        top = self.y - _ROW_ASCENT
        self.backgrounds.append(f'<rect y="{top:g}" width="100%" height="{height:g}" {fill}/>')

    def _add_cells(self, cells: Cells, attributes: str = "") -> None:
        for column, (cell, left, width) in enumerate(
            zip(self._as_shown(cells), self._column_lefts, self._widths, strict=True)
        ):
            if column < 2:  # The two names are left-aligned.
                self.elements.append(text(left, self.y, cell, attributes))
            elif width:
                right = left + width - 2 * CHARACTER
                self.elements.append(
                    text(right, self.y, cell, f'text-anchor="end" {attributes}'.strip())
                )

    def _add_coverage(self, axis: Axis, coverage: Coverage) -> None:
        """Draw the coverage bar. A partly uncovered cell shows as uncovered, so none is missed."""
        cells = [marks.SAME] * _CELLS
        for region in coverage.uncovered_regions():
            for cell in bins_under(region.start, region.stop, axis.size, _CELLS):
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
        for mark, meaning in _LEGEND.items():
            self.elements += [*bar_shapes(x, self.y, mark * 7), text(x + 20, self.y, meaning)]
            x += 40 + len(meaning) * CHARACTER
        self.y += LINE
