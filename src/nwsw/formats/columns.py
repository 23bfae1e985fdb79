"""Every value that a format can write, defined once as text.

A column works as soon as it is here. One with a twin of the same name in `_kernel/rows/fields.cpp`
is written without Python, and a test holds each twin to its definition.
"""

from collections.abc import Callable
from typing import Literal, NamedTuple

from nwsw.alignment import Alignment
from nwsw.records import Records
from nwsw.scoring.alphabet import UNKNOWN_BASES, reverse_complement
from nwsw.scoring.numbers import ONE, format_score

_FASTA_LINE = 60
_AS_N = dict.fromkeys(map(ord, UNKNOWN_BASES), "N")


class Column(NamedTuple):
    """`words` and `letters` came from the user, and a format may have to quote them."""

    kind: Literal["number", "symbols", "letters", "words"]
    text: Callable[[Alignment], str]
    needs_path: bool = True
    # For a value of one side's record: that side, and the value of each record in a block.
    of_records: tuple[Literal["query", "target"], Callable[[Records], list[str]]] | None = None


def _attribute(
    name: str, kind: Literal["number", "symbols", "letters"] = "number", needs_path: bool = True
) -> dict[str, Column]:
    return {name: Column(kind, lambda found: str(getattr(found, name)), needs_path)}


def _percentage(name: str) -> dict[str, Column]:
    return {name: Column("number", lambda found: f"{getattr(found, name):.2f}")}


def _words(
    name: str, side: Literal["query", "target"], values: Callable[[Records], list[str]]
) -> dict[str, Column]:
    return {name: Column("words", lambda found: getattr(found, name), False, (side, values))}


# What --columns can name. Each is an attribute of `Alignment` too.
COLUMNS = {
    **_words("query", "query", lambda block: block.names),
    **_words("target", "target", lambda block: block.names),
    "score": Column("number", lambda found: format_score(found.thousandths), needs_path=False),
    **_attribute("strand", "symbols", needs_path=False),
    **_attribute("query_start"),
    **_attribute("query_end"),
    **_attribute("query_length", needs_path=False),
    **_attribute("target_start"),
    **_attribute("target_end"),
    **_attribute("target_length", needs_path=False),
    **_attribute("length"),
    **_attribute("identities"),
    **_attribute("similarities"),
    **_attribute("gaps"),
    **_percentage("identity"),
    **_attribute("cigar", "symbols"),
    **_attribute("query_aligned", "letters"),
    **_attribute("target_aligned", "letters"),
    **_attribute("mismatches"),
    **_attribute("gap_opens"),
    **_percentage("query_coverage"),
    **_percentage("target_coverage"),
    **_words("query_description", "query", Records.descriptions),
    **_words("target_description", "target", Records.descriptions),
}
SCORE_COLUMNS = tuple(COLUMNS)[:3]
TSV_COLUMNS = tuple(COLUMNS)[:16]
JSON_COLUMNS = tuple(COLUMNS)[:18]


def parse_columns(text: str) -> tuple[str, ...]:
    names = tuple(name.strip().lower().replace("-", "_") for name in text.split(","))
    for name in names:
        if name not in COLUMNS:
            raise ValueError(f"there is no column {name!r}; choose from {', '.join(COLUMNS)}")
        if names.count(name) > 1:
            raise ValueError(f"the column {name} is named twice")
    return names


def fits_as_tag(thousandths: int) -> bool:
    return thousandths % ONE == 0 and abs(thousandths) < 2**31 * ONE


def _score_tag(found: Alignment) -> str:
    tag = "AS:i" if fits_as_tag(found.thousandths) else "ZF:f"
    return f"{tag}:{format_score(found.thousandths)}"


def _edit_distance(found: Alignment) -> str:
    """As samtools counts it: N against N is a difference."""
    differences = found.length - found.identities
    if found.scoring.alphabet == "dna":
        columns = zip(found.query_aligned, found.target_aligned, strict=True)
        differences += sum(a == b and a in "N" + UNKNOWN_BASES for a, b in columns)
    return str(differences)


def _clipped_cigar(found: Alignment) -> str:
    clips = found.path.query_from, found.query_length - found.path.query_to
    before, after = (f"{count}S" if count else "" for count in clips)
    return before + found.cigar + after


def _sam_bases(found: Alignment) -> str:
    return found.query_record.letters.replace("U", "T").translate(_AS_N) or "*"


def _bases_as_read(found: Alignment) -> str:
    return reverse_complement(_sam_bases(found)) if found.strand == "-" else _sam_bases(found)


def _quality_as_read(found: Alignment) -> str:
    quality = found.query_record.quality or "*"
    return quality[::-1] if found.strand == "-" else quality


def _in_lines(row: str) -> str:
    return "".join(f"{row[at : at + _FASTA_LINE]}\n" for at in range(0, len(row), _FASTA_LINE))


# The columns, and the values that only some format's template names.
FIELDS = COLUMNS | {
    # JSON's numbers have no zeros at the end.
    "json_identity": Column("number", lambda found: repr(found.identity)),
    "json_query_coverage": Column("number", lambda found: repr(found.query_coverage)),
    "json_target_coverage": Column("number", lambda found: repr(found.target_coverage)),
    "query_offset": Column("number", lambda found: str(max(found.query_start - 1, 0))),
    "target_offset": Column("number", lambda found: str(max(found.target_start - 1, 0))),
    "score_tag": Column("symbols", _score_tag),
    "edit_distance": Column("number", _edit_distance),
    "clipped_cigar": Column("symbols", _clipped_cigar),
    "bases": Column("letters", _sam_bases),
    "quality": Column("letters", lambda found: found.query_record.quality or "*"),
    "bases_as_read": Column("letters", _bases_as_read),
    "quality_as_read": Column("letters", _quality_as_read),
    "strand_flag": Column("number", lambda found: "16" if found.strand == "-" else "0"),
    "secondary_flag": Column("number", lambda found: "272" if found.strand == "-" else "256"),
    "strand_remark": Column(
        "symbols", lambda found: " reverse complement" if found.strand == "-" else ""
    ),
    "query_lines": Column("letters", lambda found: _in_lines(found.with_overhangs().query_aligned)),
    "target_lines": Column(
        "letters", lambda found: _in_lines(found.with_overhangs().target_aligned)
    ),
}
