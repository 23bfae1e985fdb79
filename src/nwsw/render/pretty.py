"""The `pretty` format: an alignment's statistics, then its rows in wrapped, coloured blocks."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, repeat

from nwsw.errors import with_noun
from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.differences import difference_labels
from nwsw.model.findings import Finding, differences_of, has_failed, unaligned_findings
from nwsw.model.layout import (
    DIFFERENT,
    GAPPED,
    IDENTICAL,
    MISSING,
    SIMILAR,
    BlockLine,
    blocks_of,
    position_digits,
)
from nwsw.model.measures import percent
from nwsw.model.prepared import PreparedSequence
from nwsw.model.results import NO_TARGET
from nwsw.model.target_genes import genes_of
from nwsw.render.findings import context_of, describe, describe_change, with_quality
from nwsw.render.margins import Margins
from nwsw.render.terminal import Terminal, paragraph
from nwsw.scoring.genetic_codes import STOP
from nwsw.scoring.matrix import NO_LETTER
from nwsw.scoring.scheme import Scoring

# The style (a key of `terminal.STYLES`) for each symbol of the match line.
_ROLES = {
    IDENTICAL: "identical",
    SIMILAR: "similar",
    DIFFERENT: "different",
    GAPPED: "gap",
    MISSING: "quiet",
}
# At high identity the differences are what matters, so they are coloured instead of the matches.
_HIGH_IDENTITY_ROLES = _ROLES | {IDENTICAL: "different", SIMILAR: "changed", DIFFERENT: "changed"}
_IDENTITY_DENOMINATOR_LABELS = {
    "whole": "with the letters left out",
    "shorter": "of the shorter",
    "query": "of the query",
    "target": "of the target",
}
_REPEATED_MARK = re.compile(r"(.)\1*")
_LABEL_WIDTH = 12
_GLUE = "\N{NO-BREAK SPACE}"


def labelled_lines(label: str, text: str, terminal: Terminal) -> list[str]:
    """Return the wrapped lines of one labelled entry, such as "Mode        global"."""
    return terminal.wrap(text, f"{label:<{_LABEL_WIDTH}}")


def scoring_lines(scoring: Scoring, terminal: Terminal) -> list[str]:
    """Describe the scoring scheme on one line if it fits, or else one line for each clause."""
    lines = labelled_lines("Scoring", str(scoring), terminal)
    if len(lines) == 1:
        return lines
    return [
        line
        for k, clause in enumerate(scoring.clauses())
        for line in labelled_lines("" if k else "Scoring", clause, terminal)
    ]


def pretty(
    alignment: AlignedPair, terminal: Terminal, only_differences: bool = False
) -> Iterator[str]:
    if alignment.target is NO_TARGET:
        unmatched = f"{alignment.query.record.label}  has no alignment that passes the filters"
        yield paragraph(labelled_lines("Query", unmatched, terminal))
        return
    lines = summary(alignment, terminal)
    unaligned = unaligned_findings(alignment)
    # Elsewhere, as in a search for a gene, a partial hit is usual and the coverage says enough.
    should_align_whole = (
        alignment.query.record.quality or alignment.target.coordinates.circle_length
    )
    if alignment.path.length and (only_differences or should_align_whole):
        entries = _entry_lines("Unaligned", list(map(describe, unaligned)), terminal)
        lines += [terminal.paint(line, "warning") for line in entries]
    if only_differences:
        lines += _difference_lines(alignment, unaligned, terminal)
    yield paragraph(lines)
    yield from blocks(alignment, terminal, only_differences)


def _entry_lines(label: str, texts: list[str], terminal: Terminal) -> list[str]:
    """Return the lines of a labelled entry in which each text begins a line."""
    return [
        line
        for shown_label, text in zip(chain([label], repeat("")), texts, strict=False)
        for line in labelled_lines(shown_label, text, terminal)
    ]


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
    return lines + _entry_lines("Features", texts, terminal)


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
    from nwsw.model.proteins.changes import protein_changes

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
    return _entry_lines("Protein", texts, terminal)


def _assumed_gene_text(alignment: AlignedPair) -> str:
    """Say which bases are taken for the gene of a target that has no annotation."""
    (gene,) = genes_of(alignment.target.record, alignment.rules.reporting.genetic_code)
    (bases,) = gene.parts
    if bases.start == 0 and gene.strand == "+":
        return "if the target is one gene from its first base:"
    strand = " on the minus strand" if gene.strand == "-" else ""
    return f"if {bases.start + 1}-{bases.stop} of the target is one gene{strand}:"


def _percent_text(part: int, total: int) -> str:
    """Return a percentage that shows 100.0% only for all, and 0.0% only for none."""
    share = percent(part, total)
    return f"{min(max(share, 0.1), 99.9) if 0 < part < total else share:.1f}%"


def _roles(alignment: AlignedPair) -> dict[str, str]:
    columns = alignment.identity_denominator("alignment")
    at_least_90_percent = columns > 0 and 10 * alignment.path.identities >= 9 * columns
    return _HIGH_IDENTITY_ROLES if at_least_90_percent else _ROLES


def _coverage_lines(alignment: AlignedPair, terminal: Terminal) -> list[str]:
    """Report any incomplete coverage, highlighted if under 50% on both sequences."""
    sizes = alignment.query.size, alignment.target.size
    # "whole" adds the unaligned ends to the alignment's length, so equality means none.
    if alignment.identity_denominator("whole") == alignment.identity_denominator("alignment"):
        return []
    query, target = map(_percent_text, alignment.covered, sizes)
    is_low = max(map(percent, alignment.covered, sizes)) < 50
    lines = labelled_lines("Coverage", f"{query} of the query, {target} of the target", terminal)
    return [terminal.paint(line, "warning") for line in lines] if is_low else lines


def _string_preset_lines(alignment: AlignedPair, terminal: Terminal) -> list[str]:
    """Return the edit transcript, or the common subsequence and supersequence, if asked for."""
    if not alignment.rules.reporting.string_preset:
        return []
    operations = "".join(run.kind * run.size for run in alignment.path.runs())
    if alignment.rules.reporting.string_preset == "edit":
        # From CIGAR to Gusfield's edit transcript: Match, Replace, Delete from the query, Insert
        # into the query. "?" is missing data.
        texts = {"Transcript": operations.translate(str.maketrans("=XMID", "MR?DI"))}
    else:
        columns = list(zip(operations, *alignment.rows(NO_LETTER), strict=True))
        merged = (a if kind == "=" else a + b for kind, a, b in columns)
        texts = {
            "Subsequence": "".join(a for kind, a, _ in columns if kind == "="),
            "Supersequence": "".join(merged).replace(NO_LETTER, ""),
        }
    lines = []
    for label, text in texts.items():
        indent = max(_LABEL_WIDTH, len(label) + 1)
        line_width = max(terminal.width - indent, 1)
        for start in range(0, len(text) or 1, line_width):
            lines.append(f"{'' if start else label:<{indent}}{text[start : start + line_width]}")
    return lines


def _span_text(span: tuple[int, int]) -> str:
    return "{}-{}".format(*span) if span[0] else "none"


def describe_sequence(prepared: PreparedSequence) -> str:
    """Return a sequence's name and length, with the selected region if there is one."""
    letters = with_noun(len(prepared.record.sequence), "letter")
    part = (
        f"{_span_text(prepared.coordinates.span(0, prepared.size))} of "
        if prepared.is_region
        else ""
    )
    return f"{prepared.record.label}  {part}{letters}"


