"""Drops the pairs of a record with itself, before they are aligned.

A pair's candidates are its combinations of strands and reading frames (see `transforms`).
"""

from dataclasses import replace
from itertools import accumulate, compress
from operator import eq

from nwsw.model.prepared import Pairs


def without_self_pairs(pairs: Pairs, includes_copies: bool) -> Pairs:
    """Drop each pair of a record with itself, with all its candidates.

    With `includes_copies`, any two records with the same name and sequence count as one.
    """
    queries, targets = pairs.queries.records, pairs.targets.records
    query_records = pairs.queries.record_indices_of(pairs.query_index)
    target_records = pairs.targets.record_indices_of(pairs.target_index)
    if includes_copies:
        query_names = map(queries.names.__getitem__, query_records)
        target_names = map(targets.names.__getitem__, target_records)
        dropped = {
            row
            for row in compress(range(len(pairs)), map(eq, query_names, target_names))
            if queries[query_records[row]].sequence == targets[target_records[row]].sequence
        }
    else:
        dropped = set(compress(range(len(pairs)), map(eq, query_records, target_records)))
    if not dropped:
        return pairs
    first_rows = accumulate(pairs.candidate_counts, initial=0)
    counts = [
        count
        for count, first_row in zip(pairs.candidate_counts, first_rows, strict=False)
        if first_row not in dropped
    ]
    kept = pairs.take([row for row in range(len(pairs)) if row not in dropped])
    return replace(kept, candidate_counts=counts)
