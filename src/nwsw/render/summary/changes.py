"""The changes to proteins that the map writes under a row's bar."""

from collections.abc import Iterator

from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.differences import edits
from nwsw.model.proteins.changes import protein_changes
from nwsw.render.summary.names import shortened, spelled_out
from nwsw.render.summary.rows import Axis
from nwsw.render.summary.tracks import QUIET, WIDTH
from nwsw.render.svg import CHARACTER, rectangle, text
from nwsw.render.terminal import display_width
from nwsw.scoring.genetic_codes import STOP, genetic_code

_SIZE = 12
_CHARACTER = CHARACTER * _SIZE / 14
_LANE, _MOST_LANES = 15, 3
_LONGEST = 40


def change_labels(x: float, y: float, found: AlignedPair, axis: Axis) -> tuple[list[str], float]:
    """The shapes, and the height that they take. `y` is the baseline of the row."""
    shapes: list[str] = []
    ends: list[float] = []  # of the last label in each lane
    left_out = 0
    for at, label in sorted(_placed(found, axis)):
        size = display_width(label) * _CHARACTER
        left = min(at + 3, WIDTH - size)
        lane = next((k for k, end in enumerate(ends) if end + 10 <= min(left, at)), len(ends))
        if lane == _MOST_LANES:
            left_out += 1
            continue
        ends[lane : lane + 1] = [left + size]
        look = f'font-size="{_SIZE}" ' + (QUIET if label.endswith("=") else 'fill="#9c1c12"')
        shapes += [
            rectangle(x + at - 0.5, y, 1, 5, QUIET),
            text(x + left, y + _LANE * (lane + 1), label, look),
        ]
    lanes = len(ends) + bool(left_out)
    if left_out:
        more = f"and {left_out:,} more; the column protein_changes lists them all"
        shapes.append(text(x, y + _LANE * lanes, more, f'font-size="{_SIZE}" {QUIET}'))
    return shapes, _LANE * lanes


def _placed(found: AlignedPair, axis: Axis) -> Iterator[tuple[float, str]]:
    if found.scoring.alphabet != "dna" or not (axis.genes or _reads_as_a_gene(found)):
        return
    starts = [found.target.coordinates.wrapped(edit.start + 1) - 1 for edit in edits(found)]
    for label, causes in protein_changes(found):
        along = (starts[causes[0]] - axis.before) % axis.size + 0.5
        yield along * WIDTH / axis.size, shortened(spelled_out(label), _LONGEST)


def _reads_as_a_gene(found: AlignedPair) -> bool:
    """Nobody asks a map for proteins, so it shows none for DNA that plainly is no gene."""
    code, letters = genetic_code(found.rules.reporting.genetic_code), found.target.record.sequence
    codons = (letters[at : at + 3] for at in range(0, len(letters) - 5, 3))
    return letters[:3] in code.starts and STOP not in map(code.residue, codons)
