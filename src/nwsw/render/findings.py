"""The words for findings (differences and unaligned ends), shared by `pretty` and the summary."""

import re
from collections.abc import Sequence

from nwsw.model.findings import LONG_INDEL, Finding, severity_of_change
from nwsw.model.proteins.consequences import Consequence, ProteinChange

_MAX_NAMED = 3  # protein changes, or features, for one finding
_MAX_FEATURE_NAME = 40
_NOT_IN_NOTATION = (Consequence.START_LOST, Consequence.STOP_LOST)
_LONG_PROTEIN_INSERTION = re.compile(rf"(?<=\d)ins([A-Z]{{{LONG_INDEL},}})(\*?)$")


def describe(finding: Finding) -> str:
    """Return a text such as "G31A (Q12) gives GFP:W5*" or "del 90 bp at 11-100, in ori"."""
    text = with_quality(finding.label, finding)
    if finding.place:
        text += f" {finding.place}"
    if finding.protein_changes:
        changes: Sequence[ProteinChange] = finding.protein_changes
        if len(changes) > 1:
            changes = sorted(changes, key=severity_of_change, reverse=True)
        text += f" gives {_first_few(list(map(_shortened, changes)))}"
    if not (finding.features or finding.is_outside_genes):
        return text
    context = context_of(finding)
    return f"{text}, {context}" if context else text


def with_quality(label: str, finding: Finding) -> str:
    return label if finding.quality is None else f"{label} (Q{finding.quality})"


def context_of(finding: Finding) -> str:
    """Say where a finding lies, leaving out the genes that its protein changes already name."""
    genes = {change.gene for change in finding.protein_changes}
    features = [name for name in finding.features if name not in genes]
    clauses = [_in_features(features)] if features else []
    if finding.is_outside_genes:
        clauses.append("outside every coding sequence")
    return ", ".join(clauses)


def _in_features(names: Sequence[str]) -> str:
    # A name may be a whole sentence, taken from a /note.
    short = [
        name if len(name) <= _MAX_FEATURE_NAME else f"{name[: _MAX_FEATURE_NAME - 3]}..."
        for name in names
    ]
    return f"in {_first_few(short)}"


def _first_few(texts: list[str]) -> str:
    more = f" and {len(texts) - _MAX_NAMED:,} more" if len(texts) > _MAX_NAMED else ""
    return ", ".join(texts[:_MAX_NAMED]) + more


def describe_change(change: ProteinChange) -> str:
    """Return a protein change's text, with its consequence where the notation does not show it."""
    if change.consequence in _NOT_IN_NOTATION:
        return f"{change.text} ({change.consequence.value})"
    return change.text


def _shortened(change: ProteinChange) -> str:
    text = describe_change(change)
    if "ins" not in text:
        return text
    return _LONG_PROTEIN_INSERTION.sub(
        lambda match: f"ins {len(match[1]):,} aa{' and a stop' if match[2] else ''}",
        text,
    )
