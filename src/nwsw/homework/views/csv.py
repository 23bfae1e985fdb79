"""A DP table as CSV: a block per layer, with the layer's name in its corner."""

import csv
import io

from nwsw.dp.table import LAYER_NAMES
from nwsw.homework.worksheet import Worksheet
from nwsw.scoring.matrix import GAP
from nwsw.scoring.numbers import format_value


def table_csv(sheet: Worksheet, blank: bool) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    for layer in sheet.layers:
        if layer != sheet.layers[0]:
            writer.writerow([])
        writer.writerow([LAYER_NAMES[layer], *(letter or GAP for letter in sheet.column_letters)])
        for letter, values in zip(sheet.row_letters, sheet.values(layer), strict=True):
            writer.writerow(
                [letter or GAP, *("" if blank else format_value(value) for value in values)]
            )
    return text.getvalue()
