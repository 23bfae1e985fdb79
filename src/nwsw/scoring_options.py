"""From the scoring options, as a user gives them, to the scoring in force."""

from dataclasses import dataclass, fields, replace
from typing import NamedTuple, get_args

from nwsw.errors import InputError, Notify, OptionError
from nwsw.reading.matrices import load_matrix, named_matrix
from nwsw.reading.sources import Source
from nwsw.scoring.alphabet import Alphabet, guess_alphabet, is_clearly_dna, is_clearly_protein
from nwsw.scoring.matrix import GAP, MatchMismatch, Matrix, transition_matrix
from nwsw.scoring.numbers import ONE, format_score
from nwsw.scoring.scheme import FreeEnds, GapCosts, Scoring

MODES = ("global", "local")
GAP_STYLES = ("emboss", "blast")
ALPHABETS = get_args(Alphabet)
NUMBER_OPTIONS = (
    "match",
    "mismatch",
    "transition",
    "transversion",
    "gap",
    "gap_open",
    "gap_extend",
)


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
_CHOICES = {"mode": MODES, "gap_style": GAP_STYLES, "preset": PRESETS, "alphabet": ALPHABETS}


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def first_letters(query: Source, target: Source | None) -> list[str]:
    """What the alphabet is told by: each input's first record, or a lone input's first two."""
    return query.samples()[:1] + target.samples()[:1] if target else query.samples()


def parse_free_ends(text: str) -> FreeEnds:
    ends = [name.replace("_", "-") for name in FreeEnds._fields]
    words = [word.strip() for word in text.lower().split(",")]
    for word in words:
        if word not in ("all", "query", "target", *ends):
            raise OptionError(
                f"--free-ends takes all, query, target or a list of {', '.join(ends)}; not {word!r}"
            )
    return FreeEnds(*(any(word == "all" or end.startswith(word) for word in words) for end in ends))


@dataclass(frozen=True)
class ScoringOptions:
    """Each is None unless it was given. Numbers are in thousandths."""

    mode: str = "global"
    match: int | None = None
    mismatch: int | None = None
    transition: int | None = None
    transversion: int | None = None
    matrix: str | None = None
    gap: int | None = None
    gap_open: int | None = None
    gap_extend: int | None = None
    gap_style: str | None = None
    preset: str | None = None
    free_ends: str | None = None
    alphabet: Alphabet | None = None

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if getattr(self, name) not in (None, *choices):
                raise OptionError(
                    f"{flag(name)} is one of {', '.join(choices)}; not {getattr(self, name)!r}"
                )
        for name, others in _CONFLICTS.items():
            for other in others:
                if {name, other} <= self.given():
                    raise OptionError(
                        f"{flag(name)} and {flag(other)} contradict each other; give one"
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

    def given(self) -> set[str]:
        return {field.name for field in fields(self) if getattr(self, field.name) is not None}

    def resolve(self, samples: list[str], notify: Notify) -> Scoring:
        preset = PRESETS[self.preset] if self.preset else Preset()
        pairs = self._pairs(preset, notify)
        alphabet = self.alphabet or _alphabet(samples, pairs, preset, notify)
        if pairs is None:
            plain = MatchMismatch(ONE, -ONE)
            pairs = (
                plain
                if alphabet == "text"
                else named_matrix("NUC.4.4" if alphabet == "dna" else "BLOSUM62")
            )
        ends = self.free_ends or (preset.free_ends if self.mode == "global" else None)
        scoring = Scoring(
            pairs,
            self._gaps(preset),
            alphabet,
            self.mode == "local",
            parse_free_ends(ends) if ends else FreeEnds(),
        )
        if (
            isinstance(pairs, Matrix)
            and pairs.scores_gaps
            and not self.given() & {"gap", "gap_open", "gap_extend", "gap_style"}
        ):
            if any(score > 0 for letters, score in pairs.scores.items() if GAP in letters):
                notify(f"the positive gap scores in {pairs.name} are taken as penalties")
            return replace(scoring, gaps=None)
        return scoring

    def _pairs(self, preset: Preset, notify: Notify) -> Matrix | MatchMismatch | None:
        if self.matrix is not None:
            return load_matrix(self.matrix)
        if not self.given() & {"match", "mismatch", "transition"}:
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
    samples: list[str], pairs: Matrix | MatchMismatch | None, preset: Preset, notify: Notify
) -> Alphabet:
    if isinstance(pairs, Matrix) and pairs.alphabet == "text":
        return "text"
    if isinstance(pairs, MatchMismatch) and samples and all(map(str.isdigit, samples)):
        return "text"
    samples = ["".join(filter(str.isalpha, sample)) for sample in samples]
    # A sequence that is all masked says nothing, unless no other does.
    samples = [sample for sample in samples if sample.strip("X")] or samples
    if any(map(is_clearly_dna, samples)) and any(map(is_clearly_protein, samples)):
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
        if pairs.alphabet == "protein" and samples and all(map(is_clearly_dna, samples)):
            notify(f"the sequences look like DNA, but {pairs.name} scores them as protein")
        return pairs.alphabet
    return preset.alphabet or guess_alphabet("".join(samples))
