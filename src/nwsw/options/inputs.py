"""How the inputs are read and paired."""

from typing import get_args

from nwsw.options.declaring import READING, declare
from nwsw.scoring.alphabet import Alphabet

_ALL = (*READING, "matrix")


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
    aligned: bool = declare(
        "Score the rows as written. Typed gaps imply it.",
        commands=("score",),
        brief="score the rows as written",
    )
    degap: bool = declare("Remove the gaps and align afresh.", commands=("score",))
