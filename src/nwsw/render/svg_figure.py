"""The terminal's coloured text as an SVG picture. Positions and sizes are in pixels."""

from collections.abc import Iterable, Iterator
from functools import cache
from tempfile import SpooledTemporaryFile

from nwsw.render import svg
from nwsw.render.styled_text import Span, glyphs, look_of, styled_lines
from nwsw.render.terminal import display_width

_COLUMN_WIDTH = 8.4  # Most monospace fonts are 0.6 times as wide as their size, here 14.
_LINE_HEIGHT = 18
_BASELINE = 14  # from the top of a line
_MARGIN = 14
_MAX_BYTES_IN_MEMORY = 1 << 20


def svg_picture(pieces: Iterable[str]) -> Iterator[str]:
    """Yield a picture, element by element, of text laid out for a `FigureTerminal`.

    SVG begins with its size, which is known only after the last line. So the elements wait in a
    temporary file.
    """
    with SpooledTemporaryFile(_MAX_BYTES_IN_MEMORY, "w+", encoding="utf-8", newline="\n") as body:
        columns, bottom = 0, _MARGIN
        for number, spans in enumerate(styled_lines(pieces)):
            if not spans:
                continue
            top = _MARGIN + _LINE_HEIGHT * number
            line_columns = sum(display_width(span.text) for span in spans)
            body.write(f"{''.join(_backgrounds(spans, top))}{_text(spans, top)}\n")
            columns, bottom = max(columns, line_columns), top + _LINE_HEIGHT
        body.seek(0)
        elements = (line.removesuffix("\n") for line in body)
        yield from svg.streamed(_left(columns) + _MARGIN, bottom + _MARGIN, elements)


def _left(column: int) -> float:
    return _MARGIN + _COLUMN_WIDTH * column


def _backgrounds(spans: list[Span], top: int) -> Iterator[str]:
    column = 0
    for span in spans:
        columns = display_width(span.text)
        if color := look_of(span.role).background:
            look = f'fill="{color}" shape-rendering="crispEdges"'  # no seam between neighbours
            yield svg.rectangle(_left(column), top, _COLUMN_WIDTH * columns, _LINE_HEIGHT, look)
        column += columns


def _text(spans: list[Span], top: int) -> str:
    """Return a line as one element, so that it is selected and copied as a line."""
    start = f'<text x="{_MARGIN}" y="{top + _BASELINE}"'
    if not all(span.text.isascii() for span in spans):
        return f"{start}>{''.join(_placed_glyphs(spans))}</text>"
    # Stretching the line to its length makes the columns line up in any monospace font.
    length = _COLUMN_WIDTH * sum(len(span.text) for span in spans)
    return f'{start} textLength="{svg.number(length)}">{"".join(map(_span_markup, spans))}</text>'


def _span_markup(span: Span) -> str:
    attributes, markup = _attributes(span.role), svg.escape_markup(span.text)
    return f"<tspan{attributes}>{markup}</tspan>" if attributes else markup


def _placed_glyphs(spans: list[Span]) -> Iterator[str]:
    """Place each character by itself, since a non-ASCII one may come from a wider font."""
    column = 0
    for span in spans:
        for glyph in glyphs(span.text):
            attributes = f' x="{svg.number(_left(column))}"{_attributes(span.role)}'
            yield f"<tspan{attributes}>{svg.escape_markup(glyph)}</tspan>"
            column += display_width(glyph)


@cache
def _attributes(role: str) -> str:
    look = look_of(role)
    fill = f' fill="{look.foreground}"' if look.foreground not in ("", "#000000") else ""
    return fill + (' font-weight="bold"' if look.bold else "")
