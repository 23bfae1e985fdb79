"""Extraction of features from GenBank, EMBL and SnapGene records.

Biopython parses one feature at a time, so an invalid feature is reported and skipped without losing
the others.
"""

import io
import re
import struct
from collections.abc import Callable, Iterator
from functools import partial
from itertools import takewhile
from typing import NamedTuple
from xml.etree import ElementTree

from Bio import SeqIO
from Bio.SeqFeature import Location, SeqFeature

from nwsw.errors import Notify
from nwsw.model.genes import Feature
from nwsw.reading.parsers.format import SNAPGENE_MAGIC, Features, run_biopython_parser

NAME_QUALIFIERS = (
    "gene",
    "label",
    "locus_tag",
    "product",
    "standard_name",
    "name",
    "ApEinfo_label",
)
_OTHER_NAME_QUALIFIERS = ("note", "bound_moiety", "regulatory_class")
MAX_QUOTED = 40  # characters of a location or a /note
WHOLE_RECORD_KIND = "source"  # This feature only says where the sequence comes from.
UNREADABLE_TABLE = (ElementTree.ParseError, LookupError, ValueError)
# A feature's key, such as CDS, is indented by up to 10 spaces, and its later lines by more.
_FEATURE = re.compile(r"(?m)^ {1,10}([^\s/]+)(.*(?:\n(?: {11}.*| */.*| *$))*)")


class UnparsedFeature(NamedTuple):
    """A feature that has not been parsed yet."""

    kind: str
    location_text: str
    parse: Callable[[], list[SeqFeature]]

    def description(self) -> str:
        """Name the feature for a note, cutting a location that is long or has further lines."""
        is_cut = len(self.location_text) > MAX_QUOTED or self.location_text.endswith(",")
        location = self.location_text[:MAX_QUOTED] + ("..." if is_cut else "")
        return f"the {self.kind} at {location or '?'}"


def read_named_features(
    annotation: Features, length: int, is_circle: bool, notify: Notify
) -> tuple[Feature, ...]:
    """Return the features that have a name, except `source`, which spans the record."""
    try:
        features = unparsed_features(annotation, length, is_circle)
    except UNREADABLE_TABLE:
        return ()  # `read_genes` reports this, as it does an invalid CDS.
    named, invalid = [], []
    for unparsed in features:
        if unparsed.kind == WHOLE_RECORD_KIND:
            continue
        try:
            for feature in run_biopython_parser(unparsed.parse):
                if name := name_of(feature, NAME_QUALIFIERS + _OTHER_NAME_QUALIFIERS):
                    named.append(Feature(name, unparsed.kind, *place_of(feature, length)))
        except ValueError:
            if unparsed.kind != "CDS":
                invalid.append(unparsed.description())
    if invalid:
        notify(f"skipped {first_and_count(invalid)}, which cannot be placed on the record")
    return tuple(named)


def first_and_count(items: list[str]) -> str:
    return items[0] + (f" and {len(items) - 1:,} more" if len(items) > 1 else "")


def unparsed_features(annotation: Features, length: int, is_circle: bool) -> list[UnparsedFeature]:
    if isinstance(annotation, bytes):
        return list(_snapgene_features(annotation, length, is_circle))
    if isinstance(annotation, str):
        return list(_flat_file_features(annotation, length, is_circle))
    return [
        UnparsedFeature(feature.type, str(feature.location), [feature].copy)
        for feature in annotation
    ]


def qualifier_of(feature: SeqFeature, key: str) -> str:
    values = feature.qualifiers.get(key) or ""  # a list, or a string if set in Python
    return " ".join(str(values[0] if isinstance(values, list | tuple) else values).split())


def name_of(feature: SeqFeature, keys: tuple[str, ...]) -> str:
    return next(filter(None, (qualifier_of(feature, key) for key in keys)), "")


def place_of(feature: SeqFeature, length: int) -> tuple[tuple[range, ...], str]:
    """Return a feature's slices of the record, and its strand."""
    if feature.location is None:
        raise ValueError("its location cannot be read")
    parts = [part for part in feature.location.parts if not part.ref]
    if not all(isinstance(end, int) for part in parts for end in (part.start, part.end)):
        raise ValueError("an end of it is unknown")
    if not parts or not all(0 <= part.start <= part.end <= length for part in parts):
        raise ValueError(f"it is not a region of the record's {length:,} bases")
    slices = tuple(range(int(part.start), int(part.end)) for part in parts)
    return slices, "-" if parts[0].strand == -1 else "+"


