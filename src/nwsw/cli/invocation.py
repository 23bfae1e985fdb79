"""What every command sets up: messages, output, inputs, scoring and pairs."""

from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from itertools import chain, islice

from nwsw.batch.pairing import Pairing
from nwsw.batch.pipeline import PairsDone, Selection, align_all
from nwsw.batch.shards import Shard
from nwsw.cli.given_options import Request
from nwsw.cli.messages import Messages
from nwsw.cli.output import Output, refuse_overwriting
from nwsw.engine import DEFAULT_MEMORY, Engine
from nwsw.reading.letters import Checker, GapPolicy
from nwsw.reading.sources import File
from nwsw.records import Pairs
from nwsw.results import Results
from nwsw.scoring_options import first_letters


class Run:
    def __init__(self, request: Request, resources: ExitStack) -> None:
        self.request = request
        self.messages = Messages(request.quiet)
        resources.callback(self.messages.bar.erase)
        self.output = Output(request.output, self.messages)
        self.output.check_name(request.format)
        self.terminal = self.output.terminal(request.width, request.color)
        inputs = (request.query, request.target, request.scoring.matrix, request.check)
        refuse_overwriting((request.output, request.table_out), inputs)

        self.query, self.target = request.open_inputs(self.messages, resources)
        self.references = self.target or self.query
        self.shard = request.shard or Shard()
        if request.shard:
            self.query.allow_rereading()
        if request.shard or request.format == "sam":
            self.references.allow_rereading()
        self.scoring = request.scoring.resolve(
            first_letters(self.query, self.target), self.messages.note
        )
        files = [source for source in (self.query, self.target) if isinstance(source, File)]
        if not any(file.reader.is_headless for file in files):
            request.forbid(("lines",), "is for a file without headers, and no input is one")
        self.selection = Selection(
            request.strand, request.hits or 1, request.min_score, request.min_identity, request.top
        )
        self.selection.check(self.scoring)

    def pairing(self, gaps: GapPolicy = "remove") -> Pairing:
        request = self.request
        checker = Checker(
            self.scoring,
            self.messages.note,
            gaps,
            request.skip_invalid,
            self.messages.report,
            keep_places=request.paired and request.skip_invalid,
        )
        pairing = Pairing(self.query, self.target, request.paired, checker)
        if self.shard.of > 1:
            # These compare a query's rows with each other.
            pairing.part = self.shard.pairs(
                pairing, whole_queries=bool(request.top) or request.format in ("sam", "paf")
            )
        return pairing

    def align(self, pairing: Pairing, chunks: Iterable[Pairs], *, paths: bool) -> Iterator[Results]:
        request = self.request
        engine = Engine.best(
            self.scoring, request.threads, request.max_memory or DEFAULT_MEMORY, self.messages.note
        )
        return align_all(
            chunks, engine, self.selection, paths=paths, on_progress=self.progress(pairing)
        )

    def progress(self, pairing: Pairing) -> PairsDone:
        return lambda done: self.messages.bar.update(done, pairing.expected())

    def write(
        self,
        body: Iterable[str],
        head: Iterable[str] = (),
        foot: str = "",
        *,
        for_people: bool = False,
    ) -> None:
        """Only the first shard has the head, and only the last the foot."""

        def pieces() -> Iterator[str]:
            rest = filter(None, body)
            first = list(islice(rest, 1))  # Input that is bad from the start leaves no lone header.
            yield from chain(head if self.shard.number == 1 else (), first, rest)
            yield foot if self.shard.number == self.shard.of else ""

        self.output.write(pieces(), for_people)
