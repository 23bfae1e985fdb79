"""What the name of an output file says about its content."""

import os

COMPRESSED_EXTENSIONS = (".gz", ".bz2", ".xz", ".zst")
# A figure is the terminal's coloured text, as a web page or a picture.
FIGURE_EXTENSIONS = (".html", ".htm", ".svg")


def content_extension(path: str | None) -> str:
    """Return the extension in lower case, ignoring compression: ".svg" for `plot.SVG.gz`."""
    stem, extension = os.path.splitext((path or "").lower())
    return os.path.splitext(stem)[1] if extension in COMPRESSED_EXTENSIONS else extension
