"""Options that filter the results of a batch and divide its work."""

import re
from decimal import Decimal
from typing import NamedTuple

from nwsw.engine import DEFAULT_MEMORY
from nwsw.options.declaration import Option, declare, parse_count, parse_percent
from nwsw.scoring.numbers import parse_decimal


class Shard(NamedTuple):
    """One part of a batch that is split across runs: part `number` out of `of`, from 1."""

    number: int = 1
    of: int = 1


def _parse_shard(text: str) -> Shard:
    match = re.fullmatch(r"(\d{1,18})/(\d{1,18})", text)
    if not match or not 1 <= int(match[1]) <= int(match[2]):
        raise ValueError(f"{text!r} is not I/N with I from 1 to N, such as 2/8")
    return Shard(int(match[1]), int(match[2]))


def _parse_evalue(text: str) -> Decimal:
    number = parse_decimal(text)
    if number < 0:
        raise ValueError(f"{text} is below zero")
    return number


def _parse_size(text: str) -> int:
    match = re.fullmatch(r"(?i)(\d+\.?\d*) ?([KMGT]?)(i?B)?", text)
    size = 0
    if match:
        exponent = ("", "K", "M", "G", "T").index(match[2].upper())
        size = int(Decimal(match[1]) * 1024**exponent)
    if not size:
        raise ValueError(f"{text!r} is not a size such as 512M or 2G")
    return size


class BatchOptions:
    hits: int = declare(
        "Maximum number of alignments per pair. They share no aligned positions. Default: 1.",
        "N",
        parse_count,
        commands=("local",),
        per_command={
            "global": Option(
                "Maximum number of sites at which the whole query is reported. Needs --free-ends "
                "target or --circular. Default: 1.",
                "N",
                parse_count,
                brief="report up to N sites of the query in the target",
            )
        },
        default=1,
    )
    strand: str = declare(
        "Strand of the query to align; both reports the better one. Default: plus.",
        choices=("plus", "minus", "both"),
        brief="query strand: plus, minus or both",
        per_command={
            "dotplot": Option(
                "Strand of the query to plot. Default: plus.",
                choices=("plus", "minus", "both"),
                brief="query strand: plus, minus or both",
            )
        },
        default="plus",
    )
    min_score: Decimal | None = declare(
        "Minimum score of a reported alignment.", "S", parse_decimal
    )
    max_cost: Decimal | None = declare(
        "Maximum cost of a reported alignment. Needs --minimize or --preset edit.",
        "C",
        parse_decimal,
        commands=("global", "score"),
        brief="maximum cost, with --minimize or --preset edit",
    )
    min_identity: Decimal | None = declare(
        "Minimum percent identity of a reported alignment.",
        "P",
        parse_percent,
    )
    min_coverage: Decimal | None = declare(
        "Minimum percentage of the shorter sequence that a reported alignment covers; see "
        "--coverage-of.",
        "P",
        parse_percent,
    )
    coverage_of: str | None = declare(
        "The sequence whose length --min-coverage is a percentage of. Default: shorter.",
        choices=("shorter", "query", "target"),
    )
    max_evalue: Decimal | None = declare(
        "Maximum E-value of a reported alignment.", "E", _parse_evalue
    )
    top: int | None = declare(
        "Report only the N best alignments of each query, best first.",
        "N",
        parse_count,
        brief="report the N best alignments of each query",
    )
    no_self: bool = declare(
        "Skip each pair whose two records have the same name and sequence. With one input and "
        "--top, each record is aligned with all the others, which gives its nearest neighbours."
    )
    unmatched: bool = declare(
        "Write a row, with the target *, for each query that the filters leave without one. With "
        "one input, each record is aligned with all the others."
    )
    shard: Shard | None = declare(
        "Run only part I of N of the batch. The outputs can be joined with cat.",
        "I/N",
        _parse_shard,
    )
    threads: int | None = declare(
        "Number of threads. Default: the number of cores available to the process.",
        "N",
        parse_count,
    )
    max_memory: int = declare(
        "Limit on the working memory for alignment. Default: 1G.",
        "SIZE",
        _parse_size,
        default=DEFAULT_MEMORY,
    )

    @property
    def filters_need_traceback(self) -> bool:
        """Whether choosing the results to report needs a traceback, and not only scores."""
        return self.hits > 1 or self.min_identity is not None or self.min_coverage is not None

    @property
    def needs_all_other_records(self) -> bool:
        """Whether each record of a single input is aligned with the earlier records too."""
        return self.unmatched or (self.no_self and self.top is not None)

    @property
    def lowest_kept_score(self) -> Decimal | None:
        """The minimum score to report. Costs are handled as negated scores."""
        return self.min_score if self.max_cost is None else -self.max_cost
