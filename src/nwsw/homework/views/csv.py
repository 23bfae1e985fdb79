"""Write a DP table as CSV: one block per matrix (layer), with the matrix's name in its corner."""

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


def _line(cells: list[str]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow(cells)
    return text.getvalue()
