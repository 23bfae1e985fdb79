"""VCF 4.3: each query's differences from its target, query by query.

In a template, `<name>` stands for the field of that name in `columns.py`.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby

from nwsw.formats.references import references
from nwsw.formats.writer import OutputFormat, Quoting, Writer
from nwsw.model.results import Results
from nwsw.run.plan import OutputRequirements, Plan
from nwsw.version import __version__

_RECORD = "<target>\t<variants>\t.\t.\tQUERY=<query>\n"
_RESERVED = "[%,:;=]"


def _header(plan: Plan) -> list[str]:
    contigs = [
        "".join([f"##contig=<ID={name},length={length}>\n" for name, length in block])
        for block in references("VCF", plan)
    ]
    return [
        f"##fileformat=VCFv4.3\n##source=nwsw {__version__}\n",
        *contigs,
        '##INFO=<ID=QUERY,Number=1,Type=String,Description="The query that differs here">\n',
        "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n",
    ]


def _percent_encoded(name: str) -> str:
    return re.sub(_RESERVED, lambda match: f"%{ord(match[0]):02X}", name)


def _rows(stream: Iterable[Results], plan: Plan) -> Iterator[bytes]:
    quoting = Quoting(_RESERVED, _percent_encoded, only_field="query")
    writer = Writer([_RECORD], plan, quoting)
    if not plan.options.given("hits", "all"):
        return writer.write_all(stream)
    rows = (results.take([row]) for results in stream for row in range(len(results.scores)))
    queries = groupby(rows, lambda row: row.pairs.query_number[0])
    return (
        _sorted_unique_records(b"".join(writer.write_all(query_rows))) for _, query_rows in queries
    )


def _sorted_unique_records(text: bytes) -> bytes:
    """Merge the records of one query's alignments: by target, by position, each once."""
    by_target: dict[bytes, list[bytes]] = {}
    for line in dict.fromkeys(text.splitlines(keepends=True)):
        by_target.setdefault(line.split(b"\t", 1)[0], []).append(line)
    return b"".join(
        line
        for lines in by_target.values()
        for line in sorted(lines, key=lambda line: int(line.split(b"\t", 2)[1]))
    )


VCF = OutputFormat(_rows, _header, requirements=OutputRequirements(targets_first=True))
