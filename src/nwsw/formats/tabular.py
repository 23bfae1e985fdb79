"""TSV, CSV and JSON Lines: any of the columns, in any order."""

from collections.abc import Iterable, Iterator
from functools import partial

from nwsw.formats.columns import FIELDS, columns_of
from nwsw.formats.format import OutputFormat
from nwsw.formats.writer import Quoting, Writer
from nwsw.model.results import Results
from nwsw.run.plan import Plan

_FORMULA_STARTS = ("=", "+", "-", "@")


def _as_cell(text: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running the text as a formula."""
    if text.startswith(_FORMULA_STARTS):
        text = f"'{text}"
    return '"' + text.replace('"', '""') + '"' if set(text) & set(',;"') else text


def _as_json(text: str) -> str:
    import json

    return json.dumps(text)[1:-1]


def _head(separator: str, plan: Plan) -> list[str]:
    return [separator.join(columns_of(plan.options)) + "\n"]


def _rows(
    separator: str, quoting: Quoting | None, stream: Iterable[Results], plan: Plan
) -> Iterator[bytes]:
    # A list has commas as a rule. Only if its letters are text need it be looked through.
    in_quotes = separator == "," and plan.rules.scoring.alphabet != "text"
    cells = (
        f'"<{name}>"' if in_quotes and FIELDS[name].kind == "list" else f"<{name}>"
        for name in columns_of(plan.options)
    )
    template = separator.join(cells) + "\n"
    return Writer([template], plan, quoting).write_all(stream)


def _json_member(name: str) -> str:
    field = f"<json_{name}>" if f"json_{name}" in FIELDS else f"<{name}>"
    return f'"{name}": {field}' if FIELDS[name].kind == "number" else f'"{name}": "{field}"'


def _json_rows(stream: Iterable[Results], plan: Plan) -> Iterator[bytes]:
    template = "{" + ", ".join(map(_json_member, columns_of(plan.options))) + "}\n"
    return Writer([template], plan, Quoting(r"[^\n !#-\[\]-~]", _as_json)).write_all(stream)


TSV = OutputFormat(partial(_rows, "\t", None), partial(_head, "\t"))
# A semicolon parts the cells in many languages' spreadsheets, and could begin a formula there.
CSV = OutputFormat(
    partial(_rows, ",", Quoting(r'[,;"]|\n[-=+@]', _as_cell)),
    partial(_head, ","),
)
JSONL = OutputFormat(_json_rows)
