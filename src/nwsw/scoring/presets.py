"""The scorings that have a name."""

from typing import NamedTuple

from nwsw.scoring.alphabet import Alphabet
from nwsw.scoring.matrix import MatchMismatch
from nwsw.scoring.numbers import ONE


class Preset(NamedTuple):
    pairs: str | MatchMismatch | None = None  # None: a matrix that suits the alphabet
    gap_open: int = 10 * ONE
    gap_extend: int = ONE // 2
    gap_style: str = "emboss"
    alphabet: Alphabet | None = None
    free_ends: str | None = None
    any_letters: bool = False


UNIT_COSTS = Preset(MatchMismatch(0, ONE), ONE, ONE)
PRESETS = {
    "needle": Preset(free_ends="all"),
    "water": Preset(),
    "blastn": Preset(MatchMismatch(2 * ONE, -3 * ONE), 5 * ONE, 2 * ONE, "blast", "dna"),
    "blastp": Preset("BLASTP", 11 * ONE, ONE, "blast"),
    "edit": UNIT_COSTS._replace(any_letters=True),
    # Two free gaps always beat a mismatch, so none is ever taken.
    "lcs": Preset(MatchMismatch(ONE, -ONE), 0, 0, any_letters=True),
}
