"""From the scoring options, as a user gives them, to the scoring in force."""

from dataclasses import dataclass, replace
from typing import NamedTuple, get_args

from nwsw.errors import InputError, Notify, OptionError
from nwsw.option import PAIRS, Option, Options, declare, flag
from nwsw.reading.matrices import load_matrix, named_matrix
from nwsw.scoring.alphabet import Alphabet, Evidence
from nwsw.scoring.matrix import GAP, MatchMismatch, Matrix, transition_matrix
from nwsw.scoring.numbers import ONE, format_score, parse_score
from nwsw.scoring.scheme import FreeEnds, GapCosts, Scoring

_AROUND = FreeEnds(target_start=True, target_end=True)
_SCORED = (*PAIRS, "matrix")


class Preset(NamedTuple):
    pairs: str | MatchMismatch | None = None  # None: a matrix that suits the alphabet
    gap_open: int = 10 * ONE
    gap_extend: int = ONE // 2
    gap_style: str = "emboss"
    alphabet: Alphabet | None = None
    free_ends: str | None = None


PRESETS = {
    "needle": Preset(free_ends="all"),
    "water": Preset(),
    "blastn": Preset(MatchMismatch(2 * ONE, -3 * ONE), 5 * ONE, 2 * ONE, "blast", "dna"),
    "blastp": Preset("BLASTP", 11 * ONE, ONE, "blast"),
}
_CONFLICTS = {
    "matrix": ("match", "mismatch", "transition", "transversion"),
    "mismatch": ("transition", "transversion"),
    "gap": ("gap_open", "gap_extend"),
}


def parse_free_ends(text: str) -> FreeEnds:
    ends = [name.replace("_", "-") for name in FreeEnds._fields]
    words = [word.strip() for word in text.lower().split(",")]
    for word in words:
        if word not in ("all", "query", "target", *ends):
            raise OptionError(
                f"--free-ends takes all, query, target or a list of {', '.join(ends)}; not {word!r}"
            )
    return FreeEnds(*(any(word == "all" or end.startswith(word) for word in words) for end in ends))


def _number(metavar: str, text: str, brief: str = "") -> Option:
    return Option("Scoring", text, metavar, parse_score, commands=_SCORED, brief=brief)


def _choice(choices: tuple[str, ...], text: str, brief: str = "") -> Option:
    return Option("Scoring", text, choices=choices, commands=_SCORED, brief=brief)


