"""What scores."""

from typing import Any

from nwsw.options.declaration import PAIRS, declare
from nwsw.scoring.numbers import parse_score
from nwsw.scoring.presets import PRESETS
from nwsw.scoring.scheme import FreeEnds

GAP_OPTIONS = ("gap", "gap_open", "gap_extend", "gap_style", "gap_function", "gap_profile")

_AFFINE = (*PAIRS, "matrix")
_SCORED = (*_AFFINE, "triple")


def parse_free_ends(text: str) -> FreeEnds:
    ends = [name.replace("_", "-") for name in FreeEnds._fields]
    words = [word.strip() for word in text.lower().split(",")]
    for word in words:
        if word not in ("all", "query", "target", *ends):
            raise ValueError(
                f"it takes all, query, target or a list of {', '.join(ends)}; not {word!r}"
            )
    return FreeEnds(*(any(word == "all" or end.startswith(word) for word in words) for end in ends))


def _number(metavar: str, text: str, brief: str = "", hidden_in: tuple[str, ...] = ()) -> Any:
    return declare(text, metavar, parse_score, commands=_SCORED, brief=brief, hidden_in=hidden_in)


class ScoringOptions:
    """Numbers are in thousandths."""

    mode: str = declare(
        "Default: global.",
        choices=("global", "local"),
        commands=("score",),
        brief="global or local",
        default="global",
    )
    matrix: str | None = declare(
        "Default: NUC.4.4 or BLOSUM62. `nwsw matrix` lists the names.",
        "NAME|FILE",
        brief="default: NUC.4.4 or BLOSUM62",
        commands=_SCORED,
    )
    match: int | None = _number(
        "M", "Score of equal letters. Default with the next three: 1.", "score of equal letters"
    )
    mismatch: int | None = _number(
        "X",
        "Score of unequal letters, with its sign. Default with --match: -1.",
        "score of unequal letters, with its sign",
    )
    transition: int | None = _number("S", "Score of A/G and C/T.")
    transversion: int | None = _number("V", "Score of the other DNA mismatches.")
    gap: int | None = _number("G", "Linear gaps: k columns cost k*G.", "cost of each gap column")
    gap_open: int | None = _number(
        "O",
        "Affine gaps: k columns cost O + (k-1)*E. Default: 10.",
        "or: cost of a gap's first column (10)",
        hidden_in=("triple",),
    )
    gap_extend: int | None = _number(
        "E", "Default: 0.5.", "and of each further one (0.5)", hidden_in=("triple",)
    )
    gap_style: str | None = declare(
        "With blast, k columns cost O + k*E. Default: emboss.",
        choices=("emboss", "blast"),
        commands=_AFFINE,
    )
    gap_function: str | None = declare(
        "A whole gap of k columns costs O + E*ln(k), or O + E*k^2.", choices=("log", "square")
    )
    gap_profile: str | None = declare(
        "Lines of `position cost`: a gap after that target letter opens at that cost.", "FILE"
    )
    preset: str | None = declare(
        "That tool's default scoring, or edit distance, or the longest common subsequence. "
        "Other options override it.",
        choices=tuple(PRESETS),
        commands=_AFFINE,
        brief=", ".join(PRESETS),
    )
    free_ends: FreeEnds | None = declare(
        "Global only: whose letters may hang over at no cost. all, query, target, or a comma "
        "list of query-start, query-end, target-start, target-end.",
        "WHICH",
        parse_free_ends,
        commands=("global", "score"),
        brief="all, query or target may hang over for free",
        hidden_in=("local",),
    )
    minimize: bool = declare(
        "The numbers are costs, and the least total wins. Alone: match 0, mismatch 1, gap 1.",
        commands=("global", "score", "matrix", "triple"),
        brief="the numbers are costs; the least wins",
        hidden_in=("local",),
    )
    circular: bool = declare(
        "The target is a circle: an alignment may cross its origin.", brief="the target is a circle"
    )
    rotate: bool = declare(
        "Global only: both are whole circles, so take the best rotation of the target.",
        commands=("global", "score"),
        hidden_in=("local",),
    )
    missing: bool = declare(
        "N in DNA and X in protein are missing data: they score 0, and are no difference."
    )
    iupac: str | None = declare(
        "On this side, an ambiguity code matches each base that it includes.",
        choices=("query", "target", "both"),
    )

    @property
    def uses_costs(self) -> bool:
        return self.minimize or self.preset == "edit"
