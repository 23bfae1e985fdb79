"""Draws the README's picture from what nwsw prints. Run it in the top folder:

python docs/picture.py > docs/picture.svg
"""

import subprocess
import sys
from html import escape

from rich.console import Console
from rich.text import Text

COMMAND = "nwsw local data/hba_human.fa data/hbb_human.fa"
COLUMNS, CHARACTER, LINE, MARGIN = 80, 8.4, 18, 14


def printed():
    words = [sys.executable, "-m", *COMMAND.split(), "--color", "always", "--width", str(COLUMNS)]
    return subprocess.check_output(words, text=True).rstrip().splitlines()


def shapes(line, y):
    """Each run has its own place and length, so the columns line up in any font."""
    column = 0
    for text, style, _ in Text.from_ansi(line).render(Console()):
        x, width = MARGIN + CHARACTER * column, CHARACTER * len(text)
        column += len(text)
        look = ""
        if style and style.bgcolor:
            paper = style.bgcolor.get_truecolor().hex
            yield f'<rect x="{x:g}" y="{y - 13}" width="{width:g}" height="{LINE}" fill="{paper}"/>'
        if style and style.color:
            look += f' fill="{style.color.get_truecolor().hex}"'
        if style and style.bold:
            look += ' font-weight="bold"'
        if text.strip():
            yield f'<text x="{x:g}" y="{y}" textLength="{width:g}"{look}>{escape(text)}</text>'


def main():
    lines = [f"\x1b[1m$ {COMMAND}\x1b[0m", *printed()]
    width, height = 2 * MARGIN + CHARACTER * COLUMNS, 2 * MARGIN + LINE * len(lines)
    print(
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}" height="{height}" '
        f'viewBox="0 0 {width:g} {height}" xml:space="preserve" fill="#ddd" font-size="14" '
        'font-family="DejaVu Sans Mono, Menlo, Consolas, monospace">\n'
        "<style>text { white-space: pre }</style>\n"
        '<rect width="100%" height="100%" rx="8" fill="#1c1c1c"/>'
    )
    for number, line in enumerate(lines):
        for shape in shapes(line, MARGIN + 13 + LINE * number):
            print(shape)
    print("</svg>")


if __name__ == "__main__":
    main()
