"""Decides which features of a record are genes, and reports those that cannot be used."""

import re
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from Bio.Data.CodonTable import generic_by_id
from Bio.Data.IUPACData import protein_letters_3to1_extended
from Bio.SeqFeature import AfterPosition, BeforePosition, SeqFeature

from nwsw.errors import Notify
from nwsw.model.coordinates import CODON
from nwsw.model.gene_checks import AnnotatedGene, CheckedGene, check_gene
from nwsw.model.gene_frames import with_enclosing_frames
from nwsw.model.gene_names import with_distinct_names
from nwsw.model.genes import Annotation, Gene, Genes
from nwsw.reading.parsers.features import (
    MAX_QUOTED,
    NAME_QUALIFIERS,
    UNREADABLE_TABLE,
    WHOLE_RECORD_KIND,
    UnparsedFeature,
    first_and_count,
    name_of,
    place_of,
    qualifier_of,
    unparsed_features,
)
from nwsw.reading.parsers.format import Features, run_biopython_parser
from nwsw.scoring.genetic_codes import STOP, UNCERTAIN, genetic_code
from nwsw.scoring.open_frames import START_CODON, is_coding_sequence

_MAX_NOTES = 5  # for one record
# Features of these kinds are genes if they are a whole open reading frame.
_GENE_LIKE_KINDS = ("gene", "misc_feature", "orf", "cds")
_MIN_GENE_LIKE_CODONS = 5
_STANDARD_CODE = 1
_TRANSL_EXCEPT = re.compile(r"\(pos:(.+),aa:(\w+)\)")


class AnnotatedSequence(NamedTuple):
    sequence: str
    is_circle: bool
    code_number: int  # the genetic code of genes that name none

    def check(self, annotated: AnnotatedGene) -> CheckedGene:
        table = annotated.gene.transl_table
        try:
            return check_gene(annotated, self.sequence, genetic_code(table or self.code_number))
        except ValueError:
            if table or self.code_number == _STANDARD_CODE:
                raise
        # The annotation may be right as the record means it, whichever code the user reads it in.
        return check_gene(annotated, self.sequence, genetic_code(_STANDARD_CODE))


def read_genes(annotation: Features, record: AnnotatedSequence, notify: Notify) -> Genes:
    """Return the genes of a record, or None if the record has no feature other than `source`."""
    try:
        features = unparsed_features(annotation, len(record.sequence), record.is_circle)
    except UNREADABLE_TABLE as error:
        notify(f"skipped its features, which cannot be read: {error}")
        return ()
    if all(feature.kind == WHOLE_RECORD_KIND for feature in features):
        return None
    checked = _checked_cds_features(features, record, notify)
    checked += _genes_of_other_kinds(features, checked, record)
    return with_enclosing_frames(with_distinct_names(checked), *record)


def _checked_cds_features(
    features: list[UnparsedFeature], record: AnnotatedSequence, notify: Notify
) -> list[CheckedGene]:
    checked, problems, pseudogenes, outdated = [], [], [], []
    for unparsed in features:
        if unparsed.kind != "CDS":
            continue
        cds = unparsed.description()
        try:
            for feature in run_biopython_parser(unparsed.parse):
                if _is_pseudogene(feature):
                    pseudogenes.append(cds)
                    continue
                checked.append(record.check(_annotated_gene(feature, len(record.sequence))))
                if checked[-1].outdated_residues:
                    outdated.append(cds)
        except ValueError as error:
            problems.append(f"skipped {cds}: {error}")
    for problem in problems[:_MAX_NOTES]:
        notify(problem)
    if len(problems) > _MAX_NOTES:
        notify(f"skipped {len(problems) - _MAX_NOTES:,} more of its CDS features")
    if pseudogenes:
        notify(f"skipped {first_and_count(pseudogenes)}, which the record marks as /pseudo")
    if outdated:
        notify(
            f"the /translation of {first_and_count(outdated)} differs in places from what the "
            "bases encode; protein changes follow the bases"
        )
    return checked


def _genes_of_other_kinds(
    features: list[UnparsedFeature], checked: list[CheckedGene], record: AnnotatedSequence
) -> list[CheckedGene]:
    """Return the open reading frames that are marked, but not as a CDS."""
    cds_genes = tuple(cds.gene for cds in checked if not (cds.misses_start or cds.misses_stop))
    lookup = Annotation(lambda: cds_genes)
    places = {(cds.gene.parts, cds.gene.strand) for cds in checked}
    found = []
    for kind, gene in _gene_like_features(features, len(record.sequence)):
        bases = gene.bases(record.sequence)
        code = genetic_code(gene.transl_table or record.code_number)
        if len(bases) < _MIN_GENE_LIKE_CODONS * CODON or not is_coding_sequence(bases, code):
            continue
        if kind != "gene" and not bases.startswith(START_CODON):
            continue  # Other start codons occur too often by chance.
        nearby = lookup.near(gene.parts[0].start, gene.parts[0].stop)
        is_part_of_cds = any(cds_genes[k].codons_before(gene) is not None for k in nearby)
        if not is_part_of_cds and (gene.parts, gene.strand) not in places:
            places.add((gene.parts, gene.strand))
            found.append(record.check(AnnotatedGene(gene)))
    return found


