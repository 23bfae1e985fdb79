"""Genes from CDS features. Biopython is given one at a time, so a broken one costs only itself."""

import io
import re
import struct
from collections.abc import Callable, Iterator
from functools import partial
from itertools import takewhile
from typing import NamedTuple
from xml.etree import ElementTree

from Bio import SeqIO
from Bio.Data.CodonTable import generic_by_id
from Bio.SeqFeature import AfterPosition, BeforePosition, Location, SeqFeature

from nwsw.errors import Notify
from nwsw.model.genes import Gene, Genes
from nwsw.reading.parsers.format import SNAPGENE_MAGIC, Features, parsed

_NAMED_BY = ("gene", "label", "locus_tag", "product")
_MOST_NOTES = 5  # for one record
# A key is indented a little, and the lines that continue it are indented more.
_FEATURE = re.compile(r"(?m)^ {1,10}([^\s/]+)(.*(?:\n(?: {11}.*| */.*| *$))*)")


class _Written(NamedTuple):
    """A feature that has not been parsed yet."""

    kind: str
    where: str
    parse: Callable[[], list[SeqFeature]]


def read_genes(annotation: Features, length: int, is_circle: bool, notify: Notify) -> Genes:
    try:
        if isinstance(annotation, bytes):
            features = list(_in_snapgene(annotation, length, is_circle))
        elif isinstance(annotation, str):
            features = list(_in_flat_file(annotation, length, is_circle))
        else:
            features = [_Written(one.type, str(one.location), [one].copy) for one in annotation]
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        notify(f"passed over its features, which cannot be read: {error}")
        return ()
    genes, faults = [], []
    for written in features:
        if written.kind == "CDS":
            try:
                genes += [_gene(feature, length) for feature in parsed(written.parse)]
            except ValueError as error:
                faults.append(f"passed over the CDS at {written.where[:40] or '?'}: {error}")
    for fault in faults[:_MOST_NOTES]:
        notify(fault)
    if faults[_MOST_NOTES:]:
        notify(f"passed over {len(faults) - _MOST_NOTES:,} more of its CDS features")
    return tuple(genes) if features else None


def _gene(feature: SeqFeature, length: int) -> Gene:
    def value(key: str) -> str:
        given = feature.qualifiers.get(key) or ""  # Parsers give a list, and people often do not.
        return " ".join(str(given[0] if isinstance(given, list | tuple) else given).split())

    if feature.location is None:
        raise ValueError("its location cannot be read")
    parts = feature.location.parts
    if any(part.ref for part in parts):
        raise ValueError("a part of it lies in another record")
    if getattr(feature.location, "operator", "join") != "join":
        raise ValueError("its parts are not said to join")
    if len({part.strand for part in parts}) > 1:
        raise ValueError("it lies on both strands")
    if not all(isinstance(end, int) for part in parts for end in (part.start, part.end)):
        raise ValueError("an end of it is unknown")
    if not all(0 <= part.start < part.end <= length for part in parts):
        raise ValueError(f"it is not a stretch of the record's {length:,} letters")
    codon_start, table = value("codon_start") or "1", value("transl_table")
    if codon_start not in ("1", "2", "3"):
        raise ValueError(f"its codon_start is {codon_start[:20]!r}, and not 1, 2 or 3")
    if table and table not in map(str, generic_by_id):
        raise ValueError(f"its transl_table, {table[:20]!r}, is no known genetic code")
    is_minus = parts[0].strand == -1
    return Gene(
        next(filter(None, map(value, _NAMED_BY)), ""),
        tuple(range(int(part.start), int(part.end)) for part in parts),
        "-" if is_minus else "+",
        int(codon_start),
        int(table) if table else None,
        not isinstance(
            parts[0].end if is_minus else parts[0].start, BeforePosition | AfterPosition
        ),
    )


