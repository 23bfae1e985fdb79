"""What an alignment shows about its query: each difference and unaligned end, the worst first.

`pretty --differences`, the text summary and the SVG map all draw from this list.
"""

import re
from collections.abc import Iterator
from enum import Enum, IntEnum
from functools import lru_cache
from typing import NamedTuple

from nwsw.errors import with_noun
from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.differences import Edit, label_of, prepared_edits
from nwsw.model.differing_region import (
    dense_region,
    difference_counts,
    is_nearly_whole_target,
    is_reversed,
)
from nwsw.model.duplications import copies_of_target, duplicated_region
from nwsw.model.prepared import PreparedSequence
from nwsw.model.proteins.changes import protein_changes
from nwsw.model.proteins.consequences import Consequence, ProteinChange
from nwsw.model.target_genes import has_credible_genes
from nwsw.model.unaligned import (
    GOOD_QUALITY,
    QueryEnd,
    has_qualities,
    is_failed_read,
    qualities_of,
    unaligned_ends,
)

LONG_INDEL = 13  # from this length on, an indel is labelled by its length
_MAX_JOINED_LABELS = 3  # as many as a codon has bases
_MAX_CHANCE_HIT = 40  # bases; unrelated DNA seldom gives a longer local alignment


class Kind(Enum):
    SUBSTITUTION = "substitution"
    INSERTION = "insertion"
    DELETION = "deletion"
    INVERSION = "inversion"
    DENSE_DIFFERENCES = "dense differences"  # too many in one region to list
    UNALIGNED_END = "unaligned end"
    FAILED = "failed"  # nothing aligned, or too little to judge by


class Severity(IntEnum):
    """How much a finding is likely to matter. Greater is worse."""

    SYNONYMOUS = 1
    UNANNOTATED = 2  # in no named feature
    IN_FEATURE = 3  # in a named feature, with no known change to a protein
    CHANGES_PROTEIN = 4
    DISRUPTS_PROTEIN = 5
    STRUCTURAL = 6  # a long indel, an unaligned end, or a region of dense differences
    FAILED = 7


class Finding(NamedTuple):
    # The 0-based slice of the target's record. It is empty for an insertion or an unaligned end,
    # and `stop` is past the record's end if a deletion crosses a circle's origin.
    start: int
    stop: int
    label: str
    kind: Kind
    severity: Severity
    size: int  # the number of bases or residues changed, inserted, deleted or unaligned
    features: tuple[str, ...] = ()  # the names of those that it lies in
    protein_changes: tuple[ProteinChange, ...] = ()
    quality: int | None = None  # Phred; for an indel, the lowest in or beside it
    is_outside_genes: bool = False  # True only if the target is annotated
    edit_index: int | None = None  # a difference's index in `difference_labels`
    place: str = ""  # such as "after 300", where the label gives no position
    differences: int = 1  # more than 1 after `grouped`

    @property
    def is_low_quality(self) -> bool:
        return self.quality is not None and self.quality < GOOD_QUALITY


def findings_of(alignment: AlignedPair) -> list[Finding]:
    """Return all findings, the worst first. Differences of low quality follow all others."""
    unaligned = unaligned_findings(alignment)
    if has_failed(unaligned):
        return unaligned
    # The mismatches and indels by which an inversion is aligned mean nothing one by one.
    if (dense := dense_finding(alignment)) and dense.kind is Kind.INVERSION:
        return [*unaligned, dense]
    return unaligned + grouped(differences_of(alignment))


def has_failed(findings: list[Finding]) -> bool:
    """Return whether too little aligned for any difference to mean something."""
    return bool(findings) and findings[0].kind is Kind.FAILED


def unaligned_findings(alignment: AlignedPair) -> list[Finding]:
    """Return only the findings about what did not align, which are cheap to compute."""
    query, path = alignment.query, alignment.path
    if not path.has_pairs and (query.record.sequence or alignment.target.size):
        was_trimmed_away = query.record.quality and not query.size
        label = "no bases are left after trimming" if was_trimmed_away else "nothing aligned"
        return [Finding(0, 0, label, Kind.FAILED, Severity.FAILED, query.size)]
    if path.missing and not (path.identities or path.mismatches):
        label = "nothing but missing data aligned"
        return [Finding(0, 0, label, Kind.FAILED, Severity.FAILED, query.size)]
    length = len(query.record.region or query.record.sequence)
    if alignment.scoring.alphabet != "dna" or path.query_to - path.query_from == length:
        return []
    ends, aligned = unaligned_ends(alignment), alignment.covered[0]
    if (ends and aligned > _MAX_CHANCE_HIT) or not is_failed_read(alignment):
        return [_unaligned_end(alignment, end) for end in ends]
    # Good bases that do not align are of another sequence. Poor ones show nothing.
    verdict = "failed read" if not ends and has_qualities(query) else "no match"
    label = f"{verdict}: only {aligned:,} of {length:,} bases aligned"
    start, stop = _record_slice(alignment.target, path.target_from, path.target_to)
    return [Finding(start, stop, label, Kind.FAILED, Severity.FAILED, length - aligned)]


