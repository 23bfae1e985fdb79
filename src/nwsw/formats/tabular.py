"""The formats with one template for every row: TSV, CSV, JSON Lines and aligned FASTA.

In a template, `<name>` stands for the field of that name in `columns.py`.
"""

from collections.abc import Iterable, Iterator
from functools import partial

from nwsw.formats.columns import FIELDS, columns_of, escape_json
from nwsw.formats.unmatched import unmatched_template
from nwsw.formats.writer import OutputFormat, Quoting, Writer
from nwsw.model.results import Results
from nwsw.run.plan import Plan

_FORMULA_STARTS = ("=", "+", "-", "@")


def quote_csv(text: str) -> str:
    """Quote a CSV cell. A leading apostrophe stops a spreadsheet running it as a formula."""
    if text.startswith(_FORMULA_STARTS):
        text = f"'{text}"
    return '"' + text.replace('"', '""') + '"' if set(text) & set(',;"') else text


def _header(separator: str, plan: Plan) -> list[str]:
    return [separator.join(columns_of(plan.options)) + "\n"]


def _rows(
    separator: str, quoting: Quoting | None, stream: Iterable[Results], plan: Plan
) -> Iterator[bytes]:
    # Lists usually hold commas, so the template quotes them. With the text alphabet they may
    # hold any character, and the writer quotes them value by value instead.
    quote_lists = separator == "," and plan.rules.scoring.alphabet != "text"
    cells = (
        f'"<{name}>"' if quote_lists and FIELDS[name].kind == "list" else f"<{name}>"
        for name in columns_of(plan.options)
    )
    template = separator.join(cells) + "\n"
    return _write(template, stream, plan, quoting)


def _json_member(name: str) -> str:
    field = f"<json_{name}>" if f"json_{name}" in FIELDS else f"<{name}>"
    return f'"{name}": {field}' if FIELDS[name].kind == "number" else f'"{name}": "{field}"'


def _json_rows(stream: Iterable[Results], plan: Plan) -> Iterator[bytes]:
    template = "{" + ", ".join(map(_json_member, columns_of(plan.options))) + "}\n"
    return _write(template, stream, plan, Quoting(r"[^\n !#-\[\]-~]", escape_json))


def _write(
    template: str, stream: Iterable[Results], plan: Plan, quoting: Quoting | None
) -> Iterator[bytes]:
    writer = Writer([template, unmatched_template(template, plan)], plan, quoting)
    for results in stream:
        mask = results.unmatched_mask() if results.unmatched else []
        yield from writer.write(results, list(map(int, mask)))


TSV = OutputFormat(partial(_rows, "\t", None), partial(_header, "\t"))
# Semicolons are quoted too: many locales split cells at them, which could expose a formula.
CSV = OutputFormat(
    partial(_rows, ",", Quoting(r'[,;"]|\n[-=+@]', quote_csv)),
    partial(_header, ","),
)
JSONL = OutputFormat(_json_rows)

# Two records for each alignment, with free end gaps written out.
_FASTA_RECORDS = "><query><query_remark>\n<query_lines>><target><target_remark>\n<target_lines>"
FASTA = OutputFormat(lambda stream, plan: Writer([_FASTA_RECORDS], plan).write_all(stream))
