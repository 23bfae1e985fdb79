"""SAM 1.6, with the targets as references."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import compress
from operator import sub

from nwsw.errors import InputError, Notify
from nwsw.formats.format import Format, Writing
from nwsw.formats.primary import Templates, with_primary_rows
from nwsw.records import Record, Records
from nwsw.results import Results
from nwsw.scoring.alphabet import NUCLEOTIDES, UNKNOWN_BASES
from nwsw.version import __version__

_MAPPED = (
    "\t<target>\t<target_start>\t255\t<clipped_cigar>\t*\t0\t0\t<bases>\t<quality>\t"
    "NM:i:<edit_distance>\t<score_tag>\n"
)
_TEMPLATES = Templates(
    primary=f"<query>\t<strand_flag>{_MAPPED}",
    secondary=f"<query>\t<secondary_flag>{_MAPPED}",
    unmapped_primary=(
        "<query>\t4\t*\t0\t0\t*\t*\t0\t0\t<bases_as_read>\t<quality_as_read>\t<score_tag>\n"
    ),
    unmapped_secondary="",
)
_LONGEST_NAME = 254
_UNFIT_REFERENCE = re.compile(r"[^\n0-9A-Za-z!#$%&*+./:;=?@^_|~-]|\n[*=]")
_BASES = (NUCLEOTIDES + UNKNOWN_BASES).encode()
_NAMES_KEPT = 50_000
_INSTEAD = "or use --format paf or tsv"


def _head(writing: Writing) -> list[str]:
    """Whole or not at all: it fails on anything that SAM cannot hold."""
    scoring = writing.engine.scoring
    if scoring.alphabet != "dna":
        raise InputError(
            f"SAM holds only nucleotides, and these are read as {scoring.alphabet}; "
            "use --format paf or tsv"
        )
    pieces = ["@HD\tVN:1.6\tGO:query\n"]
    seen: set[str] = set()
    for block in writing.targets():
        lengths = list(map(sub, block.bounds[1:], block.bounds))
        # SAM has no empty reference, and nothing can map to one.
        names = list(compress(block.names, lengths))
        before = len(seen)
        seen.update(names)
        if len(seen) < before + len(names):
            raise InputError(
                f"SAM needs distinct target names, but {_repeated(pieces, names)!r} is "
                f"repeated; rename one, {_INSTEAD}"
            )
        if found := _UNFIT_REFERENCE.search("\n" + "\n".join(names)):
            name = names[found.string.count("\n", 0, found.end()) - 1]
            raise InputError(f"SAM does not allow the target name {name!r}; rename it, {_INSTEAD}")
        rows = zip(names, filter(None, lengths), strict=True)
        pieces.append("".join([f"@SQ\tSN:{name}\tLN:{length}\n" for name, length in rows]))
    return [*pieces, f"@PG\tID:nwsw\tPN:nwsw\tVN:{__version__}\n"]


def _repeated(header: list[str], names: list[str]) -> str:
    earlier: list[str] = re.findall(r"\tSN:(\S+)", "".join(header))
    return Counter(earlier + names).most_common(1)[0][0]


def _rows(stream: Iterable[Results], writing: Writing) -> Iterator[bytes]:
    return with_primary_rows(_checked(stream, writing.notify), _TEMPLATES, writing)


def _checked(stream: Iterable[Results], notify: Notify) -> Iterator[Results]:
    first_names: set[str] = set()
    block, is_fit = None, False
    for results in stream:
        if results.pairs.queries is not block:
            block = results.pairs.queries
            is_fit = _is_fit(block)
            # Each name is held against its block's and the run's first, which bounds the memory.
            names = list(filter(str.strip, block.names[: block.strands.count("+")]))
            distinct = set(names)
            if len(distinct) < len(names) or not distinct.isdisjoint(first_names):
                notify("a query name is repeated, and tools that read SAM take those for one read")
            if len(first_names) < _NAMES_KEPT:
                first_names |= distinct
        if not is_fit:  # That matters only for the queries that are written.
            for index in dict.fromkeys(results.pairs.query_index):
                _check(results.pairs.queries[index])
        yield results


def _is_fit(queries: Records) -> bool:
    return (
        bool(re.fullmatch("[!-?A-~]*", "".join(queries.names)))
        and max(map(len, queries.names)) <= _LONGEST_NAME
        and not queries.letters.encode().translate(None, _BASES)
    )


def _check(query: Record) -> None:
    if not _is_fit(Records.of([query._replace(letters="", quality="")])):
        raise InputError(f"SAM does not allow the query name {query.name!r}; rename it, {_INSTEAD}")
    if not _is_fit(Records.of([query])):
        raise InputError(
            f"{query.name} holds letters that are not nucleotides, which SAM cannot hold; "
            f"correct them, {_INSTEAD}"
        )


SAM = Format(_rows, _head, reads_targets_first=True, compares_rows=True)
