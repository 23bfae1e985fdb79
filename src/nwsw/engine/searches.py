"""Runs the searches of `dp/windows.py` for a chunk of pairs, in step, so that lanes stay full."""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import chain, repeat

from nwsw.dp.fill import Problem
from nwsw.dp.sites import best_with_a_pair
from nwsw.dp.windows import NO_MIN_SCORE, Hit, Search, Window
from nwsw.engine.kernels import REFERENCE
from nwsw.engine.linear import Engine, Progress, PruningHints
from nwsw.model.path import NO_PATH
from nwsw.model.prepared import Pairs, PreparedBlock
from nwsw.scoring.scheme import FreeEnds

_WINDOWS_AT_ONCE = 32_768
_WORTH_SCORING_FIRST = 16  # windows, of which the floors will leave few to trace

_Asked = tuple[int, Window]  # and the pair that asks


def run_searches(
    engine: Engine, pairs: Pairs, searches: Mapping[int, Search[list[Hit]]], progress: Progress
) -> dict[int, list[Hit]]:
    """The searches and their outcomes go by the number of their pair."""
    outcomes: dict[int, list[Hit]] = {}
    asking: dict[int, list[Window]] = {}

    def resume(pair: int, answers: list[Hit | None] | None) -> int:
        try:
            while not (windows := searches[pair].send(answers)):  # type: ignore[arg-type]
                answers = []
        except StopIteration as end:
            outcomes[pair] = end.value
            return 0
        asking[pair] = windows
        return len(windows)

    def report(of_round: float) -> None:
        """A search's rounds are not known ahead. Its first counts as half, as does its end."""
        progress((len(outcomes) + answered + of_round * (started - answered)) / (2 * len(searches)))

    unstarted, load, started, answered = iter(searches), 0, 0, 0
    while len(outcomes) < len(searches):
        while load < _WINDOWS_AT_ONCE and (pair := next(unstarted, None)) is not None:
            load += resume(pair, None)
            started += 1
        round, asking = asking, {}
        asked = [(pair, window) for pair, windows in round.items() for window in windows]
        answers = iter(_answers(engine, pairs, asked, report))
        answered = started
        load = sum(
            resume(pair, [next(answers) for _ in windows]) for pair, windows in round.items()
        )
    return outcomes


def _answers(
    engine: Engine, pairs: Pairs, asked: list[_Asked], progress: Progress
) -> list[Hit | None]:
    answers: list[Hit | None] = [None] * len(asked)
    alike: dict[tuple[FreeEnds, bool, bool], list[int]] = defaultdict(list)
    for number, (_, window) in enumerate(asked):
        alike[window.free_ends, window.is_traced, window.must_pair].append(number)
    for (free, _, must_pair), numbers in alike.items():
        own = engine.with_ends(free)
        find = _pairing_hits if must_pair else _hits
        for number, hit in find(own, pairs, asked, numbers, progress):
            window = asked[number][1]
            if hit.score >= window.min_score:
                answers[number] = Hit(
                    hit.score,
                    hit.path.shifted_on_target(window.start) if window.is_traced else NO_PATH,
                )
    return answers


def _hits(
    engine: Engine, pairs: Pairs, asked: list[_Asked], numbers: list[int], progress: Progress
) -> Iterator[tuple[int, Hit]]:
    first = asked[numbers[0]][1]
    scores_first = first.min_score > NO_MIN_SCORE and len(numbers) >= _WORTH_SCORING_FIRST
    scores_first &= (
        not engine.scoring.is_infix_edit_distance
    )  # That kernel finds each score first anyway.
    for alignments in (0,) if not first.is_traced else (0, 1) if scores_first else (1,):
        chosen = [asked[number] for number in numbers]
        windows = [window for _, window in chosen]
        forbidden = (
            [sorted(window.forbidden) for window in windows]
            if any(w.forbidden for w in windows)
            else ()
        )
        hints = PruningHints(
            lower_bounds=[window.min_score for window in windows],
            forbidden=forbidden,
            circle_lengths=[window.circle_length for window in windows],
        )
        rows = [pair for pair, _ in chosen]
        found = engine.start(in_windows(pairs.take(rows), windows), alignments, hints)(progress)
        numbers = [numbers[owner] for owner in found.pair_indices]
    return zip(numbers, map(Hit, found.scores, found.paths or repeat(NO_PATH)), strict=True)


def _pairing_hits(
    engine: Engine, pairs: Pairs, asked: list[_Asked], numbers: list[int], progress: Progress
) -> Iterator[tuple[int, Hit]]:
    for number in numbers:
        pair, window = asked[number]
        query, target = pairs.sequences(pair)
        problem = Problem(query, target[window.start : window.stop], engine.scoring)
        if hit := best_with_a_pair(problem, engine.ties, use_numpy=engine.kernel != REFERENCE):
            yield number, hit


def in_windows(pairs: Pairs, spans: Iterable[tuple[int, int] | Window]) -> Pairs:
    """With each pair's target cut to a span. No letter is copied: each distinct span is an even
    entry of a block over the same letters, and the odd entries between them mean nothing."""
    block = pairs.targets
    places = [
        (block.bounds[index] + span[0], block.bounds[index] + span[1])
        for index, span in zip(pairs.target_index, spans, strict=True)
    ]
    entries = {place: 2 * number for number, place in enumerate(dict.fromkeys(places))}
    windows = PreparedBlock(block.records, block.joined, array("q", chain.from_iterable(entries)))
    return replace(pairs, targets=windows, target_index=list(map(entries.__getitem__, places)))
