"""The protein-change labels under a bar of the SVG summary, stacked in lanes to avoid overlap.

A bar depicts one alignment along the target, and a lane is one line of labels. An axis is the part
of a target that is drawn: the whole record, or the selected region.
"""

from collections.abc import Iterator

from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.differences import edits
from nwsw.model.proteins.changes import protein_changes
from nwsw.render.summary.names import escape_name, shorten
from nwsw.render.summary.rows import Axis
from nwsw.render.summary.tracks import GREY_FILL, WIDTH
from nwsw.render.svg import CHARACTER, rectangle, text
from nwsw.render.terminal import display_width
from nwsw.scoring.genetic_codes import STOP, genetic_code

_FONT_SIZE = 12
_CHARACTER_WIDTH = CHARACTER * _FONT_SIZE / 14
_LANE_HEIGHT, _MAX_LANES = 15, 3
_MAX_LABEL_LENGTH = 40


def change_labels(
    x: float, y: float, alignment: AlignedPair, axis: Axis
) -> tuple[list[str], float]:
    """Return the labels' SVG elements and their total height. `y` is the row's baseline."""
    shapes: list[str] = []
    lane_ends: list[float] = []  # the right edge of the last label in each lane
    left_out = 0
    for tick_x, label in sorted(_positioned_labels(alignment, axis)):
        label_width = display_width(label) * _CHARACTER_WIDTH
        left = min(tick_x + 3, WIDTH - label_width)
        lane = next(
            (k for k, end in enumerate(lane_ends) if end + 10 <= min(left, tick_x)), len(lane_ends)
        )
        if lane == _MAX_LANES:
            left_out += 1
            continue
        if lane == len(lane_ends):
            lane_ends.append(0)
        lane_ends[lane] = left + label_width
        # A label that ends in "=" is a synonymous change, and is drawn in grey.
        attributes = f'font-size="{_FONT_SIZE}" ' + (
            GREY_FILL if label.endswith("=") else 'fill="#9c1c12"'
        )
        shapes += [
            rectangle(x + tick_x - 0.5, y, 1, 5, GREY_FILL),
            text(x + left, y + _LANE_HEIGHT * (lane + 1), label, attributes),
        ]
    lanes = len(lane_ends)
    if left_out:
        lanes += 1
        more = f"and {left_out:,} more; the column protein_changes lists them all"
        shapes.append(
            text(x, y + _LANE_HEIGHT * lanes, more, f'font-size="{_FONT_SIZE}" {GREY_FILL}')
        )
    return shapes, _LANE_HEIGHT * lanes


def _positioned_labels(alignment: AlignedPair, axis: Axis) -> Iterator[tuple[float, str]]:
    """Yield each protein change's x position and label.

    A target without annotated genes gets labels only if it looks like a coding sequence.
    """
    if alignment.scoring.alphabet != "dna" or not (axis.genes or _is_open_reading_frame(alignment)):
        return
    starts = [alignment.target.coordinates.wrapped(edit.start + 1) - 1 for edit in edits(alignment)]
    # `causes` holds the indices of the DNA edits that produce the protein change.
    for label, causes in protein_changes(alignment):
        axis_position = (starts[causes[0]] - axis.offset) % axis.size + 0.5
        yield axis_position * WIDTH / axis.size, shorten(escape_name(label), _MAX_LABEL_LENGTH)


def _is_open_reading_frame(alignment: AlignedPair) -> bool:
    """Return whether the target begins with a start codon and has no internal stop codon."""
    code, sequence = (
        genetic_code(alignment.rules.reporting.genetic_code),
        alignment.target.record.sequence,
    )
    # The last whole codon is left out, since a stop codon is expected there.
    codons = (sequence[start : start + 3] for start in range(0, len(sequence) - 5, 3))
    return sequence[:3] in code.starts and STOP not in map(code.residue, codons)
