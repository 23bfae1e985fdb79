"""The twelve columns of BLAST's `-outfmt 6`."""

from collections.abc import Iterable, Iterator

from nwsw.formats.format import Format
from nwsw.formats.writer import Writer
from nwsw.model.results import Results
from nwsw.run.plan import Needs, Plan

_ROW = (
    "<query>\t<target>\t<blast_identity>\t<length>\t<mismatches>\t<gap_opens>\t"
    "<query_start>\t<query_end>\t{}\t<blast_evalue>\t<blast_bits>\n"
)
# On the minus strand, BLAST counts down the target.
_TEMPLATES = (
    _ROW.format("<target_start>\t<target_end>"),
    _ROW.format("<target_end>\t<target_start>"),
    "",
)
_PLUS, _MINUS, _EMPTY = range(3)


def _rows(stream: Iterable[Results], plan: Plan) -> Iterator[bytes]:
    writer = Writer(_TEMPLATES, plan)
    for results in stream:
        placement = results.pairs.queries.placement
        choices = [
            _EMPTY if not score else _MINUS if placement(query).step < 0 else _PLUS
            for score, query in zip(results.scores, results.pairs.query_index, strict=True)
        ]
        yield from writer.write(results, choices)


BLAST = Format(_rows, needs=Needs(bits=True, evalues=True))