def _gene_like_features(features: list[UnparsedFeature], length: int) -> Iterator[tuple[str, Gene]]:
    """Yield each such feature's kind, and the gene that it would be."""
    # Genomes repeat each CDS as a `gene`, and parsing those would double the time.
    cds_locations = {unparsed.location_text for unparsed in features if unparsed.kind == "CDS"}
    for unparsed in features:
        if unparsed.kind.lower() not in _GENE_LIKE_KINDS or unparsed.location_text in cds_locations:
            continue
        try:
            for feature in run_biopython_parser(unparsed.parse):
                annotated = _annotated_gene(feature, length)
                is_partial = annotated.is_partial_at_start or annotated.is_partial_at_end
                if not (is_partial or _is_pseudogene(feature)):
                    gene = annotated.gene
                    yield unparsed.kind, gene
                    if gene.strand == "+" and unparsed.kind == "misc_feature":
                        # A feature that was drawn without a direction is saved as forward.
                        yield unparsed.kind, gene._replace(parts=gene.parts[::-1], strand="-")
        except ValueError:
            continue  # `read_named_features` reports a feature that cannot be placed.


def _is_pseudogene(feature: SeqFeature) -> bool:
    return "pseudo" in feature.qualifiers or "pseudogene" in feature.qualifiers


def _annotated_gene(feature: SeqFeature, length: int) -> AnnotatedGene:
    qualifier = partial(qualifier_of, feature)
    if feature.location is None:
        raise ValueError("its location cannot be read")
    parts = feature.location.parts
    if any(part.ref for part in parts):
        raise ValueError("a part of it lies in another record")
    if getattr(feature.location, "operator", "join") != "join":
        raise ValueError("its location is not a join()")
    if len({part.strand for part in parts}) > 1:
        raise ValueError("it lies on both strands")
    slices, strand = place_of(feature, length)
    if not all(slices):
        raise ValueError(f"it is not a region of the record's {length:,} bases")
    codon_start, table = qualifier("codon_start") or "1", qualifier("transl_table")
    if codon_start not in ("1", "2", "3"):
        raise ValueError(f"its codon_start is {codon_start[:20]!r}, and not 1, 2 or 3")
    if table and table not in map(str, generic_by_id):
        raise ValueError(f"its transl_table, {table[:20]!r}, is no known genetic code")
    gene = Gene(
        _gene_name(feature), slices, strand, int(codon_start), int(table) if table else None
    )
    ends = (parts[0].end, parts[-1].start) if strand == "-" else (parts[0].start, parts[-1].end)
    return AnnotatedGene(
        gene._replace(exceptions=tuple(_exceptions(feature, gene))),
        # SnapGene writes a comma between the translations of a feature's segments.
        re.sub(r"[^A-Z*]", "", qualifier("translation").upper()),
        *(isinstance(end, BeforePosition | AfterPosition) for end in ends),
    )


def _gene_name(feature: SeqFeature) -> str:
    first_clause_of_note = qualifier_of(feature, "note").partition(";")[0]
    return name_of(feature, NAME_QUALIFIERS) or first_clause_of_note[:MAX_QUOTED].strip()


def _exceptions(feature: SeqFeature, gene: Gene) -> Iterator[tuple[int, str]]:
    """Yield the index and residue of each codon that a /transl_except names.

    Editors move a feature without updating these, so one that is not at a codon is ignored. The
    gene then fails its check, unless its /translation shows the residue.
    """
    values = feature.qualifiers.get("transl_except") or ()
    for value in [values] if isinstance(values, str) else values:
        if match := _TRANSL_EXCEPT.fullmatch("".join(str(value).split())):
            offsets = [gene.offset_of(int(end) - 1) for end in re.findall(r"\d{1,18}", match[1])]
            first = min((offset for offset in offsets if offset is not None), default=-1)
            if None not in offsets and first >= 0 and first % CODON == 0:
                residue = protein_letters_3to1_extended.get(match[2].title(), UNCERTAIN)
                yield first // CODON, STOP if match[2].upper() == "TERM" else residue
