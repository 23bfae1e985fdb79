"""An alignment of three sequences: for reading, with its sum and its table, and for programs."""

import json
from collections.abc import Iterator
from itertools import accumulate

from nwsw.alignment import percent
from nwsw.dp.triple import Column, pair_scores, value
from nwsw.render.grid import GridRow, column_heads, grid
from nwsw.render.pretty import fact, scoring_lines
from nwsw.render.terminal import Terminal, display_width, harmless, paragraph
from nwsw.scoring.matrix import GAP
from nwsw.scoring.numbers import as_number
from nwsw.triples.aligned import Triple

_ALL_ALIKE, _TWO_ALIKE = "*", "."
_ORDINALS = ("First", "Second", "Third")
_FASTA_LINE = 60


def _alike(triple: Triple, column: Column) -> list[int]:
    """For each row, how many rows hold its letter. A gap has none."""
    letters = list(map(triple.scoring.fold, column))
    return [letters.count(letter) if letter else 0 for letter in letters]


def summary(triple: Triple, terminal: Terminal) -> str:
    scoring = triple.scoring
    most = [max(_alike(triple, step.column)) for step in triple.steps]
    total = sum(sum(pair_scores(scoring, step.column)) for step in triple.steps)
    lines = []
    for label, name, text in zip(_ORDINALS, triple.names, triple.texts, strict=True):
        lines += fact(
            label, f"{name}  {len(text)} {'letter' if len(text) == 1 else 'letters'}", terminal
        )
    lines += fact("Mode", "global, by the sum of pairs; two gaps count 0", terminal)
    lines += scoring_lines(scoring, terminal)
    lines += fact(scoring.measure.title(), scoring.shown(total), terminal)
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
    names = list(map(harmless, triple.names))
    if max(map(display_width, names)) > max(terminal.width // 4, 6):
        names = [label.lower() for label in _ORDINALS]
    name_width, digits = max(map(display_width, names)), len(str(max(map(len, triple.texts))))
    margin = name_width + digits + 2
    room = max(terminal.width - margin - digits - 1, 1)
    if len(triple.steps) > room > 10:
        room -= room % 10
    roles = ("gap", "different", "similar", "identical")
    for start in range(0, len(triple.steps), room):
        steps = triple.steps[start : start + room]
        alike = [_alike(triple, step.column) for step in steps]
        lines = []
        for row, name in enumerate(names):
            before, letters = steps[0].source[row], [step.column[row] for step in steps]
            last = before + len("".join(letters))
            first = terminal.paint(f"{min(before + 1, last):>{digits}}", "quiet")
            painted = "".join(
                terminal.paint(letter or GAP, roles[counts[row]])
                for letter, counts in zip(letters, alike, strict=True)
            )
            padded = name + " " * (name_width - display_width(name))
            lines.append(f"{padded} {first} {painted} {terminal.paint(str(last), 'quiet')}")
        marks = "".join({3: _ALL_ALIKE, 2: _TWO_ALIKE}.get(max(counts), " ") for counts in alike)
        yield paragraph([*lines, " " * margin + marks])


def breakdown(triple: Triple, terminal: Terminal) -> Iterator[str]:
    scoring = triple.scoring
    scores = [pair_scores(scoring, step.column) for step in triple.steps]
    sums = list(map(sum, scores))
    rows = [GridRow("column", [str(number + 1) for number in range(len(sums))], role="quiet")]
    for label, row in zip(_ORDINALS, triple.aligned, strict=True):
        rows.append(GridRow(label.lower(), terminal.visible(row), role="strong"))
    for pair, label in enumerate(("first, second", "first, third", "second, third")):
        rows.append(GridRow(label, [scoring.shown(three[pair]) for three in scores]))
    rows.append(GridRow("sum", list(map(scoring.shown, sums))))
    rows.append(GridRow("total", list(map(scoring.shown, accumulate(sums))), [len(sums) - 1]))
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
            rows.append(GridRow(label, list(map(triple.scoring.shown, row)), marked))
        where = f"after {third[k - 1]} of the third" if k else "before the third begins"
        yield from grid(f"k = {k}: {where}", rows, terminal)


def as_fasta(triple: Triple) -> Iterator[str]:
    for name, row in zip(triple.names, triple.aligned, strict=True):
        yield f">{name}\n"
        yield from (f"{row[at : at + _FASTA_LINE]}\n" for at in range(0, len(row), _FASTA_LINE))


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
