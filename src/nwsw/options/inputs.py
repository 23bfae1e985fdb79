"""Options that control how the inputs are read and paired."""

from decimal import Decimal
from typing import get_args

from nwsw.options.declaration import SEQUENCE_COMMANDS, declare
from nwsw.scoring.alphabet import Alphabet
from nwsw.scoring.genetic_codes import code_numbers
from nwsw.scoring.numbers import parse_decimal

_ALL_COMMANDS = (*SEQUENCE_COMMANDS, "matrix")


def _parse_quality(text: str) -> Decimal:
    quality = parse_decimal(text)
    # 93 is the highest quality that FASTQ can encode.
    if not 0 <= quality <= 93:
        raise ValueError(f"{text} is not a Phred quality from 0 to 93, such as 20")
    return quality


def _parse_genetic_code(text: str) -> int:
    numbers = list(map(str, code_numbers()))
    if text not in numbers:
        raise ValueError(f"{text!r} is not one of NCBI's tables: {', '.join(numbers)}")
    return int(text)


class InputOptions:
    paired: bool = declare(
        "Align the first query with the first target, the second with the second, and so on."
    )
    skip_invalid: bool = declare("Report and skip an invalid record instead of stopping.")
    alphabet: Alphabet | None = declare(
        "Sequence type. Default: detected from the first records.",
        choices=get_args(Alphabet),
        commands=_ALL_COMMANDS,
    )
    verbatim: bool = declare(
        "Compare the text exactly as written, including case, spaces, digits and dashes.",
        commands=_ALL_COMMANDS,
    )
    lines: bool = declare(
        "Read each line of a file without headers as a separate sequence.",
        commands=SEQUENCE_COMMANDS,
    )
    trim: Decimal | None = declare(
        "Quality trimming: keep each read's best region at Phred quality Q, by Mott's algorithm.",
        "Q",
        _parse_quality,
        brief="trim reads at Phred quality Q",
        brief_in=("local",),
    )
    translate: str | None = declare(
        "Translate this DNA input and align the protein of its best reading frame. --strand then "
        "applies to this input. With both, the target's coding or open frames come first.",
        choices=("query", "target", "both"),
        brief="translate the DNA of query, target or both",
    )
    genetic_code: int = declare(
        "Genetic code, as an NCBI table number, for --translate and for genes that specify none. "
        "Default: 1.",
        "N",
        _parse_genetic_code,
        default=1,
    )
    aligned: bool = declare(
        "Score the inputs as an existing alignment. Implied by gaps in a typed sequence.",
        commands=("score",),
        brief="score an existing alignment",
    )
    degap: bool = declare("Remove the gaps from the inputs and realign them.", commands=("score",))

    def translates(self, side: str) -> bool:
        return self.translate in (side, "both")
