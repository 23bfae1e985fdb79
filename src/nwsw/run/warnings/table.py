"""The table of warnings. Each row says which runs it applies to, when it holds, and its text.

To add a warning, add a row here, its `Check` in this folder, and an example of the mistake in
tests/run/test_warnings.py.
"""

from collections.abc import Callable
from typing import NamedTuple

from nwsw.options.values import Options
from nwsw.run.plan import OutputRequirements
from nwsw.run.resolve_task import needs_topology
from nwsw.run.warnings import batches, checks, left_out, reading_frame, strand
from nwsw.scoring.gaps import GapCosts
from nwsw.scoring.matrix import MatchMismatch, Matrix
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


def _aligns_dna(run: RunSettings) -> bool:
    return run.scoring.alphabet == "dna" and not run.options.aligned


def _ignores_topology(run: RunSettings) -> bool:
    # A preset that follows the target's topology gives its own note if it leaves a circle linear.
    return _aligns_dna(run) and not (run.scoring.circular or needs_topology(run.options))


def _charges_codes_as_mismatches(run: RunSettings) -> bool:
    has_one_mismatch_score = isinstance(run.scoring.substitution, MatchMismatch)
    return _aligns_dna(run) and has_one_mismatch_score and not run.scoring.iupac


def _may_leave_out_queries(run: RunSettings) -> bool:
    options = run.options
    if options.unmatched or options.format == "matrix":  # Both give every query a row.
        return False
    limits = options.min_identity, options.min_coverage, options.max_evalue
    return options.no_self or any(
        limit is not None for limit in (options.lowest_kept_score, *limits)
    )


def _shows_name_without_file(options: Options, side: str) -> bool:
    if options.chosen_format in ("tsv", "csv", "jsonl"):
        columns = options.columns or (side,)  # The default columns have both names and no file.
        return side in columns and f"{side}_file" not in columns
    return options.chosen_format in ("paf", "blast", "matrix")


def _fills_matrix_with_any_local_hit(run: RunSettings) -> bool:
    options = run.options
    if options.format != "matrix" or options.given("min_coverage", "min_score", "max_evalue"):
        return False
    # A chance hit has a low score, and misleads only as a fraction of its own short length.
    (column, *_) = options.columns or ("score" if options.command == "score" else "identity",)
    is_of_alignment = options.identity_of in (None, "alignment")
    return run.scoring.local and column in ("identity", "distance") and is_of_alignment


def _is_local_with_default_dna_scoring(run: RunSettings) -> bool:
    matrix, defaults = run.scoring.substitution, Preset()
    has_default_matrix = (
        isinstance(matrix, Matrix) and matrix.is_published and matrix.name == "NUC.4.4"
    )
    has_default_gaps = run.scoring.gaps == GapCosts(defaults.gap_open, defaults.gap_extend)
    return run.scoring.local and has_default_matrix and has_default_gaps


def _translates_genes(run: RunSettings) -> bool:
    return run.options.shows_protein_changes and run.scoring.alphabet == "dna"


def _lists_protein_changes(run: RunSettings) -> bool:
    # A summary alone leaves out the changes in a frame that is not open.
    has_column = "protein_changes" in (run.options.columns or ())
    return _translates_genes(run) and (has_column or run.options.differences)


WARNINGS = (
    WarningRule(
        applies=_ignores_topology,
        check=checks.TargetIsCircular,
        text="{target} is circular; --circular lets an alignment cross its origin",
    ),
    WarningRule(
        applies=lambda run: _aligns_dna(run) and run.options.strand != "both",
        check=strand.OtherStrandIsBetter,
        text="{whose} other strand does far better ({evidence}); "
        "--strand both takes the better one",
    ),
    WarningRule(
        applies=_charges_codes_as_mismatches,
        check=checks.PrimerIsDegenerate,
        text="a query has ambiguity codes, such as R or Y, and each counts as a mismatch; "
        "--iupac query lets a code match the bases that it stands for",
    ),
    WarningRule(
        applies=lambda run: run.options.trim is not None or run.requirements.human_readable,
        check=left_out.QualitiesArePlaceholders,
        text="qualities that are all 0 or 1 count as no qualities, so nothing is trimmed "
        "or marked as poor in {reads}: {names}",
    ),
    WarningRule(
        applies=lambda run: run.options.trim is not None,
        check=left_out.TrimmedToNothing,
        text="quality trimming leaves nothing to align of {reads}: {names}",
    ),
    WarningRule(
        applies=_may_leave_out_queries,
        check=left_out.FiltersLeaveNothing,
        text="no alignment{scope} passes the filters for {queries}: {names}{advice}",
    ),
    WarningRule(
        applies=lambda run: run.options.hits > 1 and "hits" in run.options.from_task,
        check=left_out.HitsReachTheirLimit,
        text="{query} has {limit} sites in {target}, which is the most that the preset lists; "
        "to see any more, raise --hits",
    ),
    WarningRule(
        applies=lambda run: _shows_name_without_file(run.options, "query"),
        check=batches.QueryNamesRepeat,
        text="{files} both have a query named {name}; to tell them apart, {advice}",
    ),
    WarningRule(
        applies=lambda run: _shows_name_without_file(run.options, "target"),
        check=batches.TargetNamesRepeat,
        text="{files} both have a record named {name}; to tell them apart, {advice}",
    ),
    WarningRule(
        applies=lambda run: bool(run.options.min_coverage) and not run.options.given("coverage_of"),
        check=batches.CoversOnlyTheTarget,
        text="{target} passes --min-coverage with only {coverage} of {query}, because coverage is "
        "of the shorter sequence; --coverage-of query measures the query instead",
    ),
    WarningRule(
        applies=_fills_matrix_with_any_local_hit,
        check=batches.CellIsFromShortHit,
        text="the cell of {query} and {target} may be a chance hit, as it covers only {coverage} "
        f"of the shorter sequence; --min-coverage {batches.MIN_CELL_COVERAGE} empties such cells",
    ),
    WarningRule(
        applies=lambda run: bool(run.options.top),
        check=batches.OnlyLaterRecordsCompete,
        text="with one input, --top chooses only among the records after each query; "
        "--no-self compares it with all the others, which gives its nearest neighbours",
    ),
    WarningRule(
        applies=lambda run: bool(run.options.top) and not run.options.given("no_self", "paired"),
        check=batches.QueriesAreTheTargets,
        text="the queries are also targets, so --top counts each one's match with itself; "
        "for nearest neighbours, add --no-self",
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
        applies=lambda run: run.scoring.circular and not run.scoring.rotate,
        check=checks.QueryGoesRoundAgain,
        text="{query} goes round the circular target more than once, as a dimer or a duplication "
        "does; global --rotate aligns exactly one turn, and shows the rest as an insertion",
    ),
    WarningRule(
        applies=lambda run: run.options.translate == "both",
        check=checks.StopsOnBothSides,
        text="the alignment of {query} with {target} has stop codons on both sides, so its "
        "reading frames may be wrong; give the target's coding sequence as a region, "
        "as in FILE:FROM-TO",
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
    WarningRule(
        applies=_lists_protein_changes,
        check=reading_frame.FirstFrameIsNotOpen,
        text="{target} has no annotated gene and is translated from {start}, "
        "but that reading frame has stop codons; {advice}",
    ),
)


def applicable_warnings(run: RunSettings) -> list[WarningRule]:
    if run.options.quiet:
        return []
    return [rule for rule in WARNINGS if rule.applies(run)]
