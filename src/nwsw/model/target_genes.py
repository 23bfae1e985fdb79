"""The genes of a target: those of its annotation, or else the one that the target itself is."""

from functools import lru_cache

from nwsw.model.genes import Gene
from nwsw.model.records import Record
from nwsw.scoring.genetic_codes import genetic_code
from nwsw.scoring.open_frames import begins_open_frame, is_coding_sequence


def genes_of(record: Record, code_number: int) -> tuple[Gene, ...]:
    """Return a record's annotated genes, or one unnamed gene if it is not annotated."""
    if record.genes is not None:
        return record.genes
    return (_unnamed_gene(record.sequence, record.region, code_number),)


def has_credible_genes(record: Record, code_number: int) -> bool:
    """Return whether a record is annotated, or its unnamed gene has a start and no early stop."""
    return record.genes is not None or _is_credible(record.sequence, record.region, code_number)


@lru_cache(16)
def _is_credible(sequence: str, region: range | None, code_number: int) -> bool:
    gene = _unnamed_gene(sequence, region, code_number)
    return begins_open_frame(gene.bases(sequence), genetic_code(code_number))


@lru_cache(16)
def _unnamed_gene(sequence: str, region: range | None, code_number: int) -> Gene:
    """Return the selected region as a gene, unless it is merely a piece of a coding record."""
    code = genetic_code(code_number)
    whole = Gene("", (range(len(sequence)),), has_start=False)
    if region is None:
        return whole
    forward = whole._replace(parts=(region,))
    for gene in (forward, forward._replace(strand="-")):
        if is_coding_sequence(gene.bases(sequence), code):
            return gene
    return whole if begins_open_frame(sequence, code) else forward
