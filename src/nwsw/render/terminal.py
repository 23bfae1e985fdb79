"""What a terminal can show, and the colours used on it."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache

from nwsw.scoring.matrix import SPACE

# The rich style of each role that text can have. Each sets both foreground and background, or
# is a mid-tone, so that it is readable on dark and light terminals.
STYLES = {
    "identical": "color(16) on color(114)",
    "similar": "color(16) on color(153)",
    "different": "none",  # also used for any unstyled text
    "changed": "bold color(231) on color(160)",
    "gap": "color(16) on color(216)",
    "path": "bold color(16) on color(222)",
    "end": "bold color(16) on color(114)",
    "path arrow": "bold color(166)",
    "warning": "bold color(166)",
    "minus": "color(166)",
    "plus": "color(32)",
    "quiet": "color(244)",
    "strong": "bold",
}

ELLIPSIS = "…"  # one column wide

# Control characters other than tab and newline, Unicode line separators, text-direction controls
# and lone surrogates.
_CONTROLS = "[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]"


def escape_controls(text: str) -> str:
    """Replace control characters by backslash escapes, so that they cannot affect a terminal."""
    if text.isprintable():
        return text
    return re.sub(_CONTROLS, lambda match: ascii(match[0])[1:-1], text)


@cache
def _painter(style: str) -> Callable[[str], str]:
    from rich.style import Style

    return Style.parse(style).render


def display_width(text: str) -> int:
    """Return the number of terminal columns that the text occupies."""
    if text.isascii() or (text.isprintable() and text.replace(ELLIPSIS, "").isascii()):
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


@dataclass(frozen=True)
class Terminal:
    width: int = 80
    color: bool = False
    unicode: bool = True

    def paint(self, text: str, role: str) -> str:
        """Return the text in the style that `STYLES` gives for `role`, if colour is on."""
        return self.style(text, STYLES[role])

    def codes(self, role: str) -> tuple[str, str]:
        """Return what `paint` puts before and after a text."""
        before, after = self.paint("\0", role).split("\0")
        return before, after

    def style(self, text: str, style: str) -> str:
        return _painter(style)(text) if self.color and text else text

    def visible(self, letters: str) -> str:
        """Replace the spaces in a text sequence by a visible symbol."""
        return letters.replace(" ", SPACE).replace(SPACE, SPACE if self.unicode else "_")

    def wrap(self, text: str, first: str = "", indent: int | None = None) -> list[str]:
        """Wrap text after the prefix `first`. Words are never broken, since they may be names."""
        fits = 0 < len(text) <= self.width - len(first)
        if fits and text.isprintable() and text[-1] != " ":  # nothing to wrap, escape or strip
            return [first + text]
        import textwrap

        return textwrap.wrap(
            escape_controls(text),
            self.width,
            initial_indent=first,
            subsequent_indent=" " * (len(first) if indent is None else indent),
            break_long_words=False,
            break_on_hyphens=False,
        )

    def prose(self, texts: Iterable[str]) -> str:
        return paragraph([line for text in texts for line in self.wrap(text, indent=2)])


def as_text(lines: list[str]) -> str:
    """Join the lines, each without trailing spaces and with a line break."""
    return "".join([f"{line.rstrip()}\n" for line in lines])


def paragraph(lines: list[str]) -> str:
    """Join the lines, without trailing spaces, and end with a blank line."""
    return as_text(lines) + "\n"
