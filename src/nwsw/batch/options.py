"""The options that say which pairs are aligned, how, and which results are kept."""

from dataclasses import dataclass
from decimal import Decimal

from nwsw.batch.shards import Shard, parse_shard
from nwsw.batch.strands import STRANDS
from nwsw.engine import DEFAULT_MEMORY
from nwsw.errors import OptionError
from nwsw.option import Option, Options, declare, parse_count, parse_percent, parse_size
from nwsw.scoring.alphabet import reverse_complement
from nwsw.scoring.numbers import parse_decimal
from nwsw.scoring.scheme import Scoring


@dataclass(frozen=True)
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
            "Batches", "The query's strand; both takes the better. Default: plus.", choices=STRANDS
        ),
        Option(
            "Dots", "The query's strand. Default: plus.", choices=STRANDS, commands=("dotplot",)
        ),
        default="plus",
    )
    min_score: Decimal | None = declare(
        Option("Batches", "Keep scores of at least S.", "S", parse_decimal)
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
    top: int | None = declare(
        Option("Batches", "Keep each query's N best, best first.", "N", parse_count)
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

    def check(self, scoring: Scoring) -> None:
        if self.hits > 1 and not scoring.local:
            raise OptionError("--hits is for local alignment")
        if self.strand == "plus":
            return
        needs = f"--strand {self.strand} needs"
        if scoring.alphabet != "dna":
            raise OptionError(f"{needs} DNA or RNA, and these are read as {scoring.alphabet}")
        if not all(map(scoring.can_score, reverse_complement("".join(scoring.matrix_letters)))):
            raise OptionError(f"{needs} a matrix with each letter's complement")
