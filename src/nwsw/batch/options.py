"""The options that say which pairs are aligned, how, and which results are kept."""

from dataclasses import dataclass
from decimal import Decimal

from nwsw.alignment import bits_of
from nwsw.batch.shards import Shard, parse_shard
from nwsw.batch.strands import STRANDS
from nwsw.engine import DEFAULT_MEMORY
from nwsw.errors import OptionError
from nwsw.option import Option, Options, declare, parse_count, parse_percent, parse_size
from nwsw.scoring.alphabet import reverse_complement
from nwsw.scoring.numbers import parse_decimal
from nwsw.scoring.scheme import Scoring


def _parse_evalue(text: str) -> Decimal:
    if (number := parse_decimal(text)) < 0:
        raise ValueError(f"{text} is below zero")
    return number


@dataclass(frozen=True, eq=False, repr=False)
class BatchOptions(Options):
    paired: bool = declare(
        Option("Input", "Align first with first, second with second, and so on.")
    )
    skip_invalid: bool = declare(Option("Input", "Report a bad record and go on."))
    hits: int = declare(
        Option(
            "Batches",
            "Up to N alignments of each pair that share no aligned positions.",
            "N",
            parse_count,
            commands=("local",),
        ),
        default=1,
    )
    strand: str = declare(
        Option(
            "Batches",
            "The query's strand; both takes the better. Default: plus.",
            choices=STRANDS,
            brief="plus, minus or both",
        ),
        Option(
            "Dots",
            "The query's strand. Default: plus.",
            choices=STRANDS,
            commands=("dotplot",),
            brief="plus, minus or both",
        ),
        default="plus",
    )
    min_score: Decimal | None = declare(
        Option("Batches", "Keep scores of at least S.", "S", parse_decimal)
    )
    max_cost: Decimal | None = declare(
        Option(
            "Batches",
            "With --minimize, keep costs of at most C.",
            "C",
            parse_decimal,
            commands=("global", "score"),
        )
    )
    min_identity: Decimal | None = declare(
        Option(
            "Batches",
            "Keep identities of at least P percent.",
            "P",
            parse_percent,
            parse_in_python=parse_decimal,
        )
    )
    min_coverage: Decimal | None = declare(
        Option(
            "Batches",
            "Keep rows that cover at least P percent of the shorter sequence.",
            "P",
            parse_percent,
        )
    )
    max_evalue: Decimal | None = declare(
        Option("Batches", "Keep E-values of at most E.", "E", _parse_evalue)
    )
    top: int | None = declare(
        Option(
            "Batches",
            "Keep each query's N best, best first.",
            "N",
            parse_count,
            brief="keep each query's N best",
        )
    )
    shard: Shard | None = declare(
        Option("Batches", "Do part I of N. The parts join with cat.", "I/N", parse_shard)
    )
    threads: int | None = declare(
        Option("Batches", "Default: the cores that the process may use.", "N", parse_count)
    )
    max_memory: int = declare(
        Option(
            "Batches",
            "Working memory for alignment. Default: 1G.",
            "SIZE",
            parse_size,
            parse_in_python=int,
        ),
        default=DEFAULT_MEMORY,
    )

    @property
    def selects_by_path(self) -> bool:
        return self.hits > 1 or self.min_identity is not None or self.min_coverage is not None

    @property
    def least_score(self) -> Decimal | None:
        return self.min_score if self.max_cost is None else -self.max_cost

    def check(self, scoring: Scoring) -> None:
        if scoring.minimize:
            self.forbid(("min_score",), "does not go with costs; use --max-cost")
        else:
            self.forbid(("max_cost",), "needs --minimize; for scores, use --min-score")
        if self.hits > 1 and not scoring.local:
            raise OptionError("--hits is for local alignment")
        if self.max_evalue is not None:
            bits_of(scoring, 0)
        if self.strand == "plus":
            return
        needs = f"--strand {self.strand} needs"
        if scoring.alphabet != "dna":
            raise OptionError(f"{needs} DNA or RNA, and these are read as {scoring.alphabet}")
        if not all(map(scoring.can_score, reverse_complement("".join(scoring.matrix_letters)))):
            raise OptionError(f"{needs} a matrix with each letter's complement")
