"""The twelve columns of BLAST's `-outfmt 6`."""

from collections.abc import Iterable, Iterator

from nwsw.formats.format import Format, Writing
from nwsw.formats.writer import Writer
from nwsw.results import Results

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


def _rows(stream: Iterable[Results], writing: Writing) -> Iterator[bytes]:
    writer = Writer(_TEMPLATES, writing.engine)
    for results in stream:
        strands = results.pairs.queries.strands
        choices = [
            _EMPTY if not score else _MINUS if strands[query] == "-" else _PLUS
            for score, query in zip(results.scores, results.pairs.query_index, strict=True)
        ]
        yield from writer.write(results, choices)


BLAST = Format(
    _rows, columns=("evalue",), not_circular="where an end below the start means the minus strand"
)
