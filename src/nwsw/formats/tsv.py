"""Tab-separated values."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from nwsw.alignment import Alignment
from nwsw.engine import compiled_tsv
from nwsw.results import Results
from nwsw.scoring.numbers import format_score
from nwsw.scoring.scheme import Scoring

COLUMNS = (
    *("query", "target", "score", "strand"),
    *("query_start", "query_end", "query_length", "target_start", "target_end", "target_length"),
    *("length", "identities", "similarities", "gaps", "identity", "cigar"),
)
SCORE_COLUMNS = COLUMNS[:3]


def header(columns: Iterable[str]) -> str:
    return "\t".join(columns) + "\n"


def alignment_row(alignment: Alignment) -> str:
    fields = {column: str(getattr(alignment, column)) for column in COLUMNS}
    fields |= {
        "score": format_score(alignment.thousandths),
        "identity": f"{alignment.identity:.2f}",
    }
    return "\t".join(fields.values()) + "\n"


def alignment_rows(stream: Iterable[Results], scoring: Scoring) -> Iterator[str]:
    for results in stream:
        yield compiled_tsv(results) or "".join(map(alignment_row, results.alignments(scoring)))


def score_rows(stream: Iterable[Results]) -> Iterator[str]:
    text_of = lru_cache(maxsize=1 << 16)(format_score)  # The same few scores recur.
    for pairs, scores, _ in stream:
        queries, targets = pairs.queries.names, pairs.targets.names
        rows = zip(pairs.query_index, pairs.target_index, scores, strict=True)
        yield "".join([f"{queries[q]}\t{targets[t]}\t{text_of(score)}\n" for q, t, score in rows])
