"""The terminal's coloured text as HTML: a whole page, or a fragment for a notebook."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice

from nwsw.errors import with_noun
from nwsw.model.aligned_pair import AlignedPair
from nwsw.render.pretty import PrettyView
from nwsw.render.styled_text import FONTS, FigureTerminal, Span, glyphs, look_of, styled_lines
from nwsw.render.svg import escape_markup
from nwsw.render.terminal import STYLES, display_width


def html_page(pieces: Iterable[str]) -> Iterator[str]:
    """Yield a self-contained page, line by line, of text laid out for a `FigureTerminal`."""
    yield (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>nwsw alignment</title>\n{_style_sheet()}</head>\n<body>\n"
    )
    yield from _preformatted(pieces)
    yield "</body>\n</html>\n"


def html_fragment(alignment: AlignedPair, max_blocks: int = 20, width: int = 80) -> str:
    """Return the figure of one alignment for use inside a page, cut short after `max_blocks`."""
    terminal = FigureTerminal(width, color=True)
    paragraphs = PrettyView(alignment.rules, terminal, blocks_per_text=1).texts([alignment])
    shown = list(islice(paragraphs, 1 + max_blocks))  # The statistics come before the blocks.
    if next(paragraphs, None):
        remark = (
            f"Cut short after {with_noun(max_blocks, 'block')}; "
            f"the whole alignment has {with_noun(alignment.path.length, 'column')}."
        )
        shown.append(terminal.prose([remark]))
    return "".join(chain([_style_sheet()], _preformatted(shown)))


def _preformatted(pieces: Iterable[str]) -> Iterator[str]:
    yield '<pre class="nwsw">\n'
    for spans in styled_lines(pieces):
        yield "".join(map(_span_markup, spans)) + "\n"
    yield "</pre>\n"


def _span_markup(span: Span) -> str:
    if span.text.isascii():
        markup = escape_markup(span.text)
    else:
        markup = "".join(map(_glyph_markup, glyphs(span.text)))
    return f'<span class="{_class_name(span.role)}">{markup}</span>' if span.role else markup


def _glyph_markup(glyph: str) -> str:
    """Fix the width of a non-ASCII character, which the browser may take from another font."""
    if glyph.isascii():
        return escape_markup(glyph)
    size = "wide" if display_width(glyph) > 1 else "narrow"
    return f'<span class="nwsw-{size}">{escape_markup(glyph)}</span>'


def _class_name(role: str) -> str:
    # The prefix keeps these styles apart from those of a page that embeds a fragment.
    return "nwsw-" + role.replace(" ", "-")


def _style_sheet() -> str:
    rules = [
        f"pre.nwsw {{ font: 14px/18px {FONTS}; font-variant-ligatures: none; white-space: pre;",
        "  color: #000; background: #fff; padding: 6px; print-color-adjust: exact }",
        "pre.nwsw > span { padding: 1px 0 }",  # Backgrounds fill the line, as on a terminal.
        ".nwsw-narrow { display: inline-block; width: 1ch }",
        ".nwsw-wide { display: inline-block; width: 2ch }",
    ]
    for role in STYLES:
        look = look_of(role)
        properties = {
            "color": look.foreground,
            "background": look.background,
            "font-weight": "bold" if look.bold else "",
        }
        if body := "; ".join(f"{name}: {value}" for name, value in properties.items() if value):
            rules.append(f".{_class_name(role)} {{ {body} }}")
    return "\n".join(["<style>", *rules, "</style>\n"])
