"""The table of warnings. Each row says which runs it applies to, when it holds, and its text.

To add a warning, add a row here, its `Check` in `checks`, and an example of the mistake in
tests/run/test_warnings.py.
"""

from collections.abc import Callable
from typing import NamedTuple

from nwsw.options.values import Options
from nwsw.run.plan import OutputRequirements
from nwsw.run.warnings import checks
from nwsw.scoring.gaps import GapCosts
from nwsw.scoring.matrix import Matrix
from nwsw.scoring.presets import Preset
from nwsw.scoring.scheme import Scoring


class RunSettings(NamedTuple):
    """What is known about a run before any pair is aligned."""

    options: Options
    scoring: Scoring
    requirements: OutputRequirements


class WarningRule(NamedTuple):
    applies: Callable[[RunSettings], bool]
    check: type[checks.Check]
    text: str  # The check supplies the value of each {field}.


def _shows_dna_to_a_person(run: RunSettings) -> bool:
    is_dna_view = run.requirements.human_readable and run.scoring.alphabet == "dna"
    return is_dna_view and not (run.options.quiet or run.options.shard)


def _is_local_with_default_dna_scoring(run: RunSettings) -> bool:
    matrix, defaults = run.scoring.substitution, Preset()
    has_default_matrix = (
        isinstance(matrix, Matrix) and matrix.is_published and matrix.name == "NUC.4.4"
    )
    has_default_gaps = run.scoring.gaps == GapCosts(defaults.gap_open, defaults.gap_extend)
    return run.scoring.local and has_default_matrix and has_default_gaps


def _translates_genes(run: RunSettings) -> bool:
    return run.options.shows_protein_changes and run.scoring.alphabet == "dna"


WARNINGS = (
    WarningRule(
        applies=lambda run: _shows_dna_to_a_person(run) and not run.scoring.circular,
        check=checks.TargetIsCircular,
        text="{target} is circular; --circular lets an alignment cross its origin",
    ),
    WarningRule(
        applies=lambda run: _shows_dna_to_a_person(run) and not run.scoring.rotate,
        check=checks.OtherStrandIsBetter,
        text="the query's other strand does far better ({other_score} against {score}); "
        "--strand both takes the better one",
    ),
    WarningRule(
        applies=lambda run: not run.scoring.missing and run.scoring.alphabet != "text",
        check=checks.UnknownRunInGap,
        text="a run of N or X lies in a gap, and so counts as a difference; "
        "if it is missing data, add --missing",
    ),
    WarningRule(
        applies=_is_local_with_default_dna_scoring,
        check=checks.LooksUnrelated,
        text="an alignment looks like one of unrelated DNA, which the default scoring aligns "
        "at about 50% identity; to find only true matches, use --preset blastn",
    ),
    WarningRule(
        applies=lambda run: run.scoring.circular and not (run.scoring.local or run.scoring.rotate),
        check=checks.QueryIsWholeCircle,
        text="a query is about as long as the circular target, and --circular lets it skip part "
        "of the target with no gap penalty; if the query is a whole circle too, use --rotate",
    ),
    WarningRule(
        applies=_translates_genes,
        check=checks.SpliceSiteChanged,
        text="a difference lies in a splice site, which may change the protein more than is "
        "listed; exons are read as they are annotated",
    ),
    WarningRule(
        applies=lambda run: _translates_genes(run) and bool(run.options.columns),
        check=checks.TargetHasNoGene,
        text="a target has features but no CDS that can be used, so it has no protein changes",
    ),
)


def applicable_warnings(run: RunSettings) -> list[WarningRule]:
    return [rule for rule in WARNINGS if rule.applies(run)]
