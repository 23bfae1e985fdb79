"""The bar of a summary row: a fixed number of cells along the target, each holding a symbol.

The symbol says what the alignment has at that part of the target, such as a mismatch or a
deletion.

A summary row is one alignment. An axis is the part of a target that is drawn: the whole record, or
the selected region.
"""

from nwsw.model.findings import Finding, Kind
from nwsw.render.summary.rows import Axis, SummaryRow
from nwsw.scoring.scheme import MISSING_DATA_OPERATION

OUTSIDE, SAME, CHANGED, MOSTLY_CHANGED, DELETED, INSERTED, MISSING = ".=xX-+?"
UNALIGNED = "!"  # It needs no legend, since it also begins the line that explains it.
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
    """Return the bar. In a shared cell, indels hide mismatches, which hide missing data."""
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
    for length, operation, _, position in path.runs():
        if operation == "X":
            for axis_slice in axis.slices(coordinates, position, position + length):
                mismatch_positions.update(range(*axis_slice))
        elif operation == MISSING_DATA_OPERATION:
            draw(MISSING, position, position + length)
        elif operation == "D":
            gaps.append((DELETED, position, position + length))
        elif operation == "I":
            # An insertion lies between two target residues, and is drawn on the first. If the
            # insertion begins the alignment, the second is used, provided that it is on the axis.
            next_residue_end = coordinates.record_offset(position + 1) - axis.offset
            next_is_off_axis = not 0 <= next_residue_end <= size
            if position > path.target_from or (next_is_off_axis and position > 0):
                position -= 1
            gaps.append((INSERTED, position, position + 1))
    _draw_mismatches(marks, mismatch_positions, size)
    for gap in gaps:
        draw(*gap)
    return "".join(marks)


def with_unaligned_ends(bar_text: str, findings: list[Finding], axis: Axis) -> str:
    """Mark where the alignment stops although the query goes on, or all of a failed read."""
    for finding in findings:
        if finding.kind is Kind.FAILED:
            return "".join(mark if mark == OUTSIDE else UNALIGNED for mark in bar_text)
        position = min(finding.start - axis.offset, axis.size - 1)
        cell = position * len(bar_text) // axis.size
        bar_text = bar_text[:cell] + UNALIGNED + bar_text[cell + 1 :]
    return bar_text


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
        # A cell holds size / width residues; "mostly" means more than half of them.
        is_mostly_mismatched = count > 1 and 2 * count * width > size
        marks[cell] = MOSTLY_CHANGED if is_mostly_mismatched else CHANGED
