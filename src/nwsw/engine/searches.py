"""Runs the window searches of many query-target pairs together, to keep SIMD vectors full.

A search (see `dp/windows.py`) is a generator that requests alignments of its query with windows of
its target. Each round aligns the requests of many searches as one batch.
"""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from enum import IntEnum
from itertools import chain, repeat

from nwsw.dp.fill import Problem
from nwsw.dp.sites import best_with_a_pair
from nwsw.dp.windows import NO_MIN_SCORE, Hit, Search, Sweep, Window
from nwsw.engine.kernels import REFERENCE
from nwsw.engine.linear import Engine, Progress, PruningHints
from nwsw.engine.sweeps import run_sweeps
from nwsw.model.path import NO_PATH
from nwsw.model.prepared import Pairs, PreparedBlock
from nwsw.scoring.scheme import FreeEnds

_WINDOWS_AT_ONCE = 32_768
_STARTS_AT_ONCE = 20_000  # for each thread; a start's bounds take about 150 bytes
_MIN_WINDOWS_TO_SCORE_FIRST = 16

_Request = tuple[int, Window]  # the index of a pair, and a window of its target
_Answer = Hit | list[int] | None


class _Pass(IntEnum):
    """A pass over some windows. Its value is the number of alignments to trace in each."""

    SCORES_ONLY = 0
    TRACEBACK = 1


def run_searches(
    engine: Engine, pairs: Pairs, searches: Mapping[int, Search[list[Hit]]], progress: Progress
) -> dict[int, list[Hit]]:
    """Run each search to its end. Searches and their hits are keyed by the pair's index."""
    outcomes: dict[int, list[Hit]] = {}
    pending: dict[int, Sequence[Window | Sweep]] = {}

    def resume(pair: int, answers: list[_Answer] | None) -> int:
        """Send a search its answers, and return the number of windows that it requests next."""
        try:
            while not (windows := searches[pair].send(answers)):  # type: ignore[arg-type]
                answers = []
        except StopIteration as finished:
            outcomes[pair] = finished.value
            return 0
        pending[pair] = windows
        return len(windows)

    def report(round_fraction: float) -> None:
        """Count half of a search at its first round and half at its end.

        The number of rounds is not known in advance.
        """
        progress(
            (
                len(outcomes)
                + searches_answered
                + round_fraction * (searches_started - searches_answered)
            )
            / (2 * len(searches))
        )

    unstarted = iter(searches)
    window_count = searches_started = searches_answered = 0
    while len(outcomes) < len(searches):
        room = _STARTS_AT_ONCE * engine.threads
        room -= sum(_starts_to_bound(engine, pairs, pair) for pair in pending)
        while window_count < _WINDOWS_AT_ONCE and room > 0 and searches_started < len(searches):
            pair = next(unstarted)
            window_count += resume(pair, None)
            room -= _starts_to_bound(engine, pairs, pair)
            searches_started += 1
        batch, pending = pending, {}
        requests = [(pair, window) for pair, windows in batch.items() for window in windows]
        answers = iter(_answer(engine, pairs, requests, report))
        searches_answered = searches_started
        window_count = sum(
            resume(pair, [next(answers) for _ in windows]) for pair, windows in batch.items()
        )
    return outcomes


def _starts_to_bound(engine: Engine, pairs: Pairs, pair: int) -> int:
    """Estimate for how many starts on a circle a pair's search will hold bounds in memory."""
    if not engine.scoring.circular:
        return 0
    size = pairs.targets.size(pairs.target_index[pair])
    may_go_round = 2 * pairs.queries.length(pairs.query_index[pair]) >= size
    return size if may_go_round or engine.scoring.rotate else 0


def _answer(
    engine: Engine, pairs: Pairs, requests: list[tuple[int, Window | Sweep]], progress: Progress
) -> list[_Answer]:
    windows = [(pair, request) for pair, request in requests if isinstance(request, Window)]
    sweeps = [(pair, request) for pair, request in requests if isinstance(request, Sweep)]
    hits = iter(_align_requests(engine, pairs, windows, progress))
    end_scores = iter(run_sweeps(engine, pairs, sweeps))
    return [
        next(hits) if isinstance(request, Window) else next(end_scores) for _, request in requests
    ]


