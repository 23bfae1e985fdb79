"""The changes to each gene's protein, as S:D614G, S:L10=, S:69_70del, S:214_215insEPE, S:K31fs.

A turn is the part of an alignment that passes once over the target; see `turns.py`.
"""

from collections.abc import Iterator

from nwsw.errors import NoColumnError
from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.coordinates import CODON
from nwsw.model.genes import Gene
from nwsw.model.proteins.coding_sequence import CodingSequence, Site
from nwsw.model.proteins.comparison import QueryGene, ResidueChange
from nwsw.model.proteins.consequences import Consequence, ProteinChange
from nwsw.model.proteins.turns import NO_CAUSE, Turn, Variant, turns_of
from nwsw.model.records import Record
from nwsw.model.target_genes import genes_of
from nwsw.scoring.genetic_codes import STOP

_MAX_CACHED_TARGETS = 16
_MAX_CACHED_TURNS, _MAX_CACHED_SUBSTITUTIONS = 1024, 16_384  # for each target
_CODON_REACH = CODON - 1  # bases from one base of a codon to the farthest other
_MAX_VARIANTS_IF_CACHED = 8  # a query with more is seldom repeated

_GeneCodon = tuple[int, int]  # a gene's index, and the 0-based number of one of its codons
_NamedChange = tuple[str, str, Consequence]  # the fields of a `ProteinChange` before its causes
_Effects = dict[_GeneCodon, list[_NamedChange]]


def protein_changes(alignment: AlignedPair) -> list[ProteinChange]:
    """Return the changes gene by gene, in the annotation's order, and each text only once."""
    if alignment.scoring.alphabet != "dna":
        raise NoColumnError("protein_changes is for DNA against DNA")
    if alignment.path.identities == alignment.path.length:
        return []
    genes = _target_genes(alignment)
    changes: dict[tuple[str, str], ProteinChange] = {}
    for turn in turns_of(alignment):
        for change in genes.changes_in(turn):
            changes.setdefault((change.gene, change.notation), change)
    return list(changes.values())


def breaks_a_splice_site(alignment: AlignedPair) -> bool:
    if alignment.path.identities == alignment.path.length:
        return False
    return any(
        variant.cause != NO_CAUSE and cds.site_of(variant) is Site.SPLICE_SITE
        for turn in turns_of(alignment)
        for cds, variants in _target_genes(alignment).near(turn).values()
        for variant in variants
    )


