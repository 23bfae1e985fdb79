"""From the scoring options and the first sequences to the scoring in force."""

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


def resolve_scoring(options: Options, evidence: AlphabetEvidence, notify: Notify) -> Scoring:
    preset = PRESETS.get(options.preset or "", UNIT_COSTS if options.minimize else Preset())
    pairs = _pairs(options, preset)
    if pairs and (remark := _remark_on_signs(options, pairs)):
        notify(remark)
    if options.iupac:
        preset = preset._replace(alphabet="dna")
    if options.missing:  # The user has said that these are no plain text.
        preset = preset._replace(any_letters=False)
    alphabet: Alphabet | None = "protein" if options.translate else options.alphabet
    if options.verbatim:
        alphabet = "text"
    alphabet = alphabet or _alphabet(options, evidence, pairs, preset, notify)
    if pairs is None:
        plain = MatchMismatch(SCORE_UNIT, -SCORE_UNIT)
        pairs = (
            plain
            if alphabet == "text"
            else named_matrix("NUC.4.4" if alphabet == "dna" else "BLOSUM62")
        )
    scoring = Scoring(
        pairs,
        _with_profile(options, _gaps(options, preset), notify),
        alphabet,
        local=options.mode == "local",
        free_ends=options.free_ends or _implied_ends(options, preset),
        circular=options.circular or options.rotate,
        rotate=options.rotate,
        missing=options.missing,
        iupac=options.iupac,
        minimize=options.uses_costs,
        verbatim=options.verbatim,
        gaps_may_touch=options.recurrence != "durbin",
    )
    if isinstance(pairs, Matrix) and pairs.scores_gaps and not options.given(*GAP_OPTIONS):
        of_gaps = [number for letters, number in pairs.scores.items() if GAP in letters]
        if any(scoring.sign * number > 0 for number in of_gaps):
            which = "negative gap costs" if options.uses_costs else "positive gap scores"
            notify(f"the {which} in {pairs.name} are taken as penalties")
        return replace(scoring, gaps=None)
    return scoring


def _implied_ends(options: Options, preset: Preset) -> FreeEnds:
    ends = "target" if options.circular else preset.free_ends
    return (
        parse_free_ends(ends)
        if ends and options.mode == "global" and not options.rotate
        else FreeEnds()
    )


def _pairs(options: Options, preset: Preset) -> Matrix | MatchMismatch | None:
    if options.matrix is not None:
        return load_matrix(options.matrix, keep_case=options.verbatim)
    if not options.given("match", "mismatch", "transition"):
        return (
            named_matrix(preset.substitution)
            if isinstance(preset.substitution, str)
            else preset.substitution
        )
    base = (
        preset.substitution
        if isinstance(preset.substitution, MatchMismatch)
        else MatchMismatch(SCORE_UNIT, -SCORE_UNIT)
    )
    match = _or(options.match, base.match)
    if options.transition is not None and options.transversion is not None:
        return transition_matrix(match, options.transition, options.transversion)
    return MatchMismatch(match, _or(options.mismatch, base.mismatch))


def _remark_on_signs(options: Options, pairs: Matrix | MatchMismatch) -> str | None:
    if options.uses_costs:
        if _favours_mismatches(pairs, -1):
            return "matches cost most; if the numbers are scores, drop --minimize"
        return None
    as_costs = "if the numbers are costs, add --minimize" if _favours_mismatches(pairs, 1) else ""
    if isinstance(pairs, MatchMismatch) and pairs.mismatch > 0:
        size = format_score(pairs.mismatch)
        advice = "; ".join(filter(None, [f"for a penalty, write --mismatch -{size}", as_costs]))
        return f"a positive --mismatch rewards mismatches; {advice}"
    return f"matches score least; {as_costs}" if as_costs else None


def _gaps(options: Options, preset: Preset) -> GapCosts:
    if options.gap is not None:
        return GapCosts(abs(options.gap), abs(options.gap))
    opening, extend = (
        abs(_or(options.gap_open, preset.gap_open)),
        abs(_or(options.gap_extend, preset.gap_extend)),
    )
    if options.gap_function:
        return GapCosts(opening, extend, function=options.gap_function)
    blast_style = (options.gap_style or preset.gap_style) == "blast"
    return GapCosts(opening + extend if blast_style else opening, extend, blast_style)


def _with_profile(options: Options, gaps: GapCosts, notify: Notify) -> GapCosts:
    if options.gap_profile is None:
        return gaps
    from nwsw.reading.profiles import load_profile

    profile, sites = load_profile(options.gap_profile), []
    for site in profile.sites:
        first_column = site.open + gaps.extend if gaps.blast_style else site.open
        if first_column < gaps.extend:
            least = format_score(gaps.extend)
            notify(f"{profile.path}: costs below {least}, that of extending, count as {least}")
        sites.append(site._replace(open=max(first_column, gaps.extend)))
    return replace(gaps, profile=replace(profile, sites=tuple(sites)))


def _favours_mismatches(pairs: Matrix | MatchMismatch, sign: int) -> bool:
    """Whether no letter does better with itself than with another, and some do worse."""
    if isinstance(pairs, MatchMismatch):
        return sign * pairs.match < sign * pairs.mismatch
    gains = (
        sign * (pairs.scores[a, b] - pairs.scores[a, a])
        for a in pairs.letters
        for b in pairs.letters
    )
    is_worse = False
    for gain in gains:
        if gain < 0:
            return False
        is_worse |= gain > 0
    return is_worse


def _or(given: int | None, default: int) -> int:
    return default if given is None else given


def _alphabet(
    options: Options,
    evidence: AlphabetEvidence,
    pairs: Matrix | MatchMismatch | None,
    preset: Preset,
    notify: Notify,
) -> Alphabet:
    if isinstance(pairs, Matrix) and pairs.alphabet == "text":
        return "text"
    if isinstance(pairs, MatchMismatch) and evidence.all_digits:
        return "text"
    if preset.any_letters and not preset.alphabet and isinstance(pairs, MatchMismatch):
        return "dna" if evidence.all_dna or evidence.only_acgt else "text"
    if evidence.any_dna and evidence.any_protein:
        if preset.alphabet or not isinstance(pairs, MatchMismatch):
            side = "query" if evidence.first_is_dna else "target"
            advice = f"to align the DNA as the protein that it encodes, add --translate {side}"
            raise InputError(
                "one sequence looks like DNA and the other like protein; "
                + ("check the inputs" if options.command == "triple" else advice)
            )
        notify(
            "one sequence looks like DNA and the other does not; comparing them as plain letters"
        )
        return "text"
    if isinstance(pairs, Matrix):
        if pairs.alphabet == "protein" and evidence.all_dna:
            notify(f"the sequences look like DNA, but {pairs.name} scores them as protein")
        return pairs.alphabet
    return preset.alphabet or evidence.likeliest
