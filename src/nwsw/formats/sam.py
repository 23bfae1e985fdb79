"""SAM 1.6, with the targets as references."""

import re
from collections.abc import Iterable, Iterator

from nwsw.alignment import Alignment
from nwsw.errors import InputError, Notify
from nwsw.formats.primary import is_mapped, with_primary_rows
from nwsw.formats.tags import edit_distance_tag, score_tag
from nwsw.records import Records
from nwsw.results import Results
from nwsw.scoring.alphabet import UNKNOWN_BASES, reverse_complement
from nwsw.scoring.scheme import Scoring
from nwsw.version import __version__

_UNMAPPED, _REVERSED, _SECONDARY = 4, 16, 256
_QUERY_NAME = re.compile(r"[!-?A-~]{1,254}")
_REFERENCE_NAME = re.compile(r"(?![*=])[0-9A-Za-z!#$%&*+./:;=?@^_|~-]+")
_BASES = re.compile(r"[ACGTNRYSWKMBDHV]*")
_AS_N = dict.fromkeys(map(ord, UNKNOWN_BASES), "N")
_NAMES_KEPT = 50_000
_INSTEAD = "or use --format paf or tsv"


def header(references: Iterable[Records], scoring: Scoring) -> list[str]:
    """Whole or not at all: it fails on anything that SAM cannot hold."""
    if scoring.alphabet != "dna":
        raise InputError(
            f"SAM holds only nucleotides, and these are read as {scoring.alphabet}; "
            "use --format paf or tsv"
        )
    pieces = ["@HD\tVN:1.6\tGO:query\n"]
    seen: set[str] = set()
    for block in references:
        # SAM has no empty reference, and nothing can map to one.
        named = [
            (name, length) for k, name in enumerate(block.names) if (length := block.length(k))
        ]
        for name, _ in named:
            if name in seen:
                raise InputError(
                    f"SAM needs distinct target names, but {name!r} is repeated; "
                    f"rename one, {_INSTEAD}"
                )
            if not _REFERENCE_NAME.fullmatch(name):
                raise InputError(
                    f"SAM does not allow the target name {name!r}; rename it, {_INSTEAD}"
                )
            seen.add(name)
        pieces.append("".join(f"@SQ\tSN:{name}\tLN:{length}\n" for name, length in named))
    return [*pieces, f"@PG\tID:nwsw\tPN:nwsw\tVN:{__version__}\n"]


def records(stream: Iterable[Results], scoring: Scoring, notify: Notify) -> Iterator[str]:
    def write(results: Results, primary: list[bool]) -> str:
        rows = zip(results.alignments(scoring), primary, strict=True)
        return "".join(_record(found, is_primary, notify) for found, is_primary in rows)

    return with_primary_rows(_noting_repeated_names(stream, notify), write)


def _noting_repeated_names(stream: Iterable[Results], notify: Notify) -> Iterator[Results]:
    """Each name is held against those of its block and the run's first, which bounds the memory."""
    first_names: set[str] = set()
    block = None
    for results in stream:
        queries = results.pairs.queries
        if queries.names is not block:
            block = queries.names
            names = list(filter(str.strip, block[: queries.strands.count("+")]))
            distinct = set(names)
            if len(distinct) < len(names) or not distinct.isdisjoint(first_names):
                notify("a query name is repeated, and tools that read SAM take those for one read")
            if len(first_names) < _NAMES_KEPT:
                first_names |= distinct
        yield results


def _record(alignment: Alignment, is_primary: bool, notify: Notify) -> str:
    if not (is_primary or is_mapped(alignment.path)):
        return ""
    name, letters, quality, strand = alignment.query_record
    letters = alignment.scoring.fold(letters).translate(_AS_N)
    if not _QUERY_NAME.fullmatch(name):
        raise InputError(f"SAM does not allow the query name {name!r}; rename it, {_INSTEAD}")
    if not _BASES.fullmatch(letters):
        raise InputError(
            f"{name} holds letters that are not nucleotides, which SAM cannot hold; "
            f"correct them, {_INSTEAD}"
        )

    if is_mapped(alignment.path):
        path = alignment.path
        before, after = (
            f"{count}S" * (count > 0) for count in (path.query_from, len(letters) - path.query_to)
        )
        flag = (_REVERSED if strand == "-" else 0) | (0 if is_primary else _SECONDARY)
        cigar = before + path.cigar + after
        place = f"{flag}\t{alignment.target}\t{alignment.target_start}\t255\t{cigar}"
        tags = f"{edit_distance_tag(alignment)}\t{score_tag(alignment, notify)}"
    else:
        if strand == "-":  # An unmapped read is stored as it was sequenced.
            letters, quality = reverse_complement(letters), quality[::-1]
        place, tags = f"{_UNMAPPED}\t*\t0\t0\t*", score_tag(alignment, notify)
    return f"{name}\t{place}\t*\t0\t0\t{letters or '*'}\t{quality or '*'}\t{tags}\n"
