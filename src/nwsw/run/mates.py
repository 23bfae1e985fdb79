"""Checks that paired files stay in step when --skip-invalid drops records from them."""

import re
from collections.abc import Sequence

from nwsw.errors import InputError
from nwsw.model.records import SKIPPED_RECORD, SKIPPED_UNKNOWN_COUNT


def _are_mates(query: str, target: str) -> bool:
    """Return whether two read names are equal, or differ as r7/1 and r7/2 or r7_R1 and r7_R2 do."""
    if query == target:
        return True
    has_mate_suffixes = {query[-1], target[-1]} in ({"1", "2"}, {"1", "3"}, {"F", "R"}, {"f", "r"})
    return (
        has_mate_suffixes and query[:-1] == target[:-1] and bool(re.search(r"[/._:-]R?.$", query))
    )


class MateChecker:
    """Compares the names of paired records, and raises InputError if the files are out of step.

    A damaged part of a file may have held any number of records. After such damage,
    only the names can show that each read is still paired with its mate.
    """

    def __init__(self) -> None:
        self._pair_count = 0
        self._all_names_matched: bool | None = None  # None until a pair has been compared
        self._has_skipped = False
        self._skipped_unknown_number = False  # since the last pair whose names matched

    def check(self, queries: Sequence[str], targets: Sequence[str], are_reads: bool) -> None:
        """Check the next names of both files. `are_reads` says that both have qualities."""
        for query, target in zip(queries, targets, strict=True):
            self._pair_count += 1
            if query in (SKIPPED_RECORD, SKIPPED_UNKNOWN_COUNT) or target in (
                SKIPPED_RECORD,
                SKIPPED_UNKNOWN_COUNT,
            ):
                self._has_skipped = True
                self._skipped_unknown_number |= SKIPPED_UNKNOWN_COUNT in (query, target)
            elif _are_mates(query, target):
                self._skipped_unknown_number = False
                if self._all_names_matched is None:
                    self._all_names_matched = True
            # Unequal names are an error straight after an unknown number of records was lost.
            # They are also one if all earlier names matched, given a skip or sequencing reads.
            elif self._skipped_unknown_number or (
                self._all_names_matched and (self._has_skipped or are_reads)
            ):
                raise InputError(
                    f"--paired: record {self._pair_count:,} is {query} in one input and "
                    f"{target} in the other, so records may have been lost and mates cannot be "
                    "kept together; repair the files, for example with `seqkit pair`"
                )
            else:
                self._all_names_matched = False