def _location_text(prepared: PreparedSequence, span: tuple[int, int]) -> str:
    region = prepared.coordinates.span(0, prepared.size)
    within = f", within {_span_text(region)}" if prepared.is_region and region != span else ""
    length = len(prepared.record.sequence)
    return f"{prepared.record.label}  {_span_text(span)} of {length}{within}{prepared.strand_label}"


def summary(alignment: AlignedPair, terminal: Terminal) -> list[str]:
    """Return the lines above the alignment: positions, mode, scoring, score and counts."""

    def count_line(
        label: str,
        count: int,
        legend: str,
        total_columns: int = alignment.identity_denominator("alignment"),
    ) -> str:
        fraction, percentage = (
            f"{count}/{total_columns}",
            f"({_percent_text(count, total_columns)})",
        )
        fraction_width = 2 * len(str(alignment.path.length)) + 1
        line = f"{label:<{_LABEL_WIDTH}}{fraction:>{fraction_width}} {percentage:>8}"
        # The widest legend, with the two spaces before it, takes 9 characters.
        return f"{line}  {legend}".rstrip() if len(line) + 9 <= terminal.width else line

    def identity(label: str, basis: str, remark: str) -> list[str]:
        line = count_line(
            label, alignment.path.identities, "", alignment.identity_denominator(basis)
        )
        return terminal.wrap(remark, f"{line}  ", _LABEL_WIDTH)

    def legend(mark: str, sample: str = "") -> str:
        return terminal.paint(sample or mark, _roles(alignment)[mark])

    scoring, identity_of = alignment.scoring, alignment.rules.reporting.identity_of
    identities = [count_line("Identity", alignment.path.identities, legend(IDENTICAL))]
    if identity_of in _IDENTITY_DENOMINATOR_LABELS:
        identities = identity("Identity", identity_of, _IDENTITY_DENOMINATOR_LABELS[identity_of])
    if any(scoring.free_ends) and identity_of != "whole":
        identities += identity("", "whole", "as needle counts")
    score = terminal.paint(alignment.format_score(), "strong")
    across = ", across the origin" if alignment.crosses_origin else ""
    missing = []
    if scoring.missing:
        path = alignment.path
        missing = [count_line("Missing", path.missing, legend(MISSING), path.length)]
    return [
        *labelled_lines("Query", _location_text(alignment.query, alignment.query_span), terminal),
        *labelled_lines(
            "Target", _location_text(alignment.target, alignment.target_span) + across, terminal
        ),
        *labelled_lines(
            "Mode", f"{alignment.scoring.mode} ({alignment.scoring.algorithm})", terminal
        ),
        *scoring_lines(alignment.scoring, terminal),
        f"{scoring.measure.title():<{_LABEL_WIDTH}}{score}",
        *identities,
        count_line(
            "Similarity", alignment.path.similarities, f"{legend(IDENTICAL)} and {legend(SIMILAR)}"
        ),
        count_line("Gaps", alignment.path.gaps, legend(GAPPED, "-"), alignment.path.length),
        *missing,
        *_coverage_lines(alignment, terminal),
        *_string_preset_lines(alignment, terminal),
    ]


