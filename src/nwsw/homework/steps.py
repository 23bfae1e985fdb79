"""Explain how DP cells are computed (--steps, --cell).

A node is a cell in one matrix of the recurrence; its candidates are the terms of its max or min.

A layer is one such matrix. A JUMP move copies a value from another layer of the same cell, and so
adds no alignment column. A candidate without a source starts the alignment.
"""

from collections.abc import Iterable, Iterator

from nwsw.dp.table import BEST, GAP_IN_QUERY, Candidate, Move, Node
from nwsw.homework.notation import Notation
from nwsw.homework.worksheet import Worksheet
from nwsw.model.path import OPERATION_NAMES
from nwsw.render.terminal import Terminal, paragraph
from nwsw.scoring.numbers import format_score


def steps(sheet: Worksheet, nodes: Iterable[Node], terminal: Terminal) -> Iterator[str]:
    for node in nodes:
        yield paragraph(explanation(Notation(sheet, terminal.unicode), node, terminal))


def explanation(notation: Notation, node: Node, terminal: Terminal) -> list[str]:
    """Return a node's equation and a line for each candidate, with the winners marked."""
    table = notation.sheet.table
    candidates, winners = table.candidates(node), notation.sheet.winners(node)
    sums = [_format_sum(notation, candidate) for candidate in candidates]
    result = notation.number(table.value(node))
    formula = f"{notation.pick}({', '.join(sums)})" if len(sums) > 1 else "".join(sums)
    # A part that is empty or repeats another is left out, as in "H(0,0) = 0".
    parts = [part for part in (notation.name(node), formula, result) if part]
    headline = " = ".join(dict.fromkeys(parts))
    lines = [terminal.paint(line, "strong") for line in terminal.wrap(headline, indent=4)]
    if not candidates:
        return [*lines, "  no alignment reaches this cell that way"]

    rows = []
    for candidate, text in zip(candidates, sums, strict=True):
        adds_column = candidate.source is not None and candidate.move is not Move.JUMP
        rows.append(
            (
                notation.arrow(table.column_of(candidate)) if adds_column else " ",
                notation.name(candidate.source) if candidate.source else "",
                _describe_candidate(notation, node, candidate),
                f"{text} =" if adds_column else "",
                notation.number(candidate.total(table.value)),
            )
        )
    _, source_width, reason_width, sum_width, total_width = (
        max(map(len, column)) for column in zip(*rows, strict=True)
    )
    for candidate, (arrow, source, reason, text, total) in zip(candidates, rows, strict=True):
        line = f"  {arrow} {source:<{source_width}}  {reason:<{reason_width}}  "
        line += f"{text:>{sum_width}} {total:>{total_width}}"
        if candidate in winners:
            line += "  " + terminal.paint("wins" if candidate == winners[0] else "ties", "path")
        lines.append(line)
    return lines


def _format_sum(notation: Notation, candidate: Candidate) -> str:
    if not candidate.source:
        return "0"
    start = notation.number(notation.sheet.table.value(candidate.source))
    if candidate.move is Move.JUMP:
        return start
    return start + _format_change(notation, candidate)


def _format_change(notation: Notation, candidate: Candidate) -> str:
    change = notation.scoring.sign * candidate.change
    is_penalty = not (candidate.move is Move.DIAGONAL or notation.scoring.minimize)
    return f"{'-' if change < 0 or is_penalty else '+'}{format_score(abs(change))}"


def hint(notation: Notation, node: Node) -> list[str]:
    """Return lines that list a node's candidates without revealing any value."""
    lines = []
    for candidate in notation.sheet.table.candidates(node):
        term = notation.name(candidate.source) if candidate.source else "0"
        if candidate.source and candidate.move is not Move.JUMP:
            change = _format_change(notation, candidate)
            term += f" {change[0]} {change[1:]}"
        lines.append(f"  {term:<18} {_describe_candidate(notation, node, candidate)}")
    extreme = "least" if notation.scoring.minimize else "greatest"
    name = notation.name(node)
    return [f"{name} is the {extreme} of", *lines] if lines else [f"No alignment reaches {name}."]


def _describe_candidate(notation: Notation, node: Node, candidate: Candidate) -> str:
    query, target, scoring, _ = notation.sheet.table.problem
    if not candidate.source:
        return "start here"
    if candidate.move is Move.DIAGONAL:
        a, b = query[node.i - 1], target[node.j - 1]
        return f"{OPERATION_NAMES[scoring.cigar_operation(a, b)]} {notation.letter(f'{a}/{b}')}"
    if candidate.move is Move.JUMP:
        return f"gap in {'query' if candidate.source.layer == GAP_IN_QUERY else 'target'}"
    if scoring.gap_function:
        return f"gap of {candidate.length} in {'target' if candidate.move is Move.UP else 'query'}"
    column = f"{query[node.i - 1]}/-" if candidate.move is Move.UP else f"-/{target[node.j - 1]}"
    column = notation.letter(column)
    if node.layer == BEST:
        return f"gap {column}"
    return f"{'extend' if candidate.source.layer == node.layer else 'open'} gap {column}"
