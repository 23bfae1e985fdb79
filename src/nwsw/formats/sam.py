"""The read-mapping formats, SAM 1.6 and PAF, with the targets as references.

In a template, `<name>` stands for the field of that name in `columns.py`.
"""

import re
from collections.abc import Iterable, Iterator

from nwsw.errors import InputError, Notify
from nwsw.formats.primary import Templates, with_primary_rows
from nwsw.formats.references import OTHER_FORMATS_HINT, references
from nwsw.formats.writer import OutputFormat
from nwsw.model.records import Record, Records
from nwsw.model.results import Results
from nwsw.run.plan import OutputRequirements, Plan
from nwsw.scoring.alphabet import NUCLEOTIDES, UNKNOWN_BASES
from nwsw.version import __version__

# A mapping quality of 255 means that none is available.
_MAPPED = (
    "\t<target>\t<target_start>\t255\t<clipped_cigar>\t*\t0\t0\t<bases>\t<quality>\t"
    "NM:i:<edit_distance>\t<score_tag><other_parts>\n"
)
_SAM_TEMPLATES = Templates(
    primary=f"<query>\t<primary_flag>{_MAPPED}",
    secondary=f"<query>\t<secondary_flag>{_MAPPED}",
    unmapped_primary=(
        "<query>\t4\t*\t0\t0\t*\t*\t0\t0\t<bases_as_read>\t<quality_as_read>\t<score_tag>\n"
    ),
    unmapped_secondary="",
)
_MAX_NAME_LENGTH = 254
_BASES = (NUCLEOTIDES + UNKNOWN_BASES).encode()
_MAX_NAMES_REMEMBERED = 50_000


def _header(plan: Plan) -> list[str]:
    topology = "\tTP:circular" if plan.rules.scoring.circular else ""
    targets = [
        "".join([f"@SQ\tSN:{name}\tLN:{length}{topology}\n" for name, length in block])
        for block in references("SAM", plan)
    ]
    return ["@HD\tVN:1.6\tGO:query\n", *targets, f"@PG\tID:nwsw\tPN:nwsw\tVN:{__version__}\n"]


def _rows(stream: Iterable[Results], plan: Plan) -> Iterator[bytes]:
    return with_primary_rows(_validate_queries(stream, plan.notify), _SAM_TEMPLATES, plan)


def _validate_queries(stream: Iterable[Results], notify: Notify) -> Iterator[Results]:
    first_names: set[str] = set()
    block, is_valid = None, False
    for results in stream:
        if results.pairs.queries.records is not block:
            block = results.pairs.queries.records
            is_valid = _is_valid_for_sam(block)
            # To bound memory, look for duplicates only in this block and the run's first names.
            names = list(filter(str.strip, block.names))
            distinct = set(names)
            if len(distinct) < len(names) or not distinct.isdisjoint(first_names):
                notify(
                    "a query name is repeated, and tools that read SAM will treat them as one read"
                )
            if len(first_names) < _MAX_NAMES_REMEMBERED:
                first_names |= distinct
        if not is_valid:  # An invalid query is an error only if it is written.
            for index in dict.fromkeys(results.pairs.query_index):
                _check_query(results.pairs.queries[index].record)
        yield results


def _is_valid_for_sam(queries: Records) -> bool:
    return (
        bool(re.fullmatch("[!-?A-~]*", "".join(queries.names)))
        and max(map(len, queries.names)) <= _MAX_NAME_LENGTH
        and not queries.joined.encode().translate(None, _BASES)
    )


def _check_query(query: Record) -> None:
    if not _is_valid_for_sam(Records.of([query._replace(sequence="", quality="")])):
        raise InputError(
            f"SAM does not allow the query name {query.name!r}; rename it, {OTHER_FORMATS_HINT}"
        )
    if not _is_valid_for_sam(Records.of([query])):
        raise InputError(
            f"{query.name} holds characters that are not nucleotides, which SAM cannot hold; "
            f"correct them, {OTHER_FORMATS_HINT}"
        )


SAM = OutputFormat(
    _rows, _header, requirements=OutputRequirements(targets_first=True, whole_queries=True)
)

# PAF positions are 0-based and half-open, on the forward strand.
_PAF_ROW = (
    "<query>\t<query_length>\t<query_offset>\t<query_end>\t<strand>\t"
    "<target>\t<target_length>\t<target_offset>\t<target_end>\t<identities>\t<known_length>\t255\t"
    "NM:i:<edit_distance>\t<score_tag>\tcg:Z:<cigar>\ttp:A:"
)
_PAF_TEMPLATES = Templates(
    primary=f"{_PAF_ROW}P\n",
    secondary=f"{_PAF_ROW}S\n",
    unmapped_primary=f"{_PAF_ROW}P\n",
    unmapped_secondary=f"{_PAF_ROW}S\n",
)
PAF = OutputFormat(
    lambda stream, plan: with_primary_rows(stream, _PAF_TEMPLATES, plan),
    requirements=OutputRequirements(whole_queries=True),
)