def _query_noun(query: PreparedSequence) -> str:
    return "read" if query.record.quality else "query"


def _unaligned_end(alignment: AlignedPair, end: QueryEnd) -> Finding:
    query, target, path = alignment.query, alignment.target, alignment.path
    size, noun, sequence = len(end.bases), _query_noun(query), query
    if end.room is not None and end.room < size and query.size > 2 * target.size:
        # A contig against a gene: the rest of the contig was never expected to align.
        size, noun, sequence = end.room, "target", target
    side = "start" if end.is_before == (sequence.coordinates.step > 0) else "end"
    # The slice and features are those of the last aligned base on this side.
    base = path.target_from if end.is_before else path.target_to - 1
    start, stop = _record_slice(target, base, base + 1)
    is_leftward = end.is_before == (target.coordinates.step > 0)
    border, place = (start, f"(before {stop})") if is_leftward else (stop, f"(after {stop})")
    label = f"{size:,} bp at the {noun}'s {side} did not align"
    features = _feature_names(target, start, stop)
    return Finding(
        border, border, label, Kind.UNALIGNED_END, Severity.STRUCTURAL, size, features, place=place
    )


def differences_of(alignment: AlignedPair) -> list[Finding]:
    """Return only the substitutions and indels, the worst first and those of low quality last."""
    if not (alignment.path.gaps or alignment.path.mismatches):
        return []
    query, changes_by_edit = alignment.query, _protein_changes_by_edit(alignment)
    with_qualities = has_qualities(query)
    findings = [
        _difference(
            alignment,
            edit,
            _quality(query, edit, query_index) if with_qualities else None,
            tuple(changes_by_edit.get(index, ())),
            index,
        )
        for index, (edit, query_index) in enumerate(prepared_edits(alignment))
    ]
    return sorted(findings, key=_rank) if len(findings) > 1 else findings


def grouped(findings: list[Finding]) -> list[Finding]:
    """Join the short differences that cause the same protein changes, as two in one codon do.

    Each group takes the place of its first finding, and the lowest of its qualities.
    """
    if len(findings) < 2:
        return findings
    groups: dict[object, list[Finding]] = {}
    for index, finding in enumerate(findings):
        can_join = finding.protein_changes and finding.size < LONG_INDEL
        key = (finding.protein_changes, finding.is_low_quality) if can_join else index
        groups.setdefault(key, []).append(finding)
    return [_joined(group) if len(group) > 1 else group[0] for group in groups.values()]


def _joined(group: list[Finding]) -> Finding:
    labels = [finding.label for finding in sorted(group, key=lambda one: one.edit_index or 0)]
    if len(labels) > _MAX_JOINED_LABELS:
        label = f"{labels[0]} to {labels[-1]} ({len(labels)} differences)"
    else:
        label = ", ".join(labels)
    return group[0]._replace(
        label=label,
        quality=min((one.quality for one in group if one.quality is not None), default=None),
        features=tuple(dict.fromkeys(name for one in group for name in one.features)),
        differences=len(group),
    )


def _rank(finding: Finding) -> tuple[bool, int, int]:
    return finding.is_low_quality, -finding.severity, -finding.size


def long_indels(alignment: AlignedPair, min_size: int) -> Iterator[Finding]:
    """Yield the indels of at least `min_size`, without the protein changes, which take time."""
    path = alignment.path
    # Few CIGAR strings have an indel whose length has enough digits, and a search for one is quick.
    if path.gaps < min_size or not _indel_with_digits_of(min_size).search(path.cigar):
        return
    for size, kind, i, j in path.differing_runs():
        if size >= min_size and kind == "I":
            yield _difference(alignment, Edit(j, j, alignment.query.sequence[i : i + size]))
        elif size >= min_size and kind == "D":
            yield _difference(alignment, Edit(j, j + size, ""))


@lru_cache
def _indel_with_digits_of(size: int) -> re.Pattern[str]:
    return re.compile(rf"[ID](?<=\d{{{len(str(size))}}}.)")


def dense_finding(alignment: AlignedPair) -> Finding | None:
    """Return one finding for all the differences, if they are too dense to be listed."""
    counts = difference_counts(alignment.path)
    if (region := dense_region(alignment, sum(counts))) is None:
        return None
    target = alignment.target
    start, stop = _record_slice(target, region.start, region.stop)
    if is_reversed(alignment, region):
        kind, label = Kind.INVERSION, "reversed"
    else:
        kind, label = Kind.DENSE_DIFFERENCES, _counts_label(*counts)
    features: tuple[str, ...] = ()
    place = "throughout"
    if not is_nearly_whole_target(alignment, region):
        first, last = target.coordinates.span(region.start, region.stop)
        place, features = f"at {first}-{last}", _feature_names(target, start, stop)
    return Finding(
        start, stop, label, kind, Severity.STRUCTURAL, len(region), features, place=place
    )


@lru_cache(4096)
def _counts_label(*counts: int) -> str:
    with_nouns = zip(counts, ("substitution", "insertion", "deletion"), strict=True)
    return ", ".join(with_noun(count, noun) for count, noun in with_nouns if count)


