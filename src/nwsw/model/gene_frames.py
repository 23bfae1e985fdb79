"""Finds the open reading frame around a CDS that has no start or stop codon of its own.

Plasmid editors mark each tag and domain of a fusion protein as a CDS, and leave the start codon,
the linkers and the stop codon unmarked.
"""

from collections.abc import Sequence

from nwsw.model.coordinates import CODON
from nwsw.model.gene_checks import CheckedGene
from nwsw.model.genes import Annotation, Gene
from nwsw.scoring.alphabet import reverse_complement
from nwsw.scoring.genetic_codes import STOP, genetic_code
from nwsw.scoring.open_frames import START_CODON, as_dna


def with_enclosing_frames(
    checked: Sequence[CheckedGene], sequence: str, is_circle: bool, code_number: int
) -> tuple[Gene, ...]:
    """Return the genes, with each new open reading frame before the first gene that it holds."""
    genes = tuple(cds.gene for cds in checked)
    frames = {
        index: _frame_around(cds, _Surroundings(cds.gene, sequence, is_circle), code_number)
        for index, cds in enumerate(checked)
        if cds.misses_start or cds.misses_stop
    }
    if not frames:
        return genes

    def longest_first(index: int) -> tuple[int, bool]:
        """On a tie, prefer a CDS that is annotated in full."""
        return -sum(map(len, frames.get(index, genes[index]).parts)), index in frames

    lookup, held = Annotation(lambda: genes), set[int]()
    frame_before: dict[int, Gene] = {}
    for index in sorted(range(len(genes)), key=longest_first):
        if index in held:
            continue
        frame = frames.get(index, genes[index])
        nearby = {k for part in frame.parts for k in lookup.near(part.start, part.stop)} - held
        offsets = {k: frame.codons_before(genes[k]) for k in nearby}
        inside = sorted((offset, k) for k, offset in offsets.items() if offset is not None)
        held.update(k for _, k in inside)
        if inside and frame is not genes[index]:
            members = [(offset, genes[k]) for offset, k in inside]
            frame_before[min(k for _, k in inside)] = _with_members(frame, members)
    return tuple(
        listed
        for index, gene in enumerate(genes)
        for listed in (frame_before.get(index), gene)
        if listed
    )


def _with_members(frame: Gene, members: list[tuple[int, Gene]]) -> Gene:
    """Complete a frame from its genes, each given with the number of codons before it."""
    name = "+".join(gene.name or "CDS" for _, gene in members)
    if len(members) == 1:
        offset, gene = members[0]
        # The gene's own name would mislead if the frame's residues had other numbers.
        name = f"ORF({name})" if offset else gene.name
    exceptions = {
        offset + index: residue
        for offset, gene in members
        for index, residue in gene.exceptions
        if index or not offset  # An alternative start is M only at the start of the frame.
    }
    return frame._replace(
        name=name,
        exceptions=tuple(sorted(exceptions.items())),
        members=tuple(gene for _, gene in members),
    )


class _Surroundings:
    """A gene's bases and those on either side, indexed from its first whole codon."""

    def __init__(self, gene: Gene, sequence: str, is_circle: bool) -> None:
        self._gene, self._sequence, self.is_circle = gene, sequence, is_circle
        self._bases = gene.bases(sequence)
        self._step = -1 if gene.strand == "-" else 1
        self._first = gene.as_read(gene.parts[0])[0]
        self._last = gene.as_read(gene.parts[-1])[-1]
        self.start, self.stop = 1 - gene.codon_start, len(self._bases)
        # On a circle, this many bases lie between the gene's end and its start.
        self.outside = ((self._first - self._last) * self._step - 1) % len(sequence)

    def _position(self, index: int) -> int:
        """Return the position of a base outside the gene, which may be beyond the record's ends."""
        if index < 0:
            return self._first + self._step * (index - self.start)
        return self._last + self._step * (index - self.stop + 1)

    def codon(self, index: int) -> str:
        """Return the three bases from an index on, or nothing beyond the end of a linear record."""
        codon = "".join(map(self._base, range(index, index + CODON)))
        return codon if len(codon) == CODON else ""

    def _base(self, index: int) -> str:
        if 0 <= index < self.stop:
            return self._bases[index]
        position = self._position(index)
        if not (self.is_circle or 0 <= position < len(self._sequence)):
            return ""
        base = as_dna(self._sequence[position % len(self._sequence)])
        return reverse_complement(base) if self._step < 0 else base

    def parts(self, start: int, stop: int) -> tuple[range, ...]:
        """Return the gene's exons, extended to two indices and split at the origin of a circle."""
        upstream, downstream = max(self.start - start, 0), max(stop - self.stop, 0)
        # The exons are handled from left to right, whichever the strand.
        parts = list(self._gene.parts[:: self._step])
        left, right = (upstream, downstream)[:: self._step]
        parts[0] = range(parts[0].start - left, parts[0].stop)
        parts[-1] = range(parts[-1].start, parts[-1].stop + right)
        length = len(self._sequence)
        pieces = [
            range(max(part.start - origin, 0), min(part.stop - origin, length))
            for part in parts
            for origin in (-length, 0, length)
        ]
        return tuple(filter(None, pieces))[:: self._step]


def _frame_around(cds: CheckedGene, around: _Surroundings, code_number: int) -> Gene:
    """Extend a CDS to the nearest ATG and stop codon. Return it as it is if there are none."""
    gene = cds.gene
    code = genetic_code(gene.transl_table or code_number)

    def has_room(start: int, stop: int) -> bool:
        added = (around.start - start) + (stop - around.stop)
        return not around.is_circle or added <= around.outside

    start, stop, has_start = around.start, around.stop, gene.has_start
    if cds.misses_stop:
        stop -= stop % CODON
        while codon := around.codon(stop):
            stop += CODON
            if not has_room(start, stop):
                return gene
            if code.residue(codon) == STOP:
                break
    if cds.misses_start:
        index = -CODON
        # If a linear record ends first, the start codon is taken to lie beyond it.
        while not has_start and (codon := around.codon(index)):
            if code.residue(codon) == STOP or not has_room(index, stop):
                return gene
            if codon == START_CODON:
                start, has_start = index, True
            index -= CODON
    if start == around.start and stop <= around.stop:
        return gene
    codon_start = gene.codon_start if start == around.start else 1
    return gene._replace(
        parts=around.parts(start, stop), codon_start=codon_start, has_start=has_start
    )
