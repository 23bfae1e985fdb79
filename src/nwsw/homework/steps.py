"""Explain how DP cells are computed (--steps, --cell), and report on a student's table (--check).

A node is a cell in one matrix of the recurrence; its candidates are the terms of its max or min.

A layer is one such matrix. A JUMP move copies a value from another layer of the same cell, and so
adds no alignment column. A candidate without a source starts the alignment.
"""

from collections.abc import Iterable, Iterator, Mapping

from nwsw.dp.table import BEST, GAP_IN_QUERY, Candidate, Move, Node
from nwsw.errors import with_noun
from nwsw.homework.marking import Answer, Marking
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
    candidates, winners = table.candidates(node), table.arrows(node)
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


def _convention_advice(marking: Marking, minimize: bool) -> str:
    advice = {
        "negated": "its numbers are scores, so negate the pairs' numbers and drop --minimize"
        if minimize
        else "its numbers are costs, so give the pairs' costs and add --minimize",
        "transposed": "its query runs across, so swap the two sequences",
    }
    return (
        f"The sheet is right, but {' and '.join(marking.convention_differences)}: "
        f"{'; '.join(advice[difference] for difference in marking.convention_differences)}."
    )


def marking_report(
    sheet: Worksheet, answers: Mapping[Node, Answer], marking: Marking, terminal: Terminal
) -> str:
    """Return the report on a marked table, which explains its first wrong cell."""
    notation = Notation(sheet, terminal.unicode)
    empty_note = f" {with_noun(marking.empty, 'cell')} left empty." if marking.empty else ""
    if marking.convention_differences:
        return paragraph(
            terminal.wrap(_convention_advice(marking, notation.scoring.minimize) + empty_note)
        )
    if not marking.wrong:
        return paragraph(
            terminal.wrap(f"No wrong cell among the {marking.filled:,} filled in.{empty_note}")
        )
    first, *other_wrong = marking.wrong
    position = sheet.flip_if_backward(first)
    row, column = sheet.row_letters[position.i], sheet.column_letters[position.j]
    row_label = f" ({row})" if row else ""
    column_label = f" ({column})" if column else ""
    first_mistake = (
        f"The first wrong cell is {notation.name(first)}, in row {position.i}{row_label} "
        f"and column {position.j}{column_label}: it holds {answers[position].text}, "
        f"and should be {notation.number(sheet.table.value(first))}."
    )
    knock_on_count = len(marking.knock_on)
    other_mistakes = (
        f"Other wrong cells: {len(other_wrong):,}. Of these, {knock_on_count:,} only "
        f"{'follows' if knock_on_count == 1 else 'follow'} from earlier errors."
        if other_wrong
        else "No other cell is wrong."
    )
    return (
        paragraph(terminal.wrap(first_mistake))
        + paragraph(explanation(notation, first, terminal))
        + paragraph(terminal.wrap(other_mistakes + empty_note))
    )
