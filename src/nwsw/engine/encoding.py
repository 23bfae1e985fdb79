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
    pairs: Pairs, scoring: Scoring, gap_character: str = ""
) -> "tuple[native.Scheme, str, str] | None":
    """Return the kernels' scoring scheme, and the joined queries and targets as ASCII.

    If any letter is not ASCII, all are mapped to ASCII codes; return None if there are too many for
    that. `gap_character` is neither scored nor mapped.
    """
    queries, targets = pairs.queries.joined, pairs.targets.joined
    alphabet_letters = accepted_letters(scoring)
    if alphabet_letters and queries.isascii() and targets.isascii():
        return scheme_of(scoring, alphabet_letters, alphabet_letters), queries, targets
    present = (_distinct_letters(queries) | _distinct_letters(targets)) - {gap_character}
    letters = "".join(sorted(present)) or min(scoring.matrix_letters, default="A")
    if letters.isascii():
        return scheme_of(scoring, letters, letters), queries, targets
    ascii_codes = "".join(map(chr, range(_ASCII_CODES))).replace(gap_character, "")[: len(letters)]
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

    # Each distinct letter, with the ASCII codes that stand for it: in DNA, T has both T and U.
    codes_by_letter: dict[str, str] = {}
    # A, C, G and T go first, because the kernels test whether the leading letters of the scheme
    # share one match score and one mismatch score.
    for letter, ascii_code in sorted(zip(letters, ascii_codes, strict=True), key=_bases_first):
        normalized = scoring.normalize(letter)
        codes_by_letter[normalized] = codes_by_letter.get(normalized, "") + ascii_code
    cigar_operations = ""  # Empty means that each letter matches only itself.
    if scoring.iupac or scoring.missing:
        cigar_operations = "".join(
            scoring.cigar_operation(a, b) for a in codes_by_letter for b in codes_by_letter
        )
    # A gap profile sets the opening penalty by target position, overriding the general penalty.
    openings_by_position = []
    if scoring.gap_profile:
        last_position = max(scoring.gap_profile.opening_penalties, default=0)
        openings_by_position = scoring.opening_penalties(last_position)
    return native.Scheme(
        spellings=list(codes_by_letter.values()),
        # The substitution matrix, row by row; `kinds` has the CIGAR operation of each entry.
        pair=[scoring.pair_score(a, b) for a in codes_by_letter for b in codes_by_letter],
        kinds=cigar_operations,
        query_gap=[scoring.query_gap_penalty(letter) for letter in codes_by_letter],
        target_gap=[scoring.target_gap_penalty(letter) for letter in codes_by_letter],
        opening=scoring.opening_penalty,
        local=scoring.local,
        free=list(scoring.free_ends),  # which sequence ends have no gap penalty
        nucleotides=scoring.alphabet == "dna",
        openings=openings_by_position,
    )


def _bases_first(letter_and_code: tuple[str, str]) -> bool:
    return letter_and_code[0] not in "ACGT"
