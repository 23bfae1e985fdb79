"""A DP table as Markdown."""

import re
from collections.abc import Iterator

from nwsw.homework.views.handout import CellText, Handout


def table_markdown(handout: Handout) -> Iterator[str]:
    sheet = handout.sheet
    facts = "\n".join(f"- {_text(fact)}" for fact in handout.facts())
    yield f"# {handout.title()}\n\n{facts}\n\n{_code(handout.recurrence())}\n"
    heads = ["", *(_head(j, letter) for j, letter in enumerate(sheet.column_letters))]
    for layer in sheet.layers:
        yield f"\n## {handout.notation.heading(layer)}\n\n"
        yield _row(heads) + _row(["---:"] * len(heads))
        for i, letter in enumerate(sheet.row_letters):
            yield _row([_head(i, letter), *map(_cell, handout.entries(layer, i))])
    legend = [line.replace("  ", ", ") for line in handout.legend("bold", "in braces")]
    yield "".join(f"\n{part}\n" for part in [*legend, _code(handout.answer())] if part)


def _row(cells: list[str]) -> str:
    return f"| {' | '.join(cells)} |\n"


def _text(text: str) -> str:
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"[\\`*_\[\]|~$]", r"\\\g<0>", text)


def _code(lines: list[str]) -> str:
    return "\n".join(["```text", *lines, "```"]) if lines else ""


def _head(index: int, letter: str) -> str:
    return f"{index} **{_text(letter)}**" if letter else str(index)


def _cell(entry: CellText) -> str:
    number = f"{{{entry.number}}}" if entry.is_end else entry.number
    sources = entry.diagonal + entry.vertical + entry.horizontal + entry.jumps
    return f"{sources} {f'**{number}**' if entry.on_path else number}".strip()
