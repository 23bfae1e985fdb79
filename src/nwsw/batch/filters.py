"""Keeping only some results."""

import heapq
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import groupby

from nwsw.alignment import Path
from nwsw.records import Pairs, Records
from nwsw.results import Results
from nwsw.scoring.numbers import ONE


def least_thousandths(minimum: Decimal) -> int:
    numerator, denominator = minimum.as_integer_ratio()
    return -(-numerator * ONE // denominator)


def at_least_score(results: Results, minimum: Decimal) -> Results:
    lowest = least_thousandths(minimum)
    return results.take([row for row, score in enumerate(results.scores) if score >= lowest])


def at_least_identity(results: Results, percent: Decimal) -> Results:
    numerator, denominator = percent.as_integer_ratio()
    paths = enumerate(map(Path._make, results.paths))
    return results.take(
        [
            row
            for row, path in paths
            if 100 * path.identities * denominator >= numerator * max(path.length, 1)
        ]
    )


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
    if early.targets is not targets:  # A database streams by: take along the few that are kept.
        targets = Records.join([targets, Records.of([early.targets[k] for k in early_index])])
        early_index = list(range(len(late.targets), len(targets)))
    pairs = Pairs(
        late.queries,
        targets,
        early.query_index + late.query_index,
        early_index + late.target_index,
        early.query_number + late.query_number,
    )
    return Results(pairs, held.scores + more.scores, held.paths + more.paths)
