"""Letters as people write them: numbered, as a primer is ordered, or three to an amino acid."""

import re

_PRIME = "['`\u00b4\u02b9\u02bc\u2018\u2019\u201b\u2032]"
_DASH = "[-\u2010-\u2015\u2212]"
_END = rf"([35])\s*{_PRIME}"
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
    """Where digits may be letters, a number is a position only if spaces set it apart from some."""
    words = line.split()
    return "".join([word for word in words if not word.isdigit()] or words)


def is_as_ordered(text: str) -> bool:
    """Whether a text has a primer's marked ends or modifications, whose digits are no positions."""
    if text.isalpha():
        return False
    return bool(
        re.match(rf"\s*(?:{_END}|/5[\w-]+/[A-Za-z*]+)", text)
        or re.search(rf"(?:{_END}|[A-Za-z]/3[\w-]+/)\s*$", text[-40:])
        or re.search(r"(?i)(?:^|/)[ACGTU]+/i[\w-]+/[ACGTU]+(?:$|/)", text[:200])
    )


def says_three_to_five(header: str) -> bool:
    """Whether a column header gives the direction as `3'-5'` or `3 to 5`."""
    link = rf"\s*{_PRIME}\W*(?:to\W*)?|[ _]*(?:to|-*>|\u2192)[ _]*"
    direction = re.search(rf"(?i)(?<!\d)([35])(?:{link})(?!\1)[35](?!\d)", header)
    return direction is not None and direction[1] == "3"


def primer_letters(text: str) -> str:
    """`5'-ACGT-3'` as ACGT. Raises a ValueError that says what to write instead of another form."""
    found = re.fullmatch(rf"(?s)(?:{_END}{_DASH}*)?(.*?)(?:{_END})?", text)
    assert found
    first, letters, last = found.groups()
    if first == "3" or last == "5":
        raise ValueError("it is written from 3' to 5'; write it from 5' to 3', as in 5'-ACGT-3'")
    if modification := re.search(_MODIFICATION, letters) or re.match(
        rf"(?![ACGTUacgtu]+{_DASH})\w+(?={_DASH}[ACGTUacgtu]{{4}})", letters
    ):
        raise ValueError(
            f"{modification[0]} is a modification; write the bases alone, as in 5'-ACGT-3'"
        )
    if "*" in letters:
        raise ValueError("* marks a modified bond; write the bases alone, as in 5'-ACGT-3'")
    return re.sub(rf"(?<!{_DASH}){_DASH}+$", "", letters) if last else letters


def three_letter_codes(text: str) -> list[str]:
    """The codes of a text that has the form of `MetLys` or `Met-Lys`, known or not."""
    if text[:3] in THREE_LETTER_CODES and re.fullmatch(rf"(?:[A-Z][a-z]{{2}}{_DASH}?)+\*?", text):
        return re.findall(r"[A-Z][a-z]{2}|\*", text)
    return []


def one_letter_form(text: str) -> str | None:
    """`MetLys` or `Met-Lys` as MK, or None for any other text."""
    codes = three_letter_codes(text)
    letters = "".join(THREE_LETTER_CODES.get(code, code) for code in codes)
    return letters if codes and len(letters) == len(codes) else None


def plain_spelling(text: str) -> str:
    """The letters that a text stands for, as far as they can be told before the alphabet is."""
    if is_as_ordered(text):
        return re.sub(rf"{_END}|{_DASH}|{_MODIFICATION}", "", text)
    return one_letter_form(text) or text
