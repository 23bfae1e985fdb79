"""The changes to each gene's protein, as S:D614G, S:L10=, S:69_70del, S:214_215insEPE, S:K31fs.

A turn is the part of an alignment that passes once over the target; see `turns.py`.
"""

from collections.abc import Iterator

from nwsw.errors import NoColumnError
from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.coordinates import CODON
from nwsw.model.genes import Gene
from nwsw.model.proteins.coding_sequence import CodingSequence, Site
from nwsw.model.proteins.comparison import QueryGene
from nwsw.model.proteins.consequences import ProteinChange
from nwsw.model.proteins.turns import NO_CAUSE, Turn, Variant, turns_of
from nwsw.model.records import Record
from nwsw.model.target_genes import genes_of

_MAX_CACHED_TARGETS = 16
_MAX_CACHED_TURNS = 4096  # for each target
_MAX_VARIANTS_IF_CACHED = 8  # a query with more is seldom repeated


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
        for cds, variants in _target_genes(alignment).near(turn)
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

    def near(self, turn: Turn) -> list[tuple[CodingSequence, list[Variant]]]:
        """Return each gene that variants touch, with those variants where they harm it least."""
        nearby: dict[int, tuple[CodingSequence, list[Variant]]] = {}
        for index, variant in enumerate(turn.variants):
            for gene in self._index.near(variant.start, variant.stop) if self._index else [0]:
                if (cds := self._coding_sequence(gene)) and cds.touches(variant):
                    nearby.setdefault(gene, (cds, []))[1].append(cds.least_harmful(turn, index))
        return [nearby[gene] for gene in sorted(nearby)]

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
        if (changes := self._changes.get(turn)) is not None:
            return changes
        changes = []
        for cds, variants in self.near(turn):
            if coding := cds.cds_variants(variants):
                changes += _named_changes(cds, QueryGene(cds, turn, coding))
        if len(turn.variants) <= _MAX_VARIANTS_IF_CACHED and len(self._changes) < _MAX_CACHED_TURNS:
            self._changes[turn] = changes
        return changes


# By the identity of the record, which the value keeps alive. Comparing genomes would be slow.
_cached_targets: dict[tuple[int, int], _TargetGenes] = {}


def _target_genes(alignment: AlignedPair) -> _TargetGenes:
    record, default_code = alignment.target.record, alignment.rules.reporting.genetic_code
    key = id(record), default_code
    if not (genes := _cached_targets.get(key)):
        if len(_cached_targets) >= _MAX_CACHED_TARGETS:
            _cached_targets.clear()
        genes = _cached_targets[key] = _TargetGenes(record, default_code)
    return genes


def _named_changes(cds: CodingSequence, query: QueryGene) -> Iterator[ProteinChange]:
    """Give a change within a member CDS that member's name and numbers, and others the gene's."""
    members = list(_member_residues(cds.gene)) if cds.gene.members else []
    for (first, last, template, consequence), variants in query.changes():
        causes = tuple(sorted({variant.cause for variant in variants} - {NO_CAUSE}))
        owners = [(name, before) for name, before, end in members if before < first and last <= end]
        for name, before in owners or [(cds.gene.name, 0)]:
            notation = template.format(first - before, last - before)
            yield ProteinChange(name, notation, consequence, causes)


def _member_residues(frame: Gene) -> Iterator[tuple[str, int, int]]:
    """Yield each member's name, and its slice of the residues of the whole open reading frame."""
    for member in frame.members:
        if (before := frame.codons_before(member)) is not None:
            length = sum(map(len, member.parts)) - (member.codon_start - 1)
            yield member.name, before, before + length // CODON
