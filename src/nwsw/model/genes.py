"""The protein-coding genes (CDS features) annotated on a record."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

SPLICE_SITE = 2  # bases at each end of an intron
_BIN_SIZE = 1024  # bases in each bin of the index that finds genes by position


class Gene(NamedTuple):
    name: str  # empty if the annotation gives none
    # The exons, as slices of the record in 5' to 3' order. Minus-strand ones are read backwards.
    parts: tuple[range, ...]
    strand: str = "+"
    codon_start: int = 1  # which of the first three bases begins a codon
    transl_table: int | None = None
    has_start: bool = True  # False if the CDS is partial at its 5' end

    def splice_sites(self) -> list[range]:
        in_order = self.parts[::-1] if self.strand == "-" else self.parts
        introns = (range(left.stop, right.start) for left, right in pairwise(in_order))
        return [
            site
            for intron in introns
            if len(intron) >= 2 * SPLICE_SITE
            for site in (intron[:SPLICE_SITE], intron[-SPLICE_SITE:])
        ]


Genes = tuple[Gene, ...] | None
"""A record's genes, or None if the record has no features of any kind."""


@dataclass(frozen=True)
class Annotation:
    """A record's feature table, which is parsed only when its genes are first needed."""

    read: Callable[[], Genes] = field(compare=False)

    @cached_property
    def genes(self) -> Genes:
        return self.read()

    @cached_property
    def has_introns(self) -> bool:
        return any(gene.splice_sites() for gene in self.genes or ())

    def near(self, start: int, stop: int) -> set[int]:
        """Return the indices of all genes that overlap a slice, splice sites included.

        The result may also hold genes that are merely close to it.
        """
        return {
            gene_index
            for bin_index in _bins(start, stop)
            for gene_index in self._genes_by_bin.get(bin_index, ())
        }

    @cached_property
    def _genes_by_bin(self) -> dict[int, list[int]]:
        gene_indices = defaultdict(list)
        for gene_index, gene in enumerate(self.genes or ()):
            for part in gene.parts:
                for bin_index in _bins(part.start - SPLICE_SITE, part.stop + SPLICE_SITE):
                    gene_indices[bin_index].append(gene_index)
        return gene_indices


def _bins(start: int, stop: int) -> range:
    return range(start // _BIN_SIZE, stop // _BIN_SIZE + 1)


def genes_or_whole(annotation: Annotation | None, length: int) -> tuple[Gene, ...]:
    """Return the annotated genes. A record with no features is treated as a single gene."""
    if annotation and annotation.genes is not None:
        return annotation.genes
    return (Gene("", (range(length),), has_start=False),)
