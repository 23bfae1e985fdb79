"""A DP table as a LaTeX file that compiles alone, and also by \\input inside a report.

A report cannot load a package in its body, so the file uses LaTeX's own commands, and colour only
if a package for it is loaded. The width of the report's lines is unknown here, so the table is
written column by column, and LaTeX starts a new panel of columns when the line is full.

A layer is one matrix of the recurrence, such as Gotoh's H, E or F. A jump is a traceback pointer
into another layer. The handout supplies the text that all file formats share.
"""

import unicodedata
from collections.abc import Iterator
from itertools import pairwise
from math import ceil

from nwsw.dp.table import Node
from nwsw.homework.views.handout import NARROW_WIDTH, CellText, Handout
from nwsw.scoring.matrix import SPACE

_ROWS_PER_PANEL = 21  # as many as fit the text of a standard class on letter paper

# Widths, as multiples of the table's font size.
_DIGIT_WIDTH = 0.575
_NUMBER_PADDING = 0.65
_ARROW_WIDTH = 1.05
_RULE_WIDTH = 0.05
_ROW_HEADER_WIDTH = 2.9

_OPENING = r"""% Compile this file alone, or \input it in the body of a report. It needs no package.
\expandafter\ifx\csname @nodocument\endcsname\relax % true after \begin{document}
  \def\nwswend{}
\else
  \documentclass[a4paper]{article}
  \usepackage[margin=18mm]{geometry}
  \usepackage{color}
  \pagestyle{empty}
  \def\nwswend{\end{document}}
  \begin{document}
\fi
\par\begingroup % Every setting below ends with this group.
\normalfont\raggedright\parindent=0pt \parskip=0pt \interlinepenalty=5000
\fboxsep=1pt \fboxrule=0.4pt
\ifdefined\color
  \def\nwswtaken#1{\textcolor[rgb]{0.77,0.24,0}{\boldmath$#1$}}
  \def\nwswonpath#1{\colorbox[rgb]{1,0.88,0.54}{\boldmath#1}}
  \def\nwswbest#1{{\fboxsep=0pt\fbox{\fboxsep=1pt\nwswonpath{#1}}}}
\else
  \def\nwswtaken#1{{\boldmath$#1$}}
  \def\nwswonpath#1{\underline{\boldmath#1}}
  \def\nwswbest#1{\fbox{\boldmath#1}}
\fi
\def\nwswsize#1{\def\nwswem{\dimexpr#1pt\relax}\fontsize{#1}{12}\selectfont}
\def\nwswsmall{\fontsize{7}{7}\selectfont}
\def\nwswtext{\ifdim\linewidth<280pt \nwswsize{8}\else\nwswsize{10}\fi}
\def\nwswhead#1#2{{\nwswsmall#1}~\textbf{#2}}
\def\nwswline#1{\hbox{\vrule width0pt height0.9\nwswem depth0.25\nwswem\smash{#1}}}
\def\nwswrow#1{\hbox{\vrule width0pt height1.45\nwswem depth0.85\nwswem
  \makebox[\nwswheaderwidth][r]{\smash{#1}\,}}\hrule}
% Box 2 holds the row headers, box 4 the panel so far, and box 6 its next column.
\def\nwswrows#1#2{\def\nwswheading{#1}%
  \setbox2\hbox{\vbox{\offinterlineskip\nwswline{}\hrule#2}\vrule}\setbox4\copy2 }
\def\nwswcolumn#1#2{\setbox6\hbox{\vbox{\offinterlineskip
    \nwswline{\makebox[\dimexpr\nwswarrowwidth+\nwswnumberwidth\relax]{#1}}\hrule#2}\vrule}%
  \ifdim\dimexpr\wd4+\wd6\relax>\linewidth \nwswpanel\fi
  \setbox4\hbox{\unhbox4\box6}}
\def\nwswpanel{\noindent\parbox[b]{\linewidth}{\raggedright\textbf{\nwswheading}\par
  \smallskip\leavevmode\copy4}\par\bigskip\setbox4\copy2 }
% \nwswcell{diagonal arrow}{jumps and vertical arrow}{horizontal arrow}{number}"""

_FORWARD_CELL = r"""\def\nwswcell#1#2#3#4{%
  \nwswline{\makebox[\nwswarrowwidth]{#1}\makebox[\nwswnumberwidth][r]{#2\,}}%
  \nwswline{\makebox[\nwswarrowwidth]{#3}\makebox[\nwswnumberwidth][r]{\raise1pt\hbox{#4}\,}}\hrule}"""
_BACKWARD_CELL = r"""\def\nwswcell#1#2#3#4{%
  \nwswline{\makebox[\nwswnumberwidth][l]{\,#4}\makebox[\nwswarrowwidth]{#3}}%
  \nwswline{\makebox[\nwswnumberwidth][l]{\,#2}\makebox[\nwswarrowwidth]{#1}}\hrule}"""
