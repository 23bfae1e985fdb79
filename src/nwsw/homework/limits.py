"""Size limits of DP tables, in cells: the largest computed, and the largest readable by format."""

from nwsw.model.limits import Limit
from nwsw.scoring.scheme import Scoring

_TABLE_LIMIT = Limit(
    250_000, "a table", "use shorter regions, or compare the whole sequences with `nwsw dotplot`"
)
COUNT_LIMIT = Limit(
    4_000_000, "--count and --all", "use shorter regions, or drop the option to get one alignment"
)

_CSV_ADVICE = "--table-out FILE.csv suits a large one"
# Above these limits the view is still written, but with a warning.
VIEW_LIMITS = {
    "table": Limit(10_000, "--table", _CSV_ADVICE),
    "trace": Limit(10_000, "--trace", _CSV_ADVICE),
    "steps": Limit(2_500, "--steps", "--cell I,J shows one cell"),
    ".md": Limit(2_500, "Markdown", _CSV_ADVICE),
    ".html": Limit(2_500, "a web page", "this one is plain, without buttons or marking"),
    ".tex": Limit(10_000, "LaTeX", _CSV_ADVICE),
    ".svg": Limit(10_000, "a picture", _CSV_ADVICE),
}


# The limits are lower with a gap function, because the maximum in each cell then has a term for
# every cell above it in its column, and every cell to its left in its row.


def table_limit(scoring: Scoring) -> Limit:
    if scoring.gap_function:
        return _TABLE_LIMIT._replace(
            cells=25_000, feature="a table with --gap-function", max_length=500
        )
    return _TABLE_LIMIT


def view_limit(view: str, scoring: Scoring) -> Limit | None:
    limit = VIEW_LIMITS.get(view)
    lists_every_term = view in ("steps", ".html")
    if limit and lists_every_term and scoring.gap_function:
        return limit._replace(cells=400)
    return limit
