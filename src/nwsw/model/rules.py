"""The resolved settings of a run: its scoring scheme, traceback rules and reporting rules."""

from typing import NamedTuple

from nwsw.scoring.scheme import Scoring

# Tied traceback moves, preferred first. "up" puts a gap in the target, and "left" in the query.
DEFAULT_TIES = ("diagonal", "up", "left")


class TracebackRules(NamedTuple):
    """Conventions that differ between textbooks. They affect the traceback, never the score."""

    ties: tuple[str, ...] = DEFAULT_TIES
    optima: str = "trimmed"  # which local alignments count as distinct
    three_state: bool = False  # use the three affine-gap matrices M, Ix and Iy


class ReportingRules(NamedTuple):
    identity_of: str = "alignment"  # the denominator of percent identity
    string_preset: str | None = None  # "edit" or "lcs", to show the edits or the subsequence
    genetic_code: int = 1  # the NCBI translation table for genes that specify none


class Rules(NamedTuple):
    scoring: Scoring
    traceback: TracebackRules = TracebackRules()
    reporting: ReportingRules = ReportingRules()
