"""The bar of a summary row: a fixed number of cells along the target, each holding a symbol.

The symbol says what the alignment has at that part of the target, such as a mismatch or a
deletion.

A summary row is one alignment. An axis is the part of a target that is drawn: the whole record, or
the selected region.
"""

from collections.abc import Callable

from nwsw.engine.layout import operation_binner
from nwsw.model import bins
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
_MARKS = str.maketrans({
    bins.UNALIGNED: OUTSIDE,
    "=": SAME,
    bins.SOME_MISMATCHES: CHANGED,
    bins.MOSTLY_MISMATCHES: MOSTLY_CHANGED,
    "D": DELETED,
    "I": INSERTED,
    MISSING_DATA_OPERATION: MISSING,
})  # fmt: skip


def bar_drawer(width: int) -> Callable[[SummaryRow], str]:
    """Return a function that draws a row's bar."""
    binned_operations = operation_binner()

    def bar(row: SummaryRow) -> str:
        _, alignment, axis, _ = row
        if not axis.size:
            return INSERTED * width
        return binned_operations(alignment, axis.offset, axis.size, width).translate(_MARKS)

    return bar


def with_unaligned_ends(bar_text: str, findings: list[Finding], axis: Axis) -> str:
    """Mark where the alignment stops although the query goes on, or all of a failed read."""
    for finding in findings:
        if finding.kind is Kind.FAILED:
            return "".join(mark if mark == OUTSIDE else UNALIGNED for mark in bar_text)
        position = min(finding.start - axis.offset, axis.size - 1)
        cell = position * len(bar_text) // axis.size
        bar_text = bar_text[:cell] + UNALIGNED + bar_text[cell + 1 :]
    return bar_text
