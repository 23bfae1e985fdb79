"""Draw a dot plot on the terminal: one cell per pair of residues if that fits, or else scaled.

A run is a maximal exact match, which appears as a diagonal line of dots.
"""

from math import ceil

from nwsw.dotplot.dots import SHORT_SEQUENCE_LENGTH, Plot
from nwsw.errors import with_noun
from nwsw.render.heading import describe_sequence, labelled_lines
from nwsw.render.terminal import Terminal, display_width, paragraph

# A Braille character has 4 by 2 dots, which makes them about square.
_BRAILLE_BITS = ((0x01, 0x08), (0x02, 0x10), (0x04, 0x20), (0x40, 0x80))
_BRAILLE_BLANK = 0x2800
_MAX_LINES = 36
_MIN_DOTS_PER_AXIS = 40
_LINES_PER_TICK = 6
_STRAND_PHRASES = {"plus": "", "minus": ", on the minus strand", "both": ", on both strands"}


def description(plot: Plot) -> dict[str, str]:
    """Return the lines that head a plot, by their labels."""
    strand = _STRAND_PHRASES[plot.strand]
    return {
        "Query": f"{describe_sequence(plot.query)}, down",
        "Target": f"{describe_sequence(plot.target)}, across",
        "Dots": f"{with_noun(len(plot.runs), 'run')} of {plot.word} or more matches{strand}",
    }


def dotplot(plot: Plot, terminal: Terminal) -> str:
    rows, columns = len(plot.query.sequence), len(plot.target.sequence)
    heading = [
        line
        for label, text in description(plot).items()
        for line in labelled_lines(label, text, terminal)
    ]
    if not (rows and columns):
        return paragraph(heading)
    position_width = len(str(plot.query.coordinates.record_offset(rows)))
    # The grid needs residues one character wide, which rules out East Asian text.
    is_single_width = (
        display_width(
            plot.query.sequence[:SHORT_SEQUENCE_LENGTH]
            + plot.target.sequence[:SHORT_SEQUENCE_LENGTH]
        )
        <= rows + columns
    )
    for cell_width in (2, 1):
        if (
            is_single_width
            and max(rows, columns) <= SHORT_SEQUENCE_LENGTH
            and position_width + 3 + cell_width * columns <= terminal.width
        ):
            return paragraph(heading) + paragraph(
                _residue_grid(plot, terminal, position_width, cell_width)
            )
    return paragraph(heading) + paragraph(_scaled_plot(plot, terminal, position_width))


def _residue_grid(
    plot: Plot, terminal: Terminal, position_width: int, cell_width: int
) -> list[str]:
    plus, minus, both, empty = list("●○◉·" if terminal.unicode else "*o@.")
    marks: dict[tuple[int, int], str] = {}
    for run in plot.runs:
        mark = minus if run.minus else plus
        for cell in map(run.cell, range(run.length)):
            marks[cell] = mark if marks.get(cell, mark) == mark else both
    roles = {plus: "plus", minus: "minus", both: "strong", empty: "quiet"}
    painted = {mark: terminal.paint(mark, role) for mark, role in roles.items()}
    columns, space, margin = (
        len(plot.target.sequence),
        " " * (cell_width - 1),
        " " * (position_width + 3),
    )
    last = plot.target.coordinates.record_offset(columns)
    tick_step = 5 if len(str(last)) < 5 * cell_width else 10
    ticks = map(plot.target.coordinates.record_offset, range(tick_step, columns + 1, tick_step))
    ruler = "".join(f"{position:>{tick_step * cell_width}}" for position in ticks)[cell_width - 1 :]
    lines = [margin + terminal.paint(ruler, "quiet")] if ruler else []
    lines.append(margin + terminal.paint(space.join(plot.target.sequence), "strong"))
    for i, residue in enumerate(plot.query.sequence):
        position = f"{plot.query.coordinates.record_offset(i + 1):>{position_width}}"
        label = f"{terminal.paint(position, 'quiet')} {terminal.paint(residue, 'strong')}"
        lines.append(
            f"{label} {space.join(painted[marks.get((i, j), empty)] for j in range(columns))}"
        )
    if plot.strand == "both":
        lines += [
            "",
            f"{painted[plus]} plus strand  {painted[minus]} minus strand  {painted[both]} both",
        ]
    return lines


def _scaled_plot(plot: Plot, terminal: Terminal, position_width: int) -> list[str]:
    """Return the lines of a framed plot in which each character covers many residues."""
    rows, columns = len(plot.query.sequence), len(plot.target.sequence)
    max_width = max(terminal.width - position_width - 3, 2)
    # Residues per dot. Both axes share a scale, unless that would flatten one of them.
    scale = max(ceil(columns / (2 * max_width)), ceil(rows / (4 * _MAX_LINES)))
    columns_per_dot, rows_per_dot = (
        min(scale, ceil(columns / min(2 * max_width, _MIN_DOTS_PER_AXIS))),
        min(scale, ceil(rows / _MIN_DOTS_PER_AXIS)),
    )
    width, height = ceil(columns / (2 * columns_per_dot)), ceil(rows / (4 * rows_per_dot))
    dots = [[0] * width for _ in range(height)]
    minus = [[False] * width for _ in range(height)]
    for run in plot.runs:
        for i, j in map(
            run.cell, [*range(0, run.length, min(columns_per_dot, rows_per_dot)), run.length - 1]
        ):
            (y, dot_y), (x, dot_x) = divmod(i // rows_per_dot, 4), divmod(j // columns_per_dot, 2)
            dots[y][x] |= _BRAILLE_BITS[dot_y][dot_x]
            minus[y][x] |= run.minus

    def character(bits: int, is_minus: bool) -> str:
        if not bits:
            return " "
        ascii_glyph = "/" if is_minus else "\\"
        glyph = chr(_BRAILLE_BLANK + bits) if terminal.unicode else ascii_glyph
        return terminal.paint(glyph, "minus" if is_minus else "plus")

    frame = list("─│┌┐└┘" if terminal.unicode else "-|++++")
    horizontal, vertical, top_left, top_right, bottom_left, bottom_right = frame
    margin = " " * (position_width + 1)
    first, last = map(str, plot.target.coordinates.span(0, columns))
    lines = [
        f"{margin} {first}{f' {last}':>{width - len(first)}}",
        margin + top_left + horizontal * width + top_right,
    ]
    for y in range(height):
        row = rows if y == height - 1 else y * 4 * rows_per_dot + 1
        characters = "".join(map(character, dots[y], minus[y]))
        has_tick = y % _LINES_PER_TICK == 0 or y == height - 1
        label = plot.query.coordinates.record_offset(row) if has_tick else ""
        lines.append(f"{label:>{position_width}} {vertical}{characters}{vertical}")
    lines.append(margin + bottom_left + horizontal * width + bottom_right)
    return [
        *lines,
        *terminal.wrap(
            f"A character covers {4 * rows_per_dot:,} query "
            f"by {2 * columns_per_dot:,} target letters."
        ),
    ]
