"""The fields that output templates can name, each with the function that gives its text.

Adding a field to `FIELDS` is enough to make it work. If `_kernel/rows/fields.cpp` implements a
field of the same name, that faster version is used, and a test checks that the two agree.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Literal, NamedTuple, SupportsInt

from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.columns import COLUMN_DEFINITIONS, COLUMNS, TSV_COLUMNS
from nwsw.model.measures import bit_score, evalue_of, rounded_percent
from nwsw.model.prepared import PreparedSequence
from nwsw.model.records import Record, Records, description_in
from nwsw.options.values import Options
from nwsw.scoring.alphabet import UNKNOWN_BASES, reverse_complement
from nwsw.scoring.numbers import SCORE_UNIT
from nwsw.scoring.scheme import Scoring

_DEFAULT_COLUMNS = {
    "tsv": TSV_COLUMNS,
    "csv": TSV_COLUMNS,
    "jsonl": (*TSV_COLUMNS, "query_aligned", "target_aligned"),
    "matrix": ("identity",),
}
_FASTA_LINE_WIDTH = 60
_CONTROL_ESCAPES = {code: repr(chr(code))[1:-1] for code in (*range(32), 127)}
_UNKNOWN_TO_N = dict.fromkeys(map(ord, UNKNOWN_BASES), "N")
_REVERSED, _SECONDARY, _SUPPLEMENTARY = 16, 256, 2048  # SAM flag bits

Kind = Literal["number", "symbols", "sequence", "free_text", "path", "list", "lines"]
"""What a field holds. "free_text", "path", "sequence" and "list" come from the input, so a format
may have to quote them. A row with a "lines" field is repeated for each line of that field."""


class AlignmentField(NamedTuple):
    """A field that is computed from each alignment."""

    text: Callable[[AlignedPair], str]
    kind: Kind = "number"


class RecordField(NamedTuple):
    """A field of the query or target record, computed once for a whole block of records."""

    side: Literal["query", "target"]
    text: Callable[[Record], str]
    texts: Callable[[Records], Sequence[str]]  # the same, for each record of a block
    kind: Kind = "free_text"


class ScoreField(NamedTuple):
    """A field that depends only on the score, query length and database length, so is cached."""

    text: Callable[[Scoring, int, int, SupportsInt], str]
    kind: Kind = "number"


def columns_of(options: Options) -> tuple[str, ...]:
    """Return the columns chosen with --columns, or else the format's default columns."""
    if options.command == "score":
        default = ("score",) if options.format == "matrix" else COLUMNS[:3]
        return options.columns or default
    return options.columns or _DEFAULT_COLUMNS[options.chosen_format]


def _attribute(name: str, kind: Kind = "number", format_spec: str = "") -> AlignmentField:
    return AlignmentField(
        lambda alignment: format(COLUMN_DEFINITIONS[name].compute(alignment), format_spec), kind
    )


def _descriptions(block: Records) -> list[str]:
    return list(map(description_in, block.headers))


def _file(
    side: Literal["query", "target"], escape: Callable[[str], str], kind: Kind
) -> RecordField:
    return RecordField(
        side,
        lambda record: escape(record.file),
        lambda block: list(map(cache(escape), map(block.file, range(len(block))))),
        kind,
    )


def _path_in_table(path: str) -> str:
    """Write tabs, line breaks and bytes that are not UTF-8 as backslash escapes."""
    text = path.encode(errors="surrogateescape").decode(errors="backslashreplace")
    return text.translate(_CONTROL_ESCAPES)


def escape_json(text: str) -> str:
    import json

    return json.dumps(text)[1:-1]


def fits_sam_integer_tag(scaled_score: int) -> bool:
    return scaled_score % SCORE_UNIT == 0 and abs(scaled_score) < 2**31 * SCORE_UNIT


