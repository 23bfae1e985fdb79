"""Resolves the options into the `Rules` of a run: its scoring, tie-breaking and reporting."""

from collections.abc import Sequence
from dataclasses import replace

from nwsw.errors import Notify
from nwsw.model.measures import bit_score
from nwsw.model.rules import DEFAULT_TIES, ReportingRules, Rules, TracebackRules
from nwsw.options.conflicts import Facts, check_conflicts
from nwsw.options.values import Options
from nwsw.reading.sources import Source
from nwsw.run.resolve_scoring import resolve_scoring
from nwsw.scoring.alphabet import AMINO_ACIDS, AlphabetEvidence, reverse_complement
from nwsw.scoring.genetic_codes import STOP, UNCERTAIN
from nwsw.scoring.scheme import Scoring


def resolve_rules(
    options: Options, evidence: AlphabetEvidence, notify: Notify, sources: Sequence[Source] = ()
) -> Rules:
    """Apply the defaults, and check the options against what the inputs turn out to hold."""
    scoring = resolve_scoring(options, evidence, notify)
    if scoring.gaps and scoring.gaps.profile and sources and (regions := sources[-1].regions()):
        # A gap profile gives gap opening penalties by position. Its positions count along the
        # whole target, not along the region that is aligned.
        profile = replace(scoring.gaps.profile, offset=min(region.start for region in regions))
        scoring = replace(scoring, gaps=replace(scoring.gaps, profile=profile))
    check_conflicts(options, notify, _input_facts(options, scoring, sources))
    if options.max_evalue is not None:
        bit_score(scoring, 0)  # Fail early if this scoring has no E-values.
    may_align_only_part = scoring.local or any(scoring.free_ends)
    accounts_for_length = options.identity_of or options.min_coverage is not None
    if options.min_identity is not None and may_align_only_part and not accounts_for_length:
        notify(
            "--min-identity counts the aligned part alone, which may be a single column; "
            "add --min-coverage, or --identity-of shorter"
        )
    traceback = TracebackRules(
        options.ties or DEFAULT_TIES,
        options.optima or "trimmed",
        three_state=options.recurrence in ("mxy", "durbin"),
    )
    string_preset = options.preset if options.preset in ("edit", "lcs") else None
    reporting = ReportingRules(
        options.identity_of or "alignment", string_preset, options.genetic_code
    )
    return Rules(scoring, traceback, reporting)


def _input_facts(options: Options, scoring: Scoring, sources: Sequence[Source]) -> Facts:
    """Return the facts about the inputs and the scoring that the table of conflicts tests."""
    complements = reverse_complement("".join(scoring.matrix_letters))
    return {
        "one_input": len(sources) == 1,
        "all_have_headers": options.lines and not any(source.is_headerless() for source in sources),
        "no_qualities": options.trim is not None
        and bool(sources)
        and not sources[0].has_qualities(),
        "target_region": bool(sources and sources[-1].regions()),
        "read_as": scoring.alphabet,
        "lacks_complements": not all(map(scoring.can_score, complements)),
        "lacks_residues": not all(map(scoring.can_score, AMINO_ACIDS + STOP + UNCERTAIN)),
        # True if a global alignment must reach at least one end of the target.
        "target_ends_are_penalized": not (
            scoring.local or (scoring.free_ends.target_start and scoring.free_ends.target_end)
        ),
        "has_free_ends": any(scoring.free_ends),
        "gaps_are_not_linear": bool(
            scoring.opening_penalty or scoring.gap_function or scoring.gap_profile
        ),
    }
