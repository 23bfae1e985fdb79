"""The protein-coding genes (CDS features) and other named features annotated on a record."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from nwsw.model.coordinates import CODON
from nwsw.scoring.alphabet import reverse_complement
from nwsw.scoring.open_frames import as_dna

SPLICE_SITE = 2  # bases at each end of an intron
_BIN_SIZE = 1024  # bases in each bin of the index that finds genes and features by position


class Gene(NamedTuple):
    name: str  # empty if the annotation gives none
    # The exons, as slices of the record in 5' to 3' order. Minus-strand ones are read backwards.
    parts: tuple[range, ...]
    strand: str = "+"
    codon_start: int = 1  # which of the first three bases begins a codon
    transl_table: int | None = None
    has_start: bool = True  # False if the first codon is not where translation starts
    # The codons that the genetic code does not decide, as (index from 0, residue) pairs.
    exceptions: tuple[tuple[int, str], ...] = ()
    # For an open reading frame that was found around CDS features: those, in 5' to 3' order.
    members: tuple["Gene", ...] = ()

    def bases(self, sequence: str) -> str:
        """Return the joined exons as they are read, from the first whole codon on."""
        exons = [sequence[part.start : part.stop] for part in self.parts]
        if self.strand == "-":
            exons = [reverse_complement(as_dna(exon)) for exon in exons]
        return as_dna("".join(exons))[self.codon_start - 1 :]

    def offset_of(self, position: int) -> int | None:
        """Return the index in `bases` of a position of the record, or None if no exon has it."""
        before = 1 - self.codon_start
        for part in self.parts:
            if position in part:
                return before + self.as_read(part).index(position)
            before += len(part)
        return None

    def as_read(self, part: range) -> range:
        """Return the positions of an exon in 5' to 3' order."""
        return part[::-1] if self.strand == "-" else part

    def codons_before(self, member: "Gene") -> int | None:
        """Return how many codons precede another gene that is read as a part of this one.

        The result is None if the other gene lies elsewhere, or in another reading frame.
        """
        first = self.offset_of(member.as_read(member.parts[0])[0])
        last = self.offset_of(member.as_read(member.parts[-1])[-1])
        if first is None or last is None or member.strand != self.strand:
            return None
        codons, out_of_frame = divmod(first + member.codon_start - 1, CODON)
        has_same_exons = last - first + 1 == sum(map(len, member.parts))
        return codons if has_same_exons and not out_of_frame else None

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
"""A record's genes, or None if the record has no feature other than `source`."""


class Feature(NamedTuple):
    """A named feature of any kind, such as a CDS, a promoter or an origin of replication."""

    name: str
    kind: str  # the feature key, as in GenBank
    parts: tuple[range, ...]  # slices of the record in 5' to 3' order
    strand: str = "+"


def overlaps(parts: Iterable[range], start: int, stop: int) -> bool:
    """Return whether a slice shares a base with a part, or is empty and lies inside one."""
    return any(part.start < stop and start < part.stop for part in parts)


@dataclass(frozen=True)
class Annotation:
    """A record's feature table, which is parsed only when it is first needed."""

    read: Callable[[], Genes] = field(compare=False)
    read_features: Callable[[], tuple[Feature, ...]] = field(default=tuple, compare=False)

    @cached_property
    def features(self) -> tuple[Feature, ...]:
        """All named features in the file's order, CDS included and `source` left out."""
        return self.read_features()

    def features_at(self, start: int, stop: int) -> list[Feature]:
        """Return the features that overlap a slice of the record, in the file's order."""
        nearby = {k for index in _bins(start, stop) for k in self._features_by_bin.get(index, ())}
        features = (self.features[k] for k in sorted(nearby))
        return [feature for feature in features if overlaps(feature.parts, start, stop)]

    def has_gene_at(self, start: int, stop: int) -> bool:
        """Return whether a slice of the record overlaps an exon of a gene."""
        genes = self.genes or ()
        return any(overlaps(genes[k].parts, start, stop) for k in self.near(start, stop))

    @cached_property
    def _features_by_bin(self) -> dict[int, list[int]]:
        return _index_by_bin(self.features)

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
        return _index_by_bin(self.genes or ())


def _index_by_bin(features: Iterable[Gene | Feature]) -> dict[int, list[int]]:
    indices = defaultdict(list)
    for index, feature in enumerate(features):
        for part in feature.parts:
            for bin_index in _bins(part.start - SPLICE_SITE, part.stop + SPLICE_SITE):
                indices[bin_index].append(index)
    return indices


def _bins(start: int, stop: int) -> range:
    return range(start // _BIN_SIZE, stop // _BIN_SIZE + 1)