def blocks(
    alignment: AlignedPair,
    terminal: Terminal,
    only_differences: bool = False,
    names: Sequence[str] = (),
) -> Iterator[str]:
    """Yield the alignment's rows as paragraphs that fit the terminal."""
    if not alignment.path.length:
        better = "costs less than" if alignment.scoring.minimize else "scores above"
        yield paragraph(terminal.wrap(f"The alignment is empty: nothing {better} 0."))
        return
    names = names or (alignment.query.record.label, alignment.target.record.label)
    fallback_names = ("query", "target")
    margins = Margins(
        names, fallback_names, position_digits(alignment), alignment.path.length, terminal
    )
    roles = _roles(alignment)

    def row(row_index: int, line: BlockLine, marks: str) -> str:
        return margins.row(
            row_index, line._replace(text=_painted(line.text, marks, roles, terminal))
        )

    for query, marks, target in blocks_of(
        alignment, range(0, alignment.path.length, margins.columns_per_line)
    ):
        if only_differences and not marks.strip(IDENTICAL + MISSING):
            continue
        yield paragraph([row(0, query, marks), margins.indent + marks, row(1, target, marks)])


def _painted(letters: str, marks: str, roles: dict[str, str], terminal: Terminal) -> str:
    if not terminal.color:
        return letters
    runs = _REPEATED_MARK.finditer(marks)
    return "".join(terminal.paint(letters[run.start() : run.end()], roles[run[1]]) for run in runs)
