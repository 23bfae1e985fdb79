"""The lines under a summary row, which say what did not align and what differs, the worst first."""

import heapq
from collections.abc import Iterator

from nwsw.errors import with_noun
from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.differing_region import differing_region, is_reversed
from nwsw.model.findings import (
    Finding,
    Severity,
    differences_of,
    features_in,
    grouped,
    has_failed,
    long_indels,
)
from nwsw.render.findings import describe, in_features
from nwsw.render.summary.bar import UNALIGNED
from nwsw.render.summary.names import escape_name, shorten
from nwsw.render.terminal import Terminal

_MAX_LISTED = 5
_INDENT, _WRAPPED_INDENT = "  ", 4
# Differences are only counted if they are many and also dense, as between unrelated sequences.
# Genes or qualities single out the few that matter, so with either, denser ones are ranked.
_MANY = 20
_DENSE_SPACING, _DENSE_SPACING_IF_RANKED = 20, 10  # target positions for each difference
# Among dense differences, only the longest indels are listed, since short ones arise by chance.
_MAX_INDELS_IF_DENSE, _MIN_INDEL_IF_DENSE = 2, 100
_NEARLY_ALL = 0.9  # of the target


def detail_lines(alignment: AlignedPair, unaligned: list[Finding], terminal: Terminal) -> str:
    """Return the lines for an alignment whose `unaligned_findings` are given."""
    entries = [(f"{UNALIGNED} {describe(finding)}", "warning") for finding in unaligned]
    path = alignment.path
    if (path.gaps or path.mismatches) and not has_failed(unaligned):
        entries += _difference_entries(alignment)
    return "".join(_wrapped(text, role, terminal) for text, role in entries)


def _difference_entries(alignment: AlignedPair) -> Iterator[tuple[str, str]]:
    """Yield each line's text and its style, which is a key of `terminal.STYLES` or empty."""
    path = alignment.path
    counts = path.mismatches, path.cigar.count("I"), path.cigar.count("D")
    total = sum(counts)
    if total > _MANY:
        region = differing_region(alignment)
        is_ranked = alignment.target.record.annotation or alignment.query.record.quality
        if total * (_DENSE_SPACING_IF_RANKED if is_ranked else _DENSE_SPACING) > len(region):
            yield from _dense_entries(alignment, region, counts)
            return
    findings = grouped(differences_of(alignment))
    listed = findings if len(findings) <= _MAX_LISTED else findings[: _MAX_LISTED - 1]
    yield from map(_entry, listed)
    if rest := findings[len(listed) :]:
        doubtful = sum(finding.differences for finding in rest if finding.is_low_quality)
        unlisted = sum(finding.differences for finding in rest)
        quality = f" ({doubtful:,} of poor quality)" if doubtful else ""
        yield f"and {unlisted:,} more{quality}; --differences lists them all", ""


def _dense_entries(
    alignment: AlignedPair, region: range, counts: tuple[int, int, int]
) -> Iterator[tuple[str, str]]:
    target = alignment.target
    if len(region) > _NEARLY_ALL * target.size:
        where = "throughout"
    else:
        where = "at {}-{}".format(*target.coordinates.span(region.start, region.stop))
        if features := features_in(target, region):
            where += f", {in_features(features)}"
    if is_reversed(alignment, region):
        yield f"reversed {where}", "warning"
        return
    yield f"{_counts_text(*counts)} {where}", "warning"
    indels = long_indels(alignment, _MIN_INDEL_IF_DENSE)
    yield from map(_entry, heapq.nlargest(_MAX_INDELS_IF_DENSE, indels, key=lambda one: one.size))


def _entry(finding: Finding) -> tuple[str, str]:
    if finding.is_low_quality:
        return f"poor quality: {describe(finding)}", "quiet"
    if finding.severity == Severity.SYNONYMOUS:
        return describe(finding), "quiet"
    return describe(finding), "warning" if finding.severity >= Severity.DISRUPTS_PROTEIN else ""


def _counts_text(*counts: int) -> str:
    nouns = ("substitution", "insertion", "deletion")
    return ", ".join(with_noun(n, noun) for n, noun in zip(counts, nouns, strict=True) if n)


def _wrapped(text: str, role: str, terminal: Terminal) -> str:
    text = escape_name(text, terminal.unicode)
    if len(_INDENT + text) <= terminal.width and text.isascii():
        lines = [_INDENT + text]
    else:
        longest_word = max(terminal.width - _WRAPPED_INDENT, 8)
        words = (shorten(word, longest_word, terminal.unicode) for word in text.split(" "))
        lines = terminal.wrap(" ".join(words), _INDENT, _WRAPPED_INDENT)
    if role and terminal.color:
        lines = [terminal.paint(line, role) for line in lines]
    return "\n".join(lines) + "\n"
