"""The summary as an SVG map."""

import textwrap
from collections.abc import Iterable
from itertools import accumulate, chain, islice

from nwsw.errors import Notify
from nwsw.render.summary import bar as marks
from nwsw.render.summary.bar import MEANINGS, bar, cells_under
from nwsw.render.summary.changes import change_labels
from nwsw.render.summary.coverage import Coverage
from nwsw.render.summary.names import shortened, spelled_out
from nwsw.render.summary.rows import EMPTY, Axis, Cells, SummaryRow
from nwsw.render.summary.tracks import CELL, QUIET, WIDTH, bar_shapes, gene_lanes, scale
from nwsw.render.svg import CHARACTER, LINE, document, text
from nwsw.render.terminal import display_width

MOST_ROWS = 1000  # more would be too tall to read, and slow to open
_LONGEST_NAME = 60
_MARGIN = 16
_CELLS = WIDTH // CELL
_BOLD = 'font-weight="bold"'


def as_svg(
    batches: Iterable[list[SummaryRow]], heads: Cells, coverage: Coverage, notify: Notify
) -> str:
    stream = chain.from_iterable(batches)
    rows = list(islice(stream, MOST_ROWS))
    left_out = sum(1 for _ in stream)

    page = _Page(heads, rows)
    for axis, own in _panels(rows, coverage.axis):
        page.add_panel(axis, own, coverage)
    page.add_prose(coverage.sentence())
    if left_out:
        why = (
            f"the map has room for the first {MOST_ROWS:,} of {MOST_ROWS + left_out:,} rows"
            f"{', though the coverage counts them all' if coverage.axis else ''}; "
            "choose rows with --top or --min-score, or write them all as text"
        )
        notify(why)
        page.add_prose(f"Note: {why}.")
    page.add_key()
    return document(page.width, page.y, page.elements)


def _panels(
    rows: list[SummaryRow], sole: Axis | None
) -> list[tuple[Axis | None, list[SummaryRow]]]:
    """Targets with genes need a scale each. Other hits stay in their order, on one scale."""
    groups: dict[Axis, list[SummaryRow]] = {sole: []} if sole else {}
    for row in rows:
        groups.setdefault(row.axis, []).append(row)
    if len(groups) == 1 or any(axis.genes for axis in groups):
        return list(groups.items())
    return [(None, rows)]


def _shown(cell: str) -> str:
    return shortened(spelled_out(cell), _LONGEST_NAME)


class _Page:
    """Filled from the top down. `y` is the baseline of the next line."""

    def __init__(self, heads: Cells, rows: list[SummaryRow]) -> None:
        self._heads = heads
        columns = zip(heads, *(row.cells for row in rows), strict=True)
        self._widths = [
            (max(display_width(_shown(cell)) for cell in column) + 2) * CHARACTER
            if column[0]
            else 0
            for column in columns
        ]
        *self._lefts, self._bars = accumulate(self._widths, initial=float(_MARGIN))
        self.width = self._bars + WIDTH + _MARGIN
        self.y = float(_MARGIN + LINE)
        self.elements: list[str] = []

    def add_panel(self, axis: Axis | None, rows: list[SummaryRow], coverage: Coverage) -> None:
        if axis and axis.genes:
            shapes, height = gene_lanes(self._bars, self.y, axis)
            title = f"Genes of {_shown(axis.name)}" if shapes else ""
            self.elements += [text(_MARGIN, self.y, title, QUIET), *shapes]
            self.y += height
        self._add_cells(self._heads, _BOLD)
        self.elements += scale(self._bars, self.y, axis)
        self.y += LINE + 6
        if axis and coverage.axis:
            self._add_coverage(axis, coverage)
        for row in rows:
            self._add_cells(row.cells)
            if row.found.path.length:
                self.elements += bar_shapes(self._bars, self.y, bar(row, _CELLS))
                labels, height = change_labels(self._bars, self.y, row.found, row.axis)
                self.elements += labels
                self.y += height
            else:
                self.elements.append(text(self._bars, self.y, EMPTY, QUIET))
            self.y += LINE
        self.y += LINE / 2

    def _add_cells(self, cells: Cells, look: str = "") -> None:
        for column, (cell, left, width) in enumerate(
            zip(cells, self._lefts, self._widths, strict=True)
        ):
            if column < 2:
                self.elements.append(text(left, self.y, _shown(cell), look))
            elif width:
                right = left + width - 2 * CHARACTER
                self.elements.append(text(right, self.y, cell, f'text-anchor="end" {look}'.strip()))

    def _add_coverage(self, axis: Axis, coverage: Coverage) -> None:
        """A cell with any letter uncovered shows as such, so that no hole is too small to see."""
        drawn = [marks.SAME] * _CELLS
        for hole in coverage.holes():
            for cell in cells_under(hole.start, hole.stop, axis.size, _CELLS):
                drawn[cell] = marks.OUTSIDE
        self.elements.append(text(_MARGIN, self.y, "wholly covered", QUIET))
        self.elements += bar_shapes(self._bars, self.y, "".join(drawn))
        self.y += LINE + 6

    def add_prose(self, prose: str) -> None:
        room = int((self.width - 2 * _MARGIN) / CHARACTER)
        for line in textwrap.wrap(spelled_out(prose), room, break_on_hyphens=False):
            self.elements.append(text(_MARGIN, self.y, line))
            self.y += LINE

    def add_key(self) -> None:
        x = float(_MARGIN)
        self.y += LINE / 2
        for mark, meaning in (MEANINGS | {marks.OUTSIDE: "not aligned"}).items():
            self.elements += [*bar_shapes(x, self.y, mark * 7), text(x + 20, self.y, meaning)]
            x += 40 + len(meaning) * CHARACTER
        self.y += LINE
