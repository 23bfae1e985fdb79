"""The summary as lines of text, in columns that fit the terminal."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from nwsw.render.summary import bar as marks
from nwsw.render.summary.bar import MEANINGS, bar
from nwsw.render.summary.coverage import Coverage
from nwsw.render.summary.names import shortened, spelled_out
from nwsw.render.summary.rows import EMPTY, Cells, SummaryRow
from nwsw.render.terminal import Terminal, display_width

_ROLES = {
    marks.OUTSIDE: "quiet",
    marks.SAME: "identical",
    marks.CHANGED: "gap",
    marks.MOSTLY_CHANGED: "changed",
    marks.DELETED: "changed",
    marks.INSERTED: "changed",
    marks.MISSING: "quiet",
}
_SAME_MARKS = re.compile(r"(.)\1*")
_LEAST_BAR = 5
_ROWS_BEFORE_THE_FIRST_LINE = 256


class _Layout(NamedTuple):
    heads: Cells
    widths: tuple[int, ...]  # 0 for a column that is left out
    space: str
    bar: int


def as_text(
    batches: Iterable[list[SummaryRow]],
    heads: Cells,
    coverage: Coverage,
    terminal: Terminal,
    has_header: bool,
) -> Iterator[str]:
    """Columns are as wide as the rows so far need. If they must grow, the heads come again."""
    needed, layout = [0] * len(heads), None
    for rows in _with_a_fair_first(batches):
        columns = list(zip(*(row.cells for row in rows), strict=True))
        names = [[spelled_out(name, terminal.unicode) for name in set(one)] for one in columns[:2]]
        widths = [max(map(display_width, column)) for column in names]
        widths += [max(map(len, column)) for column in columns[2:]]
        if layout is None:
            varies = [len(column) > 1 for column in names]
        needed = list(map(max, needed, widths))
        earlier, layout = layout, _fitted(heads, needed, varies, terminal.width)
        if has_header and layout != earlier:
            yield ("\n" if earlier else _key(terminal)) + _header(layout, terminal)
        yield "".join(_lines(rows, layout, terminal))
    if sentence := spelled_out(coverage.sentence(), terminal.unicode):
        words = (
            shortened(word, max(terminal.width - 2, 8), terminal.unicode)
            for word in sentence.split(" ")
        )
        yield "".join(f"{line}\n" for line in terminal.wrap(" ".join(words), indent=2))


def _with_a_fair_first(batches: Iterable[list[SummaryRow]]) -> Iterator[list[SummaryRow]]:
    """A short summary is laid out as one, however its rows arrive."""
    rest, first = filter(None, batches), list[SummaryRow]()
    for rows in rest:
        first += rows
        if len(first) >= _ROWS_BEFORE_THE_FIRST_LINE:
            break
    if first:
        yield first
    yield from rest


def _fitted(heads: Cells, needed: list[int], varies: list[bool], width: int) -> _Layout:
    """Room is won first from the positions, then from the heads, and only then from the names."""
    plain = heads._replace(positions="")
    brief = plain._replace(
        strand=heads.strand.replace("strand", "+/-"), identity="ident", coverage="cover"
    )
    wanted_bar = max(width // 4, _LEAST_BAR)
    for chosen, space, least in (
        (heads, "  ", width // 3),
        (plain, "  ", width // 3),
        (brief, " ", wanted_bar),
    ):
        widths = [
            max(len(head), size) if head else 0 for head, size in zip(chosen, needed, strict=True)
        ]
        room = width - sum(size + len(space) for size in widths if size)
        if room >= least:
            return _Layout(chosen, tuple(widths), space, room)
    # A name that is the same in every row keeps half as much as one that tells them apart.
    spare = widths[0] + widths[1] + room - wanted_bar
    weights = [2 if one else 1 for one in varies]
    query = min(widths[0], max(spare * weights[0] // sum(weights), spare - widths[1]))
    widths[0] = max(query, len(heads.query))
    widths[1] = max(min(widths[1], spare - widths[0]), len(heads.target))
    room = width - sum(size + 1 for size in widths if size)
    return _Layout(brief, tuple(widths), " ", max(room, _LEAST_BAR))


def _key(terminal: Terminal) -> str:
    lines = ["Bar:"]
    for mark, meaning in MEANINGS.items():
        if len(lines[-1]) + len(meaning) + 4 > terminal.width:
            lines.append("    ")
        lines[-1] += f"  {mark} {meaning}"
    text = "".join(f"{line}\n" for line in lines)
    return re.sub(r"(?<=  )\S(?= )", lambda mark: terminal.paint(mark[0], _ROLES[mark[0]]), text)


def _template(layout: _Layout) -> str:
    """For the cells after the names."""
    sized = [(column, size) for column, size in enumerate(layout.widths) if size and column > 1]
    return "".join(f"{{{column}:>{size}}}{layout.space}" for column, size in sized)


def _header(layout: _Layout, terminal: Terminal) -> str:
    heads, widths, space, room = layout
    title = next(text for text in ("target, end to end", "target", "bar") if len(text) <= room)
    names = f"{heads.query:<{widths[0]}}{space}{heads.target:<{widths[1]}}{space}"
    return terminal.paint(names + _template(layout).format(*heads) + title, "strong") + "\n"


def _lines(rows: list[SummaryRow], layout: _Layout, terminal: Terminal) -> Iterator[str]:
    @lru_cache(256)
    def padded(name: str, room: int) -> str:
        name = shortened(spelled_out(name, terminal.unicode), room, terminal.unicode)
        return name + " " * (room - display_width(name)) + layout.space

    @lru_cache(4096)
    def painted(drawn: str) -> str:
        return _SAME_MARKS.sub(lambda run: terminal.paint(run[0], _ROLES[run[1]]), drawn)

    numbers, (query_room, target_room, *_) = _template(layout).format, layout.widths
    empty = terminal.paint(EMPTY if len(EMPTY) <= layout.bar else "empty", "quiet")
    for row in rows:
        cells, path = row.cells, row.found.path
        drawn = bar(row, layout.bar) if path.length else empty
        if terminal.color and path.length:
            drawn = painted(drawn)
        names = padded(cells.query, query_room) + padded(cells.target, target_room)
        yield f"{names}{numbers(*cells)}{drawn}\n"
