"""Notes for someone who may have aligned one pair of DNA the wrong way round."""

from collections.abc import Iterator
from itertools import chain, islice

from nwsw.batch.strands import on_strands
from nwsw.cli.invocation import Invocation
from nwsw.reading.sources import File
from nwsw.records import Pairs
from nwsw.scoring.alphabet import reverse_complement

_MOST_CELLS = 500_000_000  # some tens of milliseconds


def with_hints(call: Invocation, chunks: Iterator[Pairs]) -> Iterator[Pairs]:
    if call.scoring.alphabet != "dna" or call.request.quiet or call.request.batch.shard:
        return chunks
    first = list(islice(chunks, 1))
    if first and len(first[0]) == 1:
        first += islice(chunks, 1)
        if len(first) == 1:
            _hint(call, first[0])
    return chain(first, chunks)


def _hint(call: Invocation, pair: Pairs) -> None:
    scoring, (query, target) = call.scoring, pair[0]
    source = call.target or call.query
    if isinstance(source, File) and target.name in source.reader.circles and not scoring.circular:
        call.messages.note(
            f"{target.name} is circular; --circular lets an alignment cross its origin"
        )

    strand = call.request.batch.strand
    is_small = len(query.letters) * len(target.letters) <= _MOST_CELLS
    if (
        strand == "both"
        or not is_small
        or not all(map(scoring.can_score, reverse_complement(query.letters)))
    ):
        return
    plus, minus = call.setup.engine.start(next(on_strands([pair], "both")), 0)(
        lambda _: None
    ).scores
    own, other = (plus, minus) if strand == "plus" else (minus, plus)
    # By chance, the strands differ by a few mismatches, or by about the root of the length.
    mismatch = scoring.pair("A", "A") - scoring.pair("A", "C")
    if scoring.local:
        chance = 4 * mismatch + own / 2
    else:
        chance = (3 + min(len(query.letters), len(target.letters)) ** 0.5) * mismatch
    if other - own >= chance > 0:
        call.messages.note(
            f"the query's other strand does far better ({scoring.shown(other)} against "
            f"{scoring.shown(own)}); --strand both takes the better one"
        )
