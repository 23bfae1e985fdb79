"""Write a DP table as a self-contained web page, to step through or to fill in.

The page can be read without JavaScript; page.js and the scripts beside it add the interaction.

A layer is one matrix of the recurrence, such as Gotoh's H, E or F. A node is one cell of one
layer. A jump is a traceback pointer into another layer. The handout supplies the text that all
file formats share.
"""

import csv
import json
from base64 import b64encode
from collections.abc import Iterator
from dataclasses import replace
from hashlib import sha256
from html import escape
from pathlib import Path

from nwsw.dp.table import Node
from nwsw.homework.limits import view_limit
from nwsw.homework.steps import explanation, hint
from nwsw.homework.views.csv import table_csv
from nwsw.homework.views.handout import Handout
from nwsw.homework.views.html_tables import cell_id, layer_sections
from nwsw.render.terminal import Terminal, escape_controls

_WORKSHEET_BUTTONS = {"check": "Check", "save": "Save as CSV", "clear": "Clear"}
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
    yield from layer_sections(handout, is_interactive)
    legend = "".join(map(_paragraph, handout.legend("shaded", "framed")))
    answer = _preformatted(handout.answer(), ' id="answer"')
    yield f'</div>\n<div id="result">\n{legend}{answer}</div>\n'
    if is_interactive:
        # Encoded, so that a worksheet's source does not show its answers at a glance.
        data = b64encode(json.dumps(_script_data(handout), separators=(",", ":")).encode()).decode()
        yield _control_panel(handout)
        yield f'<script id="data" type="text/plain">{data}</script>\n'
        yield _script(handout)
    yield "</body>\n</html>\n"


def _asset(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


def _script(handout: Handout) -> str:
    own_scripts = ["marking.js", "saving.js"] if handout.blank else ["stepping.js"]
    code = "\n".join(map(_asset, ["page.js", "keyboard.js", *own_scripts]))
    return f'<script>\n"use strict";\n{{\n{code}}}\n</script>\n'


def _control_panel(handout: Handout) -> str:
    labels = _WORKSHEET_BUTTONS if handout.blank else _STEP_BUTTONS
    buttons = "".join(f'<button id="{name}">{label}</button>\n' for name, label in labels.items())
    advice = (
        f"Ctrl+Enter checks. Type {handout.notation.infinity} where no alignment reaches a cell."
        if handout.blank
        else "Point at a cell, or reach it with Tab and the arrow keys."
    )
    return (
        f'<aside id="panel" hidden>\n{buttons}<p id="status">{advice}</p>\n'
        '<p id="unsaved" hidden>This browser will not keep your work. Save it as CSV.</p>\n'
        '<div aria-live="polite"><p id="verdict"></p><pre id="working"></pre>'
        '<pre id="growing"></pre></div>\n</aside>\n'
    )


def _script_data(handout: Handout) -> dict[str, object]:
    """Return the data for page.js: each cell's arithmetic in fill order, and the traceback."""
    sheet, notation, sign = handout.sheet, handout.notation, handout.sheet.alignment.scoring.sign
    index = {node: number for number, node in enumerate(sheet.fill_order())}

    def node_data(node: Node) -> dict[str, object]:
        value, winners = sheet.table.value(node), sheet.winners(node)
        return {
            "id": cell_id(sheet.flip_if_backward(node)),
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
        **(_worksheet_data(handout) if handout.blank else {}),
    }


def _worksheet_data(handout: Handout) -> dict[str, object]:
    """Return the data for saving.js: the layout of the CSV, and a key unique to the exercise."""
    solution = table_csv(replace(handout, blank=False))
    exercise = json.dumps([*handout.facts(), handout.title(), *solution])
    return {
        "storageKey": f"nwsw-{sha256(exercise.encode()).hexdigest()}",
        "blankCsv": list(csv.reader(table_csv(handout))),
    }


def _paragraph(text: str) -> str:
    return f"<p>{escape(text)}</p>\n"


def _preformatted(lines: list[str], attributes: str = "") -> str:
    return f"<pre{attributes}>" + escape("\n".join(lines)) + "</pre>\n" if lines else ""
