"""Notations in which people write sequences.

These are lines with position numbers, oligos as on an order form (5'-ACGT-3', perhaps with
modifications such as /5Phos/), and three-letter amino acid codes.
"""

import re

_PRIME = "['`\u00b4\u02b9\u02bc\u2018\u2019\u201b\u2032]"
_DASH = "[-\u2010-\u2015\u2212]"
_END_LABEL = rf"([35])\s*{_PRIME}"
DIRECTION = rf"[35]\s*{_PRIME}\W*(?:to)?\W*[35]\s*{_PRIME}"
_MODIFICATION = r"/[35i][\w-]+/|\[[\w+ -]{2,}\]|\([\w+ -]{2,}\)"
_NUMBERING = r"(?<![^\W_])[0-9]+|(?<![0-9])[0-9]+(?![^\W_])"

THREE_LETTER_CODES = dict(
    zip(
        re.findall(
            "...",
            "AlaArgAsnAspCysGlnGluGlyHisIleLeuLysMetPheProSerThrTrpTyrValSecPylAsxGlxXleXaaTer",
        ),
        "ARNDCQEGHILKMFPSTWYVUOBZJX*",
        strict=True,
    )
)


def without_numbering(line: str) -> str:
    """Drop spaces and position numbers. A digit between two letters is no position, and stays."""
    return "".join(re.sub(_NUMBERING, "", line).split())


def without_spaced_numbers(line: str) -> str:
    """Remove spaces and free-standing numbers, unless the line holds only numbers.

    This is for alphabets in which a digit may be a letter.
    """
    words = line.split()
    return "".join([word for word in words if not word.isdigit()] or words)


def is_oligo_notation(text: str) -> bool:
    """Return whether a text has an oligo's 5' or 3' labels or modification codes."""
    if text.isalpha():
        return False
    return bool(
        re.match(rf"\s*(?:{_END_LABEL}|/5[\w-]+/[A-Za-z*]+)", text)
        or re.search(rf"(?:{_END_LABEL}|[A-Za-z]/3[\w-]+/)\s*$", text[-40:])
        or re.search(r"(?i)(?:^|/)[ACGTU]+/i[\w-]+/[ACGTU]+(?:$|/)", text[:200])
    )


def header_says_three_to_five(header: str) -> bool:
    """Whether a column header gives the direction as `3'-5'` or `3 to 5`."""
    link = rf"\s*{_PRIME}\W*(?:to\W*)?|[ _]*(?:to|-*>|\u2192)[ _]*"
    direction = re.search(rf"(?i)(?<!\d)([35])(?:{link})(?!\1)[35](?!\d)", header)
    return direction is not None and direction[1] == "3"


def oligo_bases(text: str) -> str:
    """Return the bases of an oligo such as `5'-ACGT-3'`.

    Raises a ValueError with advice if the oligo is modified or runs from 3' to 5'.
    """
    match = re.fullmatch(rf"(?s)(?:{_END_LABEL}{_DASH}*)?(.*?)(?:{_END_LABEL})?", text)
    assert match
    left_end, bases, right_end = match.groups()
    if left_end == "3" or right_end == "5":
        raise ValueError("it is written from 3' to 5'; write it from 5' to 3', as in 5'-ACGT-3'")
    leading_label = rf"(?![ACGTUacgtu]+{_DASH})\w+(?={_DASH}[ACGTUacgtu]{{4}})"  # as in FAM-ACGT
    modification = re.search(_MODIFICATION, bases) or re.match(leading_label, bases)
    if modification:
        raise ValueError(
            f"{modification[0]} is a modification; write the bases alone, as in 5'-ACGT-3'"
        )
    if "*" in bases:
        raise ValueError("* marks a modified bond; write the bases alone, as in 5'-ACGT-3'")
    return re.sub(rf"(?<!{_DASH}){_DASH}+$", "", bases) if right_end else bases


def three_letter_codes(text: str) -> list[str]:
    """Split a text like `MetLys` or `Met-Lys` into codes, which may include unknown ones.

    Any other text gives an empty list.
    """
    if text[:3] in THREE_LETTER_CODES and re.fullmatch(rf"(?:[A-Z][a-z]{{2}}{_DASH}?)+\*?", text):
        return re.findall(r"[A-Z][a-z]{2}|\*", text)
    return []


def one_letter_form(text: str) -> str | None:
    """Convert `MetLys` or `Met-Lys` to MK; return None for any other text."""
    codes = three_letter_codes(text)
    residues = "".join(THREE_LETTER_CODES.get(code, code) for code in codes)
    return residues if codes and len(residues) == len(codes) else None


def bare_sequence(text: str) -> str:
    """Return the bare sequence of a text in oligo notation or three-letter codes."""
    if is_oligo_notation(text):
        return re.sub(rf"{_END_LABEL}|{_DASH}|{_MODIFICATION}", "", text)
    return one_letter_form(text) or text