class _TargetGenes:
    """The genes of one target, with what has been computed about them so far."""

    def __init__(self, record: Record, default_code: int) -> None:
        self._record, self._default_code = record, default_code
        self._genes = genes_of(record, default_code)
        # A target without features has one gene, and no index of genes by position.
        self._index = record.annotation if record.genes is not None else None
        # A CDS within a longer open reading frame, such as a tag, is translated as part of it.
        self._members = {member for gene in self._genes for member in gene.members}
        self._coding_sequences: dict[int, CodingSequence | None] = {}
        self._changes: dict[Turn, list[ProteinChange]] = {}
        self._effects: dict[tuple[int, str], _Effects | None] = {}

    def are_of(self, record: Record) -> bool:
        """Return whether these are a record's genes. Each chunk has its own copy of a record."""
        if record is not self._record:
            if record != self._record or record.annotation is not self._record.annotation:
                return False
            self._record = record  # so that a genome is compared only once for each chunk
        return True

    def near(self, turn: Turn) -> dict[int, tuple[CodingSequence, list[Variant]]]:
        """Return by index each gene that variants touch, with them where they harm it least."""
        nearby: dict[int, tuple[CodingSequence, list[Variant]]] = {}
        for index, variant in enumerate(turn.variants):
            for gene in self._index.near(variant.start, variant.stop) if self._index else [0]:
                if (cds := self._coding_sequence(gene)) and cds.touches(variant):
                    nearby.setdefault(gene, (cds, []))[1].append(cds.least_harmful(turn, index))
        return {gene: nearby[gene] for gene in sorted(nearby)}

    def _coding_sequence(self, index: int) -> CodingSequence | None:
        if index not in self._coding_sequences:
            gene = self._genes[index]
            self._coding_sequences[index] = (
                None
                if gene in self._members
                else CodingSequence(gene, self._record.sequence, self._default_code)
            )
        return self._coding_sequences[index]

    def changes_in(self, turn: Turn) -> list[ProteinChange]:
        if len(turn.variants) > _MAX_VARIANTS_IF_CACHED:
            return self._translated_changes(turn)
        if (changes := self._changes.get(turn)) is not None:
            return changes
        if (changes := self._changes_of_lone_substitutions(turn)) is None:
            changes = self._translated_changes(turn)
        if len(self._changes) < _MAX_CACHED_TURNS:
            self._changes[turn] = changes
        return changes

    def _translated_changes(self, turn: Turn) -> list[ProteinChange]:
        changes: list[ProteinChange] = []
        for cds, variants in self.near(turn).values():
            if coding := cds.cds_variants(variants):
                for change, causing in QueryGene(cds, turn, coding).changes():
                    causes = tuple(sorted({variant.cause for variant in causing} - {NO_CAUSE}))
                    changes += [ProteinChange(*named, causes) for named in _named(cds, change)]
        return changes

    def _changes_of_lone_substitutions(self, turn: Turn) -> list[ProteinChange] | None:
        """Return `_translated_changes` if the variants are substitutions in separate codons.

        Each then does what it would do alone, unless it follows a new stop codon or its codon is
        not wholly aligned. Reads seldom have the same set of substitutions, but each one recurs.
        """
        low, high = turn.aligned[0]
        by_codon: dict[_GeneCodon, tuple[list[_NamedChange], int]] = {}
        for start, stop, bases, cause in turn.variants:
            if cause == NO_CAUSE or not stop - start == len(bases) == 1:
                return None
            if not low + _CODON_REACH <= start < high - _CODON_REACH:
                return None
            if (effects := self._effects_of(start, bases)) is None:
                return None
            for codon, named_changes in effects.items():
                if codon in by_codon:
                    return None
                by_codon[codon] = named_changes, cause
        changes, stopped_gene = [], None
        for (gene, _), (named_changes, cause) in sorted(by_codon.items()):
            if gene != stopped_gene:
                for name, notation, consequence in named_changes:
                    changes.append(ProteinChange(name, notation, consequence, (cause,)))
                    if notation.endswith(STOP):
                        stopped_gene = gene
        return changes

    def _effects_of(self, position: int, base: str) -> _Effects | None:
        if (position, base) not in self._effects:
            if len(self._effects) >= _MAX_CACHED_SUBSTITUTIONS:
                self._effects.clear()
            self._effects[position, base] = self._translated_effects(position, base)
        return self._effects[position, base]

    def _translated_effects(self, position: int, base: str) -> _Effects | None:
        """Return what a substitution changes in each of its codons, or None if one is spliced."""
        around = position - _CODON_REACH, position + 1 + _CODON_REACH
        turn = Turn((around,), (Variant(position, position + 1, base, cause=0),))
        effects: _Effects = {}
        for gene, (cds, variants) in self.near(turn).items():
            coding, known = cds.cds_variants(variants), cds.cds_slices(turn.aligned)
            for codon in (variant.start // CODON for variant in coding):
                if not any(low <= codon * CODON <= high - CODON for low, high in known):
                    return None
                effects[gene, codon] = []
            for change, _ in QueryGene(cds, turn, coding).changes():
                effects[gene, change.first - 1] += _named(cds, change)
        return effects


_cached_targets: dict[tuple[str, str, int], _TargetGenes] = {}  # by file, name and genetic code


def _target_genes(alignment: AlignedPair) -> _TargetGenes:
    record, default_code = alignment.target.record, alignment.rules.reporting.genetic_code
    key = record.file, record.name, default_code
    if not ((genes := _cached_targets.get(key)) and genes.are_of(record)):
        if len(_cached_targets) >= _MAX_CACHED_TARGETS:
            _cached_targets.clear()
        genes = _cached_targets[key] = _TargetGenes(record, default_code)
    return genes


def _named(cds: CodingSequence, change: ResidueChange) -> list[_NamedChange]:
    """Give a change within a member CDS that member's name and numbers, and others the gene's."""
    first, last, template, consequence = change
    members = _member_residues(cds.gene) if cds.gene.members else ()
    owners = [(name, before) for name, before, end in members if before < first and last <= end]
    return [
        (name, template.format(first - before, last - before), consequence)
        for name, before in owners or [(cds.gene.name, 0)]
    ]


def _member_residues(frame: Gene) -> Iterator[tuple[str, int, int]]:
    """Yield each member's name, and its slice of the residues of the whole open reading frame."""
    for member in frame.members:
        if (before := frame.codons_before(member)) is not None:
            length = sum(map(len, member.parts)) - (member.codon_start - 1)
            yield member.name, before, before + length // CODON
