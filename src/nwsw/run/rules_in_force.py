"""From the options and the first records to the rules of a run."""

from collections.abc import Sequence
from dataclasses import replace

from nwsw.errors import Notify
from nwsw.model.measures import bits_of
from nwsw.model.rules import USUAL_TIES, Measuring, Rules, Walk
from nwsw.options.conflicts import Facts, check_conflicts
from nwsw.options.given import Options
from nwsw.reading.sources import Source
from nwsw.run.scoring_in_force import scoring_in_force
from nwsw.scoring.alphabet import AMINO_ACIDS, Evidence, reverse_complement
from nwsw.scoring.genetic_codes import STOP, UNCERTAIN
from nwsw.scoring.scheme import Scoring


def rules_in_force(
    options: Options, evidence: Evidence, notify: Notify, sources: Sequence[Source] = ()
) -> Rules:
    scoring = scoring_in_force(options, evidence, notify)
    if scoring.gaps and scoring.gaps.profile and sources and (named := sources[-1].stretches()):
        profile = replace(scoring.gaps.profile, offset=min(one.start for one in named))
        scoring = replace(scoring, gaps=replace(scoring.gaps, profile=profile))
    check_conflicts(options, notify, _learned(options, scoring, sources))
    if options.max_evalue is not None:
        bits_of(scoring, 0)  # or an error, before any work is done
    is_informed = options.identity_of or options.min_coverage is not None
    if (
        options.min_identity is not None
        and (scoring.local or any(scoring.free))
        and not is_informed
    ):
        notify(
            "--min-identity counts the aligned part alone, which may be a single letter; "
            "add --min-coverage, or --identity-of shorter"
        )
    walk = Walk(
        options.ties or USUAL_TIES,
        options.optima or "trimmed",
        by_ending=options.recurrence in ("mxy", "durbin"),
    )
    spelled_as = options.preset if options.preset in ("edit", "lcs") else None
    measuring = Measuring(options.identity_of or "alignment", spelled_as, options.genetic_code)
    return Rules(scoring, walk, measuring)


def _learned(options: Options, scoring: Scoring, sources: Sequence[Source]) -> Facts:
    complements = reverse_complement("".join(scoring.matrix_letters))
    return {
        "one_input": len(sources) == 1,
        "all_have_headers": options.lines and not any(one.is_headless() for one in sources),
        "no_qualities": options.trim is not None
        and bool(sources)
        and not sources[0].has_qualities(),
        "target_stretch": bool(sources and sources[-1].stretches()),
        "read_as": scoring.alphabet,
        "lacks_complements": not all(map(scoring.can_score, complements)),
        "lacks_residues": not all(map(scoring.can_score, AMINO_ACIDS + STOP + UNCERTAIN)),
        "target_is_held": not (
            scoring.local or (scoring.free.target_start and scoring.free.target_end)
        ),
        "has_free_ends": any(scoring.free),
        "gaps_are_not_linear": bool(scoring.opening or scoring.gap_function or scoring.gap_profile),
    }
