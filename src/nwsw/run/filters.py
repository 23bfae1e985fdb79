"""Filters on chunks of results: by score, identity, coverage and E-value, and the best few.

A chunk is a group of sequence pairs that are aligned as one job.
"""

import heapq
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import cache, lru_cache
from itertools import compress, groupby, repeat
from math import inf
from typing import SupportsInt

from nwsw.model.measures import evalue_of, identity_denominator
from nwsw.model.path import Path
from nwsw.model.prepared import Pairs, PreparedBlock
from nwsw.model.results import Results
from nwsw.scoring.numbers import SCORE_UNIT
from nwsw.scoring.scheme import Scoring


def scale_min_score(min_score: Decimal) -> int:
    """Convert a minimum score to the integer units that scores are held in, rounding up."""
    numerator, denominator = min_score.as_integer_ratio()
    return (numerator * SCORE_UNIT + denominator - 1) // denominator


def filter_by_score(results: Results, min_score: Decimal) -> Results:
    threshold = scale_min_score(min_score)
    return results.take([row for row, score in enumerate(results.scores) if score >= threshold])


def _filter_by_fraction(
    results: Results, fractions: Iterable[tuple[int, int]], min_percent: Decimal
) -> Results:
    """Keep the rows whose count / total reaches `min_percent`, compared exactly in integers."""
    numerator, denominator = min_percent.as_integer_ratio()
    return results.take(
        [
            row
            for row, (count, total) in enumerate(fractions)
            if 100 * count * denominator >= numerator * max(total, 1)
        ]
    )


def filter_by_identity(results: Results, min_percent: Decimal, identity_of: str) -> Results:
    if identity_of == "alignment":  # The common case needs no sequence lengths.
        fractions = ((path.identities, path.length - path.missing) for path in results.paths)
    else:
        fractions = (
            (path.identities, identity_denominator(identity_of, path, *lengths))
            for path, lengths in zip(results.paths, results.pairs.sizes(), strict=True)
        )
    return _filter_by_fraction(results, fractions, min_percent)


def filter_by_coverage(results: Results, min_percent: Decimal, coverage_of: str) -> Results:
    fractions = map(_coverage, results.paths, results.pairs.sizes(), repeat(coverage_of))
    return _filter_by_fraction(results, fractions, min_percent)


def _coverage(path: Path, lengths: tuple[int, int], coverage_of: str) -> tuple[int, int]:
    """Return the aligned length and the whole length of the query, target or shorter sequence."""
    query_length, target_length = lengths
    query_span, target_span = path.query_to - path.query_from, path.target_to - path.target_from
    if coverage_of == "query" or (coverage_of == "shorter" and query_length < target_length):
        return query_span, query_length
    if coverage_of == "target" or target_length < query_length:
        return target_span, target_length
    return max(query_span, target_span), query_length


@lru_cache(maxsize=4096)
def min_score_for_evalue(
    max_evalue: Decimal, scoring: Scoring, query_length: int, database_length: int
) -> int:
    """Return the lowest scaled score whose E-value is at most `max_evalue`, by binary search."""

    def passes(score: int) -> bool:
        return evalue_of(scoring, score, query_length, database_length) <= max_evalue

    return bisect_left(range(2**31), True, key=passes)


def filter_by_evalue(
    results: Results, max_evalue: Decimal, scoring: Scoring, database_length: SupportsInt
) -> Results:
    @cache
    def passes(score: int, query_length: int) -> bool:
        return evalue_of(scoring, score, query_length, database_length) <= max_evalue

    query_lengths = map(results.pairs.queries.size, results.pairs.query_index)
    is_kept = map(passes, results.scores, query_lengths)
    return results.take(list(compress(range(len(results.scores)), is_kept)))


def best_candidates(results: Results, max_hits: int) -> Results:
    """Keep each record pair's best rows over all its candidates (strands and reading frames)."""
    pairs, scores = results.pairs, results.scores
    record_pairs = list(
        zip(pairs.query_number, pairs.targets.record_indices_of(pairs.target_index), strict=True)
    )
    kept_rows = []
    # Bound methods as keys avoid a Python call for every row.
    for _, rows in groupby(range(len(pairs)), record_pairs.__getitem__):
        best, *others = sorted(rows, key=scores.__getitem__, reverse=True)[:max_hits]
        # An empty alignment is kept only if it is the best that the two records have.
        kept_rows += [best, *(row for row in others if results.paths[row].length)]
    return results.take(kept_rows)


class TopScores:
    """The best scores so far of the latest query, whose pairs may continue in the next chunk."""

    def __init__(self, top: int) -> None:
        self._top = top
        self._query_number = -1
        self._scores: list[int] = []

    def watch(self, stream: Iterable[Results]) -> Iterator[Results]:
        for results in stream:
            if numbers := results.pairs.query_number:
                if numbers[-1] != self._query_number:
                    self._query_number, self._scores = numbers[-1], []
                self._scores += results.scores[bisect_left(numbers, numbers[-1]) :]
                self._scores = heapq.nlargest(self._top, self._scores)
            yield results

    def min_score(self, pairs: Pairs) -> float:
        """Return the score that all these later pairs must reach to be among the best."""
        numbers = pairs.query_number
        is_same_query = bool(numbers) and numbers[0] == numbers[-1] == self._query_number
        if is_same_query and len(self._scores) == self._top:
            return self._scores[-1] + 1  # The earlier pair wins a tie.
        return -inf


def best_of_each_query(stream: Iterable[Results], top: int) -> Iterator[Results]:
    """Keep the `top` best rows of each query, best first, with ties in input order.

    A query's rows may continue in the next chunk, so each chunk's last query is held back.
    """
    pending = None
    for results in stream:
        if not results.scores:
            continue
        if pending and pending.pairs.query_number[0] == results.pairs.query_number[0]:
            results = _concatenate(pending, results)
        elif pending:
            yield pending
        # Bound methods as keys avoid a Python call for every row.
        rows_by_query = groupby(range(len(results.scores)), results.pairs.query_number.__getitem__)
        *finished, unfinished = (
            heapq.nlargest(top, rows, key=results.scores.__getitem__) for _, rows in rows_by_query
        )
        yield results.take([row for rows in finished for row in rows])
        pending = results.take(unfinished)
    if pending:
        yield pending


def _concatenate(earlier: Results, later: Results) -> Results:
    """Join a query's rows so far to the chunk that continues with that query."""
    targets, earlier_target_index = later.pairs.targets, earlier.pairs.target_index
    if earlier.pairs.targets.records is not targets.records:
        # The database is being streamed, so copy the few kept targets into the new block.
        targets += PreparedBlock.of([earlier.pairs.targets[k] for k in earlier_target_index])
        earlier_target_index = range(len(later.pairs.targets), len(targets))
    pairs = Pairs(
        later.pairs.queries,
        targets,
        [*earlier.pairs.query_index, *later.pairs.query_index],
        [*earlier_target_index, *later.pairs.target_index],
        [*earlier.pairs.query_number, *later.pairs.query_number],
    )
    scores, paths = [*earlier.scores, *later.scores], [*earlier.paths, *later.paths]
    return Results(pairs, scores, paths, later.unmatched)
