"""Checks an annotated CDS against the translation of its own bases."""

from typing import NamedTuple

from nwsw.model.coordinates import CODON
from nwsw.model.genes import Gene
from nwsw.scoring.genetic_codes import STOP, UNCERTAIN, GeneticCode
from nwsw.scoring.open_frames import START_CODON

# A map that was edited by hand may keep its old /translation. If this much of it still agrees,
# the reading frame and the numbering are right. In a wrong frame, about a tenth agrees.
_MIN_AGREEMENT = 0.9
# A CDS that was drawn by hand may run a little past its stop codon. A wrong frame is seldom open
# for this many codons.
_MAX_CODONS_PAST_STOP, _MIN_CODONS_BEFORE_STOP = 2, 50


class AnnotatedGene(NamedTuple):
    """A gene as its record describes it."""

    gene: Gene
    translation: str = ""  # empty if the record gives none
    is_partial_at_start: bool = False
    is_partial_at_end: bool = False


class CheckedGene(NamedTuple):
    gene: Gene
    protein: str
    # An end is missing if it has no start (or stop) codon, and is not marked as partial either.
    misses_start: bool
    misses_stop: bool
    outdated_residues: int  # how many residues of /translation the bases do not encode


def check_gene(annotated: AnnotatedGene, sequence: str, code: GeneticCode) -> CheckedGene:
    """Translate a gene, and raise ValueError if the result shows its annotation to be wrong."""
    gene, stated = annotated.gene, annotated.translation.rstrip(STOP)
    bases = gene.bases(sequence)
    protein = code.translate(bases)
    exceptions = _implied_exceptions(annotated, protein) | dict(gene.exceptions)
    for index, residue in sorted(exceptions.items()):
        protein = protein[:index] + residue + protein[index + 1 :]
    to_stop = protein.find(STOP) + 1
    if to_stop > _MIN_CODONS_BEFORE_STOP and 0 < len(protein) - to_stop <= _MAX_CODONS_PAST_STOP:
        gene, protein = _cut_after(gene, to_stop), protein[:to_stop]
        stated = stated.partition(STOP)[0]
    has_stop, residues = protein.endswith(STOP), protein.rstrip(STOP)

    if STOP in residues:
        raise ValueError(f"its reading frame has a stop at codon {residues.index(STOP) + 1:,}")
    outdated = _count_outdated(residues, stated) if stated else 0

    first_codon = bases[:CODON]
    if annotated.is_partial_at_start or gene.codon_start > 1:
        has_start = False
    elif stated or exceptions.get(0):
        has_start = protein.startswith("M")
    else:  # A tag or a domain may begin with an alternative start codon by chance.
        may_be_whole = has_stop or annotated.is_partial_at_end
        has_start = first_codon == START_CODON or (first_codon in code.starts and may_be_whole)
    if has_start and first_codon in code.starts:
        exceptions.pop(0, None)  # The genetic code covers it.
    in_whole_codons = sorted(item for item in exceptions.items() if item[0] < len(bases) // CODON)
    return CheckedGene(
        gene._replace(has_start=has_start, exceptions=tuple(in_whole_codons)),
        protein,
        misses_start=not (has_start or annotated.is_partial_at_start),
        misses_stop=not (has_stop or annotated.is_partial_at_end),
        outdated_residues=outdated,
    )


def _cut_after(gene: Gene, codons: int) -> Gene:
    parts, remaining = [], gene.codon_start - 1 + CODON * codons
    for part in gene.parts:
        parts.append(gene.as_read(gene.as_read(part)[: max(remaining, 0)]))
        remaining -= len(part)
    return gene._replace(parts=tuple(filter(None, parts)))


def _implied_exceptions(annotated: AnnotatedGene, protein: str) -> dict[int, str]:
    """Return the reassigned codons that only /translation shows, since editors drop the rest."""
    stated, exceptions = annotated.translation, {}
    # Start codons differ from ATG in one base or two, so any first residue may be read as M.
    if stated.startswith("M") and protein[:1] not in ("", "M", STOP):
        exceptions[0] = "M"
    for rare_residue in "UO":  # Selenocysteine and pyrrolysine are encoded by stop codons.
        if rare_residue in stated:
            pairs = enumerate(zip(protein, stated, strict=False))
            exceptions |= {
                index: rare_residue for index, pair in pairs if pair == (STOP, rare_residue)
            }
    return exceptions


def _count_outdated(residues: str, stated: str) -> int:
    if residues == stated:
        return 0
    differing = sum(
        ours != theirs and UNCERTAIN not in (ours, theirs)
        for ours, theirs in zip(residues, stated, strict=False)
    )
    # Two bases at a partial end may be enough to give one more residue.
    if len(stated) != len(residues) + 1:
        differing += abs(len(stated) - len(residues))
    if 1 - differing / max(len(residues), len(stated)) < _MIN_AGREEMENT:
        raise ValueError("its bases do not encode its /translation")
    return differing
