"""One part of a run, such that the parts joined in order equal the whole."""

import re
from itertools import accumulate
from typing import NamedTuple

from nwsw.batch.pairing import Pairing
from nwsw.reading.sources import Source, quietly


class Shard(NamedTuple):
    number: int = 1
    of: int = 1

    def pairs(self, pairing: Pairing, whole_queries: bool) -> range:
        """This part's pairs. The inputs are read once more, to count them."""

        def count(source: Source) -> int:
            return sum(map(len, quietly(source, pairing.checker)))

        queries = count(pairing.query)
        targets = count(pairing.target) if pairing.target and not pairing.paired else queries
        per_query = 1 if pairing.paired else targets
        is_triangle = not (pairing.target or pairing.is_square)
        total = queries * (queries - 1) // 2 if is_triangle else queries * per_query

        def border(parts: int) -> int:
            even = total * parts // self.of
            if not (whole_queries and even):
                return even
            if not is_triangle:
                return -(-even // per_query) * per_query
            return next(end for end in accumulate(reversed(range(queries))) if end >= even)

        return range(border(self.number - 1), border(self.number))


def parse_shard(text: str) -> Shard:
    found = re.fullmatch(r"(\d{1,18})/(\d{1,18})", text)
    if not found or not 1 <= int(found[1]) <= int(found[2]):
        raise ValueError(f"{text!r} is not I/N with I from 1 to N, such as 2/8")
    return Shard(int(found[1]), int(found[2]))
