"""An alignment for reading: a summary, then wrapped and coloured blocks."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, repeat

from nwsw.errors import with_noun
from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.differences import difference_labels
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
from nwsw.render.margins import Margins
from nwsw.render.terminal import Terminal, paragraph
from nwsw.scoring.matrix import NO_LETTER
from nwsw.scoring.scheme import Scoring

_ROLES = {
    IDENTICAL: "identical",
    SIMILAR: "similar",
    DIFFERENT: "different",
    GAPPED: "gap",
    MISSING: "quiet",
}
# Where nearly all is identical, it is the rest that the eye must find.
_ROLES_IF_CLOSE = _ROLES | {IDENTICAL: "different", SIMILAR: "changed", DIFFERENT: "changed"}
_BASES = {
    "whole": "with the letters left out",
    "shorter": "of the shorter",
    "query": "of the query",
    "target": "of the target",
}
_SAME_MARKS = re.compile(r"(.)\1*")
_LABEL = 12


def fact(label: str, text: str, terminal: Terminal) -> list[str]:
    return terminal.wrap(text, f"{label:<{_LABEL}}")


def scoring_lines(scoring: Scoring, terminal: Terminal) -> list[str]:
    """On one line if it fits, or else a line per clause, so that the formula stays whole."""
    lines = fact("Scoring", str(scoring), terminal)
    if len(lines) == 1:
        return lines
    return [
        line
        for k, clause in enumerate(scoring.clauses())
        for line in fact("" if k else "Scoring", clause, terminal)
    ]


def pretty(found: AlignedPair, terminal: Terminal, only_differences: bool = False) -> Iterator[str]:
    lines = summary(found, terminal)
    if only_differences:
        lines += fact("Differences", ", ".join(difference_labels(found)) or "none", terminal)
        if found.scoring.alphabet == "dna" and found.path.gaps + found.path.mismatches:
            lines += _protein_lines(found, terminal)
    yield paragraph(lines)
    yield from blocks(found, terminal, only_differences)


def _protein_lines(found: AlignedPair, terminal: Terminal) -> list[str]:
    """A line for each difference that changes a protein, or for several that do so together."""
    from nwsw.model.proteins.changes import protein_changes

    genes, differences = found.target.record.genes, difference_labels(found)
    by_causes: dict[tuple[int, ...], list[str]] = {}
    for text, causes in protein_changes(found):
        by_causes.setdefault(tuple(sorted(causes)), []).append(text)
    texts = [
        f"{', '.join(differences[cause] for cause in causes)} gives {', '.join(by_causes[causes])}"
        for causes in sorted(by_causes)
    ] or ["no change" if genes != () else "the target has no gene"]
    if genes is None:
        texts.insert(0, "if the target is one gene from its first base:")
    labels = chain(["Protein"], repeat(""))
    return [line for pair in zip(labels, texts, strict=False) for line in fact(*pair, terminal)]


def _roles(found: AlignedPair) -> dict[str, str]:
    return (
        _ROLES_IF_CLOSE
        if 10 * found.path.identities >= 9 * found.identity_denominator("alignment") > 0
        else _ROLES
    )


def _coverage(found: AlignedPair, terminal: Terminal) -> list[str]:
    """Shown where letters are left out, and stressed where even the shorter one is mostly so."""
    query, target = map(percent, found.covered, (found.query.size, found.target.size))
    if found.identity_denominator("whole") == found.identity_denominator("alignment"):
        return []
    # A single letter left out must not round up to all.
    query, target = (100 if share >= 100 else min(share, 99.9) for share in (query, target))
    lines = fact("Coverage", f"{query:.1f}% of the query, {target:.1f}% of the target", terminal)
    return [terminal.paint(line, "warning") for line in lines] if max(query, target) < 50 else lines


def _of_the_preset(found: AlignedPair, terminal: Terminal) -> list[str]:
    if not found.rules.reporting.string_preset:
        return []
    kinds = "".join(run.kind * run.size for run in found.path.runs())
    if found.rules.reporting.string_preset == "edit":
        texts = {"Transcript": kinds.translate(str.maketrans("=XMID", "MR?DI"))}
    else:
        columns = list(zip(kinds, *found.rows(NO_LETTER), strict=True))
        merged = (a if kind == "=" else a + b for kind, a, b in columns)
        texts = {
            "Subsequence": "".join(a for kind, a, _ in columns if kind == "="),
            "Supersequence": "".join(merged).replace(NO_LETTER, ""),
        }
    lines = []
    for label, text in texts.items():
        indent = max(_LABEL, len(label) + 1)
        room = max(terminal.width - indent, 1)
        for start in range(0, len(text) or 1, room):
            lines.append(f"{'' if start else label:<{indent}}{text[start : start + room]}")
    return lines


def _range(span: tuple[int, int]) -> str:
    return "{}-{}".format(*span) if span[0] else "none"


def extent(side: PreparedSequence) -> str:
    """A sequence's name, and the letters of it that are used."""
    letters = with_noun(len(side.record.sequence), "letter")
    part = f"{_range(side.coordinates.span(0, side.size))} of " if side.is_region else ""
    return f"{side.name}  {part}{letters}"


