"""Runs the checks of the table of warnings, on a batch or on a single pair.

A chunk is a group of sequence pairs that are aligned as one job.
"""

from collections.abc import Callable, Iterable, Iterator
from operator import methodcaller

from nwsw.engine import Engine
from nwsw.model.path import Path
from nwsw.model.prepared import Pairs
from nwsw.model.results import Results
from nwsw.run.plan import Plan
from nwsw.run.warnings.checks import Check, Finding, PairCheck
from nwsw.run.warnings.table import RunSettings, applicable_warnings


class WarningMonitor:
    """Shows a run's pairs and results to the checks, and issues each warning at most once."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        rules = applicable_warnings(
            RunSettings(plan.options, plan.rules.scoring, plan.requirements)
        )
        self._pending = {rule: rule.check(plan) for rule in rules}

    def watch_pairs(self, chunks: Iterable[Pairs]) -> Iterator[Pairs]:
        """Check every chunk of pairs as it passes, without reading ahead."""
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
                self._plan.notify(fill_in(rule.text, finding))
                del self._pending[rule]


def fill_in(text: str, finding: Finding) -> str:
    """Return a warning's text with the values that its check found."""
    return text if isinstance(finding, bool) else text.format_map(finding)


PairWarning = tuple[Callable[[str, str, Path, Engine], Finding], str]
"""A test of one alignment's query, target, path and engine, and the text to give if it holds."""


def single_pair_warnings(run: RunSettings) -> list[PairWarning] | None:
    """Return the warnings that apply, or None if one of them needs the batch pipeline.

    Warnings about a target's annotation are left out: the pipeline must align such a target.
    """
    pair_warnings: list[PairWarning] = []
    for rule in applicable_warnings(run):
        if rule.check.needs_annotation:
            continue
        if not issubclass(rule.check, PairCheck):
            return None
        pair_warnings.append((rule.check.in_alignment, rule.text))
    return pair_warnings
