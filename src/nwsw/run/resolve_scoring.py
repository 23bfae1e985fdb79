"""Resolves the scoring options into a `Scoring`: alphabet, substitution scores and gap penalties.

An explicit option overrides the preset, which overrides the default for the inferred alphabet.
"""

from dataclasses import replace

from nwsw.errors import InputError, Notify
from nwsw.options.scoring import GAP_OPTIONS, parse_free_ends
from nwsw.options.values import Options
from nwsw.reading.matrices import load_matrix, named_matrix
from nwsw.scoring.alphabet import Alphabet, AlphabetEvidence
from nwsw.scoring.gaps import GapCosts
from nwsw.scoring.matrix import GAP, MatchMismatch, Matrix, transition_matrix
from nwsw.scoring.numbers import SCORE_UNIT, format_score
from nwsw.scoring.presets import PRESETS, UNIT_COSTS, Preset
from nwsw.scoring.scheme import FreeEnds, Scoring

_UNIT_SCORES = MatchMismatch(SCORE_UNIT, -SCORE_UNIT)


def resolve_scoring(options: Options, evidence: AlphabetEvidence, notify: Notify) -> Scoring:
    defaults = UNIT_COSTS if options.minimize else Preset()
    preset = PRESETS.get(options.preset or "", defaults)
    substitution = _resolve_substitution(options, preset)
    if substitution and (note := _note_on_signs(options, substitution)):
        notify(note)
    if options.iupac:
        preset = preset._replace(alphabet="dna")
    if options.missing:  # Only DNA and protein have missing data, so this is not plain text.
        preset = preset._replace(any_letters=False)
    alphabet: Alphabet | None = "protein" if options.translate else options.alphabet
    if options.verbatim:
        alphabet = "text"
    alphabet = alphabet or _infer_alphabet(options, evidence, substitution, preset, notify)
    if substitution is None:
        substitution = _default_substitution(alphabet)
    scoring = Scoring(
        substitution,
        _add_gap_profile(options, _resolve_gap_penalties(options, preset), notify),
        alphabet,
        local=options.mode == "local",
        free_ends=options.free_ends or _default_free_ends(options, preset),
        circular=options.circular or options.rotate,
        rotate=options.rotate,
        missing=options.missing,
        iupac=options.iupac,
        minimize=options.uses_costs,
        verbatim=options.verbatim,
        gaps_may_touch=options.recurrence != "durbin",
    )
    if (
        isinstance(substitution, Matrix)
        and substitution.scores_gaps
        and not options.given(*GAP_OPTIONS)
    ):
        gap_scores = [score for letters, score in substitution.scores.items() if GAP in letters]
        if any(scoring.sign * score > 0 for score in gap_scores):
            gap_values = "negative gap costs" if options.uses_costs else "positive gap scores"
            notify(f"the {gap_values} in {substitution.name} are taken as penalties")
        return replace(scoring, gaps=None)
    return scoring


def _default_substitution(alphabet: Alphabet) -> Matrix | MatchMismatch:
    if alphabet == "text":
        return _UNIT_SCORES
    return named_matrix("NUC.4.4" if alphabet == "dna" else "BLOSUM62")


def _default_free_ends(options: Options, preset: Preset) -> FreeEnds:
    """Return the ends whose gaps are not penalised when --free-ends is not given."""
    ends = "target" if options.circular else preset.free_ends
    if ends and options.mode == "global" and not options.rotate:
        return parse_free_ends(ends)
    return FreeEnds()


def _resolve_substitution(options: Options, preset: Preset) -> Matrix | MatchMismatch | None:
    """Return the substitution scores, or None if the alphabet's default should be used."""
    if isinstance(options.matrix, str):
        return load_matrix(options.matrix, keep_case=options.verbatim)
    if options.matrix is not None:
        from nwsw.reading.matrix_objects import matrix_from_cells

        return matrix_from_cells(options.matrix, keep_case=options.verbatim)
    if not options.given("match", "mismatch", "transition"):
        if isinstance(preset.substitution, str):
            return named_matrix(preset.substitution)
        return preset.substitution
    defaults = _UNIT_SCORES
    if isinstance(preset.substitution, MatchMismatch):
        defaults = preset.substitution
    match = _or_default(options.match, defaults.match)
    if options.transition is not None and options.transversion is not None:
        return transition_matrix(match, options.transition, options.transversion)
    return MatchMismatch(match, _or_default(options.mismatch, defaults.mismatch))


