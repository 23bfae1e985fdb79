"""A scoring and its letters, as the kernels take them."""

from functools import lru_cache
from typing import TYPE_CHECKING

from nwsw.model.prepared import Pairs
from nwsw.scoring.alphabet import BASES_OF, STANDARD_LETTERS
from nwsw.scoring.scheme import Scoring

if TYPE_CHECKING:
    from nwsw._kernel import native

_ASCII_CODES = 128


def usual_letters(scoring: Scoring) -> str:
    """All the letters that the scoring takes, if they are few and ASCII."""
    usual = "".join(scoring.matrix_letters)
    if not usual and scoring.alphabet != "text":
        return STANDARD_LETTERS
    usual = "".join(
        dict.fromkeys([*usual, *(BASES_OF if scoring.iupac else ""), *scoring.missing_letters])
    )
    return usual if usual.isascii() else ""


def _letters_in(text: str) -> set[str]:
    if not text.isascii():
        return set(text)
    # Deleting those that are known is many times faster than looking at each.
    found, rest = b"", text.encode()
    while rest:
        found += (known := bytes(set(rest[:1000])))
        rest = rest.translate(None, known)
    return set(found.decode())


def encode(
    pairs: Pairs, scoring: Scoring, keep: str = ""
) -> "tuple[native.Scheme, str, str] | None":
    """The kernels read ASCII. Other letters are respelled, unless there are too many of them.

    `keep` is no letter, and stays as it is.
    """
    queries, targets = pairs.queries.joined, pairs.targets.joined
    usual = usual_letters(scoring)
    if usual and queries.isascii() and targets.isascii():
        return scheme_of(scoring, usual, usual), queries, targets
    present = (_letters_in(queries) | _letters_in(targets)) - {keep}
    letters = "".join(sorted(present)) or min(scoring.matrix_letters, default="A")
    if letters.isascii():
        return scheme_of(scoring, letters, letters), queries, targets
    stand_ins = "".join(map(chr, range(_ASCII_CODES))).replace(keep, "")[: len(letters)]
    if len(stand_ins) < len(letters):
        return None
    respell = str.maketrans(letters, stand_ins)
    return (
        scheme_of(scoring, letters, stand_ins),
        queries.translate(respell),
        targets.translate(respell),
    )


@lru_cache(maxsize=16)
def scheme_of(scoring: Scoring, letters: str, stand_ins: str) -> "native.Scheme":
    from nwsw._kernel import native  # An install without a compiler lacks it.

    spellings: dict[str, str] = {}
    # The kernels take the first letters as the likeliest, when they look for plain scores.
    for letter, stand_in in sorted(zip(letters, stand_ins, strict=True), key=_bases_first):
        folded = scoring.normalize(letter)
        spellings[folded] = spellings.get(folded, "") + stand_in
    return native.Scheme(
        spellings=list(spellings.values()),
        pair=[scoring.pair_score(a, b) for a in spellings for b in spellings],
        # Left empty, it means that each letter is identical to itself alone.
        kinds="".join(scoring.cigar_operation(a, b) for a in spellings for b in spellings)
        if scoring.iupac or scoring.missing
        else "",
        query_gap=[scoring.query_gap_penalty(letter) for letter in spellings],
        target_gap=[scoring.target_gap_penalty(letter) for letter in spellings],
        opening=scoring.opening_penalty,
        local=scoring.local,
        free=list(scoring.free_ends),
        nucleotides=scoring.alphabet == "dna",
        openings=scoring.opening_penalties(max([0, *scoring.gap_profile.opens]))
        if scoring.gap_profile
        else [],
    )


def _bases_first(spelling: tuple[str, str]) -> bool:
    return spelling[0] not in "ACGT"