def _score_tag(alignment: AlignedPair) -> str:
    tag = "AS:i" if fits_sam_integer_tag(alignment.scaled_score) else "ZF:f"
    return f"{tag}:{alignment.format_score()}"


def _edit_distance(alignment: AlignedPair) -> str:
    """Return the NM tag as samtools counts it.

    N against N is a difference, and so is an ambiguity code against one of its bases.
    """
    scoring, differences = alignment.scoring, alignment.path.length - alignment.path.identities
    if scoring.alphabet == "dna":
        columns = zip(*map(scoring.normalize, alignment.rows()), strict=True)
        identical = ((a, b) for a, b in columns if scoring.cigar_operation(a, b) == "=")
        differences += sum(a != b or a in "N" + UNKNOWN_BASES for a, b in identical)
    return str(differences)


def _clipped_cigar(alignment: AlignedPair) -> str:
    """Return the CIGAR with the query's unaligned ends as soft clips."""
    path, record = alignment.path, alignment.query.record
    coordinates = alignment.query.coordinates
    low, high = sorted(map(coordinates.record_offset, (path.query_from, path.query_to)))
    # On the minus strand the step is -1, which swaps the two clips.
    clips = (low, len(record.sequence) - high)[:: coordinates.step]
    before, after = (f"{size}S" if size else "" for size in clips)
    return before + path.cigar + after


def _sam_flag(alignment: AlignedPair) -> int:
    is_supplementary = alignment.parts and alignment.path != alignment.parts[0]
    return (_REVERSED if alignment.strand == "-" else 0) | (
        _SUPPLEMENTARY if is_supplementary else 0
    )


def _supplementary_tag(alignment: AlignedPair) -> str:
    """Return the SA tag, which lists the other parts of an alignment split at the origin."""
    entries = [
        f"{part.target.name},{part.target_span[0]},{part.strand},"
        f"{_clipped_cigar(part)},255,{_edit_distance(part)};"
        for part in (
            alignment._replace(path=path) for path in alignment.parts if path != alignment.path
        )
    ]
    return f"\tSA:Z:{''.join(entries)}" if entries else ""


def _bases_as_read(alignment: AlignedPair) -> str:
    return alignment.query.record.sequence.replace("U", "T").translate(_UNKNOWN_TO_N) or "*"


def _sam_sequence(alignment: AlignedPair) -> str:
    bases = _bases_as_read(alignment)
    return reverse_complement(bases) if alignment.strand == "-" else bases


def _quality_as_read(alignment: AlignedPair) -> str:
    return alignment.query.record.quality or "*"


def _fasta_description(side: PreparedSequence) -> str:
    if side.frame:
        return f" frame {side.frame:+}"
    return " reverse complement" if side.coordinates.strand == "-" else ""


def in_fasta_lines(row: str) -> str:
    return "".join(
        f"{row[start : start + _FASTA_LINE_WIDTH]}\n"
        for start in range(0, len(row), _FASTA_LINE_WIDTH)
    )


def _blast_identity(alignment: AlignedPair) -> str:
    identity = rounded_percent(
        alignment.path.identities, alignment.identity_denominator(), places=3
    )
    return f"{identity:.3f}"


def _blast_bits(scoring: Scoring, score: int, *sizes: SupportsInt) -> str:
    bits = bit_score(scoring, score)
    if bits > 99_999:
        return f"{bits:.3e}"
    if bits > 99.9:
        return str(int(bits))
    return f"{bits:.1f}"


def _blast_evalue(
    scoring: Scoring, score: int, query_size: int, database_length: SupportsInt
) -> str:
    evalue = evalue_of(scoring, score, query_size, database_length)
    if evalue < 1e-180:
        return "0.0"
    for upper_limit, format_spec in (0.0009, ".2e"), (0.1, ".3f"), (1, ".2f"), (10, ".1f"):
        if evalue < upper_limit:
            return format(evalue, format_spec)
    return f"{evalue:.0f}"


