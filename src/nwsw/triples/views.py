"""Format an alignment of three sequences as text, FASTA or JSON, with its DP table if wanted.

A `Triple` is such an alignment. Each of its steps is one alignment column, with the table cell
that the column starts from (`source`). Its `cube` is the three-dimensional table.
"""

import json
from collections.abc import Iterator
from itertools import accumulate

from nwsw.dp.triple import Column, pair_scores, value
from nwsw.formats.columns import in_fasta_lines
from nwsw.model.measures import percent
from nwsw.render.grid import GridRow, column_headers, grid
from nwsw.render.heading import describe_sequence, labelled_lines, scoring_lines
from nwsw.render.margins import Margins, padded_names
from nwsw.render.terminal import Terminal, paragraph
from nwsw.scoring.matrix import GAP
from nwsw.scoring.numbers import as_number
from nwsw.triples.aligned import Triple

_ALL_IDENTICAL_MARK, _TWO_IDENTICAL_MARK = "*", "."
_ORDINALS = ("First", "Second", "Third")


def _identical_counts(triple: Triple, column: Column) -> list[int]:
    """Return, for each row of a column, how many rows have its residue (0 for a gap)."""
    residues = list(map(triple.scoring.normalize, column))
    return [residues.count(residue) if residue else 0 for residue in residues]


def summary(triple: Triple, terminal: Terminal) -> str:
    scoring = triple.scoring
    max_counts = [max(_identical_counts(triple, step.column)) for step in triple.steps]
    total = sum(sum(pair_scores(scoring, step.column)) for step in triple.steps)
    lines = []
    for label, prepared in zip(_ORDINALS, triple.sides, strict=True):
        lines += labelled_lines(label, describe_sequence(prepared), terminal)
    lines += labelled_lines("Mode", "global, by the sum of pairs; two gaps count 0", terminal)
    lines += scoring_lines(scoring, terminal)
    lines += labelled_lines(scoring.measure.title(), scoring.format_score(total), terminal)
    for label, identical_rows, mark, role in (
        ("All alike", 3, _ALL_IDENTICAL_MARK, "identical"),
        ("Two alike", 2, _TWO_IDENTICAL_MARK, "similar"),
    ):
        count = max_counts.count(identical_rows)
        *first, last = labelled_lines(
            label, f"{count}/{len(max_counts)} ({percent(count, len(max_counts)):.1f}%)", terminal
        )
        lines += [*first, f"{last}  {terminal.paint(mark, role)}"]
    return paragraph(lines)


def blocks(triple: Triple, terminal: Terminal) -> Iterator[str]:
    """Yield the alignment in blocks as wide as the terminal, each with a conservation line."""
    fallback_names = [label.lower() for label in _ORDINALS]
    last_position = max(
        prepared.coordinates.record_offset(prepared.size) for prepared in triple.sides
    )
    digits = len(str(last_position))
    names, name_width = padded_names(triple.names, fallback_names, terminal)
    margins = Margins(name_width, digits, terminal)
    columns = margins.columns_per_line(len(triple.steps))
    roles = ("gap", "different", "similar", "identical")  # by the count of identical residues
    for start in range(0, len(triple.steps), columns):
        steps = triple.steps[start : start + columns]
        column_counts = [_identical_counts(triple, step.column) for step in steps]
        lines = []
        for row in range(3):
            offset = triple.sides[row].coordinates.record_offset(steps[0].source[row])
            residues = [step.column[row] for step in steps]
            last = offset + len("".join(residues))
            painted = "".join(
                terminal.paint(residue or GAP, roles[counts[row]])
                for residue, counts in zip(residues, column_counts, strict=True)
            )
            lines.append(margins.row_template % (names[row], min(offset + 1, last), painted, last))
        marks = "".join(
            {3: _ALL_IDENTICAL_MARK, 2: _TWO_IDENTICAL_MARK}.get(max(counts), " ")
            for counts in column_counts
        )
        yield paragraph([*lines, margins.indent + marks])


def breakdown(triple: Triple, terminal: Terminal) -> Iterator[str]:
    """Yield a table of each column's three pair scores, their sum and the running total."""
    scoring = triple.scoring
    scores = [pair_scores(scoring, step.column) for step in triple.steps]
    sums = list(map(sum, scores))
    rows = [GridRow("column", [str(number + 1) for number in range(len(sums))], role="quiet")]
    for label, row in zip(_ORDINALS, triple.aligned, strict=True):
        rows.append(GridRow(label.lower(), terminal.visible(row), role="strong"))
    for pair, label in enumerate(("first, second", "first, third", "second, third")):
        rows.append(
            GridRow(label, [scoring.format_score(column_scores[pair]) for column_scores in scores])
        )
    rows.append(GridRow("sum", list(map(scoring.format_score, sums))))
    rows.append(
        GridRow("total", list(map(scoring.format_score, accumulate(sums))), [len(sums) - 1])
    )
    if sums:
        yield from grid(f"The {scoring.measure} of each column, pair by pair", rows, terminal)


def _slices(triple: Triple) -> Iterator[list[list[int]]]:
    """Yield the 3D DP table as one 2D slice for each prefix of the third sequence."""
    assert triple.cube is not None
    rows, columns, slices = (range(len(text) + 1) for text in triple.sequences)
    for k in slices:
        yield [[value(triple.cube, (i, j, k)) for j in columns] for i in rows]


def table(triple: Triple, terminal: Terminal) -> Iterator[str]:
    first, second, third = map(terminal.visible, triple.sequences)
    path = {step.source for step in triple.steps} | {(len(first), len(second), len(third))}
    extreme = "least" if triple.scoring.minimize else "greatest"
    yield terminal.prose(
        [
            f"H(i,j,k) is the {extreme} of seven: a cell that is one back in i, j or k, "
            "or in several, plus the column of those letters.",
            "The first sequence runs down, and the second across. The path is in brackets.",
        ]
    )
    digits = len(str(len(first)))
    for k, values in enumerate(_slices(triple)):
        rows = column_headers(second)
        for i, row in enumerate(values):
            marked = [j for j in range(len(row)) if (i, j, k) in path]
            label = f"{i:>{digits}} {first[i - 1] if i else ''}"
            rows.append(GridRow(label, list(map(triple.scoring.format_score, row)), marked))
        position = f"after {third[k - 1]} of the third" if k else "before the third begins"
        yield from grid(f"k = {k}: {position}", rows, terminal)


def as_fasta(triple: Triple) -> Iterator[str]:
    for name, row in zip(triple.names, triple.aligned, strict=True):
        yield f">{name}\n{in_fasta_lines(row)}"


def as_json(triple: Triple) -> str:
    document: dict[str, object] = {
        "names": triple.names,
        "score": triple.score,
        "aligned": triple.aligned,
    }
    if triple.cube is not None:
        sign = triple.scoring.sign
        document["table"] = [
            [[as_number(sign * number) for number in row] for row in rows]
            for rows in _slices(triple)
        ]
    return json.dumps(document, ensure_ascii=False) + "\n"
