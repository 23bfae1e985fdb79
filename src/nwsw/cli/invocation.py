"""What the command line adds to a run's set-up: files, messages, progress and output."""

from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from itertools import chain, islice

from nwsw.alignment import bits_of
from nwsw.batch.pairing import Pairing
from nwsw.batch.pipeline import PairsDone
from nwsw.batch.shards import Shard
from nwsw.cli.given_options import Request
from nwsw.cli.inputs import open_inputs
from nwsw.cli.messages import Messages
from nwsw.cli.output import Output
from nwsw.errors import OptionError
from nwsw.formats import TAKE_COLUMNS, load_format
from nwsw.formats.columns import COLUMNS
from nwsw.formats.format import Format, Writing
from nwsw.reading.letters import GapPolicy
from nwsw.reading.sources import File, Given, quietly
from nwsw.records import Pairs
from nwsw.results import Results
from nwsw.run_setup import Setup, evidence_in

_CHOOSE_PAIRS = (
    "paired",
    "hits",
    "top",
    "min_score",
    "max_cost",
    "min_identity",
    "min_coverage",
    "max_evalue",
)


class Invocation:
    def __init__(self, request: Request, resources: ExitStack) -> None:
        self.request, self._resources = request, resources
        if request.format not in TAKE_COLUMNS:
            request.forbid(("columns",), "needs --format tsv, csv or jsonl, or matrix")
        self.format = (
            load_format(request.format) if request.format not in (None, "pretty") else None
        )
        self.columns = request.columns or (self.format.columns if self.format else ())
        self._check_format()
        self.messages = Messages(request.quiet)
        resources.callback(self.messages.bar.erase)
        self.output = Output(request.output, self.messages)
        self.output.check_name(request.format)
        self.terminal = self.output.terminal(request.width, request.color)

        self.query, self.target = self._open_inputs()
        evidence = evidence_in(self.query, self.target)
        self.setup = Setup(
            request.scoring, request.batch, evidence, self.messages.note, self.messages.report
        )
        self.scoring = self.setup.scoring
        if {"bits", "evalue"} & set(self.columns):
            bits_of(self.scoring, 0)  # or an error, before any work is done
        if self._needs_evalues:
            self.setup.count_targets(self.target or self.query)

    @property
    def _needs_evalues(self) -> bool:
        return "evalue" in self.columns or self.request.batch.max_evalue is not None

    @property
    def needs_paths(self) -> bool:
        takes_columns = self.request.format in TAKE_COLUMNS
        return not takes_columns or any(COLUMNS[name].needs_path for name in self.columns)

    def _check_format(self) -> None:
        request, format = self.request, self.format
        if format is None:
            return
        request.forbid(("differences",), "needs --format pretty; or use the column differences")
        if format.not_circular:
            reason = f"does not go with --format {request.format}, {format.not_circular}"
            request.scoring.forbid(("circular",), reason)
        if format.is_square:
            if (request.output or "").lower().endswith(".svg"):
                request.batch.forbid(
                    ("shard",), "does not go with a picture, whose parts cannot be joined"
                )
            request.batch.forbid(
                _CHOOSE_PAIRS, "does not go with --format matrix, which has one value for each pair"
            )
        if request.format == "emboss" and request.scoring.identity_of not in (None, "whole"):
            raise OptionError("--format emboss counts as needle does, which is --identity-of whole")

    def _open_inputs(self) -> tuple[Given | File, Given | File | None]:
        request = self.request
        is_shard = bool(request.batch.shard)
        rereads_targets = (
            is_shard or self._needs_evalues or bool(self.format and self.format.reads_targets_first)
        )
        arguments, rereads = [request.query], [rereads_targets]
        if request.target is not None:
            arguments, rereads = [request.query, request.target], [is_shard, rereads_targets]
        query, *others = open_inputs(request, arguments, self.messages, self._resources, rereads)
        return query, others[0] if others else None

    def pairing(self, gaps: GapPolicy = "remove") -> Pairing:
        whole_queries = bool(self.format and self.format.compares_rows)
        is_square = bool(self.format and self.format.is_square)
        self._pairing = self.setup.pairing(self.query, self.target, gaps, whole_queries, is_square)
        return self._pairing

    def align(self, pairing: Pairing, chunks: Iterable[Pairs], *, paths: bool) -> Iterator[Results]:
        return self.setup.align(chunks, paths=paths, on_progress=self.progress(pairing))

    def progress(self, pairing: Pairing) -> PairsDone:
        return lambda done: self.messages.progress(done, pairing.expected())

    def _format_in_use(self) -> tuple[Format, Writing]:
        assert self.format
        return self.format, Writing(
            self.setup.engine,
            self.columns,
            lambda: quietly(self.target or self.query, self._pairing.checker),
            self.messages.note,
        )

    def rows(self, stream: Iterable[Results]) -> Iterable[str | bytes]:
        format, writing = self._format_in_use()
        return format.rows(stream, writing)

    def write_rows(self, stream: Iterable[Results]) -> None:
        format, writing = self._format_in_use()
        # Made even where it is not written, since making it checks the inputs.
        head = format.head(writing)
        is_picture = (self.request.output or "").lower().endswith(".svg")
        if format.is_square and (
            is_picture or (self.output.is_terminal and not self.request.batch.shard)
        ):
            self._write_shaded([*head, *self.rows(stream)], is_picture)
        else:
            is_left_out = self.request.no_header and not format.foot
            self.write(self.rows(stream), [] if is_left_out else head, format.foot)

    def _write_shaded(self, pieces: list[str | bytes], is_picture: bool) -> None:
        from nwsw.render.heat_map import HeatMap, as_svg, on_terminal

        tsv = b"".join(piece if isinstance(piece, bytes) else piece.encode() for piece in pieces)
        heat = HeatMap.of(self.columns[0], tsv.decode())
        self.write(
            [as_svg(heat)] if is_picture else on_terminal(heat, self.terminal), for_people=True
        )

    def write(
        self,
        body: Iterable[str | bytes],
        head: Iterable[str] = (),
        foot: str = "",
        *,
        for_people: bool = False,
    ) -> None:
        """Only the first shard has the head, and only the last the foot."""
        shard = self.request.batch.shard or Shard()

        def pieces() -> Iterator[str | bytes]:
            rest = filter(None, body)
            first = list(islice(rest, 1))  # Input that is bad from the start leaves no lone header.
            yield from chain(head if shard.number == 1 else (), first, rest)
            yield foot if shard.number == shard.of else ""

        self.output.write(pieces(), for_people)