@dataclass(frozen=True)
class ScoringOptions(Options):
    """Numbers are in thousandths."""

    alphabet: Alphabet | None = declare(
        Option(
            "Input",
            "What the letters are. Default: told from the first records.",
            choices=get_args(Alphabet),
            commands=(*_SCORED, "dotplot"),
        )
    )
    mode: str = declare(
        Option(
            "Scoring",
            "Default: global.",
            choices=("global", "local"),
            commands=("score",),
            brief="global or local",
        ),
        default="global",
    )
    matrix: str | None = declare(
        Option(
            "Scoring",
            "Default: NUC.4.4 or BLOSUM62. `nwsw matrix` lists the names.",
            "NAME|FILE",
            brief="default: NUC.4.4 or BLOSUM62",
            commands=_SCORED,
        )
    )
    match: int | None = declare(
        _number(
            "M", "Score of equal letters. Default with the next three: 1.", "score of equal letters"
        )
    )
    mismatch: int | None = declare(
        _number(
            "X",
            "Score of unequal letters, with its sign. Default with --match: -1.",
            "score of unequal letters, with its sign",
        )
    )
    transition: int | None = declare(_number("S", "Score of A/G and C/T."))
    transversion: int | None = declare(_number("V", "Score of the other DNA mismatches."))
    gap: int | None = declare(
        _number("G", "Linear gaps: k columns cost k*G.", "cost of each gap column")
    )
    gap_open: int | None = declare(
        _number(
            "O",
            "Affine gaps: k columns cost O + (k-1)*E. Default: 10.",
            "or: cost of a gap's first column (10)",
        )
    )
    gap_extend: int | None = declare(_number("E", "Default: 0.5.", "and of each further one (0.5)"))
    gap_style: str | None = declare(
        _choice(("emboss", "blast"), "With blast, k columns cost O + k*E. Default: emboss.")
    )
    preset: str | None = declare(
        _choice(
            tuple(PRESETS),
            "That tool's default scoring; other options override it.",
            ", ".join(PRESETS),
        )
    )
    free_ends: str | None = declare(
        Option(
            "Scoring",
            "Global only: whose letters may hang over at no cost. all, query, target, or a comma "
            "list of query-start, query-end, target-start, target-end.",
            "WHICH",
            commands=("global", "score"),
            brief="all, query or target may hang over for free",
        ),
        # `local` knows the option only to explain why it does not apply.
        Option("Scoring", "", "WHICH", commands=("local",)),
    )

    circular: bool = declare(
        Option(
            "Scoring",
            "The target is a circle: an alignment may cross its origin.",
            brief="the target is a circle",
        )
    )
    iupac: str | None = declare(
        Option(
            "Scoring",
            "On this side, an ambiguity code matches each base that it includes.",
            choices=("query", "target", "both"),
        )
    )
    identity_of: str | None = declare(
        Option(
            "Output",
            "What identities are divided by. whole adds the letters left out, as needle does. "
            "Default: alignment.",
            choices=("alignment", "whole", "shorter", "query", "target"),
        )
    )

    def __post_init__(self) -> None:
        if self.circular and self.free_ends and parse_free_ends(self.free_ends) != _AROUND:
            raise OptionError("--circular implies --free-ends target, since a circle has no ends")
        if self.iupac and self.alphabet not in (None, "dna"):
            raise OptionError(f"--iupac is for DNA, not --alphabet {self.alphabet}")
        for name, others in _CONFLICTS.items():
            if self.given(name) and (other := self.given(*others)):
                raise OptionError(
                    f"{flag(name)} and {flag(other[0])} contradict each other; give one"
                )
        if (self.transition is None) != (self.transversion is None):
            raise OptionError("--transition and --transversion go together; give both")
        if self.transition is not None and self.alphabet not in (None, "dna"):
            raise OptionError(f"--transition is for DNA, not --alphabet {self.alphabet}")
        if self.free_ends is not None:
            parse_free_ends(self.free_ends)
            if self.mode == "local":
                raise OptionError(
                    "--free-ends is for global alignment; a local one has free ends already"
                )

    def resolve(self, evidence: Evidence, notify: Notify) -> Scoring:
        preset = PRESETS[self.preset] if self.preset else Preset()
        pairs = self._pairs(preset, notify)
        if self.iupac:
            preset = preset._replace(alphabet="dna")
        alphabet = self.alphabet or _alphabet(evidence, pairs, preset, notify)
        if self.iupac and alphabet != "dna":
            raise OptionError(f"--iupac is for DNA, but {pairs and pairs.name} scores {alphabet}")
        if pairs is None:
            plain = MatchMismatch(ONE, -ONE)
            pairs = (
                plain
                if alphabet == "text"
                else named_matrix("NUC.4.4" if alphabet == "dna" else "BLOSUM62")
            )
        implied = "target" if self.circular else preset.free_ends
        ends = self.free_ends or (implied if self.mode == "global" else None)
        scoring = Scoring(
            pairs,
            self._gaps(preset),
            alphabet,
            self.mode == "local",
            parse_free_ends(ends) if ends else FreeEnds(),
            self.circular,
            self.iupac,
            self.identity_of or "alignment",
        )
        if (
            isinstance(pairs, Matrix)
            and pairs.scores_gaps
            and not self.given("gap", "gap_open", "gap_extend", "gap_style")
        ):
            if any(score > 0 for letters, score in pairs.scores.items() if GAP in letters):
                notify(f"the positive gap scores in {pairs.name} are taken as penalties")
            return replace(scoring, gaps=None)
        return scoring

    def _pairs(self, preset: Preset, notify: Notify) -> Matrix | MatchMismatch | None:
        if self.matrix is not None:
            return load_matrix(self.matrix)
        if not self.given("match", "mismatch", "transition"):
            return named_matrix(preset.pairs) if isinstance(preset.pairs, str) else preset.pairs
        base = preset.pairs if isinstance(preset.pairs, MatchMismatch) else MatchMismatch(ONE, -ONE)
        match = _or(self.match, base.match)
        if self.transition is not None and self.transversion is not None:
            return transition_matrix(match, self.transition, self.transversion)
        mismatch = _or(self.mismatch, base.mismatch)
        if mismatch > 0:
            size = format_score(mismatch)
            notify(
                f"a positive --mismatch rewards mismatches; for a penalty, write --mismatch -{size}"
            )
        return MatchMismatch(match, mismatch)

    def _gaps(self, preset: Preset) -> GapCosts:
        if self.gap is not None:
            return GapCosts(abs(self.gap), abs(self.gap))
        opening, extend = (
            abs(_or(self.gap_open, preset.gap_open)),
            abs(_or(self.gap_extend, preset.gap_extend)),
        )
        blast_style = (self.gap_style or preset.gap_style) == "blast"
        return GapCosts(opening + extend if blast_style else opening, extend, blast_style)


def _or(given: int | None, default: int) -> int:
    return default if given is None else given


def _alphabet(
    evidence: Evidence, pairs: Matrix | MatchMismatch | None, preset: Preset, notify: Notify
) -> Alphabet:
    if isinstance(pairs, Matrix) and pairs.alphabet == "text":
        return "text"
    if isinstance(pairs, MatchMismatch) and evidence.all_digits:
        return "text"
    if evidence.any_dna and evidence.any_protein:
        if preset.alphabet or not isinstance(pairs, MatchMismatch):
            raise InputError(
                "one sequence looks like DNA and the other like protein; "
                "check the inputs, or insist with --alphabet"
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
