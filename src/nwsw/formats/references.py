"""Listing and validating the targets as the reference sequences of a SAM or VCF header."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import compress
from operator import sub

from nwsw.errors import InputError
from nwsw.run.plan import Plan

OTHER_FORMATS_HINT = "or use --format paf or tsv"
_INVALID_NAME = re.compile(r"[^\n0-9A-Za-z!#$%&*+./:;=?@^_|~-]|\n[*=]")


def references(format_name: str, plan: Plan) -> Iterator[Iterator[tuple[str, int]]]:
    """Yield each block's target names and lengths. Raise if the format cannot hold them."""
    alphabet = plan.rules.scoring.alphabet
    if alphabet != "dna":
        raise InputError(
            f"{format_name} holds only nucleotides, and these are read as {alphabet}; "
            "use --format paf or tsv"
        )
    seen: set[str] = set()
    for block in plan.targets():
        lengths = list(map(sub, block.bounds[1:], block.bounds))
        # Neither format allows an empty reference, and nothing can map to one.
        names = list(compress(block.names, lengths))
        distinct = set(names)
        if len(distinct) < len(names) or not seen.isdisjoint(distinct):
            repeated = min(seen & distinct, default=Counter(names).most_common(1)[0][0])
            raise InputError(
                f"{format_name} needs distinct target names, but {repeated!r} is repeated; "
                f"rename one, {OTHER_FORMATS_HINT}"
            )
        seen |= distinct
        if match := _INVALID_NAME.search("\n" + "\n".join(names)):
            name = names[match.string.count("\n", 0, match.end()) - 1]
            raise InputError(
                f"{format_name} does not allow the target name {name!r}; "
                f"rename it, {OTHER_FORMATS_HINT}"
            )
        yield zip(names, filter(None, lengths), strict=True)
