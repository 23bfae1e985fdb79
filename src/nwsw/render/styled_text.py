"""Text laid out for a terminal, read back as lines of styled spans, from which figures are drawn.

The layout code is given a `FigureTerminal`, which marks the role of each painted text (a key of
`terminal.STYLES`) where a real terminal gets a colour code. The marks are control characters. No
input can imitate one, since control characters are escaped in names and refused in sequences.
"""

import re
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from nwsw.render.terminal import STYLES, Terminal, display_width

PLAIN = ""  # the role of text that has no style
FONTS = "DejaVu Sans Mono, Menlo, Consolas, monospace"

_ROLE_MARK = re.compile(f"\x0e({'|'.join([*STYLES, PLAIN])})\x0f")


class FigureTerminal(Terminal):
    def paint(self, text: str, role: str) -> str:
        if not (self.color and text) or STYLES[role] == "none":
            return text
        return f"\x0e{role}\x0f{text}\x0e{PLAIN}\x0f"


class Span(NamedTuple):
    text: str
    role: str


class Look(NamedTuple):
    """A role's style, with its colours as #rrggbb, or empty for the default."""

    foreground: str
    background: str
    bold: bool


@cache
def look_of(role: str) -> Look:
    from rich.style import Style

    style = Style.parse(STYLES.get(role, "none"))
    foreground, background = (
        color.get_truecolor().hex if color else "" for color in (style.color, style.bgcolor)
    )
    return Look(foreground, background, bool(style.bold))


def styled_lines(pieces: Iterable[str]) -> Iterator[list[Span]]:
    """Yield the spans of each line of text that was laid out for a `FigureTerminal`."""
    role = PLAIN
    for line in _lines(pieces):
        # Texts and roles alternate. The layout counts a tab as one column.
        parts = _ROLE_MARK.split(line.replace("\t", " "))
        roles = [role, *parts[1::2]]
        role = roles[-1]
        yield [span for span in map(Span, parts[::2], roles) if span.text]


def _lines(pieces: Iterable[str]) -> Iterator[str]:
    unfinished = ""
    for piece in pieces:
        *lines, unfinished = (unfinished + piece).split("\n")
        yield from lines
    if unfinished:
        yield unfinished


def glyphs(text: str) -> list[str]:
    """Split text into characters, each with the zero-width ones after it, such as accents."""
    found: list[str] = []
    for character in text:
        if found and not display_width(character):
            found[-1] += character
        else:
            found.append(character)
    return found
