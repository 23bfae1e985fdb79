"""Every value that a format can write, defined once as text.

A field works as soon as it is here. One with a twin of the same name in `_kernel/rows/fields.cpp`
is written without Python, and a test holds each twin to its definition.
"""

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple, SupportsInt

from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.alignment import COLUMN_DEFINITIONS, COLUMNS
from nwsw.model.measures import bits_of, evalue_of, rounded_percent
from nwsw.model.prepared import PreparedSequence
from nwsw.model.records import Records, description_in
from nwsw.options.values import Options
from nwsw.scoring.alphabet import UNKNOWN_BASES, reverse_complement
from nwsw.scoring.numbers import SCORE_UNIT
from nwsw.scoring.scheme import Scoring

_USUAL = {"tsv": COLUMNS[:16], "csv": COLUMNS[:16], "jsonl": COLUMNS[:18], "matrix": ("identity",)}
_FASTA_LINE = 60
_AS_N = dict.fromkeys(map(ord, UNKNOWN_BASES), "N")
_REVERSED, _SECONDARY, _SUPPLEMENTARY = 16, 256, 2048

Kind = Literal["number", "symbols", "letters", "words", "list", "lines"]
"""`words`, `letters` and those in a `list` came from the user, and a format may have to quote them.
A row with a field of `lines` is written once for each."""


class OfRow(NamedTuple):
    text: Callable[[AlignedPair], str]
    kind: Kind = "number"


class OfRecord(NamedTuple):
    side: Literal["query", "target"]
    texts: Callable[[Records], Sequence[str]]
    kind: Kind = "words"


class OfScore(NamedTuple):
    """A statistic of the score, the query's size and the letters searched, all of which recur."""

    text: Callable[[Scoring, int, int, SupportsInt], str]
    kind: Kind = "number"


def columns_of(options: Options) -> tuple[str, ...]:
    if options.command == "score":
        return options.columns or (("score",) if options.format == "matrix" else COLUMNS[:3])
    return options.columns or _USUAL[options.chosen_format]


def _attribute(name: str, kind: Kind = "number", form: str = "") -> OfRow:
    return OfRow(lambda found: format(COLUMN_DEFINITIONS[name].of(found), form), kind)


def _descriptions(block: Records) -> list[str]:
    return list(map(description_in, block.headers))


def fits_as_tag(thousandths: int) -> bool:
    return thousandths % SCORE_UNIT == 0 and abs(thousandths) < 2**31 * SCORE_UNIT


def _score_tag(found: AlignedPair) -> str:
    return f"{'AS:i' if fits_as_tag(found.scaled_score) else 'ZF:f'}:{found.format_score()}"


def _edit_distance(found: AlignedPair) -> str:
    """As samtools counts it: N against N is a difference, and so is a code against its base."""
    scoring, differences = found.scoring, found.path.length - found.path.identities
    if scoring.alphabet == "dna":
        columns = zip(*map(scoring.normalize, found.rows()), strict=True)
        identical = ((a, b) for a, b in columns if scoring.cigar_operation(a, b) == "=")
        differences += sum(a != b or a in "N" + UNKNOWN_BASES for a, b in identical)
    return str(differences)


def _clipped_cigar(found: AlignedPair) -> str:
    path, (record, _, placement) = found.path, found.query
    low, high = sorted(map(placement.record_offset, (path.query_from, path.query_to)))
    clips = (low, len(record.sequence) - high)[:: placement.step]
    before, after = (f"{size}S" if size else "" for size in clips)
    return before + path.cigar + after


def _flag(found: AlignedPair) -> int:
    is_supplementary = found.parts and found.path != found.parts[0]
    return (_REVERSED if found.strand == "-" else 0) | (_SUPPLEMENTARY if is_supplementary else 0)


def _other_parts(found: AlignedPair) -> str:
    links = [
        f"{part.target.name},{part.target_span[0]},{part.strand},"
        f"{_clipped_cigar(part)},255,{_edit_distance(part)};"
        for part in (found._replace(path=path) for path in found.parts if path != found.path)
    ]
    return f"\tSA:Z:{''.join(links)}" if links else ""


def _bases_as_read(found: AlignedPair) -> str:
    return found.query.record.sequence.replace("U", "T").translate(_AS_N) or "*"


def _bases(found: AlignedPair) -> str:
    return (
        reverse_complement(_bases_as_read(found)) if found.strand == "-" else _bases_as_read(found)
    )


