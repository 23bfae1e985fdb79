"""Converts a scoring scheme and sequences to the ASCII form that the compiled kernels read."""

from functools import lru_cache
from typing import TYPE_CHECKING

from nwsw.model.prepared import Pairs
from nwsw.scoring.alphabet import BASES_OF, STANDARD_LETTERS
from nwsw.scoring.scheme import Scoring

if TYPE_CHECKING:
    from nwsw._kernel import native

_ASCII_CODES = 128


def accepted_letters(scoring: Scoring) -> str:
    """Return every letter that the scoring accepts, or "" if they are unlimited or not ASCII."""
    if not scoring.matrix_letters and scoring.alphabet != "text":
        return STANDARD_LETTERS
    accepted = list(scoring.matrix_letters)
    if scoring.iupac:
        accepted += BASES_OF
    accepted += scoring.missing_letters
    letters = "".join(dict.fromkeys(accepted))
    return letters if letters.isascii() else ""


def _distinct_letters(text: str) -> set[str]:
    if not text.isascii():
        return set(text)
    # Deleting the letters already seen is many times faster than looking at every character.
    distinct, remaining = b"", text.encode()
    while remaining:
        new_letters = bytes(set(remaining[:1000]))
        distinct += new_letters
        remaining = remaining.translate(None, new_letters)
    return set(distinct.decode())


def encode(
    pairs: Pairs, scoring: Scoring, keep: str = ""
) -> "tuple[native.Scheme, str, str] | None":
    """Return the kernels' scoring scheme, and the joined queries and targets as ASCII.

    If any letter is not ASCII, all are mapped to ASCII codes; return None if there are too many for
    that. `keep` is a gap character, which is neither scored nor mapped.
    """
    queries, targets = pairs.queries.joined, pairs.targets.joined
    alphabet_letters = accepted_letters(scoring)
    if alphabet_letters and queries.isascii() and targets.isascii():
        return scheme_of(scoring, alphabet_letters, alphabet_letters), queries, targets
    present = (_distinct_letters(queries) | _distinct_letters(targets)) - {keep}
    letters = "".join(sorted(present)) or min(scoring.matrix_letters, default="A")
    if letters.isascii():
        return scheme_of(scoring, letters, letters), queries, targets
    ascii_codes = "".join(map(chr, range(_ASCII_CODES))).replace(keep, "")[: len(letters)]
    if len(ascii_codes) < len(letters):
        return None
    to_ascii = str.maketrans(letters, ascii_codes)
    return (
        scheme_of(scoring, letters, ascii_codes),
        queries.translate(to_ascii),
        targets.translate(to_ascii),
    )


@lru_cache(maxsize=16)
def scheme_of(scoring: Scoring, letters: str, ascii_codes: str) -> "native.Scheme":
    """Build the kernels' scheme for `letters`, which they will see as `ascii_codes`."""
    from nwsw._kernel import native  # An install without a compiler lacks it.

    spellings: dict[str, str] = {}
    # The kernels look for uniform match and mismatch scores among the first letters.
    for letter, ascii_code in sorted(zip(letters, ascii_codes, strict=True), key=_bases_first):
        normalized = scoring.normalize(letter)
        spellings[normalized] = spellings.get(normalized, "") + ascii_code
    cigar_operations = ""  # Empty means that each letter matches only itself.
    if scoring.iupac or scoring.missing:
        cigar_operations = "".join(
            scoring.cigar_operation(a, b) for a in spellings for b in spellings
        )
    openings = []
    if scoring.gap_profile:
        openings = scoring.opening_penalties(max([0, *scoring.gap_profile.opening_penalties]))
    return native.Scheme(
        spellings=list(spellings.values()),
        pair=[scoring.pair_score(a, b) for a in spellings for b in spellings],
        kinds=cigar_operations,
        query_gap=[scoring.query_gap_penalty(letter) for letter in spellings],
        target_gap=[scoring.target_gap_penalty(letter) for letter in spellings],
        opening=scoring.opening_penalty,
        local=scoring.local,
        free=list(scoring.free_ends),
        nucleotides=scoring.alphabet == "dna",
        openings=openings,
    )


def _bases_first(spelling: tuple[str, str]) -> bool:
    return spelling[0] not in "ACGT"
