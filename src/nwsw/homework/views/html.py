"""Write a DP table as a self-contained web page, to step through or to fill in.

The page can be read without JavaScript; page.js adds the interaction.

A layer is one matrix of the recurrence, such as Gotoh's H, E or F. A node is one cell of one
layer. A jump is a traceback pointer into another layer. The handout supplies the text that all
file formats share.
"""

import json
from base64 import b64encode
from collections.abc import Iterator
from html import escape
from pathlib import Path

from nwsw.dp.table import Node
from nwsw.homework.limits import view_limit
from nwsw.homework.steps import explanation, hint
from nwsw.homework.views.handout import CellText, Handout
from nwsw.render.terminal import Terminal, escape_controls

_TO_PLAIN_ARROWS = str.maketrans("⇖⇑⇐⇘⇓⇒", "↖↑←↘↓→")
_STEP_BUTTONS = {
    "start": "Start over",
    "back": "Back",
    "next": "Next",
    "filled": "Fill the rest",
    "end": "Show all",
}


def table_html(handout: Handout) -> Iterator[str]:
    sheet = handout.sheet
    limit = view_limit(".html", sheet.alignment.scoring)
    is_interactive = limit is not None and sheet.size <= limit.cells
    yield (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{handout.title()}</title>\n<style>\n{_asset('page.css')}</style>\n</head>\n"
        f"<body>\n<h1>{handout.title()}</h1>\n"
    )
    about = "".join(map(_paragraph, handout.facts())) + _preformatted(handout.recurrence())
    yield f'<div id="about">\n{about}</div>\n'
    yield f'<div class="tables{" blank" if handout.blank and is_interactive else ""}">\n'
    for layer in sheet.layers:
        headers = "".join(
            _header_cell(j, letter, "<br>") for j, letter in enumerate(sheet.column_letters)
        )
        yield f"<section>\n<h2>{handout.notation.heading(layer)}</h2>\n"
        yield '<table class="backward">\n' if sheet.backward else "<table>\n"
        yield f"<tr><th></th>{headers}</tr>\n"
        for i, letter in enumerate(sheet.row_letters):
            positions = (Node(i, j, layer) for j in range(len(sheet.column_letters)))
            cells = "".join(_cell(handout, position, is_interactive) for position in positions)
            yield f"<tr>{_header_cell(i, letter, '&nbsp;')}{cells}</tr>\n"
        yield "</table>\n</section>\n"
    legend = "".join(map(_paragraph, handout.legend("shaded", "framed")))
    answer = _preformatted(handout.answer(), ' id="answer"')
    yield f'</div>\n<div id="result">\n{legend}{answer}</div>\n'
    if is_interactive:
        # Encoded, so that a worksheet's source does not show its answers at a glance.
        data = b64encode(json.dumps(_script_data(handout), separators=(",", ":")).encode()).decode()
        yield _control_panel(handout.blank)
        yield f'<script id="data" type="text/plain">{data}</script>\n'
        yield f"<script>\n{_asset('page.js')}</script>\n"
    yield "</body>\n</html>\n"


def _asset(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


def _control_panel(blank: bool) -> str:
    labels = {"check": "Check"} if blank else _STEP_BUTTONS
    buttons = "".join(f'<button id="{name}">{label}</button>\n' for name, label in labels.items())
    advice = (
        "Type into the cells; inf is infinity."
        if blank
        else "Point at a cell, or reach it with Tab and the arrow keys."
    )
    return (
        f'<aside id="panel" hidden>\n{buttons}<p id="status">{advice}</p>\n'
        '<div aria-live="polite"><pre id="working"></pre><pre id="growing"></pre>'
        '<p id="verdict"></p></div>\n</aside>\n'
    )


def _script_data(handout: Handout) -> dict[str, object]:
    """Return the data for page.js: each cell's arithmetic in fill order, and the traceback."""
    sheet, notation, sign = handout.sheet, handout.notation, handout.sheet.alignment.scoring.sign
    index = {node: number for number, node in enumerate(sheet.fill_order())}

    def node_data(node: Node) -> dict[str, object]:
        value, winners = sheet.table.value(node), sheet.table.arrows(node)
        return {
            "id": _cell_id(sheet.flip_if_backward(node)),
            "name": notation.name(node),
            "value": sign * value if isinstance(value, int) else None,
            "text": notation.number(value),
            # One entry for each term of the cell's max or min: the index of its source node (None
            # at the start of an alignment), the score added, and whether the term is the best.
            "terms": [
                [
                    candidate.source and index[candidate.source],
                    sign * candidate.change,
                    candidate in winners,
                ]
                for candidate in sheet.table.candidates(node)
            ],
            "working": "\n".join(explanation(notation, node, Terminal())),
            "hint": "\n".join(hint(notation, node)),
        }

    route = [
        {"node": index[node], "rows": "\n".join(map(escape_controls, rows))}
        for node, rows in zip(sheet.route, sheet.partial_alignments(), strict=True)
    ]
    return {
        "nodes": list(map(node_data, index)),
        "route": [] if handout.blank else route,
        "blank": handout.blank,
        "minimize": sign < 0,
    }


def _cell_id(position: Node) -> str:
    return f"c{position.layer}-{position.i}-{position.j}"


def _paragraph(text: str) -> str:
    return f"<p>{escape(text)}</p>\n"


def _preformatted(lines: list[str], attributes: str = "") -> str:
    return f"<pre{attributes}>" + escape("\n".join(lines)) + "</pre>\n" if lines else ""


def _header_cell(index: int, letter: str, separator: str) -> str:
    return f"<th><small>{index}</small>{separator}{escape(letter) or '&nbsp;'}</th>"


def _cell(handout: Handout, position: Node, is_interactive: bool) -> str:
    id_attribute = f' id="{_cell_id(position)}"' if is_interactive else ""
    if handout.blank and is_interactive:
        label = handout.notation.name(handout.sheet.flip_if_backward(position))
        return f'<td{id_attribute}><input aria-label="{label}" autocomplete="off"></td>'
    entry = handout.entry(position)
    if entry.is_end:
        class_attribute = ' class="path end"'
    elif entry.on_path:
        class_attribute = ' class="path"'
    else:
        class_attribute = ""
    return f"<td{id_attribute}{class_attribute}>{_arrows(entry)}{entry.number}</td>"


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
