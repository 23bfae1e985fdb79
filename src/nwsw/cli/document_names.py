"""Notes for an output file that is named as a document, such as FILE.pdf or FILE.html."""

from nwsw.errors import Notify
from nwsw.options.homework import TABLE_FILES, TABLE_OPTIONS
from nwsw.options.output_name import FIGURE_EXTENSIONS, content_extension
from nwsw.options.values import Options

# The documents and pictures that -o never writes.
_OTHER_DOCUMENTS = (
    *(".pdf", ".ps", ".eps", ".tex", ".doc", ".docx", ".odt", ".rtf", ".pptx"),
    *(".xls", ".xlsx", ".ods"),
    *(".png", ".jpg", ".jpeg", ".gif", ".tif", ".tiff", ".svgz"),
)


def note_document_name(options: Options, notify: Notify) -> None:
    """Say so if the file will not be what its name suggests, and say what to type instead."""
    path, extension = options.output, content_extension(options.output)
    if extension not in (*FIGURE_EXTENSIONS, *_OTHER_DOCUMENTS):
        return
    if extension in FIGURE_EXTENSIONS and _is_pretty(options):
        if options.table and options.command != "triple" and not options.table_out:
            notify(f"{path} will show what the terminal would; {_table_advice(extension)}")
        if options.shard and options.shard.of > 1:
            notify(f"{path} will be a whole figure, which cannot be joined to other shards by cat")
    elif not (options.writes_svg and _has_own_picture(options)):
        notify(f"{path} will be text, not {extension[1:].upper()}; {_advice(options, extension)}")


def _is_pretty(options: Options) -> bool:
    if options.command == "score":
        return options.breakdown
    return options.chosen_format == "pretty" and options.command != "dotplot"


def _has_own_picture(options: Options) -> bool:
    return options.command == "dotplot" or options.format in ("summary", "matrix")


def _advice(options: Options, extension: str) -> str:
    if options.command in ("global", "local") and options.given(*TABLE_OPTIONS):
        return f"{_table_advice(extension)}; {_figure_advice(options)}"
    if extension in (".xls", ".xlsx", ".ods") and options.command not in ("dotplot", "triple"):
        return f"for a spreadsheet, use --format csv -o FILE.csv; {_figure_advice(options)}"
    return _figure_advice(options)


def _table_advice(extension: str) -> str:
    table_extension = extension if extension in TABLE_FILES else ".html"
    return f"for the table as a document, use --table-out FILE{table_extension}"


def _figure_advice(options: Options) -> str:
    names = "-o FILE.html or -o FILE.svg"
    if _is_pretty(options):
        return f"for a figure, use {names}"
    if options.command == "dotplot":
        return "for a picture, use -o FILE.svg"
    if _has_own_picture(options):
        return "for a picture, use -o FILE.svg; only --format pretty is drawn as FILE.html"
    if options.command == "score":
        return f"for a figure, use `nwsw global` or `local` with {names}"
    return f"for a figure, use --format pretty with {names}"
