"""An alignment for reading: a summary, then wrapped and coloured blocks."""

import re
from collections.abc import Iterator

from nwsw.alignment import Alignment, percent
from nwsw.differences import listed
from nwsw.layout import DIFFERENT, GAPPED, IDENTICAL, SIMILAR, Line, blocks_of, position_digits
from nwsw.render.margins import Margins
from nwsw.render.terminal import Terminal, paragraph
from nwsw.scoring.matrix import NO_LETTER
from nwsw.scoring.scheme import Scoring

_ROLES = {IDENTICAL: "identical", SIMILAR: "similar", DIFFERENT: "different", GAPPED: "gap"}
# Where nearly all is identical, it is the rest that the eye must find.
_ROLES_IF_CLOSE = {IDENTICAL: "different", SIMILAR: "changed", DIFFERENT: "changed", GAPPED: "gap"}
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


def pretty(
    alignment: Alignment, terminal: Terminal, only_differences: bool = False
) -> Iterator[str]:
    lines = summary(alignment, terminal)
    if only_differences:
        lines += fact("Differences", ", ".join(listed(alignment)) or "none", terminal)
    yield paragraph(lines)
    yield from blocks(alignment, terminal, only_differences)


def _roles(alignment: Alignment) -> dict[str, str]:
    return _ROLES_IF_CLOSE if 10 * alignment.identities >= 9 * alignment.length > 0 else _ROLES


def _coverage(alignment: Alignment, terminal: Terminal) -> list[str]:
    """Shown where letters are left out, and stressed where even the shorter one is mostly so."""
    path = alignment.path
    query = percent(path.query_to - path.query_from, alignment.query_length)
    target = percent(path.target_to - path.target_from, alignment.target_length)
    if alignment.identity_base("whole") == alignment.length:
        return []
    # A single letter left out must not round up to all.
    query, target = (100 if share >= 100 else min(share, 99.9) for share in (query, target))
    lines = fact("Coverage", f"{query:.1f}% of the query, {target:.1f}% of the target", terminal)
    return [terminal.paint(line, "warning") for line in lines] if max(query, target) < 50 else lines


def _of_the_preset(alignment: Alignment, terminal: Terminal) -> list[str]:
    if alignment.scoring.preset not in ("edit", "lcs"):
        return []
    kinds = "".join(kind * count for count, kind in alignment.path.runs())
    if alignment.scoring.preset == "edit":
        texts = {"Transcript": kinds.translate(str.maketrans("=XID", "MRDI"))}
    else:
        columns = list(zip(kinds, *alignment.rows(), strict=True))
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


def _span(start: int, end: int, length: int) -> str:
    return f"{start}-{end} of {length}" if start else f"none of {length}"


def summary(alignment: Alignment, terminal: Terminal) -> list[str]:
    def share(label: str, count: int, key: str, whole: int = alignment.length) -> str:
        fraction, percentage = f"{count}/{whole}", f"({percent(count, whole):.1f}%)"
        line = f"{label:<{_LABEL}}{fraction:>{2 * len(str(alignment.length)) + 1}} {percentage:>8}"
        return f"{line}  {key}".rstrip() if len(line) + 9 <= terminal.width else line

    def identity(label: str, of: str, remark: str) -> list[str]:
        line = share(label, alignment.identities, "", alignment.identity_base(of))
        return terminal.wrap(remark, f"{line}  ", _LABEL)

    def key(mark: str, sample: str = "") -> str:
        return terminal.paint(sample or mark, _roles(alignment)[mark])

    scoring = alignment.scoring
    identities = [share("Identity", alignment.identities, key(IDENTICAL))]
    if scoring.identity_of in _BASES:
        identities = identity("Identity", scoring.identity_of, _BASES[scoring.identity_of])
    if any(scoring.free) and scoring.identity_of != "whole":
        identities += identity("", "whole", "as needle counts")
    total = terminal.paint(scoring.shown(alignment.thousandths), "strong")
    across = ", across the origin" if alignment.crosses_origin else ""
    strand = ", minus strand" if alignment.strand == "-" else ""
    query = _span(alignment.query_start, alignment.query_end, alignment.query_length)
    target = _span(alignment.target_start, alignment.target_end, alignment.target_length)
    return [
        *fact("Query", f"{alignment.query}  {query}{strand}", terminal),
        *fact("Target", f"{alignment.target}  {target}{across}", terminal),
        *fact("Mode", f"{alignment.scoring.mode} ({alignment.scoring.algorithm})", terminal),
        *scoring_lines(alignment.scoring, terminal),
        f"{scoring.measure.title():<{_LABEL}}{total}",
        *identities,
        share("Similarity", alignment.similarities, f"{key(IDENTICAL)} and {key(SIMILAR)}"),
        share("Gaps", alignment.gaps, key(GAPPED, "-")),
        *_coverage(alignment, terminal),
        *_of_the_preset(alignment, terminal),
    ]


def blocks(
    alignment: Alignment, terminal: Terminal, only_differences: bool = False
) -> Iterator[str]:
    if not alignment.length:
        better = "costs less than" if alignment.scoring.minimize else "scores above"
        yield paragraph(terminal.wrap(f"The alignment is empty: nothing {better} 0."))
        return
    names, stand_ins = (alignment.query, alignment.target), ("query", "target")
    margins = Margins(names, stand_ins, position_digits(alignment), alignment.length, terminal)
    roles = _roles(alignment)

    def row(number: int, line: Line, marks: str) -> str:
        return margins.row(
            number, line._replace(letters=_painted(line.letters, marks, roles, terminal))
        )

    for query, marks, target in blocks_of(alignment, range(0, alignment.length, margins.room)):
        if only_differences and not marks.strip(IDENTICAL):
            continue
        yield paragraph([row(0, query, marks), margins.indent + marks, row(1, target, marks)])


def _painted(letters: str, marks: str, roles: dict[str, str], terminal: Terminal) -> str:
    if not terminal.color:
        return letters
    runs = _SAME_MARKS.finditer(marks)
    return "".join(terminal.paint(letters[run.start() : run.end()], roles[run[1]]) for run in runs)
