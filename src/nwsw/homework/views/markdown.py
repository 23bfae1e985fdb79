"""A DP table as Markdown."""

import re

from nwsw.homework.views.handout import Entry, Handout


def table_markdown(handout: Handout) -> str:
    sheet = handout.sheet
    parts = [
        f"# {handout.title()}",
        "\n".join(f"- {_text(fact)}" for fact in handout.facts()),
        _code(handout.recurrence()),
    ]
    for heading, rows in handout.tables().items():
        grid = [["", *(_head(j, letter) for j, letter in enumerate(sheet.column_letters))]]
        grid.append(["---:"] * len(grid[0]))
        grid += [
            [_head(i, letter), *map(_cell, rows[i])] for i, letter in enumerate(sheet.row_letters)
        ]
        parts += [f"## {heading}", "\n".join(f"| {' | '.join(cells)} |" for cells in grid)]
    parts += [line.replace("  ", ", ") for line in handout.legend("bold", "in braces")]
    parts.append(_code(handout.answer()))
    return "\n\n".join(filter(None, parts)) + "\n"


def _text(text: str) -> str:
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"[\\`*_\[\]|~$]", r"\\\g<0>", text)


def _code(lines: list[str]) -> str:
    return "\n".join(["```text", *lines, "```"]) if lines else ""


def _head(index: int, letter: str) -> str:
    return f"{index} **{_text(letter)}**" if letter else str(index)


def _cell(entry: Entry) -> str:
    number = f"{{{entry.number}}}" if entry.is_end else entry.number
    sources = entry.diagonal + entry.vertical + entry.horizontal + entry.jumps
    return f"{sources} {f'**{number}**' if entry.on_path else number}".strip()
