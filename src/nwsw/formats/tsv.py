"""Tab-separated values. These are written by the million, so they skip `Alignment`."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from nwsw.alignment import percent, positions
from nwsw.results import Results
from nwsw.scoring.numbers import format_score

COLUMNS = (
    *("query", "target", "score", "strand"),
    *("query_start", "query_end", "query_length", "target_start", "target_end", "target_length"),
    *("length", "identities", "similarities", "gaps", "identity", "cigar"),
)
SCORE_COLUMNS = COLUMNS[:3]

# The same few numbers recur in row after row, and looking them up beats formatting them.
_remembered = lru_cache(maxsize=1 << 16)
_score = _remembered(format_score)


@_remembered
def _span(start: int, stop: int, length: int, strand: str) -> str:
    first, last = positions(start, stop, length, strand)
    return f"{first}\t{last}\t{length}"


@_remembered
def _counts(length: int, identities: int, similarities: int, gaps: int) -> str:
    return f"{length}\t{identities}\t{similarities}\t{gaps}\t{percent(identities, length):.2f}"


def header(columns: Iterable[str]) -> str:
    return "\t".join(columns) + "\n"


def alignment_rows(stream: Iterable[Results]) -> Iterator[str]:
    for pairs, scores, paths in stream:
        query_names, query_bounds, strands = (
            pairs.queries.names,
            pairs.queries.bounds,
            pairs.queries.strands,
        )
        target_names, target_bounds = pairs.targets.names, pairs.targets.bounds
        rows = zip(pairs.query_index, pairs.target_index, scores, paths, strict=True)
        yield "".join(
            [
                f"{query_names[q]}\t{target_names[t]}\t{_score(score)}\t{strands[q]}\t"
                f"{_span(q_from, q_to, query_bounds[q + 1] - query_bounds[q], strands[q])}\t"
                f"{_span(t_from, t_to, target_bounds[t + 1] - target_bounds[t], '+')}\t"
                f"{_counts(length, same, similar, gaps)}\t{cigar}\n"
                for q, t, score, (
                    q_from,
                    q_to,
                    t_from,
                    t_to,
                    length,
                    same,
                    similar,
                    gaps,
                    cigar,
                ) in rows
            ]
        )


def score_rows(stream: Iterable[Results]) -> Iterator[str]:
    for pairs, scores, _ in stream:
        queries, targets = pairs.queries.names, pairs.targets.names
        rows = zip(pairs.query_index, pairs.target_index, scores, strict=True)
        yield "".join([f"{queries[q]}\t{targets[t]}\t{_score(score)}\n" for q, t, score in rows])
