"""The twelve columns of BLAST's `-outfmt 6`."""

from collections.abc import Iterable, Iterator

from nwsw.formats.format import OutputFormat
from nwsw.formats.writer import Writer
from nwsw.model.results import Results
from nwsw.run.plan import OutputRequirements, Plan

_ROW = (
    "<query>\t<target>\t<blast_identity>\t<length>\t<mismatches>\t<gap_opens>\t"
    "{}\t{}\t<blast_evalue>\t<blast_bits>\n"
)
_QUERY_UP, _QUERY_DOWN = "<query_start>\t<query_end>", "<query_end>\t<query_start>"
_TARGET_UP, _TARGET_DOWN = "<target_start>\t<target_end>", "<target_end>\t<target_start>"
_PLUS, _MINUS, _EMPTY = range(3)


def _rows(stream: Iterable[Results], plan: Plan) -> Iterator[bytes]:
    # On the minus strand, BLAST counts down the target, unless the query is translated.
    minus = (
        (_QUERY_DOWN, _TARGET_UP) if plan.options.translates("query") else (_QUERY_UP, _TARGET_DOWN)
    )
    writer = Writer([_ROW.format(_QUERY_UP, _TARGET_UP), _ROW.format(*minus), ""], plan)
    for results in stream:
        pairs = results.pairs
        turned = (
            map(pairs.targets.coordinate_map, pairs.target_index)
            if plan.options.translate == "target"
            else map(pairs.queries.coordinate_map, pairs.query_index)
        )
        choices = [
            _EMPTY if not score else _MINUS if placement.step < 0 else _PLUS
            for score, placement in zip(results.scores, turned, strict=True)
        ]
        yield from writer.write(results, choices)


BLAST = OutputFormat(_rows, requirements=OutputRequirements(bits=True, evalues=True))
