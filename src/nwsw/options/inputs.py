"""How the inputs are read and paired."""

from decimal import Decimal
from typing import get_args

from nwsw.options.declaring import READING, declare
from nwsw.scoring.alphabet import Alphabet
from nwsw.scoring.numbers import parse_decimal

_ALL = (*READING, "matrix")


def _parse_quality(text: str) -> Decimal:
    if not 0 <= (quality := parse_decimal(text)) <= 93:
        raise ValueError(f"{text} is not a Phred quality from 0 to 93, such as 20")
    return quality


class InputOptions:
    paired: bool = declare("Align first with first, second with second, and so on.")
    skip_invalid: bool = declare("Report a bad record and go on.")
    alphabet: Alphabet | None = declare(
        "What the letters are. Default: told from the first records.",
        choices=get_args(Alphabet),
        commands=_ALL,
    )
    verbatim: bool = declare(
        "Every character is a letter as typed: case, spaces, digits and dashes count.",
        commands=_ALL,
    )
    lines: bool = declare("In a file without headers, each line is a sequence.", commands=READING)
    trim: Decimal | None = declare(
        "Keep each read's best stretch at quality Q, by Mott's rule.", "Q", _parse_quality
    )
    aligned: bool = declare(
        "Score the rows as written. Typed gaps imply it.",
        commands=("score",),
        brief="score the rows as written",
    )
    degap: bool = declare("Remove the gaps and align afresh.", commands=("score",))
