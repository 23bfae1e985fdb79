"""Aligns the upper triangle of a symmetric query-by-target matrix, which gives the lower one too.

A shard is the part of a run that --shard selects; of a matrix, it is some consecutive rows.
"""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import accumulate

from nwsw.model.path import Path
from nwsw.model.prepared import Pairs
from nwsw.model.records import Records
from nwsw.model.results import Results
from nwsw.options.values import Options
from nwsw.run.pairing import BlockPairs
from nwsw.run.pipeline import Progress, apply_filters, best_results
from nwsw.run.plan import Plan


def triangle_pairs(records: Records, rows: range) -> BlockPairs:
    """Return the pairs (i, j) with i <= j that have a cell, or a mirrored cell, in these rows."""
    targets_by_query = [
        range(query, len(records)) if query in rows else rows for query in range(rows.stop)
    ]
    starts = list(accumulate(map(len, targets_by_query), initial=0))

    def indices(pair_numbers: range) -> tuple[list[int], list[int]]:
        query_index: list[int] = []
        target_index: list[int] = []
        query = bisect_right(starts, pair_numbers.start) - 1
        while starts[query] < pair_numbers.stop:
            first = max(pair_numbers.start - starts[query], 0)
            targets = targets_by_query[query][first : pair_numbers.stop - starts[query]]
            query_index += [query] * len(targets)
            target_index += targets
            query += 1
        return query_index, target_index

    return BlockPairs(records, records, starts[-1], indices, 0)


def one_sided_filters(options: Options) -> list[str]:
    """Return the given filters that may pass A against B, but not B against A."""
    is_one_sided = {
        "min_identity": options.identity_of in ("query", "target"),
        "min_coverage": options.coverage_of in ("query", "target"),
        "max_evalue": True,  # An E-value grows with the query's length.
    }
    return [name for name in options.given(*is_one_sided) if is_one_sided[name]]


def results_in_both_orders(
    chunks: Iterable[Pairs], plan: Plan, progress: Progress
) -> Iterator[Results]:
    """Yield each chunk's mirrored results and then its own, each filtered separately."""
    options = plan.options
    # The kernels skip what a filter will drop, so they must not know of a one-sided filter.
    two_sided_plan = plan._replace(
        options=options.replace(**dict.fromkeys(one_sided_filters(options), False)),
        requirements=plan.requirements._replace(
            paths=plan.requirements.paths or options.filters_need_traceback
        ),
    )
    both_orders = (
        part
        for results in best_results(chunks, two_sided_plan, progress)
        for part in (_mirrored(_off_diagonal(results)), results)
    )
    return apply_filters(both_orders, plan)


def _mirrored(results: Results) -> Results:
    """Exchange each result's query and target, which are records of the same block."""
    pairs = results.pairs
    numbers = pairs.targets.record_indices_of(pairs.target_index)
    exchanged = Pairs(pairs.targets, pairs.queries, pairs.target_index, pairs.query_index, numbers)
    return Results(exchanged, results.scores, list(map(Path.mirrored, results.paths)))


def _off_diagonal(results: Results) -> Results:
    pairs = results.pairs
    cells = zip(
        pairs.query_number, pairs.targets.record_indices_of(pairs.target_index), strict=True
    )
    return results.take([index for index, (row, column) in enumerate(cells) if row != column])
