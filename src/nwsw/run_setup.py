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
from nwsw.reading.sources import Source, quietly
from nwsw.records import Pairs
from nwsw.results import Results
from nwsw.scoring.alphabet import Evidence, evidence_of
from nwsw.scoring_in_force import scoring_in_force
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
        self.scoring = scoring_in_force(scoring_options, evidence, notify)
        options.check(self.scoring)
        self.scoring.search.strands = 2 if options.strand == "both" else 1
        may_leave_out = self.scoring.local or any(self.scoring.free)
        is_informed = scoring_options.identity_of or options.min_coverage is not None
        if options.min_identity is not None and may_leave_out and not is_informed:
            notify(
                "--min-identity counts the aligned part alone, which may be a single letter; "
                "add --min-coverage, or --identity-of shorter"
            )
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
        is_square: bool = False,
    ) -> Pairing:
        """With `whole_queries`, no shard's border parts the rows of a query."""
        options = self.options
        if options.paired and target is None:
            raise OptionError("--paired needs two inputs")
        pairing = Pairing(
            query, target, options.paired, replace(self.checker, gaps=gaps), is_square
        )
        self.scoring.search.one_target = False
        if options.shard and options.shard.of > 1:
            pairing.part = options.shard.pairs(pairing, whole_queries or bool(options.top))
        return pairing

    def count_targets(self, targets: Source) -> None:
        """For E-values from the first row on. The targets must allow rereading."""
        self.scoring.search.letters = sum(
            len(block.letters) for block in quietly(targets, self.checker)
        )

    def align(
        self, chunks: Iterable[Pairs], *, paths: bool, on_progress: PairsDone = unwatched
    ) -> Iterator[Results]:
        return align_all(chunks, self.engine, self.options, paths=paths, on_progress=on_progress)
