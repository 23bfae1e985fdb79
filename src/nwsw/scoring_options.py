"""The scoring options, as a user gives them, and which of them contradict each other."""

import re
from dataclasses import dataclass
from typing import get_args

from nwsw.errors import OptionError
from nwsw.option import PAIRS, Option, Options, declare, flag
from nwsw.scoring.alphabet import Alphabet
from nwsw.scoring.numbers import parse_score
from nwsw.scoring.presets import PRESETS
from nwsw.scoring.scheme import USUAL_TIES, FreeEnds

_AROUND = FreeEnds(target_start=True, target_end=True)
_AFFINE = (*PAIRS, "matrix")
_SCORED = (*_AFFINE, "triple")


GAP_OPTIONS = ("gap", "gap_open", "gap_extend", "gap_style", "gap_function", "gap_profile")
_CONFLICTS = {
    "matrix": ("match", "mismatch", "transition", "transversion"),
    "mismatch": ("transition", "transversion"),
    "gap": ("gap_open", "gap_extend"),
    "gap_function": ("gap", "gap_style", "gap_profile", "recurrence"),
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


def _parse_ties(text: str) -> tuple[str, ...]:
    """The moves that are left out follow in the usual order."""
    words = re.findall(r"[^\s,'\"()\[\]]+", text.lower())
    if not words or len(set(words)) < len(words) or not set(words) <= set(USUAL_TIES):
        raise ValueError(f"{text!r} is not an order of {', '.join(USUAL_TIES)}")
    return tuple(dict.fromkeys([*words, *USUAL_TIES]))


def _number(metavar: str, text: str, brief: str = "") -> Option:
    return Option("Scoring", text, metavar, parse_score, commands=_SCORED, brief=brief)


def _affine(metavar: str, text: str, brief: str) -> tuple[Option, Option]:
    """`triple` knows the option only to explain why it does not apply."""
    option = _number(metavar, text, brief)
    return option._replace(commands=_AFFINE), option._replace(
        help="", brief="", commands=("triple",)
    )


def _choice(choices: tuple[str, ...], text: str, brief: str = "") -> Option:
    return Option("Scoring", text, choices=choices, commands=_AFFINE, brief=brief)


@dataclass(frozen=True, eq=False, repr=False)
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
        *_affine(
            "O",
            "Affine gaps: k columns cost O + (k-1)*E. Default: 10.",
            "or: cost of a gap's first column (10)",
        )
    )
    gap_extend: int | None = declare(
        *_affine("E", "Default: 0.5.", "and of each further one (0.5)")
    )
    gap_style: str | None = declare(
        _choice(("emboss", "blast"), "With blast, k columns cost O + k*E. Default: emboss.")
    )
    gap_function: str | None = declare(
        Option(
            "Scoring",
            "A whole gap of k columns costs O + E*ln(k), or O + E*k^2.",
            choices=("log", "square"),
        )
    )
    gap_profile: str | None = declare(
        Option(
            "Scoring",
            "Lines of `position cost`: a gap after that target letter opens at that cost.",
            "FILE",
        )
    )
    preset: str | None = declare(
        _choice(
            tuple(PRESETS),
            "That tool's default scoring, or edit distance, or the longest common subsequence. "
            "Other options override it.",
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

    minimize: bool = declare(
        Option(
            "Scoring",
            "The numbers are costs, and the least total wins. Alone: match 0, mismatch 1, gap 1.",
            commands=("global", "score", "matrix", "triple"),
            brief="the numbers are costs; the least wins",
        ),
        Option("Scoring", "", commands=("local",)),
    )
    verbatim: bool = declare(
        Option(
            "Input",
            "Every character is a letter as typed: case, spaces, digits and dashes count.",
            commands=(*_SCORED, "dotplot"),
        )
    )
    recurrence: str | None = declare(
        Option(
            "Homework",
            "Affine tables as H, E and F (gotoh, the default); as M, Ix and Iy (mxy); or as those "
            "with no move between Ix and Iy (durbin), which can lower the score.",
            choices=("gotoh", "mxy", "durbin"),
        )
    )
    ties: tuple[str, ...] | None = declare(
        Option(
            "Homework", "Which move wins a tie. Default: diagonal,up,left.", "ORDER", _parse_ties
        )
    )
    optima: str | None = declare(
        Option(
            "Homework",
            "What --all and --count list: alignments with a good pair at each end (trimmed, the "
            "default), or each path from a best cell to its first zero (traceback).",
            choices=("trimmed", "traceback"),
            commands=("local",),
        ),
        Option("Homework", "", choices=("trimmed", "traceback"), commands=("global",)),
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

    @property
    def in_costs(self) -> bool:
        return self.minimize or self.preset == "edit"

    @property
    def takes_any_symbols(self) -> bool:
        return self.verbatim or self.alphabet == "text" or self.preset in ("edit", "lcs")

    def __post_init__(self) -> None:
        if self.in_costs and self.mode == "local":
            raise OptionError(
                f"{'--minimize' if self.minimize else '--preset edit'} is not for local alignment, "
                "where the empty one costs least; to find one sequence in another, use global with "
                "--free-ends target"
            )
        if self.minimize and self.preset not in (None, "edit"):
            raise OptionError(
                f"--minimize does not go with --preset {self.preset}, whose numbers are scores"
            )
        if self.circular:
            self.forbid(("gap_profile",), "is for a target with ends, so not for --circular")
        if self.recurrence == "durbin":
            self.forbid(
                ("gap_profile",), "lets gaps touch, so it does not go with --recurrence durbin"
            )
        if self.mode != "local":
            self.forbid(("optima",), "is for local alignment")
        if self.verbatim and (
            self.alphabet not in (None, "text") or self.given("iupac", "transition")
        ):
            raise OptionError("--verbatim implies --alphabet text, in which no letter is a base")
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
