"""The named scoring schemes of --preset."""

from typing import NamedTuple

from nwsw.scoring.alphabet import Alphabet
from nwsw.scoring.matrix import MatchMismatch
from nwsw.scoring.numbers import SCORE_UNIT


class Preset(NamedTuple):
    substitution: str | MatchMismatch | None = None  # None: a matrix that suits the alphabet
    gap_open: int = 10 * SCORE_UNIT
    gap_extend: int = SCORE_UNIT // 2
    gap_style: str = "emboss"
    alphabet: Alphabet | None = None
    free_ends: str | None = None
    any_letters: bool = False


UNIT_COSTS = Preset(MatchMismatch(0, SCORE_UNIT), SCORE_UNIT, SCORE_UNIT)
PRESETS = {
    "needle": Preset(free_ends="all"),
    "water": Preset(),
    "blastn": Preset(
        MatchMismatch(2 * SCORE_UNIT, -3 * SCORE_UNIT),
        5 * SCORE_UNIT,
        2 * SCORE_UNIT,
        "blast",
        "dna",
    ),
    "blastp": Preset("BLASTP", 11 * SCORE_UNIT, SCORE_UNIT, "blast"),
    "edit": UNIT_COSTS._replace(any_letters=True),
    # Two free gaps always beat a mismatch, so none is ever taken.
    "lcs": Preset(MatchMismatch(SCORE_UNIT, -SCORE_UNIT), 0, 0, any_letters=True),
}