def _align_requests(
    engine: Engine, pairs: Pairs, requests: list[_Request], progress: Progress
) -> list[Hit | None]:
    """Return each window's best alignment, or None where it is below the minimum score."""
    answers: list[Hit | None] = [None] * len(requests)
    groups: dict[tuple[FreeEnds, bool, bool], list[int]] = defaultdict(list)
    for index, (_, window) in enumerate(requests):
        groups[window.free_ends, window.needs_traceback, window.needs_diagonal_move].append(index)
    for (free_ends, _, needs_diagonal_move), indices in groups.items():
        group_engine = engine.with_ends(free_ends)
        align = _align_windows_with_a_pair if needs_diagonal_move else _align_windows
        for index, hit in align(group_engine, pairs, requests, indices, progress):
            window = requests[index][1]
            if hit.score >= window.min_score:
                path = (
                    hit.path.shifted_on_target(window.start) if window.needs_traceback else NO_PATH
                )
                answers[index] = Hit(hit.score, path)
    return answers


def _choose_passes(engine: Engine, window: Window, window_count: int) -> list[_Pass]:
    if not window.needs_traceback:
        return [_Pass.SCORES_ONLY]
    # A minimum score leaves few of many windows to trace, so it pays to score them all first.
    has_min_score = window.min_score > NO_MIN_SCORE
    has_many_windows = window_count >= _MIN_WINDOWS_TO_SCORE_FIRST
    kernel_scores_first = engine.scoring.is_infix_edit_distance
    if has_min_score and has_many_windows and not kernel_scores_first:
        return [_Pass.SCORES_ONLY, _Pass.TRACEBACK]
    return [_Pass.TRACEBACK]


def _align_windows(
    engine: Engine, pairs: Pairs, requests: list[_Request], indices: list[int], progress: Progress
) -> Iterator[tuple[int, Hit]]:
    """Align the requests at these indices as one batch, and yield each index with its hit."""
    _, first_window = requests[indices[0]]
    for current_pass in _choose_passes(engine, first_window, len(indices)):
        remaining = [requests[index] for index in indices]
        windows = [window for _, window in remaining]
        forbidden = []
        if any(window.forbidden for window in windows):
            forbidden = [sorted(window.forbidden) for window in windows]
        hints = PruningHints(
            lower_bounds=[window.min_score for window in windows],
            forbidden=forbidden,
            circle_lengths=[window.circle_length for window in windows],
        )
        cut_pairs = in_windows(pairs.take([pair for pair, _ in remaining]), windows)
        if any(window.query_region for window in windows):
            cut_pairs = _in_query_regions(cut_pairs, windows)
        hits = engine.start(cut_pairs, current_pass.value, hints)(progress)
        indices = [indices[position] for position in hits.pair_indices]
    return zip(indices, map(Hit, hits.scores, hits.paths or repeat(NO_PATH)), strict=True)


def _align_windows_with_a_pair(
    engine: Engine, pairs: Pairs, requests: list[_Request], indices: list[int], progress: Progress
) -> Iterator[tuple[int, Hit]]:
    """Yield each index with its best alignment that has a match or mismatch column."""
    for index in indices:
        pair, window = requests[index]
        query, target = pairs.sequences(pair)
        problem = Problem(query, target[window.start : window.stop], engine.scoring)
        if hit := best_with_a_pair(problem, engine.ties, use_numpy=engine.kernel != REFERENCE):
            yield index, hit


def in_windows(pairs: Pairs, spans: Iterable[tuple[int, int] | Window]) -> Pairs:
    """Return the pairs with each target cut to its (start, stop) span."""
    targets, target_index = _cut(pairs.targets, pairs.target_index, spans)
    return replace(pairs, targets=targets, target_index=target_index)


def _in_query_regions(pairs: Pairs, windows: list[Window]) -> Pairs:
    regions = (
        window.query_region or (0, pairs.queries.length(index))
        for index, window in zip(pairs.query_index, windows, strict=True)
    )
    queries, query_index = _cut(pairs.queries, pairs.query_index, regions)
    return replace(pairs, queries=queries, query_index=query_index)


def _cut(
    block: PreparedBlock, indices: Sequence[int], spans: Iterable[tuple[int, int] | Window]
) -> tuple[PreparedBlock, list[int]]:
    """Return a block with a (start, stop) span of each indexed sequence, and the spans' indices.

    No sequence is copied. Each distinct span becomes an even-numbered entry of a new block over the
    same joined text; the odd-numbered entries between them are unused.
    """
    regions = [
        (block.bounds[index] + span[0], block.bounds[index] + span[1])
        for index, span in zip(indices, spans, strict=True)
    ]
    entries = {region: 2 * number for number, region in enumerate(dict.fromkeys(regions))}
    cut_block = PreparedBlock(block.records, block.joined, array("q", chain.from_iterable(entries)))
    return cut_block, [entries[region] for region in regions]
