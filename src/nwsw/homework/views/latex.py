"""A DP table as a LaTeX document that needs only the base packages.

A layer is one matrix of the recurrence, such as Gotoh's H, E or F. A jump is a traceback pointer
into another layer. The handout supplies the text that all file formats share.
"""

import unicodedata
from collections.abc import Iterator

from nwsw.homework.views.handout import CellText, Handout
from nwsw.scoring.matrix import SPACE

# The dimensions of a table on an A4 page. Widths are in points.
_PAGE_WIDTH = 470
_DIGIT_WIDTH = 6
_CELL_PADDING = 23
_ROWS_PER_PANEL = 21

_PREAMBLE = r"""\documentclass[a4paper]{article}
\usepackage[margin=18mm]{geometry}
\usepackage{color}
\definecolor{path}{rgb}{1,0.88,0.54}
\definecolor{taken}{rgb}{0.77,0.24,0}
\setlength{\parindent}{0pt}
\setlength{\tabcolsep}{2pt}
\setlength{\fboxsep}{1.5pt}
\pagestyle{empty}
\raggedright
\newcommand{\taken}[1]{\textcolor{taken}{\boldmath$#1$}}
\newcommand{\onpath}[1]{\colorbox{path}{\boldmath#1}}
\newcommand{\best}[1]{\fcolorbox{black}{path}{\boldmath#1}}
\newcommand{\head}[2]{{\scriptsize#1}~\textbf{#2}}"""

# \cell{diagonal arrow}{vertical arrow and jumps}{horizontal arrow}{number}
_FORWARD_CELL = r"""\begin{tabular}{@{}r@{}}
  \makebox[12pt]{#1}\makebox[\numberwidth][r]{\strut#2}\\
  \makebox[12pt]{#3}\makebox[\numberwidth][r]{\strut#4}\end{tabular}"""
_BACKWARD_CELL = r"""\begin{tabular}{@{}l@{}}
  \makebox[\numberwidth][l]{\rule{0pt}{11pt}#4}\makebox[12pt]{#3}\\
  \makebox[\numberwidth][l]{\strut#2}\makebox[12pt]{#1}\end{tabular}"""
_ARROWS = ("nwarrow", "uparrow", "leftarrow", "searrow", "downarrow", "rightarrow")
_SYMBOLS = {
    **{glyph: rf"$\{name}$" for glyph, name in zip("↖↑←↘↓→", _ARROWS, strict=True)},
    **{glyph: rf"\taken{{\{name}}}" for glyph, name in zip("⇖⇑⇐⇘⇓⇒", _ARROWS, strict=True)},
    "∞": r"$\infty$",
    " ": "\\ ",
    SPACE: r"\textvisiblespace{}",
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030c\u0327", "`'^~\"vc", strict=True))


def table_latex(handout: Handout) -> Iterator[str]:
    digits = max(3, handout.longest_number())
    cell = _BACKWARD_CELL if handout.sheet.backward else _FORWARD_CELL
    parts = [
        _PREAMBLE,
        rf"\newcommand{{\numberwidth}}{{{digits * _DIGIT_WIDTH + 6}pt}}",
        rf"\newcommand{{\cell}}[4]{{{cell}}}",
        rf"\begin{{document}}\section*{{{handout.title()}}}",
        *map(_monospace_lines, (handout.facts(), handout.recurrence())),
    ]
    yield from (f"{part}\n" for part in parts if part)
    for layer in handout.sheet.layers:
        yield from _panels(handout, layer, _PAGE_WIDTH // (digits * _DIGIT_WIDTH + _CELL_PADDING))
    ending = map(_monospace_lines, (handout.legend("shaded", "framed"), handout.answer()))
    yield from (f"{part}\n" for part in [*ending, r"\end{document}"] if part)


def _panels(handout: Handout, layer: int, columns_per_panel: int) -> Iterator[str]:
    """Yield one matrix of the DP table, cut into panels that each fit on a page."""
    sheet, heading = handout.sheet, handout.notation.heading(layer)
    rows, width = range(len(sheet.row_letters)), len(sheet.column_letters)
    for top in rows[::_ROWS_PER_PANEL]:
        for left in range(0, width, columns_per_panel):
            columns = range(width)[left : left + columns_per_panel]
            headers = "".join(f" & {_header(j, sheet.column_letters[j])}" for j in columns)
            lines = [
                rf"\begin{{minipage}}{{\textwidth}}\textbf{{{heading}}}\par\smallskip",
                rf"\begin{{tabular}}{{r|*{{{len(columns)}}}{{c|}}}}",
                rf"{headers} \\ \hline",
            ]
            for i in rows[top : top + _ROWS_PER_PANEL]:
                cells = " &\n  ".join(map(_cell, handout.entries(layer, i, columns)))
                lines.append(rf"{_header(i, sheet.row_letters[i])} & {cells} \\ \hline")
            yield "\n".join([*lines, r"\end{tabular}\end{minipage}\par\bigskip", ""])


def _header(index: int, letter: str) -> str:
    text = letter if letter.isascii() and letter.isalnum() else _monospace(letter)
    return rf"\head{{{index}}}{{{text}}}"


def _cell(entry: CellText) -> str:
    number = ""
    if entry.number:
        number = "$" + entry.number.replace("∞", r"\infty") + "$"
    if entry.on_path:
        number = (r"\best" if entry.is_end else r"\onpath") + f"{{{number}}}"
    jumps = ""
    if entry.jumps:
        jumps = rf"{{\scriptsize {''.join(map(_escape_character, entry.jumps))}}}"
    diagonal, vertical, horizontal = (
        _SYMBOLS.get(glyph, "") for glyph in (entry.diagonal, entry.vertical, entry.horizontal)
    )
    return rf"\cell{{{diagonal}}}{{{jumps}{vertical}}}{{{horizontal}}}{{{number}}}"


def _monospace_lines(lines: list[str]) -> str:
    if not lines:
        return ""
    return "".join(rf"\mbox{{}}{_monospace(line)}\par" + "\n" for line in lines) + r"\bigskip"


def _monospace(text: str) -> str:
    """Return text in the typewriter font, which has every ASCII character at its own code."""
    return rf"\texttt{{{''.join(map(_escape_character, text))}}}"


def _escape_character(character: str) -> str:
    if character in _SYMBOLS:
        return _SYMBOLS[character]
    if character.isascii():
        return (
            character
            if character.isalnum() or character in "()+-=*,.:;/"
            else rf"{{\char{ord(character)}}}"
        )
    base, *accents = list(unicodedata.normalize("NFD", character))
    if base.isascii() and base.isalpha() and len(accents) == 1 and accents[0] in _ACCENTS:
        return f"\\{_ACCENTS[accents[0]]}{{{base}}}"
    return f"(U+{ord(character):04X})"
