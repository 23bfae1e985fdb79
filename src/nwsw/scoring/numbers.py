"""Scores are held as whole thousandths, so that sums of decimals are exact."""

import re
from decimal import Decimal

SCORE_UNIT = 1000
LARGEST = 1_000_000

_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?")
_DASHES = str.maketrans("\u2212\u2010\u2011\u2012\u2013\u2014", "------")


def normalize_minus(text: str) -> str:
    """Replace the minus signs and dashes of word processors by the ASCII one."""
    return text.translate(_DASHES)


def parse_decimal(text: str) -> Decimal:
    plain = normalize_minus(text).strip()
    if not _NUMBER.fullmatch(plain):
        raise ValueError(f"{text!r} is not a number")
    return Decimal(plain)


def parse_score(text: str) -> int:
    """Read a score or a cost, or raise a ValueError that says what is wrong with it."""
    number = parse_decimal(text)
    if abs(number) > LARGEST:
        raise ValueError(f"{text} is too large: sizes go up to {LARGEST:,}")
    if number != round(number, 3):
        raise ValueError(f"{text} has more than three decimal places")
    return int(number * SCORE_UNIT)


def format_score(thousandths: int) -> str:
    whole, fraction = divmod(abs(thousandths), SCORE_UNIT)
    sign = "-" if thousandths < 0 else ""
    return f"{sign}{whole}.{fraction:03}".rstrip("0") if fraction else f"{sign}{whole}"


def format_value(thousandths: float) -> str:
    """Format the value of a DP matrix cell: a score, or an infinity."""
    return format_score(thousandths) if isinstance(thousandths, int) else str(thousandths)


def as_number(thousandths: int) -> float:
    """Return an int if the score is whole, or else the float that prints as the exact decimal."""
    return thousandths / SCORE_UNIT if thousandths % SCORE_UNIT else thousandths // SCORE_UNIT
