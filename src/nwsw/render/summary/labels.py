"""The words of a row in the SVG summary: a label for each finding, and a verdict on them all.

A finding is a difference, or a part of the query that did not align. The labels lie under the row's
bar, at their positions along the target, and are stacked in lanes (lines) to avoid overlap.
"""

from typing import NamedTuple

from nwsw.errors import with_noun
from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.findings import Finding, Kind, Severity
from nwsw.render.findings import describe
from nwsw.render.summary.names import escape_name, shorten
from nwsw.render.summary.rows import Axis, SummaryRow
from nwsw.render.summary.tracks import GREY_FILL, WIDTH, Lanes
from nwsw.render.svg import CHARACTER, rectangle, text
from nwsw.render.terminal import display_width
from nwsw.scoring.scheme import MISSING_DATA_OPERATION

_FONT_SIZE = 12
_SMALL = f'font-size="{_FONT_SIZE}"'
_CHARACTER_WIDTH = CHARACTER * _FONT_SIZE / 14
_LANE_HEIGHT, _MAX_LANES = 15, 10
# Beyond both of these, the query is a homolog and not a faulty copy, and gets one lane of labels.
_MANY_FINDINGS, _MANY_FINDINGS_PER_COLUMN = 20, 0.1
_MAX_LABEL_LENGTH = int(WIDTH / _CHARACTER_WIDTH)
_TICK_GAP, _LABEL_GAP = 4, 10  # pixels between a label and its tick, and between two labels
_RED_FILL, _GREEN_FILL = 'fill="#9c1c12"', 'fill="#14632d"'
_VERDICTS = {
    Severity.SYNONYMOUS: "only synonymous",
    Severity.CHANGES_PROTEIN: "protein changed",
    Severity.DISRUPTS_PROTEIN: "protein disrupted",
    Severity.FAILED: "failed to align",
}


class Verdict(NamedTuple):
    words: str
    style: str  # SVG attributes


def verdict_on(alignment: AlignedPair, findings: list[Finding]) -> Verdict:
    """Say what the worst of the findings, which is the first, amounts to."""
    if not findings:
        return Verdict(_words_for_no_findings(alignment), _GREEN_FILL)
    worst = findings[0]
    if worst.is_low_quality:
        words = "only low quality"
    elif _is_divergent(alignment, findings):
        words = with_noun(_count(findings), "difference")
    elif worst.kind in (Kind.UNALIGNED_END, Kind.INVERSION):
        words = worst.kind.value
    elif worst.severity is Severity.STRUCTURAL:
        words = f"long {worst.kind.value}"
    else:
        words = _VERDICTS.get(worst.severity) or with_noun(_count(findings), "difference")
    return Verdict(words, _style(worst))


def _count(findings: list[Finding]) -> int:
    return sum(finding.differences for finding in findings)


def _is_divergent(alignment: AlignedPair, findings: list[Finding]) -> bool:
    return _count(findings) > max(_MANY_FINDINGS, _MANY_FINDINGS_PER_COLUMN * alignment.path.length)


def _words_for_no_findings(alignment: AlignedPair) -> str:
    path = alignment.path
    if not path.length:
        return ""
    # Only for DNA are unaligned ends among the findings.
    is_partial = alignment.scoring.alphabet != "dna" and alignment.covered[0] < alignment.query.size
    words = "no differences where aligned" if is_partial else "no differences"
    missing = sum(
        size for size, operation, *_ in path.runs() if operation == MISSING_DATA_OPERATION
    )
    return f"{words}, {missing:,} missing" if missing else words


def _style(finding: Finding) -> str:
    if finding.is_low_quality or finding.severity is Severity.SYNONYMOUS:
        return GREY_FILL
    if finding.severity >= Severity.DISRUPTS_PROTEIN:
        return f'{_RED_FILL} font-weight="bold"'
    return _RED_FILL if finding.severity is Severity.CHANGES_PROTEIN else 'fill="#222"'


def finding_labels(
    x: float, y: float, row: SummaryRow, findings: list[Finding]
) -> tuple[list[str], float]:
    """Return the labels' SVG elements and their total height. `y` is the row's baseline.

    The findings come worst first, so if the lanes fill up, only the mildest go unlabelled.
    """
    shapes: list[str] = []
    lanes, max_lanes = Lanes(), 1 if _is_divergent(row.alignment, findings) else _MAX_LANES
    for labelled, finding in enumerate(findings):
        label = shorten(escape_name(describe(finding)), _MAX_LABEL_LENGTH)
        width = display_width(label) * _CHARACTER_WIDTH
        tick = _position(finding, row.axis)
        fits_on_right = tick + _TICK_GAP + width <= WIDTH
        left = tick + _TICK_GAP if fits_on_right else max(tick - _TICK_GAP - width, 0)
        lane = lanes.place([(min(left, tick), max(left + width, tick) + _LABEL_GAP)])
        baseline = y + _LANE_HEIGHT * (lane + 1)
        if lane == max_lanes:
            more = (
                f"and {_count(findings[labelled:]):,} more; --format pretty --differences lists all"
            )
            shapes.append(text(x, baseline, more, f"{_SMALL} {GREY_FILL}"))
            break
        style = _style(finding)
        if fits_on_right or left:  # Otherwise the label is so long that it lies across its tick.
            shapes.append(rectangle(x + tick - 0.5, baseline - 12, 1, 13, GREY_FILL))
        shapes.append(text(x + left, baseline, label, f"{_SMALL} {style}"))
    return shapes, _LANE_HEIGHT * len(lanes)


def _position(finding: Finding, axis: Axis) -> float:
    """Return where a finding begins, in pixels along the bar."""
    # A single base is marked at its centre.
    position = finding.start - axis.offset + (0.5 if finding.stop - finding.start == 1 else 0)
    return min(max(position * WIDTH / max(axis.size, 1), 0), WIDTH)