_ARROWS = ("nwarrow", "uparrow", "leftarrow", "searrow", "downarrow", "rightarrow")
_SYMBOLS = {
    **{glyph: rf"$\{name}$" for glyph, name in zip("↖↑←↘↓→", _ARROWS, strict=True)},
    **{glyph: rf"\nwswtaken{{\{name}}}" for glyph, name in zip("⇖⇑⇐⇘⇓⇒", _ARROWS, strict=True)},
    "∞": r"$\infty$",
    " ": "\\ ",
    SPACE: r"\textvisiblespace{}",
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030c\u0327", "`'^~\"vc", strict=True))


def table_latex(handout: Handout) -> Iterator[str]:
    return (f"{part}\n" for part in _parts(handout) if part)


def _parts(handout: Handout) -> Iterator[str]:
    sheet = handout.sheet
    number_width = max(3, handout.longest_number()) * _DIGIT_WIDTH + _NUMBER_PADDING
    widths = {"number": number_width, "arrow": _ARROW_WIDTH, "header": _ROW_HEADER_WIDTH}
    cell_width = number_width + _ARROW_WIDTH + _RULE_WIDTH
    yield _OPENING
    yield _BACKWARD_CELL if sheet.backward else _FORWARD_CELL
    for name, width in widths.items():
        yield rf"\def\nwsw{name}width{{{width:.2f}\nwswem}}"
    yield rf"\medskip{{\large\bfseries {handout.title()}\par}}\nobreak\medskip\nwswtext"
    yield from map(_monospace_lines, (handout.facts(), handout.recurrence()))
    yield _font_size(_ROW_HEADER_WIDTH + _RULE_WIDTH + len(sheet.column_letters) * cell_width)
    for layer in sheet.layers:
        yield from _panels(handout, layer)
    yield r"\nwswtext"
    yield from map(
        _monospace_lines, (handout.legend("bold", "framed"), handout.answer(NARROW_WIDTH))
    )
    yield r"\endgroup\nwswend"


def _font_size(table_width: float) -> str:
    """Return commands that choose 10 points, or 8 if only that keeps all columns in one panel."""
    # Widths are compared as numbers of points, since TeX has no length above 16,383 points.
    line_width = r"\numexpr\linewidth/65536\relax"
    return (
        rf"\nwswsize{{10}}\ifnum{line_width}<{ceil(10 * table_width)} "
        rf"\ifnum{line_width}>{ceil(8 * table_width)} \nwswsize{{8}}\fi\fi"
    )


def _panels(handout: Handout, layer: int) -> Iterator[str]:
    """Yield one matrix of the DP table, cut into groups of rows that each fit on a page."""
    sheet, heading = handout.sheet, handout.notation.heading(layer)
    all_rows = range(len(sheet.row_letters))
    for top in all_rows[::_ROWS_PER_PANEL]:
        rows = all_rows[top : top + _ROWS_PER_PANEL]
        headers = "\n  ".join(rf"\nwswrow{{{_header(i, sheet.row_letters[i])}}}" for i in rows)
        yield rf"\nwswrows{{{heading}}}{{{headers}}}"
        for j, letter in enumerate(sheet.column_letters):
            cells = "\n  ".join(_cell(handout.entry(Node(i, j, layer))) for i in rows)
            yield rf"\nwswcolumn{{{_header(j, letter)}}}{{{cells}}}"
        yield r"\nwswpanel"


def _header(index: int, letter: str) -> str:
    text = letter if letter.isascii() and letter.isalnum() else _monospace(letter)
    return rf"\nwswhead{{{index}}}{{{text}}}"


def _cell(entry: CellText) -> str:
    number = ""
    if entry.number:
        number = "$" + entry.number.replace("∞", r"\infty") + "$"
    if entry.on_path:
        number = (r"\nwswbest" if entry.is_end else r"\nwswonpath") + f"{{{number}}}"
    jumps = ""
    if entry.jumps:
        jumps = rf"{{\nwswsmall {''.join(map(_escape_character, entry.jumps))}}}"
    diagonal, vertical, horizontal = (
        _SYMBOLS.get(glyph, "") for glyph in (entry.diagonal, entry.vertical, entry.horizontal)
    )
    return rf"\nwswcell{{{diagonal}}}{{{jumps}{vertical}}}{{{horizontal}}}{{{number}}}"


def _monospace_lines(lines: list[str]) -> str:
    """Return lines of text that LaTeX prefers to break into pages at an empty line."""
    if not lines:
        return ""
    paragraphs = (
        rf"\mbox{{}}{_monospace(line)}\par" + (r"\penalty5000" if next_line else "")
        for line, next_line in pairwise([*lines, ""])
    )
    return "\n".join([*paragraphs, r"\bigskip"])


def _monospace(text: str) -> str:
    """Return text in the typewriter font, which has every ASCII character at its own code."""
    return rf"\texttt{{{''.join(map(_escape_character, text))}}}"


def _escape_character(character: str) -> str:
    if character in _SYMBOLS:
        return _SYMBOLS[character]
    if character in "-,":  # The braces keep two of these from joining into a ligature.
        return f"{{{character}}}"
    if character.isascii():
        return (
            character
            if character.isalnum() or character in "()+=*.:;/"
            else rf"{{\char{ord(character)}}}"
        )
    base, *accents = list(unicodedata.normalize("NFD", character))
    if base.isascii() and base.isalpha() and len(accents) == 1 and accents[0] in _ACCENTS:
        return f"\\{_ACCENTS[accents[0]]}{{{base}}}"
    return f"(U+{ord(character):04X})"
