"""What is in force for a run: what scores, how the table is walked, and what is measured."""

from typing import NamedTuple

from nwsw.scoring.scheme import Scoring

USUAL_TIES = ("diagonal", "up", "left")


class Walk(NamedTuple):
    """A course's conventions. None of them changes a score."""

    ties: tuple[str, ...] = USUAL_TIES
    optima: str = "trimmed"  # which local alignments count as distinct
    by_ending: bool = False  # the layers are M, Ix and Iy


class Measuring(NamedTuple):
    identity_of: str = "alignment"
    spelled_as: str | None = None  # "edit" or "lcs", for a transcript or a subsequence
    genetic_code: int = 1  # of the genes that name none


class Rules(NamedTuple):
    scoring: Scoring
    walk: Walk = Walk()
    measuring: Measuring = Measuring()
