"""Under --paired --skip-invalid, whether two inputs are still in step."""

import re
from collections.abc import Sequence

from nwsw.errors import InputError
from nwsw.model.records import SKIPPED_ONE, SKIPPED_SOME


def _are_mates(query: str, target: str) -> bool:
    """By name: the same one, or r7/1 and r7/2, or r7_R1 and r7_R2."""
    if query == target:
        return True
    is_numbered = {query[-1], target[-1]} in ({"1", "2"}, {"1", "3"}, {"F", "R"}, {"f", "r"})
    return is_numbered and query[:-1] == target[:-1] and bool(re.search(r"[/._:-]R?.$", query))


class Mates:
    """Damage can hide how many records were lost. Then only names show that mates still meet."""

    def __init__(self) -> None:
        self._pairs = 0
        self._named_alike: bool | None = None  # so far
        self._skipped = self._in_doubt = False

    def check(self, queries: Sequence[str], targets: Sequence[str], are_reads: bool) -> None:
        for query, target in zip(queries, targets, strict=True):
            self._pairs += 1
            if query in (SKIPPED_ONE, SKIPPED_SOME) or target in (SKIPPED_ONE, SKIPPED_SOME):
                self._skipped = True
                self._in_doubt |= SKIPPED_SOME in (query, target)
            elif _are_mates(query, target):
                self._in_doubt = False
                self._named_alike = self._named_alike is not False
            elif self._in_doubt or (self._named_alike and (self._skipped or are_reads)):
                raise InputError(
                    f"--paired: record {self._pairs:,} is {query} in one input and {target} in "
                    "the other, so records may have been lost and mates cannot be kept together; "
                    "repair the files, for example with `seqkit pair`"
                )
            else:
                self._named_alike = False
