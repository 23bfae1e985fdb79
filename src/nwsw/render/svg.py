"""The little of SVG that the pictures need."""

from html import escape

from nwsw.render.terminal import harmless

CHARACTER = 8.5  # the width of one in the fixed font, rounded up
LINE = 20


def text(x: float, y: float, content: str, extra: str = "") -> str:
    # XML has no way to write U+FFFE and U+FFFF.
    safe = escape(harmless(content)).replace("\ufffe", "\\ufffe").replace("\uffff", "\\uffff")
    return f'<text x="{x:g}" y="{y:g}"{extra and " "}{extra}>{safe}</text>'


def rectangle(x: float, y: float, width: float, height: float, look: str) -> str:
    return f'<rect x="{x:g}" y="{y:g}" width="{width:g}" height="{height:g}" {look}/>'


def document(width: float, height: float, elements: list[str]) -> str:
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}" height="{height:g}" '
        f'viewBox="0 0 {width:g} {height:g}" xml:space="preserve" '
        'font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="14">'
    )
    return "\n".join(
        [opening, '<rect width="100%" height="100%" fill="white"/>', *elements, "</svg>", ""]
    )
