"""SAM 1.6, with the targets as references."""

import re
from collections.abc import Iterable, Iterator

from nwsw.errors import InputError, Notify
from nwsw.formats.format import OutputFormat
from nwsw.formats.primary import Templates, with_primary_rows
from nwsw.formats.references import INSTEAD, references
from nwsw.model.records import Record, Records
from nwsw.model.results import Results
from nwsw.run.plan import OutputRequirements, Plan
from nwsw.scoring.alphabet import NUCLEOTIDES, UNKNOWN_BASES
from nwsw.version import __version__

_MAPPED = (
    "\t<target>\t<target_start>\t255\t<clipped_cigar>\t*\t0\t0\t<bases>\t<quality>\t"
    "NM:i:<edit_distance>\t<score_tag><other_parts>\n"
)
_TEMPLATES = Templates(
    primary=f"<query>\t<primary_flag>{_MAPPED}",
    secondary=f"<query>\t<secondary_flag>{_MAPPED}",
    unmapped_primary=(
        "<query>\t4\t*\t0\t0\t*\t*\t0\t0\t<bases_as_read>\t<quality_as_read>\t<score_tag>\n"
    ),
    unmapped_secondary="",
)
_LONGEST_NAME = 254
_BASES = (NUCLEOTIDES + UNKNOWN_BASES).encode()
_NAMES_KEPT = 50_000


def _head(plan: Plan) -> list[str]:
    shape = "\tTP:circular" if plan.rules.scoring.circular else ""
    targets = [
        "".join([f"@SQ\tSN:{name}\tLN:{length}{shape}\n" for name, length in block])
        for block in references("SAM", plan)
    ]
    return ["@HD\tVN:1.6\tGO:query\n", *targets, f"@PG\tID:nwsw\tPN:nwsw\tVN:{__version__}\n"]


def _rows(stream: Iterable[Results], plan: Plan) -> Iterator[bytes]:
    return with_primary_rows(_checked(stream, plan.notify), _TEMPLATES, plan)


def _checked(stream: Iterable[Results], notify: Notify) -> Iterator[Results]:
    first_names: set[str] = set()
    block, is_fit = None, False
    for results in stream:
        if results.pairs.queries.records is not block:
            block = results.pairs.queries.records
            is_fit = _is_fit(block)
            # Each name is held against its block's and the run's first, which bounds the memory.
            names = list(filter(str.strip, block.names))
            distinct = set(names)
            if len(distinct) < len(names) or not distinct.isdisjoint(first_names):
                notify("a query name is repeated, and tools that read SAM take those for one read")
            if len(first_names) < _NAMES_KEPT:
                first_names |= distinct
        if not is_fit:  # That matters only for the queries that are written.
            for index in dict.fromkeys(results.pairs.query_index):
                _check(results.pairs.queries[index].record)
        yield results


def _is_fit(queries: Records) -> bool:
    return (
        bool(re.fullmatch("[!-?A-~]*", "".join(queries.names)))
        and max(map(len, queries.names)) <= _LONGEST_NAME
        and not queries.joined.encode().translate(None, _BASES)
    )


def _check(query: Record) -> None:
    if not _is_fit(Records.of([query._replace(sequence="", quality="")])):
        raise InputError(f"SAM does not allow the query name {query.name!r}; rename it, {INSTEAD}")
    if not _is_fit(Records.of([query])):
        raise InputError(
            f"{query.name} holds letters that are not nucleotides, which SAM cannot hold; "
            f"correct them, {INSTEAD}"
        )


SAM = OutputFormat(
    _rows, _head, requirements=OutputRequirements(targets_first=True, whole_queries=True)
)
