"""The stretches of a record that code for proteins."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

SPLICE_SITE = 2  # letters at each end of an intron
_BIN = 1024


class Gene(NamedTuple):
    name: str  # empty if the annotation gives none
    # Slices of the record, in reading order. On the minus strand each is read from its high end.
    parts: tuple[range, ...]
    strand: str = "+"
    codon_start: int = 1  # which of the first three letters begins a codon
    transl_table: int | None = None
    has_start: bool = True  # and does not begin somewhere before its first part

    def splice_sites(self) -> list[range]:
        in_order = self.parts[::-1] if self.strand == "-" else self.parts
        introns = (range(one.stop, other.start) for one, other in pairwise(in_order))
        return [
            site
            for intron in introns
            if len(intron) >= 2 * SPLICE_SITE
            for site in (intron[:SPLICE_SITE], intron[-SPLICE_SITE:])
        ]


Genes = tuple[Gene, ...] | None
"""None if the record has no features of any kind."""


@dataclass(frozen=True)
class Annotation:
    """A record's features. They are not read until its genes are asked for."""

    read: Callable[[], Genes] = field(compare=False)

    @cached_property
    def genes(self) -> Genes:
        return self.read()

    @cached_property
    def has_introns(self) -> bool:
        return any(gene.splice_sites() for gene in self.genes or ())

    def near(self, start: int, stop: int) -> set[int]:
        """The numbers of at least those genes that a slice touches, at a splice site too."""
        return {number for one in _bins(start, stop) for number in self._by_bin.get(one, ())}

    @cached_property
    def _by_bin(self) -> dict[int, list[int]]:
        numbers = defaultdict(list)
        for number, gene in enumerate(self.genes or ()):
            for part in gene.parts:
                for one in _bins(part.start - SPLICE_SITE, part.stop + SPLICE_SITE):
                    numbers[one].append(number)
        return numbers


def _bins(start: int, stop: int) -> range:
    return range(start // _BIN, stop // _BIN + 1)


def genes_or_whole(annotation: Annotation | None, length: int) -> tuple[Gene, ...]:
    """A record with no features at all is one gene, from its first base."""
    if annotation and annotation.genes is not None:
        return annotation.genes
    return (Gene("", (range(length),), has_start=False),)