def _in_flat_file(annotation: str, length: int, is_circle: bool) -> Iterator[_Written]:
    genbank = re.search(r"(?m)^FEATURES\b.*((?:\n(?!\S).*)*)", annotation)
    embl = "\n".join(f"  {line}" for line in re.findall(r"(?m)^FT(\s.*)", annotation))
    for kind, text in _FEATURE.findall((genbank[1] if genbank else embl).expandtabs()):
        lines = [line.strip() for line in text.strip().split("\n")]
        yield _Written(kind, lines[0], partial(_parse_lines, lines, length, is_circle))


def _parse_lines(lines: list[str], length: int, is_circle: bool) -> list[SeqFeature]:
    try:
        where, qualifiers = _location_and_qualifiers(lines)
    except ValueError:  # Its message would quote the whole feature.
        raise ValueError("a quote or a bracket is not closed") from None
    location = Location.fromstring("".join(where.split()), length, is_circle)
    return [SeqFeature(location, "CDS", qualifiers=qualifiers)]


def _location_and_qualifiers(lines: list[str]) -> tuple[str, dict[str, list[str]]]:
    try:  # Biopython calls its scanner internal, but a record for each feature is slower.
        from Bio.GenBank.Scanner import GenBankScanner

        _, where, pairs = GenBankScanner().parse_feature("CDS", lines)
    except (ImportError, AttributeError, TypeError):
        return _read_as_record(lines)
    qualifiers: dict[str, list[str]] = {}
    for key, text in pairs:
        unquoted = (text or "").removeprefix('"').removesuffix('"').replace('""', '"')
        qualifiers.setdefault(key, []).append(unquoted)
    return where, qualifiers


def _read_as_record(lines: list[str]) -> tuple[str, dict[str, list[str]]]:
    where = list(takewhile(lambda line: not line.startswith("/"), lines))
    record = [
        f"LOCUS       {'-':<16} {1:>11} bp    DNA     linear   UNK 01-JAN-1980",
        "FEATURES             Location/Qualifiers",
        "     CDS             1",
        *(" " * 21 + line for line in lines[len(where) :] if line),
        "ORIGIN\n        1 n\n//\n",
    ]
    (feature,) = SeqIO.read(io.StringIO("\n".join(record)), "genbank").features
    return "".join(where), feature.qualifiers


def _in_snapgene(xml: bytes, length: int, is_circle: bool) -> Iterator[_Written]:
    for feature in ElementTree.fromstring(xml).iter("Feature") if xml else ():
        where = ",".join(segment.get("range", "") for segment in feature.iter("Segment"))
        parse = partial(_parse_element, feature, length, is_circle)
        yield _Written(feature.get("type", ""), where, parse)


def _parse_element(feature: ElementTree.Element, length: int, is_circle: bool) -> list[SeqFeature]:
    # Biopython misorders the halves of a minus-strand segment across the origin, so cut it here.
    for segment in feature.findall("Segment"):
        if not (ends := re.fullmatch(r"(\d{1,18})-(\d{1,18})", segment.get("range", ""))):
            raise ValueError("its location cannot be read")
        if int(ends[1]) > int(ends[2]):
            if not is_circle or int(ends[1]) > length:
                raise ValueError("it ends before it begins")
            segment.set("range", f"{ends[1]}-{length}")
            rest = ElementTree.Element("Segment", segment.attrib, range=f"1-{ends[2]}")
            feature.insert(list(feature).index(segment) + 1, rest)
    # The smallest file that holds the feature: versions, one letter, and the packet of features.
    xml = b"<Features>%b</Features>" % ElementTree.tostring(feature)
    packets = [(0, b"\0N"), (10, xml)]
    body = b"".join(struct.pack(">BI", kind, len(data)) + data for kind, data in packets)
    record = SeqIO.read(io.BytesIO(SNAPGENE_MAGIC + b"\0\1\0\1\0\1" + body), "snapgene")
    return list(record.features)
