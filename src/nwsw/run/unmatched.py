"""Adds a row for each query that the filters leave without one (--unmatched).

A chunk is a group of sequence pairs that are aligned as one job. An unmatched query's row is one
of its pairs, with an empty alignment; `Results.unmatched` says that its target does not count.
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from nwsw.model.path import NO_PATH
from nwsw.model.prepared import Pairs
from nwsw.model.results import Results

Item = TypeVar("Item")
Stage = Callable[[Iterator[Item]], Iterator[Results]]
"""A step of the pipeline that yields one `Results`, which may be empty, for each item."""


def with_unmatched_rows(
    chunks: Iterable[Pairs], align_and_filter: Stage[Pairs], has_paths: bool
) -> Iterator[Results]:
    """Yield each chunk's results, and in its place a row for each query that has none."""
    last_matched = None
    # A chunk's last query may still find a match in the next chunk.
    undecided: Pairs | None = None
    for pairs, results in _with_inputs(filter(None, chunks), align_and_filter):
        numbers = pairs.query_number
        if undecided and undecided.query_number[0] != numbers[0]:
            yield _insert_rows(Results(undecided.take([]), []), undecided, has_paths)
        matched = {last_matched, *results.pairs.query_number}
        first_rows = dict(zip(reversed(numbers), reversed(range(len(pairs))), strict=True))
        rows = sorted(row for number, row in first_rows.items() if number not in matched)
        if numbers[-1] in matched:
            last_matched, undecided = numbers[-1], None
        else:
            undecided = pairs.take([rows.pop()])
        yield _insert_rows(results, pairs.take(rows), has_paths)
    if undecided:
        yield _insert_rows(Results(undecided.take([]), []), undecided, has_paths)


def on_matched_rows(
    stream: Iterable[Results], stage: Stage[Results], has_paths: bool
) -> Iterator[Results]:
    """Run a stage on the alignments alone, and put the unmatched queries' rows back after it."""

    def on_alignments(chunks: Iterator[Results]) -> Iterator[Results]:
        return stage(map(_without_unmatched_rows, chunks))

    for before, after in _with_inputs(stream, on_alignments):
        if before.unmatched:
            rows = [row for row, is_unmatched in enumerate(before.unmatched_mask()) if is_unmatched]
            yield _insert_rows(after, before.pairs.take(rows), has_paths)
        else:
            yield after


def _without_unmatched_rows(results: Results) -> Results:
    if not results.unmatched:
        return results
    rows = [row for row, is_unmatched in enumerate(results.unmatched_mask()) if not is_unmatched]
    return results.take(rows)._replace(unmatched=frozenset())


def _with_inputs(items: Iterable[Item], stage: Stage[Item]) -> Iterator[tuple[Item, Results]]:
    """Pair each item with its results. `itertools.tee` would keep dozens of old chunks alive."""
    in_progress: deque[Item] = deque()

    def remember(item: Item) -> Item:
        in_progress.append(item)
        return item

    for results in stage(map(remember, items)):
        yield in_progress.popleft(), results


def _insert_rows(results: Results, unmatched: Pairs, has_paths: bool) -> Results:
    """Merge an empty alignment for each of these pairs, which share the results' blocks."""
    if not unmatched:
        return results
    pairs = Pairs(
        unmatched.queries,
        unmatched.targets,
        [*results.pairs.query_index, *unmatched.query_index],
        [*results.pairs.target_index, *unmatched.target_index],
        [*results.pairs.query_number, *unmatched.query_number],
    )
    scores = [*results.scores, *[0] * len(unmatched)]
    paths = [*results.paths, *[NO_PATH] * len(unmatched)] if has_paths else []
    merged = Results(pairs, scores, paths, frozenset(unmatched.query_number))
    return merged.take(sorted(range(len(pairs)), key=pairs.query_number.__getitem__))
