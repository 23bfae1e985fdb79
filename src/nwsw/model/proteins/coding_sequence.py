"""A gene's coding sequence (CDS): its exons joined, on its strand, from its first whole codon.

A "CDS position" is a 0-based index into that sequence. Other positions are the record's.
A turn is the part of an alignment that passes once over the target; see `turns.py`.
"""

from collections.abc import Iterable, Sequence
from enum import IntEnum

from nwsw.model.coordinates import CODON
from nwsw.model.genes import SPLICE_SITE, Gene, overlaps
from nwsw.model.proteins.turns import UNKNOWN, Slice, Turn, Variant, joined
from nwsw.scoring.alphabet import reverse_complement
from nwsw.scoring.genetic_codes import STOP, genetic_code
from nwsw.scoring.open_frames import as_dna


class Site(IntEnum):
    """Where a variant lies. The greater, the more harm it does."""

    NONCODING = 0
    CODING = 1
    START_OR_STOP_CODON = 2  # for deletions only
    SPLICE_SITE = 3


class CodingSequence:
    def __init__(self, gene: Gene, record: str, default_code: int) -> None:
        self.gene, self._record = gene, record
        self._code = genetic_code(gene.transl_table or default_code)
        self._is_minus, self._splice_sites = gene.strand == "-", gene.splice_sites()
        # Each exon without two codons at either end. An indel does the same harm anywhere in it.
        self._inner = [(part.start + 2 * CODON, part.stop - 2 * CODON) for part in gene.parts]
        self._reach = [(part.start - SPLICE_SITE, part.stop + SPLICE_SITE) for part in gene.parts]
        skipped = gene.codon_start - 1
        # Each exon's start and stop in the record, and the CDS position of its 5' base.
        self._exons: list[tuple[int, int, int]] = []
        position = -skipped
        for part in gene.parts:
            self._exons.append((part.start, part.stop, position))
            position += len(part)
        self.length = max(position, 0) // CODON * CODON
        self.bases = gene.bases(record)[: self.length]
        # The codons that the genetic code does not decide, by their 0-based numbers.
        self._exceptions = dict(gene.exceptions)
        if gene.has_start and not skipped and self.bases[:CODON] in self._code.starts:
            self._exceptions.setdefault(0, "M")
        # An unnamed gene may be a whole record without features, whose start is not annotated.
        self.has_start = (gene.has_start or not gene.name) and self.residue_at(0) == "M"
        self.has_stop = position == self.length and self.residue_at(self.length - CODON) == STOP

    def touches(self, variant: Variant) -> bool:
        """Return whether a variant is in or next to an exon or a splice site."""
        return any(variant.start <= stop and start <= variant.stop for start, stop in self._reach)

    def residue_at(self, position: int) -> str:
        """Return the target's residue for the codon at a CDS position, or "" if it has none."""
        codon = self.bases[position : position + CODON]
        return codon and self.translate(codon, position)

    def translate(self, codon: str, position: int) -> str:
        """Translate a codon of either sequence that stands at a CDS position.

        An alternative start codon or a /transl_except holds only for the target's own codon.
        """
        if UNKNOWN in codon:
            return UNKNOWN
        if position // CODON in self._exceptions and self.bases.startswith(codon, position):
            return self._exceptions[position // CODON]
        return self._code.residue(codon)

    def cds_slices(self, record_slices: Iterable[Slice]) -> tuple[Slice, ...]:
        """Return the CDS positions that slices of the record cover."""
        slices = []
        for record_start, record_stop in record_slices:
            for exon in self._exons:
                start, stop = self._clip(exon, record_start, record_stop)
                if start < stop:
                    slices.append((start, stop))
        return joined(slices) if len(slices) > 1 else tuple(slices)

    def cds_variants(self, variants: Sequence[Variant]) -> list[Variant]:
        """Return the coding variants at CDS positions, on the gene's strand, from 5' to 3'.

        An insertion between an exon and its intron belongs to the exon.
        """
        coding: list[Variant] = []
        for exon in self._exons:
            for record_start, record_stop, bases, cause in variants[:: -1 if self._is_minus else 1]:
                start, stop = self._clip(exon, record_start, record_stop)
                is_insertion = record_start == record_stop
                if (start == stop and 0 < start < self.length) if is_insertion else start < stop:
                    variant = Variant(start, stop, self._on_strand(bases), cause)
                    # Two exons that touch would both claim an insertion between them.
                    if not coding or variant != coding[-1]:
                        coding.append(variant)
        return coding

    def _clip(self, exon: tuple[int, int, int], start: int, stop: int) -> Slice:
        """Return the CDS positions of a slice within an exon. Outside it, start exceeds stop."""
        exon_start, exon_stop, position = exon
        start = start if start > exon_start else exon_start
        stop = stop if stop < exon_stop else exon_stop
        if self._is_minus:
            start, stop = position + exon_stop - stop, position + exon_stop - start
        else:
            start, stop = position + start - exon_start, position + stop - exon_start
        return start if start > 0 else 0, stop if stop < self.length else self.length

    def site_of(self, variant: Variant) -> Site:
        if overlaps(self._splice_sites, variant.start, variant.stop):
            return Site.SPLICE_SITE
        coding = self.cds_variants([variant])
        if not coding:
            return Site.NONCODING
        at_start = self.has_start and coding[0].start < CODON
        at_stop = self.has_stop and coding[-1].stop > self.length - CODON
        is_deletion = not variant.bases
        return Site.START_OR_STOP_CODON if is_deletion and (at_start or at_stop) else Site.CODING

    def least_harmful(self, turn: Turn, index: int) -> Variant:
        """Return a variant of the turn, moved to the equivalent place where it harms the least.

        An indel in a repeat is left-aligned. If it could as well lie outside the gene, or clear of
        a start codon, stop codon or splice site, then the query has those intact.
        """
        best = start, stop, bases, cause = turn.variants[index]
        if bases and stop > start:  # a substitution
            return best
        limit = max((high for low, high in turn.aligned if low <= stop <= high), default=stop)
        if index + 1 < len(turn.variants):
            limit = min(limit, turn.variants[index + 1].start)
        record, places = self._record, [best]
        while stop < limit and as_dna(bases[:1] or record[start]) == as_dna(record[stop]):
            start, stop, bases = start + 1, stop + 1, bases[1:] + bases[:1]
            places.append(Variant(start, stop, bases, cause))
        if len(places) == 1 or any(low < best.start and stop < high for low, high in self._inner):
            return best
        return min(places, key=self._harm)

    def _harm(self, indel: Variant) -> tuple[Site, bool]:
        """Rank a place for an indel. Across an end of the gene, only some keep the frame."""
        length_change = sum(part.length_change for part in self.cds_variants([indel]))
        return self.site_of(indel), length_change % CODON != 0

    def query_codon_after_stop(self, turn: Turn) -> str:
        """Return the query's next three bases after the gene's end, or as many as are aligned."""
        if not self.has_stop:
            return ""
        last_exon = self.gene.parts[-1]
        end = last_exon.start if self._is_minus else last_exon.stop
        low, high = next((one for one in turn.aligned if one[0] <= end <= one[1]), (end, end))
        low, high = (low, end) if self._is_minus else (end, high)
        pieces, copied = [], low
        for index in range(len(turn.variants)):
            start, stop, bases, _ = self.least_harmful(turn, index)
            if (low <= start <= high) if start == stop else (start < high and low < stop):
                pieces += [self._record[copied:start], bases]
                copied = stop
        return self._on_strand("".join(pieces) + self._record[copied:high])[:CODON]

    def _on_strand(self, bases: str) -> str:
        return reverse_complement(as_dna(bases)) if self._is_minus else as_dna(bases)
