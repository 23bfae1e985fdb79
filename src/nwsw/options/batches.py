"""Which results are kept, and how the work is shared out."""

import re
from decimal import Decimal
from typing import NamedTuple

from nwsw.engine import DEFAULT_MEMORY
from nwsw.options.declaration import Option, declare, parse_count, parse_percent
from nwsw.scoring.numbers import parse_decimal


class Shard(NamedTuple):
    number: int = 1
    of: int = 1


def _parse_shard(text: str) -> Shard:
    found = re.fullmatch(r"(\d{1,18})/(\d{1,18})", text)
    if not found or not 1 <= int(found[1]) <= int(found[2]):
        raise ValueError(f"{text!r} is not I/N with I from 1 to N, such as 2/8")
    return Shard(int(found[1]), int(found[2]))


def _parse_evalue(text: str) -> Decimal:
    if (number := parse_decimal(text)) < 0:
        raise ValueError(f"{text} is below zero")
    return number


def _parse_size(text: str) -> int:
    found = re.fullmatch(r"(?i)(\d+\.?\d*) ?([KMGT]?)(i?B)?", text)
    size = found and int(Decimal(found[1]) * 1024 ** " KMGT".index(found[2].upper() or " "))
    if not size:
        raise ValueError(f"{text!r} is not a size such as 512M or 2G")
    return size


class BatchOptions:
    hits: int = declare(
        "Up to N alignments of each pair that share no aligned positions.",
        "N",
        parse_count,
        commands=("local",),
        per_command={
            "global": Option(
                "With --free-ends target or --circular: up to N sites of the whole query.",
                "N",
                parse_count,
            )
        },
        default=1,
    )
    strand: str = declare(
        "The query's strand; both takes the better. Default: plus.",
        choices=("plus", "minus", "both"),
        brief="plus, minus or both",
        per_command={
            "dotplot": Option(
                "The query's strand. Default: plus.",
                choices=("plus", "minus", "both"),
                brief="plus, minus or both",
            )
        },
        default="plus",
    )
    min_score: Decimal | None = declare("Keep scores of at least S.", "S", parse_decimal)
    max_cost: Decimal | None = declare(
        "With --minimize, keep costs of at most C.",
        "C",
        parse_decimal,
        commands=("global", "score"),
    )
    min_identity: Decimal | None = declare(
        "Keep identities of at least P percent.", "P", parse_percent, parse_in_python=parse_decimal
    )
    min_coverage: Decimal | None = declare(
        "Keep rows that cover at least P percent of the shorter sequence.", "P", parse_percent
    )
    max_evalue: Decimal | None = declare("Keep E-values of at most E.", "E", _parse_evalue)
    top: int | None = declare(
        "Keep each query's N best, best first.", "N", parse_count, brief="keep each query's N best"
    )
    shard: Shard | None = declare("Do part I of N. The parts join with cat.", "I/N", _parse_shard)
    threads: int | None = declare("Default: the cores that the process may use.", "N", parse_count)
    max_memory: int = declare(
        "Working memory for alignment. Default: 1G.",
        "SIZE",
        _parse_size,
        parse_in_python=int,
        default=DEFAULT_MEMORY,
    )

    @property
    def selects_by_path(self) -> bool:
        return self.hits > 1 or self.min_identity is not None or self.min_coverage is not None

    @property
    def lowest_kept_score(self) -> Decimal | None:
        return self.min_score if self.max_cost is None else -self.max_cost
