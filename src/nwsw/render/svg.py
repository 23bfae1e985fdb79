"""Helpers that write SVG elements as text. Positions and sizes are in pixels."""

from collections.abc import Iterable, Iterator
from html import escape

from nwsw.render.terminal import escape_controls

CHARACTER = 8.5  # the width of a character in the monospace font, rounded up
LINE = 20  # the height of a line of text


def escape_markup(content: str) -> str:
    """Escape text, so that SVG and HTML show it as it is."""
    # XML has no way to write U+FFFE and U+FFFF.
    return (
        escape(escape_controls(content)).replace("\ufffe", "\\ufffe").replace("\uffff", "\\uffff")
    )


def number(pixels: float) -> str:
    """Write a position in six digits, or in full if six would not reach the nearest pixel."""
    return f"{pixels:g}" if pixels < 100_000 else f"{pixels:.0f}"


def text(x: float, y: float, content: str, attributes: str = "") -> str:
    suffix = f" {attributes}" if attributes else ""
    return f'<text x="{number(x)}" y="{number(y)}"{suffix}>{escape_markup(content)}</text>'


def rectangle(x: float, y: float, width: float, height: float, attributes: str) -> str:
    size = f'width="{number(width)}" height="{number(height)}"'
    return f'<rect x="{number(x)}" y="{number(y)}" {size} {attributes}/>'


def image(x: float, y: float, width: float, height: float, pixels: list[list[bytes]]) -> list[str]:
    """Return the elements of an embedded PNG and its border. Each pixel is three RGB bytes."""
    import base64
    import struct
    import zlib

    def chunk(kind: bytes, data: bytes) -> bytes:
        return (
            struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        )

    # 8 bits per channel, colour type 2 (RGB), default compression and filter, not interlaced.
    size = struct.pack(">2I5B", len(pixels[0]), len(pixels), 8, 2, 0, 0, 0)
    rows = zlib.compress(b"".join(b"\0" + b"".join(row) for row in pixels))
    png = b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", size) + chunk(b"IDAT", rows) + chunk(b"IEND", b"")
    source = f"data:image/png;base64,{base64.b64encode(png).decode()}"
    return [
        f'<image x="{number(x)}" y="{number(y)}" width="{number(width)}" height="{number(height)}" '
        f'preserveAspectRatio="none" style="image-rendering:pixelated" href="{source}"/>',
        rectangle(x, y, width, height, 'fill="none" stroke="#999"'),
    ]


def document(width: float, height: float, elements: Iterable[str]) -> str:
    return "".join(streamed(width, height, elements))


def streamed(width: float, height: float, elements: Iterable[str]) -> Iterator[str]:
    """Yield an SVG document piece by piece, so that a large one is never held in memory."""
    yield (
        f'<svg xmlns="http://www.w3.org/2000/svg" '
        f'width="{number(width)}" height="{number(height)}" '
        f'viewBox="0 0 {number(width)} {number(height)}" xml:space="preserve" '
        'font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="14">\n'
        "<style>text { white-space: pre }</style>\n"  # Chromium does not inherit xml:space.
        '<rect width="100%" height="100%" fill="white"/>\n'
    )
    yield from (f"{element}\n" for element in elements)
    yield "</svg>\n"
