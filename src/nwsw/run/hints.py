"""Notes for someone who may have aligned one pair of DNA the wrong way round."""

from collections.abc import Iterator
from itertools import chain, islice

from nwsw.engine.aligner import start
from nwsw.model.prepared import Pairs, PreparedBlock, PreparedSequence
from nwsw.run.plan import Plan
from nwsw.scoring.alphabet import reverse_complement

_MOST_CELLS = 500_000_000  # some tens of milliseconds


def with_hints(chunks: Iterator[Pairs], plan: Plan) -> Iterator[Pairs]:
    if plan.rules.scoring.alphabet != "dna" or plan.options.quiet or plan.options.shard:
        return chunks
    first = list(islice(chunks, 1))
    if first and len(first[0]) == plan.transforms.candidates:
        first += islice(chunks, 1)
        if len(first) == 1:
            query, target = first[0][0]
            _hint_at_a_circle(target, plan)
            _hint_at_the_other_strand(query, target, plan)
    return chain(first, chunks)


def _hint_at_a_circle(target: PreparedSequence, plan: Plan) -> None:
    source = plan.pairing.target or plan.pairing.query
    if source.is_circular(target.name) and not plan.rules.scoring.circular:
        plan.notify(f"{target.name} is circular; --circular lets an alignment cross its origin")


def _hint_at_the_other_strand(
    query: PreparedSequence, target: PreparedSequence, plan: Plan
) -> None:
    scoring = plan.rules.scoring
    if plan.transforms.candidates > 1 or scoring.rotate or query.size * target.size > _MOST_CELLS:
        return
    turned = query._replace(sequence=reverse_complement(query.sequence))
    if not all(map(scoring.can_score, set(turned.sequence))):
        return
    both = Pairs(
        PreparedBlock.of([query, turned]), PreparedBlock.of([target]), [0, 1], [0, 0], [0, 0]
    )
    own, other = start(plan.engine, both, 0)(lambda _: None).scores
    # By chance, the strands differ by a few mismatches, or by about the root of the length.
    mismatch = scoring.pair_score("A", "A") - scoring.pair_score("A", "C")
    if scoring.local:
        chance = 4 * mismatch + own / 2
    else:
        chance = (3 + min(query.size, target.size) ** 0.5) * mismatch
    if other - own >= chance > 0:
        plan.notify(
            f"the query's other strand does far better ({scoring.format_score(other)} against "
            f"{scoring.format_score(own)}); --strand both takes the better one"
        )
