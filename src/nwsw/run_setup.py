"""From options and first records to a run that is ready: for the command line and the API alike."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property

from nwsw.batch.options import BatchOptions
from nwsw.batch.pairing import Pairing
from nwsw.batch.pipeline import PairsDone, align_all, unwatched
from nwsw.engine import Engine
from nwsw.errors import Notify, OptionError
from nwsw.reading.letters import Checker, GapPolicy
from nwsw.reading.sources import Source
from nwsw.records import Pairs
from nwsw.results import Results
from nwsw.scoring.alphabet import Evidence, evidence_of
from nwsw.scoring_options import ScoringOptions


def evidence_in(query: Source, target: Source | None) -> Evidence:
    """The alphabet is told by each input's first record, or by a lone input's first two."""
    return evidence_of(query.samples()[:1] + target.samples()[:1] if target else query.samples())


class Setup:
    def __init__(
        self,
        scoring_options: ScoringOptions,
        options: BatchOptions,
        evidence: Evidence,
        notify: Notify,
        report: Notify | None = None,
    ) -> None:
        self.options, self._notify = options, notify
        self.scoring = scoring_options.resolve(evidence, notify)
        options.check(self.scoring)
        self.checker = Checker(
            self.scoring,
            notify,
            skip_invalid=options.skip_invalid,
            report=report,
            keep_places=options.paired and options.skip_invalid,
        )

    @cached_property
    def engine(self) -> Engine:
        options = self.options
        return Engine.best(self.scoring, options.threads, options.max_memory, self._notify)

    def pairing(
        self,
        query: Source,
        target: Source | None,
        gaps: GapPolicy = "remove",
        whole_queries: bool = False,
    ) -> Pairing:
        """With `whole_queries`, no shard's border parts the rows of a query."""
        options = self.options
        if options.paired and target is None:
            raise OptionError("--paired needs two inputs")
        pairing = Pairing(query, target, options.paired, replace(self.checker, gaps=gaps))
        if options.shard and options.shard.of > 1:
            pairing.part = options.shard.pairs(pairing, whole_queries or bool(options.top))
        return pairing

    def align(
        self, chunks: Iterable[Pairs], *, paths: bool, on_progress: PairsDone = unwatched
    ) -> Iterator[Results]:
        return align_all(chunks, self.engine, self.options, paths=paths, on_progress=on_progress)
