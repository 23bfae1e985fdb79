"""A DP table as one self-contained web page, to explore or to fill in. It reads without scripts."""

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

_AS_PLAIN = str.maketrans("⇖⇑⇐⇘⇓⇒", "↖↑←↘↓→")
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
    is_live = limit is not None and sheet.size <= limit.cells
    yield (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{handout.title()}</title>\n<style>\n{_asset('page.css')}</style>\n</head>\n"
        f"<body>\n<h1>{handout.title()}</h1>\n"
    )
    about = "".join(map(_paragraph, handout.facts())) + _fixed(handout.recurrence())
    yield f'<div id="about">\n{about}</div>\n'
    yield f'<div class="tables{" blank" if handout.blank and is_live else ""}">\n'
    for layer in sheet.layers:
        heads = "".join(_head(j, letter, "<br>") for j, letter in enumerate(sheet.column_letters))
        yield f"<section>\n<h2>{handout.notation.heading(layer)}</h2>\n"
        yield '<table class="backward">\n' if sheet.backward else "<table>\n"
        yield f"<tr><th></th>{heads}</tr>\n"
        for i, letter in enumerate(sheet.row_letters):
            places = (Node(i, j, layer) for j in range(len(sheet.column_letters)))
            cells = "".join(_cell(handout, place, is_live) for place in places)
            yield f"<tr>{_head(i, letter, '&nbsp;')}{cells}</tr>\n"
        yield "</table>\n</section>\n"
    legend = "".join(map(_paragraph, handout.legend("shaded", "framed")))
    answer = _fixed(handout.answer(), ' id="answer"')
    yield f'</div>\n<div id="result">\n{legend}{answer}</div>\n'
    if is_live:
        # Encoded, so that a worksheet's source does not show its answers at a glance.
        data = b64encode(json.dumps(_data(handout), separators=(",", ":")).encode()).decode()
        yield _panel(handout.blank)
        yield f'<script id="data" type="text/plain">{data}</script>\n'
        yield f"<script>\n{_asset('page.js')}</script>\n"
    yield "</body>\n</html>\n"


def _asset(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


def _panel(blank: bool) -> str:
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


def _data(handout: Handout) -> dict[str, object]:
    sheet, notation, sign = handout.sheet, handout.notation, handout.sheet.alignment.scoring.sign
    index = {node: number for number, node in enumerate(sheet.fill_order())}

    def described(node: Node) -> dict[str, object]:
        value, winners = sheet.table.value(node), sheet.table.winners(node)
        return {
            "id": _id(sheet.turned(node)),
            "name": notation.name(node),
            "value": sign * value if isinstance(value, int) else None,
            "text": notation.number(value),
            "terms": [
                [move.source and index[move.source], sign * move.change, move in winners]
                for move in sheet.table.candidates(node)
            ],
            "working": "\n".join(explanation(notation, node, Terminal())),
            "hint": "\n".join(hint(notation, node)),
        }

    route = [
        {"node": index[node], "rows": "\n".join(map(escape_controls, rows))}
        for node, rows in zip(sheet.route, sheet.growing_rows(), strict=True)
    ]
    return {
        "nodes": list(map(described, index)),
        "route": [] if handout.blank else route,
        "blank": handout.blank,
        "minimize": sign < 0,
    }


def _id(place: Node) -> str:
    return f"c{place.layer}-{place.i}-{place.j}"


def _paragraph(text: str) -> str:
    return f"<p>{escape(text)}</p>\n"


def _fixed(lines: list[str], attributes: str = "") -> str:
    return f"<pre{attributes}>" + escape("\n".join(lines)) + "</pre>\n" if lines else ""


def _head(index: int, letter: str, between: str) -> str:
    return f"<th><small>{index}</small>{between}{escape(letter) or '&nbsp;'}</th>"


def _cell(handout: Handout, place: Node, is_live: bool) -> str:
    name = f' id="{_id(place)}"' if is_live else ""
    if handout.blank and is_live:
        label = handout.notation.name(handout.sheet.turned(place))
        return f'<td{name}><input aria-label="{label}" autocomplete="off"></td>'
    entry = handout.entry(place)
    kind = ' class="path end"' if entry.is_end else ' class="path"' if entry.on_path else ""
    return f"<td{name}{kind}>{_arrows(entry)}{entry.number}</td>"


def _arrows(entry: CellText) -> str:
    corners = {
        "diagonal": entry.diagonal,
        "vertical": entry.jumps + entry.vertical,
        "horizontal": entry.horizontal,
    }
    return "".join(_arrow(corner, text) for corner, text in corners.items() if text)


def _arrow(corner: str, text: str) -> str:
    """The path's arrows have a plain form too, which is shown until the path is traced."""
    plain = text.translate(_AS_PLAIN)
    if plain == text:
        return f'<i class="{corner}">{text}</i>'
    return f'<i class="{corner}" data-plain="{plain}"><b>{text}</b></i>'