def _variants(alignment: AlignedPair) -> str:
    from nwsw.formats.variants import variants

    return variants(alignment)


_PERCENTAGES = ("identity", "query_coverage", "target_coverage")

FIELDS: dict[str, AlignmentField | RecordField | ScoreField] = {
    # By default a column is its `Alignment` attribute as text. Later entries override that.
    **{name: _attribute(name) for name in COLUMN_DEFINITIONS},
    **{name: _attribute(name, format_spec=".2f") for name in _PERCENTAGES},
    "query": RecordField("query", lambda record: record.name, lambda block: block.names),
    "target": RecordField("target", lambda record: record.name, lambda block: block.names),
    "query_description": RecordField("query", lambda record: record.description, _descriptions),
    "target_description": RecordField("target", lambda record: record.description, _descriptions),
    "query_file": _file("query", _path_in_table, "path"),
    "target_file": _file("target", _path_in_table, "path"),
    "distance": _attribute("distance", format_spec=".6f"),
    "score": AlignmentField(AlignedPair.format_score),
    "strand": _attribute("strand", "symbols"),
    "cigar": _attribute("cigar", "symbols"),
    "query_aligned": _attribute("query_aligned", "sequence"),
    "target_aligned": _attribute("target_aligned", "sequence"),
    "differences": _attribute("differences", "list"),
    "protein_changes": _attribute("protein_changes", "free_text"),
    "bits": ScoreField(lambda scoring, score, *sizes: f"{bit_score(scoring, score):.2f}"),
    "evalue": ScoreField(lambda *arguments: f"{evalue_of(*arguments):.3g}"),
    # The rest are used only by the formats' templates. JSON's numbers have no trailing zeros.
    **{f"json_{name}": _attribute(name) for name in _PERCENTAGES},
    "json_query_file": _file("query", escape_json, "symbols"),
    "json_target_file": _file("target", escape_json, "symbols"),
    "blast_identity": AlignmentField(_blast_identity),
    "blast_bits": ScoreField(_blast_bits),
    "blast_evalue": ScoreField(_blast_evalue),
    "variants": AlignmentField(_variants, "lines"),
    "query_offset": AlignmentField(lambda alignment: str(max(alignment.query_span[0] - 1, 0))),
    "target_offset": AlignmentField(lambda alignment: str(max(alignment.target_span[0] - 1, 0))),
    "known_length": AlignmentField(
        lambda alignment: str(alignment.identity_denominator("alignment"))
    ),
    "score_tag": AlignmentField(_score_tag, "symbols"),
    "edit_distance": AlignmentField(_edit_distance),
    "clipped_cigar": AlignmentField(_clipped_cigar, "symbols"),
    "other_parts": AlignmentField(_supplementary_tag, "symbols"),
    "bases": AlignmentField(_sam_sequence, "sequence"),
    "bases_as_read": AlignmentField(_bases_as_read, "sequence"),
    "quality": AlignmentField(
        lambda alignment: _quality_as_read(alignment)[:: alignment.query.coordinates.step],
        "sequence",
    ),
    "quality_as_read": AlignmentField(_quality_as_read, "sequence"),
    "primary_flag": AlignmentField(lambda alignment: str(_sam_flag(alignment))),
    "secondary_flag": AlignmentField(lambda alignment: str(_sam_flag(alignment) | _SECONDARY)),
    "query_remark": AlignmentField(
        lambda alignment: _fasta_description(alignment.query), "symbols"
    ),
    "target_remark": AlignmentField(
        lambda alignment: _fasta_description(alignment.target), "symbols"
    ),
    "query_lines": AlignmentField(
        lambda alignment: in_fasta_lines(alignment.with_overhangs().rows()[0]), "sequence"
    ),
    "target_lines": AlignmentField(
        lambda alignment: in_fasta_lines(alignment.with_overhangs().rows()[1]), "sequence"
    ),
}
