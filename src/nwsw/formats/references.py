"""The targets as the references in a header of SAM or VCF."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import compress
from operator import sub

from nwsw.errors import InputError
from nwsw.run.plan import Plan

INSTEAD = "or use --format paf or tsv"
_UNFIT = re.compile(r"[^\n0-9A-Za-z!#$%&*+./:;=?@^_|~-]|\n[*=]")


def references(format: str, plan: Plan) -> Iterator[Iterator[tuple[str, int]]]:
    """Each block's names and lengths. Fails on anything that the format cannot hold."""
    alphabet = plan.rules.scoring.alphabet
    if alphabet != "dna":
        raise InputError(
            f"{format} holds only nucleotides, and these are read as {alphabet}; "
            "use --format paf or tsv"
        )
    seen: set[str] = set()
    for block in plan.targets():
        lengths = list(map(sub, block.bounds[1:], block.bounds))
        # Neither has an empty reference, and nothing can map to one.
        names = list(compress(block.names, lengths))
        distinct = set(names)
        if len(distinct) < len(names) or not seen.isdisjoint(distinct):
            repeated = min(seen & distinct, default=Counter(names).most_common(1)[0][0])
            raise InputError(
                f"{format} needs distinct target names, but {repeated!r} is repeated; "
                f"rename one, {INSTEAD}"
            )
        seen |= distinct
        if found := _UNFIT.search("\n" + "\n".join(names)):
            name = names[found.string.count("\n", 0, found.end()) - 1]
            raise InputError(
                f"{format} does not allow the target name {name!r}; rename it, {INSTEAD}"
            )
        yield zip(names, filter(None, lengths), strict=True)
