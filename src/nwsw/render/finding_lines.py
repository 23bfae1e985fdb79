"""The lines that end the heading of the `pretty` format: unaligned ends, and differences."""

from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.differences import difference_labels
from nwsw.model.findings import Finding, differences_of, has_failed, unaligned_findings
from nwsw.model.prepared import PreparedSequence
from nwsw.model.proteins.changes import protein_changes
from nwsw.model.target_genes import genes_of
from nwsw.render.findings import context_of, describe, describe_change, with_quality
from nwsw.render.heading import entry_lines, labelled_lines
from nwsw.render.terminal import Terminal
from nwsw.scoring.genetic_codes import STOP

_GLUE = "\N{NO-BREAK SPACE}"


def finding_lines(alignment: AlignedPair, terminal: Terminal, with_differences: bool) -> list[str]:
    unaligned, lines = unaligned_findings(alignment), []
    if unaligned and alignment.path.length:
        entries = entry_lines("Unaligned", list(map(describe, unaligned)), terminal)
        lines = [terminal.paint(line, "warning") for line in entries]
    return lines + _difference_lines(alignment, unaligned, terminal) if with_differences else lines


def _difference_lines(
    alignment: AlignedPair, unaligned: list[Finding], terminal: Terminal
) -> list[str]:
    """List the differences in the target's order, then their protein changes and features."""
    labels = difference_labels(alignment)
    if not labels:
        return labelled_lines("Differences", _no_difference_text(alignment, unaligned), terminal)
    findings = sorted(differences_of(alignment), key=lambda finding: finding.edit_index or 0)
    # Wrapping must not part a quality from its difference.
    listed = (text.replace(" ", _GLUE) for text in map(with_quality, labels, findings))
    lines = labelled_lines("Differences", ", ".join(listed), terminal)
    lines = [line.replace(_GLUE, " ") for line in lines]
    if alignment.scoring.alphabet == "dna":
        lines += _protein_lines(alignment, terminal)
    elif residues := _labels_by_residue(alignment):
        lines += labelled_lines("Protein", ", ".join(residues), terminal)
    by_context: dict[str, list[str]] = {}
    for finding in findings:
        if context := context_of(finding):
            by_context.setdefault(context, []).append(f"{finding.label} {finding.place}".rstrip())
    texts = [f"{', '.join(group)}: {context}" for context, group in by_context.items()]
    return lines + entry_lines("Features", texts, terminal)


def _labels_by_residue(alignment: AlignedPair) -> list[str]:
    """Number the differences by residue, if the target is a translated coding sequence."""
    target, protein = alignment.target, alignment.target.sequence
    if not (target.frame and protein.startswith("M") and STOP not in protein[:-1]):
        return []
    return difference_labels(alignment._replace(target=PreparedSequence(target.record, protein)))


def _no_difference_text(alignment: AlignedPair, unaligned: list[Finding]) -> str:
    if has_failed(unaligned):
        return f"unknown: {'too little aligned' if alignment.path.length else unaligned[0].label}"
    # Only for DNA is it known which unaligned ends are harmless.
    is_partial = alignment.scoring.alphabet != "dna" and alignment.covered[0] < alignment.query.size
    return "no mismatch or gap in the aligned part" if unaligned or is_partial else "none"


def _protein_lines(alignment: AlignedPair, terminal: Terminal) -> list[str]:
    """Return a line for each difference, or group of differences, that changes a protein."""
    genes, differences = alignment.target.record.genes, difference_labels(alignment)
    by_causes: dict[tuple[int, ...], list[str]] = {}
    for change in protein_changes(alignment):
        by_causes.setdefault(change.causes, []).append(describe_change(change))
    texts = [
        f"{', '.join(differences[cause] for cause in causes)} gives {', '.join(by_causes[causes])}"
        for causes in sorted(by_causes)
    ] or ["no change" if genes != () else "the target has no gene"]
    # `genes` is None if the target has no annotation, and empty if no gene is annotated.
    if genes is None:
        texts.insert(0, _assumed_gene_text(alignment))
    return entry_lines("Protein", texts, terminal)


def _assumed_gene_text(alignment: AlignedPair) -> str:
    """Say which bases are taken for the gene of a target that has no annotation."""
    (gene,) = genes_of(alignment.target.record, alignment.rules.reporting.genetic_code)
    (bases,) = gene.parts
    if bases.start == 0 and gene.strand == "+":
        return "if the target is one gene from its first base:"
    strand = " on the minus strand" if gene.strand == "-" else ""
    return f"if {bases.start + 1}-{bases.stop} of the target is one gene{strand}:"
