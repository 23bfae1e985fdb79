"""What is in force for a run: what scores, how the table is walked, and what is measured."""

from typing import NamedTuple

from nwsw.scoring.scheme import Scoring

DEFAULT_TIES = ("diagonal", "up", "left")


class TracebackRules(NamedTuple):
    """A course's conventions. None of them changes a score."""

    ties: tuple[str, ...] = DEFAULT_TIES
    optima: str = "trimmed"  # which local alignments count as distinct
    three_state: bool = False  # the layers are M, Ix and Iy


class ReportingRules(NamedTuple):
    identity_of: str = "alignment"
    string_preset: str | None = None  # "edit" or "lcs", for a transcript or a subsequence
    genetic_code: int = 1  # of the genes that name none


class Rules(NamedTuple):
    scoring: Scoring
    traceback: TracebackRules = TracebackRules()
    reporting: ReportingRules = ReportingRules()
