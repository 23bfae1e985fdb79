"""SAM 1.6, with the targets as references."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from tempfile import SpooledTemporaryFile

from nwsw.alignment import Alignment
from nwsw.errors import InputError, Notify
from nwsw.formats.tags import edit_distance_tag, score_tag
from nwsw.records import Records
from nwsw.results import Results, numbered_alignments
from nwsw.scoring.alphabet import reverse_complement
from nwsw.scoring.scheme import Scoring
from nwsw.version import __version__

_UNMAPPED, _REVERSED, _SECONDARY = 4, 16, 256
_QUERY_NAME = re.compile(r"[!-?A-~]{1,254}")
_REFERENCE_NAME = re.compile(r"(?![*=])[0-9A-Za-z!#$%&*+./:;=?@^_|~-]+")
_BASES = re.compile(r"[ACGTNRYSWKMBDHV]*")
_INSTEAD = "or use --format paf or tsv"


def header(references: Iterable[Records], scoring: Scoring) -> list[str]:
    """Whole or not at all: it fails on anything that SAM cannot hold."""
    if scoring.alphabet != "dna":
        raise InputError(
            f"SAM holds only nucleotides, and these are read as {scoring.alphabet}; "
            "use --format paf or tsv"
        )
    pieces = ["@HD\tVN:1.6\tSO:unsorted\tGO:query\n"]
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
    # A query's best row is its primary one, and is known only after the last. A whole database
    # may lie in between, so the rows wait in a file that stays in memory while it is small.
    with SpooledTemporaryFile(1 << 22, "w+", encoding="ascii") as waiting:
        for _, rows in groupby(numbered_alignments(stream, scoring), lambda row: row[0]):
            best = None
            for place, (_, alignment) in enumerate(rows):
                rank = (_is_mapped(alignment), alignment.thousandths, -place)
                best = max(best or rank, rank)
                waiting.write(_record(alignment, notify))
            assert best
            waiting.seek(0)
            for place, line in enumerate(waiting):
                yield line if place == -best[2] else _as_secondary(line)
            waiting.seek(0)
            waiting.truncate()


def _is_mapped(alignment: Alignment) -> bool:
    return alignment.length > alignment.gaps


def _as_secondary(line: str) -> str:
    name, flag, rest = line.split("\t", 2)
    return f"{name}\t{int(flag) | _SECONDARY}\t{rest}"


def _record(alignment: Alignment, notify: Notify) -> str:
    name, letters, quality, strand = alignment.query_record
    letters = alignment.scoring.fold(letters)
    if not _QUERY_NAME.fullmatch(name):
        raise InputError(f"SAM does not allow the query name {name!r}; rename it, {_INSTEAD}")
    if not _BASES.fullmatch(letters):
        raise InputError(
            f"{name} holds letters that are not nucleotides, which SAM cannot hold; "
            f"correct them, {_INSTEAD}"
        )

    if _is_mapped(alignment):
        path = alignment.path
        before, after = (
            f"{count}S" * (count > 0) for count in (path.query_from, len(letters) - path.query_to)
        )
        flag = _REVERSED if strand == "-" else 0
        cigar = before + path.cigar + after
        place = f"{flag}\t{alignment.target}\t{alignment.target_start}\t255\t{cigar}"
        tags = f"{edit_distance_tag(alignment)}\t{score_tag(alignment, notify)}"
    else:
        if strand == "-":  # An unmapped read is stored as it was sequenced.
            letters, quality = reverse_complement(letters), quality[::-1]
        place, tags = f"{_UNMAPPED}\t*\t0\t0\t*", score_tag(alignment, notify)
    return f"{name}\t{place}\t*\t0\t0\t{letters or '*'}\t{quality or '*'}\t{tags}\n"
