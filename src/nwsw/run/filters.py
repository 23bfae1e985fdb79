"""Keeping only some results."""

import heapq
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import cache, lru_cache
from itertools import compress, groupby
from typing import SupportsInt

from nwsw.model.measures import evalue_of, identity_denominator
from nwsw.model.path import Path
from nwsw.model.prepared import Pairs, PreparedBlock
from nwsw.model.results import Results
from nwsw.scoring.numbers import SCORE_UNIT
from nwsw.scoring.scheme import Scoring


def least_thousandths(minimum: Decimal) -> int:
    numerator, denominator = minimum.as_integer_ratio()
    return -(-numerator * SCORE_UNIT // denominator)


def at_least_score(results: Results, minimum: Decimal) -> Results:
    lowest = least_thousandths(minimum)
    return results.take([row for row, score in enumerate(results.scores) if score >= lowest])


def _at_least(results: Results, shares: Iterable[tuple[int, int]], percent: Decimal) -> Results:
    numerator, denominator = percent.as_integer_ratio()
    return results.take(
        [
            row
            for row, (part, whole) in enumerate(shares)
            if 100 * part * denominator >= numerator * max(whole, 1)
        ]
    )


def at_least_identity(results: Results, percent: Decimal, of: str) -> Results:
    paths = results.paths
    if of == "alignment":
        return _at_least(
            results, ((path.identities, path.length - path.missing) for path in paths), percent
        )
    rows = zip(paths, results.pairs.sizes(), strict=True)
    shares = ((path.identities, identity_denominator(of, path, *sizes)) for path, sizes in rows)
    return _at_least(results, shares, percent)


def at_least_coverage(results: Results, percent: Decimal) -> Results:
    def share(path: Path, sizes: tuple[int, int]) -> tuple[int, int]:
        """Of two sequences of one length, the better covered counts."""
        query, target = path.query_to - path.query_from, path.target_to - path.target_from
        size, least = min((sizes[0], -query), (sizes[1], -target))
        return -least, size

    return _at_least(results, map(share, results.paths, results.pairs.sizes()), percent)


@lru_cache(maxsize=4096)
def least_for_evalue(most: Decimal, scoring: Scoring, query_size: int, searched: int) -> int:
    """The least score that has such an E-value."""
    return bisect_left(
        range(2**31),
        True,
        key=lambda score: evalue_of(scoring, score, query_size, searched) <= most,
    )


def at_most_evalue(
    results: Results, most: Decimal, scoring: Scoring, searched: SupportsInt
) -> Results:
    @cache
    def passes(score: int, query_size: int) -> bool:
        return evalue_of(scoring, score, query_size, searched) <= most

    passed = map(passes, results.scores, map(results.pairs.queries.size, results.pairs.query_index))
    return results.take(list(compress(range(len(results.scores)), passed)))


def best_of_each_query(stream: Iterable[Results], top: int) -> Iterator[Results]:
    """Best first, ties in input order. Only the rows of the query in progress are held back."""
    held = None
    for results in stream:
        if not results.scores:
            continue
        if held and held.pairs.query_number[0] == results.pairs.query_number[0]:
            results = _joined(held, results)
        elif held:
            yield held
        *finished, unfinished = (
            heapq.nlargest(top, rows, key=results.scores.__getitem__)
            for _, rows in groupby(
                range(len(results.scores)), results.pairs.query_number.__getitem__
            )
        )
        yield results.take([row for rows in finished for row in rows])
        held = results.take(unfinished)
    if held:
        yield held


def _joined(held: Results, more: Results) -> Results:
    """A query's rows so far, and the chunk that goes on with that query."""
    early, late = held.pairs, more.pairs
    targets, early_index = late.targets, early.target_index
    if early.targets.records is not targets.records:
        # A database streams by: take along the few that are kept.
        targets += PreparedBlock.of([early.targets[k] for k in early_index])
        early_index = range(len(late.targets), len(targets))
    pairs = Pairs(
        late.queries,
        targets,
        [*early.query_index, *late.query_index],
        [*early_index, *late.target_index],
        [*early.query_number, *late.query_number],
    )
    return Results(pairs, [*held.scores, *more.scores], [*held.paths, *more.paths])