def _where(side: PreparedSequence, span: tuple[int, int]) -> str:
    used = side.coordinates.span(0, side.size)
    within = f", within {_range(used)}" if side.is_region and used != span else ""
    return f"{side.name}  {_range(span)} of {len(side.record.sequence)}{within}{side.strand_label}"


def summary(found: AlignedPair, terminal: Terminal) -> list[str]:
    def share(
        label: str, count: int, key: str, whole: int = found.identity_denominator("alignment")
    ) -> str:
        fraction, percentage = f"{count}/{whole}", f"({percent(count, whole):.1f}%)"
        line = f"{label:<{_LABEL}}{fraction:>{2 * len(str(found.path.length)) + 1}} {percentage:>8}"
        return f"{line}  {key}".rstrip() if len(line) + 9 <= terminal.width else line

    def identity(label: str, of: str, remark: str) -> list[str]:
        line = share(label, found.path.identities, "", found.identity_denominator(of))
        return terminal.wrap(remark, f"{line}  ", _LABEL)

    def key(mark: str, sample: str = "") -> str:
        return terminal.paint(sample or mark, _roles(found)[mark])

    scoring, identity_of = found.scoring, found.rules.reporting.identity_of
    identities = [share("Identity", found.path.identities, key(IDENTICAL))]
    if identity_of in _BASES:
        identities = identity("Identity", identity_of, _BASES[identity_of])
    if any(scoring.free_ends) and identity_of != "whole":
        identities += identity("", "whole", "as needle counts")
    total = terminal.paint(found.format_score(), "strong")
    across = ", across the origin" if found.crosses_origin else ""
    return [
        *fact("Query", _where(found.query, found.query_span), terminal),
        *fact("Target", _where(found.target, found.target_span) + across, terminal),
        *fact("Mode", f"{found.scoring.mode} ({found.scoring.algorithm})", terminal),
        *scoring_lines(found.scoring, terminal),
        f"{scoring.measure.title():<{_LABEL}}{total}",
        *identities,
        share("Similarity", found.path.similarities, f"{key(IDENTICAL)} and {key(SIMILAR)}"),
        share("Gaps", found.path.gaps, key(GAPPED, "-"), found.path.length),
        *[share("Missing", found.path.missing, key(MISSING), found.path.length)] * scoring.missing,
        *_coverage(found, terminal),
        *_of_the_preset(found, terminal),
    ]


def blocks(
    found: AlignedPair,
    terminal: Terminal,
    only_differences: bool = False,
    names: Sequence[str] = (),
) -> Iterator[str]:
    if not found.path.length:
        better = "costs less than" if found.scoring.minimize else "scores above"
        yield paragraph(terminal.wrap(f"The alignment is empty: nothing {better} 0."))
        return
    names, stand_ins = names or (found.query.name, found.target.name), ("query", "target")
    margins = Margins(names, stand_ins, position_digits(found), found.path.length, terminal)
    roles = _roles(found)

    def row(number: int, line: BlockLine, marks: str) -> str:
        return margins.row(number, line._replace(text=_painted(line.text, marks, roles, terminal)))

    for query, marks, target in blocks_of(found, range(0, found.path.length, margins.room)):
        if only_differences and not marks.strip(IDENTICAL + MISSING):
            continue
        yield paragraph([row(0, query, marks), margins.indent + marks, row(1, target, marks)])


def _painted(letters: str, marks: str, roles: dict[str, str], terminal: Terminal) -> str:
    if not terminal.color:
        return letters
    runs = _SAME_MARKS.finditer(marks)
    return "".join(terminal.paint(letters[run.start() : run.end()], roles[run[1]]) for run in runs)
