"""Runs the checks of the table of warnings, on a batch or on a single pair.

A chunk is a group of sequence pairs that are aligned as one job. One pair of records becomes
`candidates` pairs of sequences: one for each combination of strands and reading frames.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from operator import methodcaller

from nwsw.model.path import Path
from nwsw.model.prepared import Pairs
from nwsw.model.results import Results
from nwsw.run.plan import Plan
from nwsw.run.warnings.checks import Check, Finding, PairCheck
from nwsw.run.warnings.table import RunSettings, applicable_warnings
from nwsw.scoring.scheme import Scoring


class WarningMonitor:
    """Shows a run's pairs and results to the checks, and issues each warning at most once."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        rules = applicable_warnings(
            RunSettings(plan.options, plan.rules.scoring, plan.requirements)
        )
        self._pending = {rule: rule.check(plan) for rule in rules}

    def watch_pairs(self, chunks: Iterable[Pairs]) -> Iterator[Pairs]:
        """Check a sample of the pairs now, and then every chunk as it passes."""
        if any(check.needs_sample for check in self._pending.values()):
            sample, chunks = _take_sample(iter(chunks), self._plan.transforms.candidates)
            if sample:
                self._run_checks(lambda check: check.in_sample(sample))
        return self._watch_chunks(chunks)

    def _watch_chunks(self, chunks: Iterable[Pairs]) -> Iterator[Pairs]:
        for pairs in chunks:
            self._run_checks(methodcaller("in_pairs", pairs))
            yield pairs

    def watch_results(self, stream: Iterable[Results]) -> Iterator[Results]:
        """Check every chunk of kept results as it passes, and then the run as a whole."""
        for results in stream:
            self._run_checks(methodcaller("in_results", results))
            yield results
        self._run_checks(lambda check: check.at_end())

    def _run_checks(self, examine: Callable[[Check], Finding]) -> None:
        for rule, check in list(self._pending.items()):
            if finding := examine(check):
                fields = {} if finding is True else finding
                self._plan.notify(rule.text.format_map(fields))
                del self._pending[rule]


def _take_sample(chunks: Iterator[Pairs], candidates: int) -> tuple[Pairs | None, Iterator[Pairs]]:
    """Return the sample, and all the chunks. Only a run of one pair of records has a sample."""
    first_chunks = list(islice(chunks, 1))
    sample = None
    if first_chunks and len(first_chunks[0]) == candidates:
        first_chunks += islice(chunks, 1)
        if len(first_chunks) == 1:
            sample = first_chunks[0]
    return sample, chain(first_chunks, chunks)


PairWarning = tuple[Callable[[str, str, Path, Scoring], bool], str]
"""A test of one alignment's query, target, path and scoring, and the text to give if it holds."""


def single_pair_warnings(run: RunSettings) -> list[PairWarning] | None:
    """Return the warnings that apply, or None if one of them needs the batch pipeline."""
    pair_warnings: list[PairWarning] = []
    for rule in applicable_warnings(run):
        if not issubclass(rule.check, PairCheck):
            return None
        pair_warnings.append((rule.check.in_alignment, rule.text))
    return pair_warnings
