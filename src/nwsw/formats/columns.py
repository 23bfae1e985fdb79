"""Every value that a format can write, defined once as text.

A column works as soon as it is here. One with a twin of the same name in `_kernel/rows/fields.cpp`
is written without Python, and a test holds each twin to its definition.
"""

from collections.abc import Callable
from typing import Literal, NamedTuple

from nwsw.alignment import Alignment, bits_of, evalue_of
from nwsw.records import Records
from nwsw.scoring.alphabet import UNKNOWN_BASES, reverse_complement
from nwsw.scoring.numbers import ONE
from nwsw.scoring.scheme import Scoring

_FASTA_LINE = 60
_AS_N = dict.fromkeys(map(ord, UNKNOWN_BASES), "N")


class Column(NamedTuple):
    """`words`, `letters` and those in a `list` came from the user, and a format may have to quote
    them. A row with a field of `lines` is written once for each."""

    kind: Literal["number", "symbols", "letters", "words", "list", "lines"]
    text: Callable[[Alignment], str]
    needs_path: bool = True
    # For a value of one side's record: that side, and the value of each record in a block.
    of_records: tuple[Literal["query", "target"], Callable[[Records], list[str]]] | None = None
    # For a value of the score and the query's length alone, which recur: the same, from those.
    of_score: Callable[[Scoring, int, int, int], str] | None = None


def _statistic(text: Callable[[Scoring, int, int, int], str]) -> Column:
    def of_alignment(found: Alignment) -> str:
        return text(found.scoring, found.thousandths, found.query_length, found.target_length)

    return Column("number", of_alignment, needs_path=False, of_score=text)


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
    "score": Column(
        "number", lambda found: found.scoring.shown(found.thousandths), needs_path=False
    ),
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
    "differences": Column("list", lambda found: found.differences),
    "bits": _statistic(lambda scoring, score, *lengths: f"{bits_of(scoring, score):.2f}"),
    "evalue": _statistic(lambda *facts: f"{evalue_of(*facts):.3g}"),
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
    return f"{tag}:{found.scoring.shown(found.thousandths)}"


def _edit_distance(found: Alignment) -> str:
    """As samtools counts it: N against N is a difference, and so is a code against its base."""
    differences = found.length - found.identities
    if found.scoring.alphabet == "dna":
        scoring = found.scoring
        rows = map(scoring.fold, (found.query_aligned, found.target_aligned))
        identical = ((a, b) for a, b in zip(*rows, strict=True) if scoring.same(a, b))
        differences += sum(a != b or a in "N" + UNKNOWN_BASES for a, b in identical)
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


def in_fasta_lines(row: str) -> str:
    return "".join(f"{row[at : at + _FASTA_LINE]}\n" for at in range(0, len(row), _FASTA_LINE))


def _blast_identity(found: Alignment) -> str:
    whole = found.identity_base(found.scoring.identity_of)
    return f"{(200_000 * found.identities + whole) // (2 * whole or 1) / 1000:.3f}"


def _blast_bits(scoring: Scoring, score: int, *lengths: int) -> str:
    bits = bits_of(scoring, score)
    return f"{bits:.3e}" if bits > 99_999 else str(int(bits)) if bits > 99.9 else f"{bits:.1f}"


def _blast_evalue(scoring: Scoring, score: int, query_length: int, target_length: int) -> str:
    evalue = evalue_of(scoring, score, query_length, target_length)
    if evalue < 1e-180:
        return "0.0"
    forms = {0.0009: ".2e", 0.1: ".3f", 1: ".2f", 10: ".1f"}
    return format(evalue, next((form for below, form in forms.items() if evalue < below), ".0f"))


def _variants(found: Alignment) -> str:
    from nwsw.formats.variants import variants

    return variants(found)


# The columns, and the values that only some format's template names.
FIELDS = COLUMNS | {
    # JSON's numbers have no zeros at the end.
    "json_identity": Column("number", lambda found: repr(found.identity)),
    "json_query_coverage": Column("number", lambda found: repr(found.query_coverage)),
    "json_target_coverage": Column("number", lambda found: repr(found.target_coverage)),
    "blast_identity": Column("number", _blast_identity),
    "blast_bits": _statistic(_blast_bits),
    "blast_evalue": _statistic(_blast_evalue),
    "variants": Column("lines", _variants),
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
    "query_lines": Column(
        "letters", lambda found: in_fasta_lines(found.with_overhangs().query_aligned)
    ),
    "target_lines": Column(
        "letters", lambda found: in_fasta_lines(found.with_overhangs().target_aligned)
    ),
}
