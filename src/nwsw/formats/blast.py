"""The twelve columns of BLAST's `-outfmt 6`.

In a template, `<name>` stands for the field of that name in `columns.py`.
"""

from collections.abc import Iterable, Iterator

from nwsw.formats.writer import OutputFormat, Writer
from nwsw.model.coordinates import CoordinateMap
from nwsw.model.results import Results
from nwsw.run.plan import OutputRequirements, Plan

_ROW = (
    "<query>\t<target>\t<blast_identity>\t<length>\t<mismatches>\t<gap_opens>\t"
    "{}\t{}\t<blast_evalue>\t<blast_bits>\n"
)
_QUERY_POSITIONS = "<query_start>\t<query_end>", "<query_end>\t<query_start>"
_TARGET_POSITIONS = "<target_start>\t<target_end>", "<target_end>\t<target_start>"
_TEMPLATES = ["", *(_ROW.format(q, t) for q in _QUERY_POSITIONS for t in _TARGET_POSITIONS)]
# A template's index is _NO_ROW, or else _FORWARD plus a term for each side that counts down.
_NO_ROW, _FORWARD = 0, 1
_TARGET_REVERSED, _QUERY_REVERSED = 1, 2


def _template_index(score: int, query: CoordinateMap, target: CoordinateMap) -> int:
    if not score:
        return _NO_ROW
    index = _FORWARD
    if query.step < 0:  # BLAST reverses a query's positions only if it is translated.
        index += _QUERY_REVERSED if query.is_translated else _TARGET_REVERSED
    if target.step < 0:
        index += _TARGET_REVERSED
    return index


def _rows(stream: Iterable[Results], plan: Plan) -> Iterator[bytes]:
    writer = Writer(_TEMPLATES, plan)
    for results in stream:
        pairs = results.pairs
        queries = map(pairs.queries.coordinate_map, pairs.query_index)
        targets = map(pairs.targets.coordinate_map, pairs.target_index)
        template_indices = list(map(_template_index, results.scores, queries, targets))
        yield from writer.write(results, template_indices)


BLAST = OutputFormat(_rows, requirements=OutputRequirements(bits=True, evalues=True))
