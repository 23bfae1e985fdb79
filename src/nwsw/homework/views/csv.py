"""Write a DP table as CSV: one block per matrix (layer), with the matrix's name in its corner.

A worksheet ends with the part of the substitution matrix that it needs.
"""

import csv
import io
from collections.abc import Iterator

from nwsw.dp.table import LAYER_NAMES
from nwsw.homework.views.handout import Handout
from nwsw.scoring.matrix import GAP
from nwsw.scoring.numbers import format_value


def table_csv(handout: Handout) -> Iterator[str]:
    sheet, sign = handout.sheet, handout.sheet.alignment.scoring.sign
    for layer in sheet.layers:
        if layer != sheet.layers[0]:
            yield "\n"
        yield _line([LAYER_NAMES[layer], *(letter or GAP for letter in sheet.column_letters)])
        for letter, values in zip(sheet.row_letters, sheet.values(layer), strict=True):
            cells = ("" if handout.blank else format_value(sign * value) for value in values)
            yield _line([letter or GAP, *cells])
    if matrix := handout.substitution_matrix():
        (corner, *letters), *rows = matrix
        yield "\n"
        # With bare letters as its column headers, --check could take this block for a DP table.
        yield _line([corner, *(f"vs {letter}" for letter in letters)])
        yield from map(_line, rows)


def _line(cells: list[str]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow(cells)
    return text.getvalue()
