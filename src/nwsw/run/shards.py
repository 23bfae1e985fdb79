"""One part of a run, such that the parts joined in order equal the whole."""

from itertools import accumulate

from nwsw.options.batches import Shard
from nwsw.reading.sources import reread_quietly
from nwsw.run.pairing import Pairing


def pairs_in(shard: Shard, pairing: Pairing, whole_queries: bool) -> range:
    """The inputs are read once more, to count them."""
    queries = targets = sum(map(len, reread_quietly(pairing.query, pairing.validator)))
    if pairing.target and not pairing.paired:
        targets = sum(map(len, reread_quietly(pairing.target, pairing.target_validator)))
    per_query = 1 if pairing.paired else targets
    is_triangle = not (pairing.target or pairing.both_orders)
    total = queries * (queries - 1) // 2 if is_triangle else queries * per_query

    def border(parts: int) -> int:
        even = total * parts // shard.of
        if not (whole_queries and even):
            return even
        if not is_triangle:
            return -(-even // per_query) * per_query
        return next(end for end in accumulate(reversed(range(queries))) if end >= even)

    return range(border(shard.number - 1), border(shard.number))
