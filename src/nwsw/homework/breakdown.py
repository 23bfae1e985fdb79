"""A score as a sum, column by column and gap by gap."""

from collections.abc import Iterable
from itertools import accumulate

from nwsw.dp.rescore import Term, terms
from nwsw.model.path import KINDS
from nwsw.model.prepared import PreparedSequence
from nwsw.render.pretty import fact, scoring_lines
from nwsw.render.terminal import Terminal, paragraph
from nwsw.scoring.matrix import GAP
from nwsw.scoring.numbers import format_score
from nwsw.scoring.scheme import Scoring

_SHOWN_LETTERS = 12


def breakdown(parts: Iterable[Term], scoring: Scoring, terminal: Terminal) -> str:
    listed = [term._replace(score=scoring.sign * term.score) for term in parts]
    totals = list(accumulate((term.score for term in listed), initial=0))
    rows = [("Column", "Query", "Target", scoring.measure.title(), "Total", "")]
    rows += [
        (
            _columns(term),
            _short(terminal.visible(term.query) or GAP * len(term.target)),
            _short(terminal.visible(term.target) or GAP * len(term.query)),
            format_score(term.score),
            format_score(total),
            _reason(term, scoring),
        )
        for term, total in zip(listed, totals[1:], strict=True)
    ]
    columns, queries, targets, scores, sums, _ = (
        max(map(len, cells)) for cells in zip(*rows, strict=True)
    )
    lines = []
    for column, query, target, score, total, reason in rows:
        start = f"{column:>{columns}}  {query:<{queries}}  {target:<{targets}}  "
        start += f"{score:>{scores}}  {total:>{sums}}  "
        lines += terminal.wrap(reason, start) or [terminal.paint(start.rstrip(), "strong")]
    addition = " ".join(
        f"{'-' if term.score < 0 else '+'} {format_score(abs(term.score))}" for term in listed
    )
    addition = f"-{addition[2:]}" if addition.startswith("-") else addition.removeprefix("+ ")
    return paragraph(lines) + paragraph(
        terminal.wrap(f"{addition or 0} = {format_score(totals[-1])}", "Sum: ")
    )


def scored_rows(
    query: PreparedSequence,
    target: PreparedSequence,
    score: int,
    scoring: Scoring,
    terminal: Terminal,
) -> str:
    """The breakdown of two rows that were given aligned, under a summary."""
    summary = [
        *fact("Query", query.name, terminal),
        *fact("Target", target.name, terminal),
        *scoring_lines(scoring, terminal),
        *fact(scoring.measure.title(), scoring.format_score(score), terminal),
    ]
    return paragraph(summary) + breakdown(
        terms(query.sequence, target.sequence, scoring), scoring, terminal
    )


def _columns(term: Term) -> str:
    return (
        str(term.column) if term.column == term.last_column else f"{term.column}-{term.last_column}"
    )


def _short(letters: str) -> str:
    return letters if len(letters) <= _SHOWN_LETTERS else f"{letters[: _SHOWN_LETTERS - 3]}..."


def _reason(term: Term, scoring: Scoring) -> str:
    if not term.is_gap:
        return KINDS[scoring.cigar_operation(term.query, term.target)]
    length, gaps = len(term.query or term.target), scoring.gaps
    if term.free:
        return f"free end of {length}"
    if not gaps:
        costs = (
            map(scoring.target_gap_penalty, term.target)
            if term.target
            else map(scoring.query_gap_penalty, term.query)
        )
        return f"gap of {length}: {' + '.join(map(format_score, costs))}"
    place = f" after letter {term.after + gaps.profile.offset}" if gaps.profile else ""
    return f"gap of {length}{place}: {gaps.after(term.after).formula(str(length), str(length - 1))}"
