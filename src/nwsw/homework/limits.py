"""How large a table can be made, and up to where a person can still use each view of it."""

from nwsw.model.limits import Limit
from nwsw.scoring.scheme import Scoring

_TABLE_LIMIT = Limit(250_000, "a table", "use shorter pieces, or see the whole with `nwsw dotplot`")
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


# With a gap function, a cell has a candidate for every cell above it and to its left.


def table_limit(scoring: Scoring) -> Limit:
    if scoring.gap_function:
        return _TABLE_LIMIT._replace(cells=25_000, what="a table with --gap-function", longest=500)
    return _TABLE_LIMIT


def view_limit(view: str, scoring: Scoring) -> Limit | None:
    limit = VIEW_LIMITS.get(view)
    lists_candidates = view in ("steps", ".html")
    return (
        limit._replace(cells=400) if limit and lists_candidates and scoring.gap_function else limit
    )