def _note_on_signs(options: Options, substitution: Matrix | MatchMismatch) -> str | None:
    """Return a note if the signs suggest that scores and costs were confused."""
    if options.uses_costs:
        if _favours_mismatches(substitution, sign=-1):
            if "minimize" in options.from_task:
                return f"matches cost most, since --preset {options.task} takes numbers as costs"
            return "matches cost most; if the numbers are scores, drop --minimize"
        return None
    advice = []
    if _favours_mismatches(substitution, sign=1):
        advice.append("if the numbers are costs, add --minimize")
    if isinstance(substitution, MatchMismatch) and substitution.mismatch > 0:
        advice.insert(0, f"for a penalty, write --mismatch -{format_score(substitution.mismatch)}")
        return "; ".join(["a positive --mismatch rewards mismatches", *advice])
    return "; ".join(["matches score least", *advice]) if advice else None


def _resolve_gap_penalties(options: Options, preset: Preset) -> GapCosts:
    if options.gap is not None:
        return GapCosts(abs(options.gap), abs(options.gap))
    opening = abs(_or_default(options.gap_open, preset.gap_open))
    extend = abs(_or_default(options.gap_extend, preset.gap_extend))
    if options.gap_function:
        return GapCosts(opening, extend, function=options.gap_function)
    # BLAST charges open + k * extend for a gap of length k; EMBOSS, open + (k - 1) * extend.
    blast_style = (options.gap_style or preset.gap_style) == "blast"
    return GapCosts(opening + extend if blast_style else opening, extend, blast_style)


def _add_gap_profile(options: Options, gaps: GapCosts, notify: Notify) -> GapCosts:
    """Add the position-specific gap opening penalties of --gap-profile, if it is given."""
    if options.gap_profile is None:
        return gaps
    from nwsw.reading.profiles import load_profile

    profile = load_profile(options.gap_profile)
    sites = []
    for site in profile.sites:
        first_column = site.open + gaps.extend if gaps.blast_style else site.open
        if first_column < gaps.extend:
            minimum = format_score(gaps.extend)
            notify(f"{profile.path}: costs below {minimum}, that of extending, count as {minimum}")
        sites.append(site._replace(open=max(first_column, gaps.extend)))
    return replace(gaps, profile=replace(profile, sites=tuple(sites)))


def _favours_mismatches(substitution: Matrix | MatchMismatch, sign: int) -> bool:
    """Return whether no match is better than a mismatch of its letter, and some are worse.

    `sign` is 1 if the numbers are scores, and -1 if they are costs.
    """
    if isinstance(substitution, MatchMismatch):
        return sign * substitution.match < sign * substitution.mismatch
    mismatch_advantages = (
        sign * (substitution.scores[a, b] - substitution.scores[a, a])
        for a in substitution.letters
        for b in substitution.letters
    )
    some_match_is_worse = False
    for advantage in mismatch_advantages:
        if advantage < 0:
            return False
        some_match_is_worse |= advantage > 0
    return some_match_is_worse


def _or_default(given: int | None, default: int) -> int:
    return default if given is None else given


def _infer_alphabet(
    options: Options,
    evidence: AlphabetEvidence,
    substitution: Matrix | MatchMismatch | None,
    preset: Preset,
    notify: Notify,
) -> Alphabet:
    """Infer the alphabet from the substitution scores, the preset and the first sequences."""
    if isinstance(substitution, Matrix) and substitution.alphabet == "text":
        return "text"
    if isinstance(substitution, MatchMismatch) and evidence.all_digits:
        return "text"
    if preset.any_letters and not preset.alphabet and isinstance(substitution, MatchMismatch):
        if evidence.all_dna or evidence.only_acgt:
            return "dna"
        # A degenerate primer is not clearly DNA by itself, but only DNA has another strand.
        return "dna" if options.strand != "plus" and not evidence.any_protein else "text"
    if evidence.any_dna and evidence.any_protein:
        if preset.alphabet or not isinstance(substitution, MatchMismatch):
            side = "query" if evidence.first_is_dna else "target"
            advice = f"to align the DNA as the protein that it encodes, add --translate {side}"
            if options.command == "triple":
                advice = "check the inputs"
            raise InputError(f"one sequence looks like DNA and the other like protein; {advice}")
        notify(
            "one sequence looks like DNA and the other does not; comparing them as plain letters"
        )
        return "text"
    if isinstance(substitution, Matrix):
        if substitution.alphabet == "protein" and evidence.all_dna:
            notify(f"the sequences look like DNA, but {substitution.name} scores them as protein")
        return substitution.alphabet
    return preset.alphabet or evidence.likeliest
