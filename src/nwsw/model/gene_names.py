"""Tells apart the genes of a record that have one name but encode different proteins."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import combinations

from nwsw.model.gene_checks import CheckedGene
from nwsw.model.genes import Gene


def with_distinct_names(checked: Sequence[CheckedGene]) -> list[CheckedGene]:
    """Add their positions to the names of such genes, as in `tat(5831-8424)`."""
    indices_by_name = defaultdict(list)
    for index, cds in enumerate(checked):
        indices_by_name[cds.gene.name].append(index)
    renamed, times_used = list(checked), Counter[str]()
    for indices in indices_by_name.values():
        pairs = combinations((checked[index] for index in indices), 2)
        if all(_are_numbered_alike(*pair) for pair in pairs):
            continue
        for index in indices:
            gene = checked[index].gene
            name = f"{gene.name or 'CDS'}({_span(gene)})"
            times_used[name] += 1
            if times_used[name] > 1:  # Isoforms may differ only in their inner exons.
                name += f"#{times_used[name]}"
            renamed[index] = checked[index]._replace(gene=gene._replace(name=name))
    return renamed


def _span(gene: Gene) -> str:
    left_to_right = gene.parts[::-1] if gene.strand == "-" else gene.parts
    return f"{left_to_right[0].start + 1}-{left_to_right[-1].stop}"


def _are_numbered_alike(one: CheckedGene, other: CheckedGene) -> bool:
    """Return whether two genes are copies, or one gene read to two ends (as in ORF1ab)."""
    if one.protein == other.protein:
        return True
    if (one.gene.strand, one.gene.codon_start) != (other.gene.strand, other.gene.codon_start):
        return False
    exon_pairs = list(zip(one.gene.parts, other.gene.parts, strict=False))
    *earlier_pairs, (our_last, their_last) = exon_pairs
    return (
        all(ours == theirs for ours, theirs in earlier_pairs)
        and one.gene.as_read(our_last)[0] == other.gene.as_read(their_last)[0]
    )
