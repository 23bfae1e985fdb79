"""A DP table as one self-contained web page."""

from html import escape

from nwsw.homework.views.handout import Entry, Handout

_STYLE = """
body { font: 16px/1.4 system-ui, sans-serif; margin: 2em; color: #111; background: #fff; }
h1 { font-size: 1.4em; } h2 { font-size: 1.05em; margin-top: 1.5em; }
p { margin: 0.2em 0; max-width: 50em; white-space: pre-wrap; }
table { border-collapse: collapse; margin-bottom: 1em; print-color-adjust: exact; }
th { padding: 0.2em 0.5em; } th small { color: #666; font-weight: normal; }
td { position: relative; border: 1px solid #bbb; min-width: 1.7em; height: 1.5em;
     padding: 1.1em 0.4em 0.1em 1.2em; text-align: right; white-space: nowrap; }
td i { position: absolute; font-style: normal; font-weight: normal; line-height: 1; color: #555; }
.diagonal { top: 0.1em; left: 0.1em; } .vertical { top: 0.1em; right: 0.4em; }
.horizontal { bottom: 0.35em; left: 0.1em; }
.backward td { padding: 0.1em 1.2em 1.1em 0.4em; text-align: left; }
.backward .diagonal { inset: auto 0.1em 0.1em auto; }
.backward .vertical { inset: auto auto 0.1em 0.4em; }
.backward .horizontal { inset: 0.35em 0.1em auto auto; }
td.path { background: #ffe08a; font-weight: bold; } td.path i { color: #111; }
td.end { background: #a5dfa5; outline: 2px solid #111; outline-offset: -2px; }
"""


def table_html(handout: Handout) -> str:
    sheet = handout.sheet
    body = [
        f"<h1>{handout.title()}</h1>",
        *map(_paragraph, handout.facts()),
        _fixed(handout.recurrence()),
    ]
    for heading, rows in handout.tables().items():
        heads = "".join(_head(j, letter, "<br>") for j, letter in enumerate(sheet.column_letters))
        body += [
            f"<h2>{heading}</h2>",
            '<table class="backward">' if sheet.backward else "<table>",
            f"<tr><th></th>{heads}</tr>",
        ]
        for i, letter in enumerate(sheet.row_letters):
            body.append(f"<tr>{_head(i, letter, '&nbsp;')}{''.join(map(_cell, rows[i]))}</tr>")
        body.append("</table>")
    body += [*map(_paragraph, handout.legend("shaded", "framed")), _fixed(handout.answer())]
    head = f'<meta charset="utf-8">\n<title>{handout.title()}</title>\n<style>{_STYLE}</style>'
    return "\n".join(
        [
            "<!DOCTYPE html>",
            '<html lang="en">',
            "<head>",
            head,
            "</head>",
            "<body>",
            *filter(None, body),
            "</body>",
            "</html>",
            "",
        ]
    )


def _paragraph(text: str) -> str:
    return f"<p>{escape(text)}</p>"


def _fixed(lines: list[str]) -> str:
    return "<pre>" + escape("\n".join(lines)) + "</pre>" if lines else ""


def _head(index: int, letter: str, between: str) -> str:
    return f"<th><small>{index}</small>{between}{escape(letter) or '&nbsp;'}</th>"


def _cell(entry: Entry) -> str:
    corners = {
        "diagonal": entry.diagonal,
        "vertical": entry.jumps + entry.vertical,
        "horizontal": entry.horizontal,
    }
    arrows = "".join(f'<i class="{name}">{text}</i>' for name, text in corners.items() if text)
    kind = ' class="path end"' if entry.is_end else ' class="path"' if entry.on_path else ""
    return f"<td{kind}>{arrows}{entry.number}</td>"
