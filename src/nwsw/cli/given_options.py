"""What the user asked for, and the inputs that it names."""

from contextlib import ExitStack
from dataclasses import dataclass, fields
from decimal import Decimal
from typing import Any

from nwsw.batch.shards import Shard
from nwsw.cli.messages import Messages
from nwsw.errors import OptionError
from nwsw.reading.sources import File, Given, open_argument
from nwsw.scoring_options import ScoringOptions, flag


@dataclass(frozen=True)
class Request:
    """The options by their names. One that a command lacks keeps its default."""

    scoring: ScoringOptions
    query: str = ""
    target: str | None = None
    name: str | None = None
    paired: bool = False
    lines: bool = False
    skip_invalid: bool = False
    aligned: bool = False
    degap: bool = False

    output: str | None = None
    format: str | None = None
    no_header: bool = False
    width: int | None = None
    color: str = "auto"
    quiet: bool = False

    strand: str = "plus"
    hits: int | None = None
    min_score: Decimal | None = None
    min_identity: Decimal | None = None
    top: int | None = None
    shard: Shard | None = None
    threads: int | None = None
    max_memory: int | None = None

    table: bool = False
    trace: bool = False
    direction: str | None = None
    steps: bool = False
    cell: tuple[int, int] | None = None
    all: bool = False
    limit: int | None = None
    count: bool = False
    breakdown: bool = False
    table_out: str | None = None
    blank: bool = False
    check: str | None = None
    word: int | None = None

    @classmethod
    def parse(cls, **options: Any) -> "Request":
        scoring = {
            field.name: options.pop(field.name)
            for field in fields(ScoringOptions)
            if field.name in options
        }
        return cls(ScoringOptions(**scoring), **options)

    def given(self, *names: str) -> list[str]:
        """Those of these options that were given, as they are typed."""
        defaults = {field.name: field.default for field in fields(self)}
        return [flag(name) for name in names if getattr(self, name) != defaults[name]]

    def forbid(self, names: tuple[str, ...], reason: str) -> None:
        for option in self.given(*names):
            raise OptionError(f"{option} {reason}")

    def open_inputs(
        self, messages: Messages, resources: ExitStack
    ) -> tuple[Given | File, Given | File | None]:
        if self.query == self.target == "-":
            raise OptionError(
                "standard input can be read only once; for every two of its records, give `-` alone"
            )
        if self.paired and self.target is None:
            raise OptionError("--paired needs two inputs")

        def opened(argument: str, name: str) -> Given | File:
            any_symbols = self.scoring.alphabet == "text"
            return open_argument(argument, name, any_symbols, self.lines, messages.note, resources)

        query = opened(self.query, "seq1")
        return query, None if self.target is None else opened(self.target, "seq2")
