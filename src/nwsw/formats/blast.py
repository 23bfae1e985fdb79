"""The twelve columns of BLAST's `-outfmt 6`.

In a template, `<name>` stands for the field of that name in `columns.py`.
"""

from collections.abc import Iterable, Iterator

from nwsw.formats.writer import OutputFormat, Writer
from nwsw.model.results import Results
from nwsw.run.plan import OutputRequirements, Plan

_ROW = (
    "<query>\t<target>\t<blast_identity>\t<length>\t<mismatches>\t<gap_opens>\t"
    "{}\t{}\t<blast_evalue>\t<blast_bits>\n"
)
_QUERY_FORWARD, _QUERY_REVERSE = "<query_start>\t<query_end>", "<query_end>\t<query_start>"
_TARGET_FORWARD, _TARGET_REVERSE = "<target_start>\t<target_end>", "<target_end>\t<target_start>"
_PLUS, _MINUS, _EMPTY = range(3)  # indices of the templates


def _template_index(score: int, step: int) -> int:
    if not score:
        return _EMPTY
    return _MINUS if step < 0 else _PLUS


def _rows(stream: Iterable[Results], plan: Plan) -> Iterator[bytes]:
    # On the minus strand, BLAST reverses the target's positions, or a translated query's.
    minus_positions = (
        (_QUERY_REVERSE, _TARGET_FORWARD)
        if plan.options.translates("query")
        else (_QUERY_FORWARD, _TARGET_REVERSE)
    )
    writer = Writer(
        [_ROW.format(_QUERY_FORWARD, _TARGET_FORWARD), _ROW.format(*minus_positions), ""], plan
    )
    for results in stream:
        pairs = results.pairs
        coordinate_maps = (
            map(pairs.targets.coordinate_map, pairs.target_index)
            if plan.options.translate == "target"
            else map(pairs.queries.coordinate_map, pairs.query_index)
        )
        template_indices = [
            _template_index(score, coordinates.step)
            for score, coordinates in zip(results.scores, coordinate_maps, strict=True)
        ]
        yield from writer.write(results, template_indices)


BLAST = OutputFormat(_rows, requirements=OutputRequirements(bits=True, evalues=True))
