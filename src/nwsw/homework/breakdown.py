"""Show an alignment's score as a sum with one term per residue pair or gap (--breakdown)."""

from collections.abc import Iterable
from itertools import accumulate

from nwsw.dp.rescore import Term, terms
from nwsw.model.path import OPERATION_NAMES
from nwsw.model.prepared import PreparedSequence
from nwsw.render.heading import labelled_lines, scoring_lines
from nwsw.render.terminal import Terminal, paragraph
from nwsw.scoring.matrix import GAP
from nwsw.scoring.numbers import format_score
from nwsw.scoring.scheme import Scoring

_MAX_SHOWN_RESIDUES = 12


def breakdown(parts: Iterable[Term], scoring: Scoring, terminal: Terminal) -> str:
    """Return a table of the terms with their running total, followed by the written-out sum."""
    signed_terms = [term._replace(score=scoring.sign * term.score) for term in parts]
    totals = list(accumulate((term.score for term in signed_terms), initial=0))
    rows = [("Column", "Query", "Target", scoring.measure.title(), "Total", "")]
    rows += [
        (
            _column_range(term),
            _abbreviate(terminal.visible(term.query) or GAP * len(term.target)),
            _abbreviate(terminal.visible(term.target) or GAP * len(term.query)),
            format_score(term.score),
            format_score(total),
            _describe_term(term, scoring),
        )
        for term, total in zip(signed_terms, totals[1:], strict=True)
    ]
    column_width, query_width, target_width, score_width, total_width, _ = (
        max(map(len, cells)) for cells in zip(*rows, strict=True)
    )
    lines = []
    for column, query, target, score, total, reason in rows:
        prefix = f"{column:>{column_width}}  {query:<{query_width}}  {target:<{target_width}}  "
        prefix += f"{score:>{score_width}}  {total:>{total_width}}  "
        lines += terminal.wrap(reason, prefix) or [terminal.paint(prefix.rstrip(), "strong")]
    addition = " ".join(
        f"{'-' if term.score < 0 else '+'} {format_score(abs(term.score))}" for term in signed_terms
    )
    # The first term is written "-2" or "2", instead of "- 2" or "+ 2".
    addition = f"-{addition[2:]}" if addition.startswith("-") else addition.removeprefix("+ ")
    return paragraph(lines) + paragraph(
        terminal.wrap(f"{addition or 0} = {format_score(totals[-1])}", "Sum: ")
    )


def aligned_rows_breakdown(
    query: PreparedSequence,
    target: PreparedSequence,
    score: int,
    scoring: Scoring,
    terminal: Terminal,
) -> str:
    """Return a summary and the score breakdown of two rows that the user gave already aligned."""
    summary = [
        *labelled_lines("Query", query.name, terminal),
        *labelled_lines("Target", target.name, terminal),
        *scoring_lines(scoring, terminal),
        *labelled_lines(scoring.measure.title(), scoring.format_score(score), terminal),
    ]
    return paragraph(summary) + breakdown(
        terms(query.sequence, target.sequence, scoring), scoring, terminal
    )


def _column_range(term: Term) -> str:
    return (
        str(term.column) if term.column == term.last_column else f"{term.column}-{term.last_column}"
    )


def _abbreviate(residues: str) -> str:
    return (
        residues
        if len(residues) <= _MAX_SHOWN_RESIDUES
        else f"{residues[: _MAX_SHOWN_RESIDUES - 3]}..."
    )


def _describe_term(term: Term, scoring: Scoring) -> str:
    if not term.is_gap:
        return OPERATION_NAMES[scoring.cigar_operation(term.query, term.target)]
    length, gaps = len(term.query or term.target), scoring.gaps
    if term.free:
        return f"free end of {length}"
    # Without a gap model, the substitution matrix gives each residue its own gap penalty.
    if not gaps:
        penalties = (
            map(scoring.target_gap_penalty, term.target)
            if term.target
            else map(scoring.query_gap_penalty, term.query)
        )
        return f"gap of {length}: {' + '.join(map(format_score, penalties))}"
    position = f" after letter {term.after + gaps.profile.offset}" if gaps.profile else ""
    return (
        f"gap of {length}{position}: {gaps.after(term.after).formula(str(length), str(length - 1))}"
    )
