"""Aligning the query's other strand, and choosing between the two."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from nwsw.records import Pairs, Record, Records
from nwsw.results import Results
from nwsw.scoring.alphabet import reverse_complement

STRANDS = ("plus", "minus", "both")


def other_strand(record: Record) -> Record:
    return record._replace(
        letters=reverse_complement(record.letters), quality=record.quality[::-1], strand="-"
    )


def on_strands(chunks: Iterable[Pairs], strand: str) -> Iterator[Pairs]:
    """For `both`, each pair becomes two: plus, then minus."""
    forward = stranded = None
    for pairs in chunks:
        if pairs.queries is not forward or stranded is None:
            forward = pairs.queries
            stranded = Records.join([forward, Records.of([*map(other_strand, forward.records())])])
        offsets = [0, len(forward)] if strand == "both" else [len(forward)]
        yield Pairs(
            stranded,
            pairs.targets,
            [index + offset for index in pairs.query_index for offset in offsets],
            [index for index in pairs.target_index for _ in offsets],
            [number for number in pairs.query_number for _ in offsets],
        )


def better_strand(results: Results, hits: int) -> Results:
    """Each pair's best rows from either strand, plus first on a tie."""
    pairs, scores = results.pairs, results.scores
    kept = []
    for _, rows in groupby(
        range(len(pairs)), lambda k: (pairs.query_number[k], pairs.target_index[k])
    ):
        best, *others = sorted(rows, key=scores.__getitem__, reverse=True)[:hits]
        kept += [best, *(row for row in others if scores[row] > 0)]
    return results.take(kept)
