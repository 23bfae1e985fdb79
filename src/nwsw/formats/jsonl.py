"""JSON Lines. Scores are written as text, since a float could lose digits of a large one."""

import json
from collections.abc import Iterable, Iterator, Mapping
from operator import attrgetter

from nwsw.alignment import Alignment
from nwsw.formats.tsv import COLUMNS
from nwsw.results import Results
from nwsw.scoring.numbers import format_score

_AFTER_SCORE = (*COLUMNS[3:], "query_aligned", "target_aligned")
_values = attrgetter(*_AFTER_SCORE)


def _opening(query: str, target: str, score: int) -> str:
    names = f'"query": {json.dumps(query)}, "target": {json.dumps(target)}'
    return f'{{{names}, "score": {format_score(score)}'


def alignment_line(alignment: Alignment, extra: Mapping[str, object] | None = None) -> str:
    rest = dict(zip(_AFTER_SCORE, _values(alignment), strict=True), **(extra or {}))
    opening = _opening(alignment.query, alignment.target, alignment.thousandths)
    return f"{opening}, {json.dumps(rest)[1:]}\n"


def score_lines(stream: Iterable[Results]) -> Iterator[str]:
    for pairs, scores, _ in stream:
        for q, t, score in zip(pairs.query_index, pairs.target_index, scores, strict=True):
            yield _opening(pairs.queries.names[q], pairs.targets.names[t], score) + "}\n"
