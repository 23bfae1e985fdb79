"""Options that define the scoring scheme and the kind of alignment."""

from typing import Any

from nwsw.options.declaration import PAIRWISE_COMMANDS, declare
from nwsw.options.tasks import TASKS
from nwsw.scoring.numbers import parse_score
from nwsw.scoring.presets import PRESETS
from nwsw.scoring.scheme import FreeEnds

GAP_OPTIONS = ("gap", "gap_open", "gap_extend", "gap_style", "gap_function", "gap_profile")

_AFFINE_GAP_COMMANDS = (*PAIRWISE_COMMANDS, "matrix")
_SCORING_COMMANDS = (*_AFFINE_GAP_COMMANDS, "triple")


def parse_free_ends(text: str) -> FreeEnds:
    ends = [name.replace("_", "-") for name in FreeEnds._fields]
    words = [word.strip() for word in text.lower().split(",")]
    for word in words:
        if word not in ("all", "query", "target", *ends):
            raise ValueError(
                f"it takes all, query, target or a list of {', '.join(ends)}; not {word!r}"
            )
    if "all" in words:
        words = ends
    # "query" is a prefix of query-start and query-end, so it frees both; likewise "target".
    return FreeEnds(*(end.startswith(tuple(words)) for end in ends))


def _declare_score(
    metavar: str, text: str, brief: str = "", hidden_in: tuple[str, ...] = ()
) -> Any:
    return declare(
        text, metavar, parse_score, commands=_SCORING_COMMANDS, brief=brief, hidden_in=hidden_in
    )


class ScoringOptions:
    """Scores and penalties are stored as integers, in thousandths."""

    mode: str = declare(
        "Alignment mode. Default: global.",
        choices=("global", "local"),
        commands=("score",),
        brief="global or local alignment",
        default="global",
    )
    matrix: str | None = declare(
        "Substitution matrix, by name or from a file. `nwsw matrix` lists the names. Default: "
        "NUC.4.4 for DNA, BLOSUM62 for protein.",
        "NAME|FILE",
        brief="substitution matrix (default: NUC.4.4 or BLOSUM62)",
        commands=_SCORING_COMMANDS,
    )
    match: int | None = _declare_score(
        "M",
        "Match score, used instead of a substitution matrix (1 if only --mismatch, --transition "
        "or --transversion is given).",
        "match score",
    )
    mismatch: int | None = _declare_score(
        "X",
        "Mismatch score, with its sign (-1 if only --match is given).",
        "mismatch score, with its sign",
    )
    transition: int | None = _declare_score("S", "Transition score, for A/G and C/T.")
    transversion: int | None = _declare_score(
        "V", "Transversion score, for the other DNA mismatches."
    )
    gap: int | None = _declare_score(
        "G", "Linear gap penalty: a gap of length k costs k*G.", "linear gap penalty, per position"
    )
    gap_open: int | None = _declare_score(
        "O",
        "Gap opening penalty, for affine gaps: a gap of length k costs O + (k-1)*E. Default: 10.",
        "affine gap opening penalty (default: 10)",
        hidden_in=("triple",),
    )
    gap_extend: int | None = _declare_score(
        "E",
        "Gap extension penalty. Default: 0.5.",
        "affine gap extension penalty (default: 0.5)",
        hidden_in=("triple",),
    )
    gap_style: str | None = declare(
        "Affine gap convention: a gap of length k costs O + (k-1)*E in emboss, and O + k*E in "
        "blast. Default: emboss.",
        choices=("emboss", "blast"),
        commands=_AFFINE_GAP_COMMANDS,
    )
    gap_function: str | None = declare(
        "Non-affine gap penalty: a gap of length k costs O + E*ln(k) with log, or O + E*k^2 with "
        "square.",
        choices=("log", "square"),
    )
    gap_profile: str | None = declare(
        "Position-specific gap opening penalties. Each line is `position penalty`, for a gap "
        "after that target position.",
        "FILE",
    )
    preset: str | None = declare(
        "The options for a task (see Presets for a task, below), the scoring of the named tool, "
        "edit distance (edit), or longest common subsequence (lcs). Other options override it.",
        choices=(*TASKS, *PRESETS),
        commands=_AFFINE_GAP_COMMANDS,
        brief=f"{', '.join(TASKS)}, blastn, edit and more",
    )
    free_ends: FreeEnds | None = declare(
        "Free end gaps (semi-global alignment): the ends that may overhang without penalty. Give "
        "all, query, target, or a comma-separated list of query-start, query-end, target-start "
        "and target-end.",
        "WHICH",
        parse_free_ends,
        commands=("global", "score"),
        brief="let all, query or target overhang without penalty",
        hidden_in=("local",),
    )
    minimize: bool = declare(
        "Treat the scores as costs and minimize their total. Default costs: match 0, mismatch 1, "
        "gap 1.",
        commands=("global", "score", "matrix", "triple"),
        brief="treat the scores as costs, and minimize them",
        brief_in=("score", "matrix", "triple"),
        hidden_in=("local",),
    )
    circular: bool = declare(
        "Treat the target as circular, so that an alignment may cross its origin.",
        brief="the target is circular",
    )
    rotate: bool = declare(
        "Treat both sequences as circular, and align the query end to end with the best rotation "
        "of the target.",
        brief="both are circular; use the target's best rotation",
        commands=("global", "score"),
        hidden_in=("local",),
    )
    missing: bool = declare(
        "Treat N in DNA and X in protein as missing data: they score 0 and do not count as "
        "differences."
    )
    iupac: str | None = declare(
        "Let an IUPAC ambiguity code in this input match every base that it stands for.",
        choices=("query", "target", "both"),
    )

    @property
    def uses_costs(self) -> bool:
        return self.minimize or self.preset == "edit"
