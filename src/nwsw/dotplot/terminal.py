"""A dot plot on the terminal: a lettered grid if it fits, or else scaled down."""

from math import ceil

from nwsw.dotplot.dots import SHORT, Plot
from nwsw.errors import with_noun
from nwsw.render.pretty import extent, fact
from nwsw.render.terminal import Terminal, display_width, paragraph

# A Braille character has 4 by 2 dots, which makes them about square.
_BRAILLE_BITS = ((0x01, 0x08), (0x02, 0x10), (0x04, 0x20), (0x40, 0x80))
_TALLEST = 36
_TICK_ROWS = 6


def description(plot: Plot) -> dict[str, str]:
    strand = {"plus": "", "minus": ", on the minus strand", "both": ", on both strands"}[
        plot.strand
    ]
    return {
        "Query": f"{extent(plot.query)}, down",
        "Target": f"{extent(plot.target)}, across",
        "Dots": f"{with_noun(len(plot.runs), 'run')} of {plot.word} or more matches{strand}",
    }


def dotplot(plot: Plot, terminal: Terminal) -> str:
    rows, columns = len(plot.query.sequence), len(plot.target.sequence)
    heading = [
        line for label, text in description(plot).items() for line in fact(label, text, terminal)
    ]
    if not (rows and columns):
        return paragraph(heading)
    digits = len(str(plot.query.coordinates.record_offset(rows)))
    narrow = (
        display_width(plot.query.sequence[:SHORT] + plot.target.sequence[:SHORT]) <= rows + columns
    )
    for pitch in (2, 1):
        if (
            narrow
            and max(rows, columns) <= SHORT
            and digits + 3 + pitch * columns <= terminal.width
        ):
            return paragraph(heading) + paragraph(_lettered(plot, terminal, digits, pitch))
    return paragraph(heading) + paragraph(_scaled(plot, terminal, digits))


def _lettered(plot: Plot, terminal: Terminal, digits: int, pitch: int) -> list[str]:
    plus, minus, both, empty = list("●○◉·" if terminal.unicode else "*o@.")
    marks: dict[tuple[int, int], str] = {}
    for run in plot.runs:
        mark = minus if run.minus else plus
        for cell in map(run.cell, range(run.length)):
            marks[cell] = mark if marks.get(cell, mark) == mark else both
    roles = {plus: "plus", minus: "minus", both: "strong", empty: "quiet"}
    painted = {mark: terminal.paint(mark, role) for mark, role in roles.items()}
    columns, space, margin = len(plot.target.sequence), " " * (pitch - 1), " " * (digits + 3)
    last = plot.target.coordinates.record_offset(columns)
    every = 5 if len(str(last)) < 5 * pitch else 10
    ticks = map(plot.target.coordinates.record_offset, range(every, columns + 1, every))
    ruler = "".join(f"{position:>{every * pitch}}" for position in ticks)[pitch - 1 :]
    lines = [margin + terminal.paint(ruler, "quiet")] if ruler else []
    lines.append(margin + terminal.paint(space.join(plot.target.sequence), "strong"))
    for i, letter in enumerate(plot.query.sequence):
        position = f"{plot.query.coordinates.record_offset(i + 1):>{digits}}"
        label = f"{terminal.paint(position, 'quiet')} {terminal.paint(letter, 'strong')}"
        lines.append(
            f"{label} {space.join(painted[marks.get((i, j), empty)] for j in range(columns))}"
        )
    if plot.strand == "both":
        lines += [
            "",
            f"{painted[plus]} plus strand  {painted[minus]} minus strand  {painted[both]} both",
        ]
    return lines


def _scaled(plot: Plot, terminal: Terminal, digits: int) -> list[str]:
    rows, columns = len(plot.query.sequence), len(plot.target.sequence)
    room = max(terminal.width - digits - 3, 2)
    # Letters per dot. Both axes share a scale, unless that would flatten one of them.
    scale = max(ceil(columns / (2 * room)), ceil(rows / (4 * _TALLEST)))
    across, down = min(scale, ceil(columns / min(2 * room, 40))), min(scale, ceil(rows / 40))
    width, height = ceil(columns / (2 * across)), ceil(rows / (4 * down))
    dots = [[0] * width for _ in range(height)]
    minus = [[False] * width for _ in range(height)]
    for run in plot.runs:
        for i, j in map(run.cell, [*range(0, run.length, min(across, down)), run.length - 1]):
            (y, dot_y), (x, dot_x) = divmod(i // down, 4), divmod(j // across, 2)
            dots[y][x] |= _BRAILLE_BITS[dot_y][dot_x]
            minus[y][x] |= run.minus

    def character(bits: int, is_minus: bool) -> str:
        glyph = chr(0x2800 + bits) if terminal.unicode else "/" if is_minus else "\\"
        return terminal.paint(glyph, "minus" if is_minus else "plus") if bits else " "

    level, upright, *corners = list("─│┌┐└┘" if terminal.unicode else "-|++++")
    margin = " " * (digits + 1)
    first, last = map(str, plot.target.coordinates.span(0, columns))
    lines = [
        f"{margin} {first}{f' {last}':>{width - len(first)}}",
        margin + corners[0] + level * width + corners[1],
    ]
    for y in range(height):
        row = rows if y == height - 1 else y * 4 * down + 1
        label = (
            "" if y % _TICK_ROWS and y < height - 1 else plot.query.coordinates.record_offset(row)
        )
        lines.append(
            f"{label:>{digits}} {upright}{''.join(map(character, dots[y], minus[y]))}{upright}"
        )
    lines.append(margin + corners[2] + level * width + corners[3])
    return [
        *lines,
        *terminal.wrap(f"A character covers {4 * down:,} query by {2 * across:,} target letters."),
    ]