def _flat_file_features(annotation: str, length: int, is_circle: bool) -> Iterator[UnparsedFeature]:
    genbank = re.search(r"(?m)^FEATURES\b.*((?:\n(?!\S).*)*)", annotation)
    embl = "\n".join(f"  {line}" for line in re.findall(r"(?m)^FT(\s.*)", annotation))
    for kind, text in _FEATURE.findall((genbank[1] if genbank else embl).expandtabs()):
        lines = [line.strip() for line in text.strip().split("\n")]
        yield UnparsedFeature(kind, lines[0], partial(_parse_lines, lines, length, is_circle))


def _parse_lines(lines: list[str], length: int, is_circle: bool) -> list[SeqFeature]:
    try:
        location_text, qualifiers = _location_and_qualifiers(lines)
    except ValueError:  # Its message would quote the whole feature.
        raise ValueError("a quote or a bracket is not closed") from None
    location = Location.fromstring("".join(location_text.split()), length, is_circle)
    return [SeqFeature(location, "CDS", qualifiers=qualifiers)]


def _location_and_qualifiers(lines: list[str]) -> tuple[str, dict[str, list[str]]]:
    try:  # The scanner is internal to Biopython, but faster than a record for each feature.
        from Bio.GenBank.Scanner import GenBankScanner

        _, location_text, pairs = GenBankScanner().parse_feature("CDS", lines)
    except (ImportError, AttributeError, TypeError):
        return _read_as_record(lines)
    qualifiers: dict[str, list[str]] = {}
    for key, text in pairs:
        unquoted = (text or "").removeprefix('"').removesuffix('"').replace('""', '"')
        qualifiers.setdefault(key, []).append(unquoted)
    return location_text, qualifiers


def _read_as_record(lines: list[str]) -> tuple[str, dict[str, list[str]]]:
    """Parse one feature through Biopython's public reader, by wrapping it in a record."""
    location_text = list(takewhile(lambda line: not line.startswith("/"), lines))
    record = [
        f"LOCUS       {'-':<16} {1:>11} bp    DNA     linear   UNK 01-JAN-1980",
        "FEATURES             Location/Qualifiers",
        "     CDS             1",
        *(" " * 21 + line for line in lines[len(location_text) :] if line),
        "ORIGIN\n        1 n\n//\n",
    ]
    (feature,) = SeqIO.read(io.StringIO("\n".join(record)), "genbank").features
    return "".join(location_text), feature.qualifiers


def _snapgene_features(xml: bytes, length: int, is_circle: bool) -> Iterator[UnparsedFeature]:
    for feature in ElementTree.fromstring(xml).iter("Feature") if xml else ():
        location_text = ",".join(segment.get("range", "") for segment in feature.iter("Segment"))
        parse = partial(_parse_element, feature, length, is_circle)
        yield UnparsedFeature(feature.get("type", ""), location_text, parse)


def _parse_element(feature: ElementTree.Element, length: int, is_circle: bool) -> list[SeqFeature]:
    # Biopython misorders the halves of a minus-strand segment that crosses the origin,
    # so split every segment that crosses the origin in two first.
    for segment in feature.findall("Segment"):
        if not (ends := re.fullmatch(r"(\d{1,18})-(\d{1,18})", segment.get("range", ""))):
            raise ValueError("its location cannot be read")
        if int(ends[1]) > int(ends[2]):
            if not is_circle or int(ends[1]) > length:
                raise ValueError("it ends before it begins")
            segment.set("range", f"{ends[1]}-{length}")
            rest = ElementTree.Element("Segment", segment.attrib, range=f"1-{ends[2]}")
            feature.insert(list(feature).index(segment) + 1, rest)
    # Biopython reads only whole files, so build the smallest SnapGene file with this feature:
    # three version numbers, a DNA packet (type 0) of one base, and a features packet (type 10).
    xml = b"<Features>%b</Features>" % ElementTree.tostring(feature)
    packets = [(0, b"\0N"), (10, xml)]
    body = b"".join(struct.pack(">BI", kind, len(data)) + data for kind, data in packets)
    record = SeqIO.read(io.BytesIO(SNAPGENE_MAGIC + b"\0\1\0\1\0\1" + body), "snapgene")
    # SnapGene keeps the frame in an attribute, which is negative on the minus strand.
    reading_frame = feature.get("readingFrame", "").lstrip("-")
    if reading_frame in ("2", "3"):
        for parsed in record.features:
            parsed.qualifiers["codon_start"] = [reading_frame]
    return list(record.features)
