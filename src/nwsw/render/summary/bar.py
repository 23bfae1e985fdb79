"""An alignment laid on its target, as a mark for each of a fixed number of cells."""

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
    """The cells that show a slice of an axis. However short it is, there is one."""
    return range(start * width // size, max((stop - 1) * width // size + 1, stop * width // size))


def bar(row: SummaryRow, width: int) -> str:
    """Where kinds share a cell, a gap shows before a mismatch, and that before missing data."""
    path, placement, axis = row.found.path, row.found.target.coordinates, row.axis
    size = axis.size
    if not size:
        return INSERTED * width
    marks = [OUTSIDE] * width

    def draw(mark: str, start: int, stop: int) -> None:
        for piece in axis.pieces(placement, start, stop):
            cells = cells_under(*piece, size, width)
            marks[cells.start : cells.stop] = mark * len(cells)

    draw(SAME, path.target_from, path.target_to)
    if path.identities == path.length:
        return "".join(marks)
    changed: set[int] = set()
    gaps = []
    for length, kind, _, at in path.runs():
        if kind == "X":
            for piece in axis.pieces(placement, at, at + length):
                changed.update(range(*piece))
        elif kind == "M":
            draw(MISSING, at, at + length)
        elif kind == "D":
            gaps.append((DELETED, at, at + length))
        elif kind == "I":  # on the letter before it, unless that is outside the alignment
            is_at_the_end = not 0 <= placement.record_offset(at + 1) - axis.before <= size
            at -= at > path.target_from or (is_at_the_end and at > 0)
            gaps.append((INSERTED, at, at + 1))
    _draw_mismatches(marks, changed, size)
    for gap in gaps:
        draw(*gap)
    return "".join(marks)


def _draw_mismatches(marks: list[str], letters: set[int], size: int) -> None:
    width = len(marks)
    if size <= width:  # Each letter has cells of its own, so there is no "mostly".
        for at in letters:
            for cell in cells_under(at, at + 1, size, width):
                marks[cell] = CHANGED
        return
    counts: dict[int, int] = {}
    for at in letters:
        cell = at * width // size
        counts[cell] = count = counts.get(cell, 0) + 1
        is_mostly = count > 1 and 2 * count * width > size
        marks[cell] = MOSTLY_CHANGED if is_mostly else CHANGED
