"""The lines under a summary row, which say what did not align and what differs, the worst first."""

from collections.abc import Iterator
from operator import attrgetter

from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.findings import (
    Finding,
    Kind,
    Severity,
    dense_finding,
    differences_of,
    grouped,
    has_failed,
    long_indels,
)
from nwsw.render.findings import describe
from nwsw.render.summary.bar import UNALIGNED
from nwsw.render.summary.names import escape_name, shorten
from nwsw.render.terminal import Terminal

_MAX_LISTED = 5
_INDENT, _WRAPPED_INDENT = "  ", 4
# Among dense differences, only the longest indels are listed, since short ones arise by chance.
_MAX_INDELS_IF_DENSE, _MIN_INDEL_IF_DENSE = 2, 100


def detail_lines(alignment: AlignedPair, unaligned: list[Finding], terminal: Terminal) -> str:
    """Return the lines for an alignment whose `unaligned_findings` are given."""
    text = ""
    for finding in unaligned:
        text += _wrapped(f"{UNALIGNED} {describe(finding)}", "warning", terminal)
    path = alignment.path
    if path.identities + path.missing < path.length and not has_failed(unaligned):
        for entry, role in _difference_entries(alignment):
            text += _wrapped(entry, role, terminal)
    return text


def _difference_entries(alignment: AlignedPair) -> Iterator[tuple[str, str]]:
    """Yield each line's text and its style, which is a key of `terminal.STYLES` or empty."""
    if dense := dense_finding(alignment):
        yield describe(dense), "warning"
        indels = list(long_indels(alignment, _MIN_INDEL_IF_DENSE))
        if indels and dense.kind is not Kind.INVERSION:
            indels.sort(key=attrgetter("size"), reverse=True)
            yield from map(_entry, indels[:_MAX_INDELS_IF_DENSE])
        return
    findings = grouped(differences_of(alignment))
    listed = findings if len(findings) <= _MAX_LISTED else findings[: _MAX_LISTED - 1]
    yield from map(_entry, listed)
    if rest := findings[len(listed) :]:
        doubtful = sum(finding.differences for finding in rest if finding.is_low_quality)
        unlisted = sum(finding.differences for finding in rest)
        quality = f" ({doubtful:,} of poor quality)" if doubtful else ""
        yield f"and {unlisted:,} more{quality}; --differences lists them all", ""


def _entry(finding: Finding) -> tuple[str, str]:
    if finding.is_low_quality:
        return f"poor quality: {describe(finding)}", "quiet"
    if finding.severity == Severity.SYNONYMOUS:
        return describe(finding), "quiet"
    return describe(finding), "warning" if finding.severity >= Severity.DISRUPTS_PROTEIN else ""


def _wrapped(text: str, role: str, terminal: Terminal) -> str:
    text = escape_name(text, terminal.unicode)
    if len(text) <= terminal.width - len(_INDENT) and text.isascii():
        lines = [_INDENT + text]
    else:
        longest_word = max(terminal.width - _WRAPPED_INDENT, 8)
        words = (shorten(word, longest_word, terminal.unicode) for word in text.split(" "))
        lines = terminal.wrap(" ".join(words), _INDENT, _WRAPPED_INDENT)
    if role and terminal.color:
        lines = [terminal.paint(line, role) for line in lines]
    return "\n".join(lines) + "\n"
