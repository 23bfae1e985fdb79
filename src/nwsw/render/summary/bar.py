"""The bar of a summary row: a fixed number of cells along the target, each holding a symbol.

The symbol says what the alignment has at that part of the target, such as a mismatch or a
deletion.
"""

from nwsw.render.summary.rows import SummaryRow

OUTSIDE, SAME, CHANGED, MOSTLY_CHANGED, DELETED, INSERTED, MISSING = ".=xX-+?"
MEANINGS = {
    SAME: "same",
    CHANGED: "mismatch",
    MOSTLY_CHANGED: "mostly mismatch",
    DELETED: "deletion",
    INSERTED: "insertion",
    MISSING: "missing",
}


def cells_under(start: int, stop: int, size: int, width: int) -> range:
    """Return the cells, at least one, that show a slice of an axis of `size` positions."""
    return range(start * width // size, max((stop - 1) * width // size + 1, stop * width // size))


def bar(row: SummaryRow, width: int) -> str:
    """Return the bar. Within a cell, an indel hides a mismatch, and a mismatch missing data."""
    path, coordinates, axis = row.alignment.path, row.alignment.target.coordinates, row.axis
    size = axis.size
    if not size:
        return INSERTED * width
    marks = [OUTSIDE] * width

    def draw(mark: str, start: int, stop: int) -> None:
        for axis_slice in axis.slices(coordinates, start, stop):
            cells = cells_under(*axis_slice, size, width)
            marks[cells.start : cells.stop] = mark * len(cells)

    draw(SAME, path.target_from, path.target_to)
    if path.identities == path.length:
        return "".join(marks)
    mismatch_positions: set[int] = set()
    gaps = []
    for length, kind, _, position in path.runs():
        if kind == "X":
            for axis_slice in axis.slices(coordinates, position, position + length):
                mismatch_positions.update(range(*axis_slice))
        elif kind == "M":
            draw(MISSING, position, position + length)
        elif kind == "D":
            gaps.append((DELETED, position, position + length))
        elif kind == "I":
            # Draw an insertion on the preceding residue, unless that is outside the alignment.
            is_at_the_end = not 0 <= coordinates.record_offset(position + 1) - axis.offset <= size
            if position > path.target_from or (is_at_the_end and position > 0):
                position -= 1
            gaps.append((INSERTED, position, position + 1))
    _draw_mismatches(marks, mismatch_positions, size)
    for gap in gaps:
        draw(*gap)
    return "".join(marks)


def _draw_mismatches(marks: list[str], positions: set[int], size: int) -> None:
    width = len(marks)
    if size <= width:  # No cell holds several residues, so none is "mostly" mismatched.
        for position in positions:
            for cell in cells_under(position, position + 1, size, width):
                marks[cell] = CHANGED
        return
    counts: dict[int, int] = {}
    for position in positions:
        cell = position * width // size
        counts[cell] = count = counts.get(cell, 0) + 1
        is_mostly = count > 1 and 2 * count * width > size
        marks[cell] = MOSTLY_CHANGED if is_mostly else CHANGED
