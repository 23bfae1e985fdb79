"""The arithmetic behind cells, and the verdict on a table filled in by hand."""

from collections.abc import Iterable, Iterator, Mapping

from nwsw.dp.table import BEST, GAP_IN_QUERY, Candidate, Move, Node
from nwsw.errors import with_noun
from nwsw.homework.marking import Answer, Marking
from nwsw.homework.notation import Notation
from nwsw.homework.worksheet import Worksheet
from nwsw.model.path import KINDS
from nwsw.render.terminal import Terminal, paragraph
from nwsw.scoring.numbers import format_score


def steps(sheet: Worksheet, nodes: Iterable[Node], terminal: Terminal) -> Iterator[str]:
    for node in nodes:
        yield paragraph(explanation(Notation(sheet, terminal.unicode), node, terminal))


def explanation(notation: Notation, node: Node, terminal: Terminal) -> list[str]:
    table = notation.sheet.table
    moves, winners = table.candidates(node), table.winners(node)
    sums = [_sum(notation, move) for move in moves]
    result = notation.number(table.value(node))
    working = f"{notation.pick}({', '.join(sums)})" if len(sums) > 1 else "".join(sums)
    headline = " = ".join(dict.fromkeys(filter(None, (notation.name(node), working, result))))
    lines = [terminal.paint(line, "strong") for line in terminal.wrap(headline, indent=4)]
    if not moves:
        return [*lines, "  no alignment reaches this cell that way"]

    rows = [
        (
            notation.arrow(table.column_of(move))
            if move.source and move.move is not Move.JUMP
            else " ",
            notation.name(move.source) if move.source else "",
            _reason(notation, node, move),
            f"{text} =" if move.source and move.move is not Move.JUMP else "",
            notation.number(move.total(table.value)),
        )
        for move, text in zip(moves, sums, strict=True)
    ]
    _, sources, reasons, texts, totals = (
        max(map(len, column)) for column in zip(*rows, strict=True)
    )
    for move, (arrow, source, reason, text, total) in zip(moves, rows, strict=True):
        line = (
            f"  {arrow} {source:<{sources}}  {reason:<{reasons}}  {text:>{texts}} {total:>{totals}}"
        )
        if move in winners:
            line += "  " + terminal.paint("wins" if move == winners[0] else "ties", "path")
        lines.append(line)
    return lines


def _sum(notation: Notation, move: Candidate) -> str:
    if not move.source:
        return "0"
    start = notation.number(notation.sheet.table.value(move.source))
    if move.move is Move.JUMP:
        return start
    return start + _change(notation, move)


def _change(notation: Notation, move: Candidate) -> str:
    change = notation.scoring.sign * move.change
    is_penalty = not (move.move is Move.DIAGONAL or notation.scoring.minimize)
    return f"{'-' if change < 0 or is_penalty else '+'}{format_score(abs(change))}"


def hint(notation: Notation, node: Node) -> list[str]:
    """Where a cell's value may come from, without any value."""
    lines = []
    for move in notation.sheet.table.candidates(node):
        term = notation.name(move.source) if move.source else "0"
        if move.source and move.move is not Move.JUMP:
            change = _change(notation, move)
            term += f" {change[0]} {change[1:]}"
        lines.append(f"  {term:<18} {_reason(notation, node, move)}")
    best = "least" if notation.scoring.minimize else "greatest"
    name = notation.name(node)
    return [f"{name} is the {best} of", *lines] if lines else [f"No alignment reaches {name}."]


def _reason(notation: Notation, node: Node, move: Candidate) -> str:
    query, target, scoring, _ = notation.sheet.table.problem
    if not move.source:
        return "start here"
    if move.move is Move.DIAGONAL:
        a, b = query[node.i - 1], target[node.j - 1]
        return f"{KINDS[scoring.cigar_operation(a, b)]} {notation.letter(f'{a}/{b}')}"
    if move.move is Move.JUMP:
        return f"gap in {'query' if move.source.layer == GAP_IN_QUERY else 'target'}"
    if scoring.gap_function:
        return f"gap of {move.length} in {'target' if move.move is Move.UP else 'query'}"
    column = f"{query[node.i - 1]}/-" if move.move is Move.UP else f"-/{target[node.j - 1]}"
    column = notation.letter(column)
    if node.layer == BEST:
        return f"gap {column}"
    return f"{'extend' if move.source.layer == node.layer else 'open'} gap {column}"


def _mirrored(marking: Marking, minimize: bool) -> str:
    advice = {
        "negated": "its numbers are scores, so negate the pairs' numbers and drop --minimize"
        if minimize
        else "its numbers are costs, so give the pairs' costs and add --minimize",
        "transposed": "its query runs across, so swap the two sequences",
    }
    return (
        f"The sheet is right, but {' and '.join(marking.mirrored)}: "
        f"{'; '.join(advice[way] for way in marking.mirrored)}."
    )


def verdict(
    sheet: Worksheet, answers: Mapping[Node, Answer], marking: Marking, terminal: Terminal
) -> str:
    notation = Notation(sheet, terminal.unicode)
    empty = f" {with_noun(marking.empty, 'cell')} left empty." if marking.empty else ""
    if marking.mirrored:
        return paragraph(terminal.wrap(_mirrored(marking, notation.scoring.minimize) + empty))
    if not marking.wrong:
        return paragraph(
            terminal.wrap(f"No wrong cell among the {marking.filled:,} filled in.{empty}")
        )
    first, *others = marking.wrong
    place = sheet.turned(first)
    row, column = sheet.row_letters[place.i], sheet.column_letters[place.j]
    opening = (
        f"The first wrong cell is {notation.name(first)}, in row {place.i}{row and f' ({row})'} "
        f"and column {place.j}{column and f' ({column})'}: it holds {answers[place].text}, "
        f"and should be {notation.number(sheet.table.value(first))}."
    )
    following = len(marking.knock_on)
    rest = (
        f"Other wrong cells: {len(others):,}. Of these, {following:,} only "
        f"{'follows' if following == 1 else 'follow'} from earlier errors."
        if others
        else "No other cell is wrong."
    )
    return "".join(
        map(
            paragraph,
            (
                terminal.wrap(opening),
                explanation(notation, first, terminal),
                terminal.wrap(rest + empty),
            ),
        )
    )