def _difference(
    alignment: AlignedPair,
    edit: Edit,
    quality: int | None = None,
    changes: tuple[ProteinChange, ...] = (),
    index: int | None = None,
) -> Finding:
    target = alignment.target
    start, stop = affected = _record_slice(target, edit.start, edit.stop)
    size = max(edit.stop - edit.start, len(edit.replacement))
    if size < LONG_INDEL:
        # Without the remark, N131Y would be taken for the protein's residue 131.
        label, place = label_of(edit, target), "(numbered by base)" if target.frame else ""
    elif copies := copies_of_target(edit.replacement, target):
        # The place of the extra copies is arbitrary, and they break no gene.
        label, place = f"ins {_amount(size, alignment)}", f"({copies + 1} copies of the target)"
        return Finding(
            start, stop, label, Kind.INSERTION, Severity.STRUCTURAL, size,
            edit_index=index, place=place,
        )  # fmt: skip
    elif edit.replacement:
        label, place = f"ins {_amount(size, alignment)}", f"after {start}" if start else "before 1"
        if region := duplicated_region(edit, target):
            place += " (a copy of {}-{})".format(
                *target.coordinates.span(region.start, region.stop)
            )
            affected = _record_slice(target, region.start, region.stop)
    else:
        first, last = target.coordinates.span(edit.start, edit.stop)
        label, place = f"del {_amount(size, alignment)}", f"at {first}-{last}"
    features: tuple[str, ...] = ()
    is_outside_genes = False
    if annotation := target.record.annotation:
        features = _feature_names(target, *affected)
        if not changes and annotation.genes is not None and alignment.scoring.alphabet == "dna":
            slices = _split_at_origin(target, *affected)
            is_outside_genes = not any(annotation.has_gene_at(*piece) for piece in slices)
    severity = _severity(size, changes, features)
    return Finding(
        start, stop, label, _kind_of(edit), severity, size, features, changes, quality,
        is_outside_genes, index, place,
    )  # fmt: skip


def _kind_of(edit: Edit) -> Kind:
    if edit.start == edit.stop:
        return Kind.INSERTION
    return Kind.SUBSTITUTION if edit.replacement else Kind.DELETION


def _amount(size: int, alignment: AlignedPair) -> str:
    unit = {"dna": "bp", "protein": "aa"}.get(alignment.scoring.alphabet)
    return f"{size:,} {unit}" if unit else with_noun(size, "letter")


def _severity(size: int, changes: tuple[ProteinChange, ...], features: tuple[str, ...]) -> Severity:
    if size >= LONG_INDEL:
        return Severity.STRUCTURAL
    if changes:
        return max(map(severity_of_change, changes))
    return Severity.IN_FEATURE if features else Severity.UNANNOTATED


def severity_of_change(change: ProteinChange) -> Severity:
    if change.consequence is Consequence.SYNONYMOUS:
        return Severity.SYNONYMOUS
    if change.consequence in (Consequence.MISSENSE, Consequence.IN_FRAME_INDEL):
        return Severity.CHANGES_PROTEIN
    return Severity.DISRUPTS_PROTEIN


def _quality(query: PreparedSequence, edit: Edit, query_index: int) -> int | None:
    if max(edit.stop - edit.start, len(edit.replacement)) >= LONG_INDEL:
        return None  # A long indel is no base-calling error, whatever the quality of one base.
    if edit.replacement:
        start, stop = query_index, query_index + len(edit.replacement)
    else:
        start, stop = max(query_index - 1, 0), min(query_index + 1, query.size)
    return min(qualities_of(query, start, stop), default=None)


def _record_slice(target: PreparedSequence, start: int, stop: int) -> tuple[int, int]:
    """Convert a slice of the prepared target to one of its record that starts in the first turn."""
    coordinates = target.coordinates
    low, high = coordinates.record_offset(start), coordinates.record_offset(stop)
    if low > high:
        low, high = high, low
    first = coordinates.wrapped(low + 1) - 1 if coordinates.circle_length else low
    return first, first + high - low


def _split_at_origin(target: PreparedSequence, start: int, stop: int) -> list[tuple[int, int]]:
    length = len(target.record.sequence)
    return [(start, stop)] if stop <= length else [(start, length), (0, stop - length)]


def _feature_names(target: PreparedSequence, start: int, stop: int) -> tuple[str, ...]:
    if not (annotation := target.record.annotation):
        return ()
    names = (
        feature.name
        for piece in _split_at_origin(target, start, stop)
        for feature in annotation.features_at(*piece)
    )
    return tuple(dict.fromkeys(names))


def _protein_changes_by_edit(alignment: AlignedPair) -> dict[int, list[ProteinChange]]:
    """Return the changes by each edit's index. A target without features must look like a CDS."""
    record, code = alignment.target.record, alignment.rules.reporting.genetic_code
    if alignment.scoring.alphabet != "dna":
        return {}
    if not has_credible_genes(record, code):
        return {}
    changes_by_edit: dict[int, list[ProteinChange]] = {}
    for change in protein_changes(alignment):
        for cause in change.causes:
            changes_by_edit.setdefault(cause, []).append(change)
    return changes_by_edit
