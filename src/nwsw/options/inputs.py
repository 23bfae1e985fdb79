"""How the inputs are read and paired."""

from decimal import Decimal
from typing import get_args

from nwsw.options.declaration import READING, declare
from nwsw.scoring.alphabet import Alphabet
from nwsw.scoring.genetic_codes import code_numbers
from nwsw.scoring.numbers import parse_decimal

_ALL = (*READING, "matrix")


def _parse_quality(text: str) -> Decimal:
    if not 0 <= (quality := parse_decimal(text)) <= 93:
        raise ValueError(f"{text} is not a Phred quality from 0 to 93, such as 20")
    return quality


def _parse_genetic_code(text: str) -> int:
    numbers = list(map(str, code_numbers()))
    if text not in numbers:
        raise ValueError(f"{text!r} is not one of NCBI's tables: {', '.join(numbers)}")
    return int(text)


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
    translate: str | None = declare(
        "This side is DNA: align the protein that it encodes, in its best frame. --strand then "
        "applies to this side.",
        choices=("query", "target", "both"),
        brief="query, target or both: align DNA as protein",
    )
    genetic_code: int = declare(
        "NCBI's table N, for --translate and for genes that name none. Default: 1.",
        "N",
        _parse_genetic_code,
        default=1,
    )
    aligned: bool = declare(
        "Score the rows as written. Typed gaps imply it.",
        commands=("score",),
        brief="score the rows as written",
    )
    degap: bool = declare("Remove the gaps and align afresh.", commands=("score",))

    def translates(self, side: str) -> bool:
        return self.translate in (side, "both")
