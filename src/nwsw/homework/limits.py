"""How large a table can be made, and up to where a person can still use each view of it."""

from nwsw.limits import Limit

TABLE_LIMIT = Limit(250_000, "a table", "use shorter pieces, or see the whole with `nwsw dotplot`")
COUNT_LIMIT = Limit(
    4_000_000, "--count and --all", "use shorter pieces, or drop the option to get one alignment"
)

_AS_CSV = "--table-out FILE.csv suits a large one"
# Past these the view is still written, with a note.
VIEW_LIMITS = {
    "table": Limit(10_000, "--table", _AS_CSV),
    "trace": Limit(10_000, "--trace", _AS_CSV),
    "steps": Limit(2_500, "--steps", "--cell I,J shows one cell"),
    ".md": Limit(2_500, "Markdown", _AS_CSV),
    ".html": Limit(2_500, "a web page", "this one is plain, without buttons or marking"),
    ".tex": Limit(10_000, "LaTeX", _AS_CSV),
    ".svg": Limit(10_000, "a picture", _AS_CSV),
}
