"""Write a DP table as Markdown, with its recurrence, legend and alignment.

A layer is one matrix of the recurrence, such as Gotoh's H, E or F. A jump is a traceback pointer
into another layer. The handout supplies the text that all file formats share.
"""

import re
from collections.abc import Iterator

from nwsw.homework.views.handout import CellText, Handout


def table_markdown(handout: Handout) -> Iterator[str]:
    sheet = handout.sheet
    facts = "\n".join(f"- {_escape(fact)}" for fact in handout.facts())
    yield f"# {handout.title()}\n\n{facts}\n\n{_code_block(handout.recurrence())}\n"
    headers = ["", *(_header(j, letter) for j, letter in enumerate(sheet.column_letters))]
    for layer in sheet.layers:
        yield f"\n## {handout.notation.heading(layer)}\n\n"
        yield _row(headers) + _row(["---:"] * len(headers))
        for i, letter in enumerate(sheet.row_letters):
            yield _row([_header(i, letter), *map(_cell, handout.entries(layer, i))])
    legend = [line.replace("  ", ", ") for line in handout.legend("bold", "in braces")]
    yield "".join(f"\n{part}\n" for part in [*legend, _code_block(handout.answer())] if part)


def _row(cells: list[str]) -> str:
    return f"| {' | '.join(cells)} |\n"


def _escape(text: str) -> str:
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"[\\`*_\[\]|~$]", r"\\\g<0>", text)


def _code_block(lines: list[str]) -> str:
    return "\n".join(["```text", *lines, "```"]) if lines else ""


def _header(index: int, letter: str) -> str:
    return f"{index} **{_escape(letter)}**" if letter else str(index)


def _cell(entry: CellText) -> str:
    number = f"{{{entry.number}}}" if entry.is_end else entry.number
    pointers = entry.diagonal + entry.vertical + entry.horizontal + entry.jumps
    return f"{pointers} {f'**{number}**' if entry.on_path else number}".strip()
