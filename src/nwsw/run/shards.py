"""Divides a run's pairs into shards (--shard I/N), whose outputs concatenate to the whole."""

from itertools import accumulate

from nwsw.options.batches import Shard
from nwsw.reading.sources import reread_quietly
from nwsw.run.pairing import Pairing


def pairs_in(shard: Shard, pairing: Pairing, whole_queries: bool) -> range:
    """Return the numbers of the pairs that belong to a shard. This reads the inputs to count them.

    With `whole_queries`, all the pairs of a query fall in the same shard.
    """
    query_count = target_count = sum(map(len, reread_quietly(pairing.query, pairing.validator)))
    if pairing.target and not pairing.paired:
        target_count = sum(map(len, reread_quietly(pairing.target, pairing.target_validator)))
    pairs_per_query = 1 if pairing.paired else target_count
    # In a single input, each record is paired only with the later ones.
    is_triangle = not (pairing.target or pairing.both_orders)
    total = query_count * (query_count - 1) // 2 if is_triangle else query_count * pairs_per_query

    def boundary(shards_before: int) -> int:
        even_split = total * shards_before // shard.of
        if not whole_queries or even_split == 0:
            return even_split
        # Round up to the end of a query's pairs.
        if not is_triangle:
            return (even_split + pairs_per_query - 1) // pairs_per_query * pairs_per_query
        query_ends = accumulate(reversed(range(query_count)))
        return next(end for end in query_ends if end >= even_split)

    return range(boundary(shard.number - 1), boundary(shard.number))