def _quality_as_read(found: AlignedPair) -> str:
    return found.query.record.quality or "*"


def _remark(side: PreparedSequence) -> str:
    if side.frame:
        return f" frame {side.frame:+}"
    return " reverse complement" if side.coordinates.strand == "-" else ""


def in_fasta_lines(row: str) -> str:
    return "".join(f"{row[at : at + _FASTA_LINE]}\n" for at in range(0, len(row), _FASTA_LINE))


def _blast_identity(found: AlignedPair) -> str:
    return f"{rounded_percent(found.path.identities, found.identity_denominator(), places=3):.3f}"


def _blast_bits(scoring: Scoring, score: int, *sizes: SupportsInt) -> str:
    bits = bits_of(scoring, score)
    return f"{bits:.3e}" if bits > 99_999 else str(int(bits)) if bits > 99.9 else f"{bits:.1f}"


def _blast_evalue(scoring: Scoring, score: int, query_size: int, searched: SupportsInt) -> str:
    evalue = evalue_of(scoring, score, query_size, searched)
    if evalue < 1e-180:
        return "0.0"
    forms = {0.0009: ".2e", 0.1: ".3f", 1: ".2f", 10: ".1f"}
    return format(evalue, next((form for below, form in forms.items() if evalue < below), ".0f"))


def _variants(found: AlignedPair) -> str:
    from nwsw.formats.variants import variants

    return variants(found)


_PERCENTAGES = ("identity", "query_coverage", "target_coverage")

FIELDS: dict[str, OfRow | OfRecord | OfScore] = {
    # A column is written as its attribute of `Alignment` prints, unless it is named again below.
    **{name: _attribute(name) for name in COLUMN_DEFINITIONS},
    **{name: _attribute(name, form=".2f") for name in _PERCENTAGES},
    "query": OfRecord("query", lambda block: block.names),
    "target": OfRecord("target", lambda block: block.names),
    "query_description": OfRecord("query", _descriptions),
    "target_description": OfRecord("target", _descriptions),
    "score": OfRow(AlignedPair.format_score),
    "strand": _attribute("strand", "symbols"),
    "cigar": _attribute("cigar", "symbols"),
    "query_aligned": _attribute("query_aligned", "letters"),
    "target_aligned": _attribute("target_aligned", "letters"),
    "differences": _attribute("differences", "list"),
    "protein_changes": _attribute("protein_changes", "words"),
    "bits": OfScore(lambda scoring, score, *sizes: f"{bits_of(scoring, score):.2f}"),
    "evalue": OfScore(lambda *facts: f"{evalue_of(*facts):.3g}"),
    # The rest are named only by some format's template. JSON's numbers have no zeros at the end.
    **{f"json_{name}": _attribute(name) for name in _PERCENTAGES},
    "blast_identity": OfRow(_blast_identity),
    "blast_bits": OfScore(_blast_bits),
    "blast_evalue": OfScore(_blast_evalue),
    "variants": OfRow(_variants, "lines"),
    "query_offset": OfRow(lambda found: str(max(found.query_span[0] - 1, 0))),
    "target_offset": OfRow(lambda found: str(max(found.target_span[0] - 1, 0))),
    "known_length": OfRow(lambda found: str(found.identity_denominator("alignment"))),
    "score_tag": OfRow(_score_tag, "symbols"),
    "edit_distance": OfRow(_edit_distance),
    "clipped_cigar": OfRow(_clipped_cigar, "symbols"),
    "other_parts": OfRow(_other_parts, "symbols"),
    "bases": OfRow(_bases, "letters"),
    "bases_as_read": OfRow(_bases_as_read, "letters"),
    "quality": OfRow(
        lambda found: _quality_as_read(found)[:: found.query.coordinates.step], "letters"
    ),
    "quality_as_read": OfRow(_quality_as_read, "letters"),
    "primary_flag": OfRow(lambda found: str(_flag(found))),
    "secondary_flag": OfRow(lambda found: str(_flag(found) | _SECONDARY)),
    "query_remark": OfRow(lambda found: _remark(found.query), "symbols"),
    "target_remark": OfRow(lambda found: _remark(found.target), "symbols"),
    "query_lines": OfRow(lambda found: in_fasta_lines(found.with_overhangs().rows()[0]), "letters"),
    "target_lines": OfRow(
        lambda found: in_fasta_lines(found.with_overhangs().rows()[1]), "letters"
    ),
}
