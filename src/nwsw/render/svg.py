"""The little of SVG that the pictures need."""

from collections.abc import Iterable, Iterator
from html import escape

from nwsw.render.terminal import escape_controls

CHARACTER = 8.5  # the width of one in the fixed font, rounded up
LINE = 20


def text(x: float, y: float, content: str, extra: str = "") -> str:
    # XML has no way to write U+FFFE and U+FFFF.
    safe = (
        escape(escape_controls(content)).replace("\ufffe", "\\ufffe").replace("\uffff", "\\uffff")
    )
    return f'<text x="{x:g}" y="{y:g}"{extra and " "}{extra}>{safe}</text>'


def rectangle(x: float, y: float, width: float, height: float, look: str) -> str:
    return f'<rect x="{x:g}" y="{y:g}" width="{width:g}" height="{height:g}" {look}/>'


def image(x: float, y: float, width: float, height: float, pixels: list[list[bytes]]) -> list[str]:
    """A framed PNG, from rows of red, green and blue."""
    import base64
    import struct
    import zlib

    def chunk(kind: bytes, data: bytes) -> bytes:
        return (
            struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        )

    size = struct.pack(">2I5B", len(pixels[0]), len(pixels), 8, 2, 0, 0, 0)
    rows = zlib.compress(b"".join(b"\0" + b"".join(row) for row in pixels))
    png = b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", size) + chunk(b"IDAT", rows) + chunk(b"IEND", b"")
    source = f"data:image/png;base64,{base64.b64encode(png).decode()}"
    return [
        f'<image x="{x:g}" y="{y:g}" width="{width:g}" height="{height:g}" '
        f'preserveAspectRatio="none" style="image-rendering:pixelated" href="{source}"/>',
        rectangle(x, y, width, height, 'fill="none" stroke="#999"'),
    ]


def document(width: float, height: float, elements: Iterable[str]) -> str:
    return "".join(streamed(width, height, elements))


def streamed(width: float, height: float, elements: Iterable[str]) -> Iterator[str]:
    yield (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}" height="{height:g}" '
        f'viewBox="0 0 {width:g} {height:g}" xml:space="preserve" '
        'font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="14">\n'
        "<style>text { white-space: pre }</style>\n"  # Chromium does not inherit xml:space.
        '<rect width="100%" height="100%" fill="white"/>\n'
    )
    yield from (f"{element}\n" for element in elements)
    yield "</svg>\n"
