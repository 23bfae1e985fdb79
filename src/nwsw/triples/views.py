"""An alignment of three sequences: for reading, with its sum and its table, and for programs."""

import json
from collections.abc import Iterator
from itertools import accumulate

from nwsw.dp.triple import Column, pair_scores, value
from nwsw.formats.columns import in_fasta_lines
from nwsw.model.layout import BlockLine
from nwsw.model.measures import percent
from nwsw.render.grid import GridRow, column_heads, grid
from nwsw.render.margins import Margins
from nwsw.render.pretty import extent, fact, scoring_lines
from nwsw.render.terminal import Terminal, paragraph
from nwsw.scoring.matrix import GAP
from nwsw.scoring.numbers import as_number
from nwsw.triples.aligned import Triple

_ALL_ALIKE, _TWO_ALIKE = "*", "."
_ORDINALS = ("First", "Second", "Third")


def _alike(triple: Triple, column: Column) -> list[int]:
    """For each row, how many rows hold its letter. A gap has none."""
    letters = list(map(triple.scoring.normalize, column))
    return [letters.count(letter) if letter else 0 for letter in letters]


def summary(triple: Triple, terminal: Terminal) -> str:
    scoring = triple.scoring
    most = [max(_alike(triple, step.column)) for step in triple.steps]
    total = sum(sum(pair_scores(scoring, step.column)) for step in triple.steps)
    lines = []
    for label, side in zip(_ORDINALS, triple.sides, strict=True):
        lines += fact(label, extent(side), terminal)
    lines += fact("Mode", "global, by the sum of pairs; two gaps count 0", terminal)
    lines += scoring_lines(scoring, terminal)
    lines += fact(scoring.measure.title(), scoring.format_score(total), terminal)
    for label, alike, mark, role in (
        ("All alike", 3, _ALL_ALIKE, "identical"),
        ("Two alike", 2, _TWO_ALIKE, "similar"),
    ):
        count = most.count(alike)
        *first, last = fact(
            label, f"{count}/{len(most)} ({percent(count, len(most)):.1f}%)", terminal
        )
        lines += [*first, f"{last}  {terminal.paint(mark, role)}"]
    return paragraph(lines)


def blocks(triple: Triple, terminal: Terminal) -> Iterator[str]:
    stand_ins, digits = (
        [label.lower() for label in _ORDINALS],
        len(str(max(side.coordinates.record_offset(side.size) for side in triple.sides))),
    )
    margins = Margins(triple.names, stand_ins, digits, len(triple.steps), terminal)
    roles = ("gap", "different", "similar", "identical")
    for start in range(0, len(triple.steps), margins.room):
        steps = triple.steps[start : start + margins.room]
        alike = [_alike(triple, step.column) for step in steps]
        lines = []
        for row in range(3):
            before = triple.sides[row].coordinates.record_offset(steps[0].source[row])
            letters = [step.column[row] for step in steps]
            last = before + len("".join(letters))
            painted = "".join(
                terminal.paint(letter or GAP, roles[counts[row]])
                for letter, counts in zip(letters, alike, strict=True)
            )
            lines.append(margins.row(row, BlockLine(min(before + 1, last), painted, last)))
        marks = "".join({3: _ALL_ALIKE, 2: _TWO_ALIKE}.get(max(counts), " ") for counts in alike)
        yield paragraph([*lines, margins.indent + marks])


def breakdown(triple: Triple, terminal: Terminal) -> Iterator[str]:
    scoring = triple.scoring
    scores = [pair_scores(scoring, step.column) for step in triple.steps]
    sums = list(map(sum, scores))
    rows = [GridRow("column", [str(number + 1) for number in range(len(sums))], role="quiet")]
    for label, row in zip(_ORDINALS, triple.aligned, strict=True):
        rows.append(GridRow(label.lower(), terminal.visible(row), role="strong"))
    for pair, label in enumerate(("first, second", "first, third", "second, third")):
        rows.append(GridRow(label, [scoring.format_score(three[pair]) for three in scores]))
    rows.append(GridRow("sum", list(map(scoring.format_score, sums))))
    rows.append(
        GridRow("total", list(map(scoring.format_score, accumulate(sums))), [len(sums) - 1])
    )
    if sums:
        yield from grid(f"The {scoring.measure} of each column, pair by pair", rows, terminal)


def _slices(triple: Triple) -> Iterator[list[list[int]]]:
    assert triple.cube is not None
    rows, columns, slices = (range(len(text) + 1) for text in triple.texts)
    for k in slices:
        yield [[value(triple.cube, (i, j, k)) for j in columns] for i in rows]


def table(triple: Triple, terminal: Terminal) -> Iterator[str]:
    first, second, third = map(terminal.visible, triple.texts)
    path = {step.source for step in triple.steps} | {(len(first), len(second), len(third))}
    best = "least" if triple.scoring.minimize else "greatest"
    yield terminal.prose(
        [
            f"H(i,j,k) is the {best} of seven: a cell that is one back in i, j or k, "
            "or in several, plus the column of those letters.",
            "The first sequence runs down, and the second across. The path is in brackets.",
        ]
    )
    digits = len(str(len(first)))
    for k, values in enumerate(_slices(triple)):
        rows = column_heads(second)
        for i, row in enumerate(values):
            marked = [j for j in range(len(row)) if (i, j, k) in path]
            label = f"{i:>{digits}} {first[i - 1] if i else ''}"
            rows.append(GridRow(label, list(map(triple.scoring.format_score, row)), marked))
        where = f"after {third[k - 1]} of the third" if k else "before the third begins"
        yield from grid(f"k = {k}: {where}", rows, terminal)


def as_fasta(triple: Triple) -> Iterator[str]:
    for name, row in zip(triple.names, triple.aligned, strict=True):
        yield f">{name}\n{in_fasta_lines(row)}"


def as_json(triple: Triple) -> str:
    keys: dict[str, object] = {
        "names": triple.names,
        "score": triple.score,
        "aligned": triple.aligned,
    }
    if triple.cube is not None:
        sign = triple.scoring.sign
        keys["table"] = [
            [[as_number(sign * number) for number in row] for row in rows]
            for rows in _slices(triple)
        ]
    return json.dumps(keys, ensure_ascii=False) + "\n"
