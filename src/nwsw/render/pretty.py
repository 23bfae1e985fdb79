"""An alignment for reading: a summary, then wrapped and coloured blocks."""

import re
from collections.abc import Iterator

from nwsw.alignment import Alignment, percent
from nwsw.layout import DIFFERENT, GAPPED, IDENTICAL, SIMILAR, Line, blocks_of
from nwsw.render.terminal import Terminal, display_width, harmless, paragraph
from nwsw.scoring.numbers import format_score
from nwsw.scoring.scheme import Scoring

_ROLES = {IDENTICAL: "identical", SIMILAR: "similar", DIFFERENT: "different", GAPPED: "gap"}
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


def pretty(alignment: Alignment, terminal: Terminal) -> Iterator[str]:
    yield paragraph(summary(alignment, terminal))
    yield from blocks(alignment, terminal)


def _span(start: int, end: int, length: int) -> str:
    return f"{start}-{end} of {length}" if start else f"none of {length}"


def summary(alignment: Alignment, terminal: Terminal) -> list[str]:
    def share(label: str, count: int, key: str) -> str:
        fraction = f"{count}/{alignment.length}"
        percentage = f"({percent(count, alignment.length):.1f}%)"
        line = f"{label:<{_LABEL}}{fraction:>{2 * len(str(alignment.length)) + 1}} {percentage:>8}"
        return f"{line}  {key}" if len(line) + 9 <= terminal.width else line

    def key(mark: str, sample: str = "") -> str:
        return terminal.paint(sample or mark, _ROLES[mark])

    strand = ", minus strand" if alignment.strand == "-" else ""
    query = _span(alignment.query_start, alignment.query_end, alignment.query_length)
    target = _span(alignment.target_start, alignment.target_end, alignment.target_length)
    return [
        *fact("Query", f"{alignment.query}  {query}{strand}", terminal),
        *fact("Target", f"{alignment.target}  {target}", terminal),
        *fact("Mode", f"{alignment.scoring.mode} ({alignment.scoring.algorithm})", terminal),
        *scoring_lines(alignment.scoring, terminal),
        f"{'Score':<{_LABEL}}{terminal.paint(format_score(alignment.thousandths), 'strong')}",
        share("Identity", alignment.identities, key(IDENTICAL)),
        share("Similarity", alignment.similarities, f"{key(IDENTICAL)} and {key(SIMILAR)}"),
        share("Gaps", alignment.gaps, key(GAPPED, "-")),
    ]


def blocks(alignment: Alignment, terminal: Terminal) -> Iterator[str]:
    if not alignment.length:
        yield paragraph(terminal.wrap("The alignment is empty: nothing scores above 0."))
        return
    names = [harmless(alignment.query), harmless(alignment.target)]
    # Long names stand whole in the summary, and leave the room to the letters.
    if max(map(display_width, names)) > max(terminal.width // 4, 6):
        names = ["query", "target"]
    name_width = max(map(display_width, names))
    digits = len(str(max(alignment.query_end, alignment.target_end)))
    margin = name_width + digits + 2
    room = max(terminal.width - margin - digits - 1, 1)
    if alignment.length > room > 10:
        room -= room % 10

    def row(name: str, line: Line, marks: str) -> str:
        first, last = (
            terminal.paint(text, "quiet") for text in (f"{line.first:>{digits}}", str(line.last))
        )
        padding = " " * (name_width - display_width(name))
        return f"{name}{padding} {first} {_painted(line.letters, marks, terminal)} {last}"

    for query, marks, target in blocks_of(alignment, range(0, alignment.length, room)):
        yield paragraph(
            [row(names[0], query, marks), " " * margin + marks, row(names[1], target, marks)]
        )


def _painted(letters: str, marks: str, terminal: Terminal) -> str:
    if not terminal.color:
        return letters
    runs = _SAME_MARKS.finditer(marks)
    return "".join(terminal.paint(letters[run.start() : run.end()], _ROLES[run[1]]) for run in runs)
