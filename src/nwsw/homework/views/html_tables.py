"""Write the DP matrices of the web page as HTML tables.

A layer is one matrix of the recurrence, such as Gotoh's H, E or F. A layer that is too wide for
paper is written a second time, in bands of columns, which are shown only in print.
"""

from collections.abc import Callable, Iterator
from html import escape
from math import ceil

from nwsw.dp.table import Node
from nwsw.homework.views.handout import CellText, Handout

_INPUT_ATTRIBUTES = 'autocomplete="off" autocapitalize="off" spellcheck="false"'
_TO_PLAIN_ARROWS = str.maketrans("⇖⇑⇐⇘⇓⇒", "↖↑←↘↓→")

# Widths in em, as page.css lays a table out. Printed type shrinks until the table fits the page.
_DIGIT_WIDTH = 0.7
_CELL_PADDING = 1.7
_MIN_CELL_WIDTH = 3.4
_ROW_HEADER_WIDTH = 4
_MAX_PRINTED_WIDTH = 80  # gives type of 6.4 points


def cell_id(position: Node) -> str:
    return f"c{position.layer}-{position.i}-{position.j}"


def layer_sections(handout: Handout, is_interactive: bool) -> Iterator[str]:
    cell_width = max(_MIN_CELL_WIDTH, _CELL_PADDING + _DIGIT_WIDTH * handout.longest_number())
    columns = range(len(handout.sheet.column_letters))
    bands = _bands(columns, cell_width)
    width = f' style="--width: {ceil(_ROW_HEADER_WIDTH + cell_width * len(bands[0]))}"'
    direction = " backward" if handout.sheet.backward else ""

    def cell(position: Node) -> str:
        if not is_interactive:
            return _cell(handout.entry(position))
        id_attribute = f' id="{cell_id(position)}"'
        if not handout.blank:
            return _cell(handout.entry(position), id_attribute)
        label = handout.notation.name(handout.sheet.flip_if_backward(position))
        return f'<td{id_attribute}><input aria-label="{label}" {_INPUT_ATTRIBUTES}></td>'

    def printed_cell(position: Node) -> str:
        is_typed = is_interactive and handout.blank
        source = f' data-copy-of="{cell_id(position)}"' if is_typed else ""
        return _cell(handout.entry(position), source)

    for layer in handout.sheet.layers:
        yield f"<section>\n<h2>{handout.notation.heading(layer)}</h2>\n"
        yield f'<table class="whole{direction}"{width}>\n'
        yield from _rows(handout, layer, columns, cell)
        yield "</table>\n"
        for band in bands if len(bands) > 1 else ():
            yield f'<table class="band{direction}"{width} hidden>\n'
            yield from _rows(handout, layer, band, printed_cell)
            yield "</table>\n"
        yield "</section>\n"


def _bands(columns: range, cell_width: float) -> list[range]:
    """Split the columns evenly into as few bands as fit across a page."""
    max_columns = max(1, int((_MAX_PRINTED_WIDTH - _ROW_HEADER_WIDTH) / cell_width))
    size = ceil(len(columns) / ceil(len(columns) / max_columns))
    return [columns[start : start + size] for start in columns[::size]]


def _rows(
    handout: Handout, layer: int, columns: range, cell: Callable[[Node], str]
) -> Iterator[str]:
    sheet = handout.sheet
    headers = "".join(_header_cell(j, sheet.column_letters[j], "<br>") for j in columns)
    yield f"<thead><tr><th></th>{headers}</tr></thead>\n"
    for i, letter in enumerate(sheet.row_letters):
        cells = "".join(cell(Node(i, j, layer)) for j in columns)
        yield f"<tr>{_header_cell(i, letter, '&nbsp;')}{cells}</tr>\n"


def _header_cell(index: int, letter: str, separator: str) -> str:
    return f"<th><small>{index}</small>{separator}{escape(letter) or '&nbsp;'}</th>"


def _cell(entry: CellText, attributes: str = "") -> str:
    if entry.is_end:
        class_attribute = ' class="path end"'
    elif entry.on_path:
        class_attribute = ' class="path"'
    else:
        class_attribute = ""
    return f"<td{attributes}{class_attribute}>{_arrows(entry)}{entry.number}</td>"


def _arrows(entry: CellText) -> str:
    corners = {
        "diagonal": entry.diagonal,
        "vertical": entry.jumps + entry.vertical,
        "horizontal": entry.horizontal,
    }
    return "".join(_arrow(corner, text) for corner, text in corners.items() if text)


def _arrow(corner: str, text: str) -> str:
    """Return the HTML of an arrow. One on the path looks plain until the traceback reaches it."""
    plain = text.translate(_TO_PLAIN_ARROWS)
    if plain == text:
        return f'<i class="{corner}">{text}</i>'
    return f'<i class="{corner}" data-plain="{plain}"><b>{text}</b></i>'
