"""The parsers of GenBank, EMBL and Swiss-Prot flat files.

Only a record's name, description and sequence are needed here, and sequence editors write the other
lines in many invalid ways. So Biopython is given a minimal record, rebuilt from those fields under
a standard first line.
"""

import io
import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from nwsw.reading.notations import without_numbering
from nwsw.reading.parsers.annotated import with_features
from nwsw.reading.parsers.format import (
    COMMENT_MARKS,
    Entry,
    InputFormat,
    MalformedRecord,
    ParseContext,
    invalid_record,
    non_blank_lines,
    run_biopython_parser,
    spaces_to_underscores,
    split_before,
)

# What editors write where there is no accession or description.
_PLACEHOLDER = r"(?i)\W*|[01]|<?unknown\b.*|n/?a|none|null|x{3,}(\.\d+)?|urn\.local\..*"


class _FirstLine(NamedTuple):
    """The fields of a record's LOCUS or ID line."""

    name: str
    length: int | None
    remainder: str  # text in which to look for the version and the word "circular"


class _FlatFileFormat(NamedTuple):
    """The details in which the three flat-file formats differ."""

    name: str
    biopython_name: str
    record_start: str
    sequence_start: str  # a regex for the line that precedes the sequence
    parse_first_line: Callable[[str, int], _FirstLine]  # also takes the sequence's length
    rebuild: Callable[[_FirstLine, str, str], str]  # also takes the annotation and the sequence


def _parse_locus_line(line: str, sequence_length: int) -> _FirstLine:
    fields = line.removeprefix("LOCUS")
    match = re.search(r"(?i)(?<!\d)(\d+) *(?:bp|aa)\b(?!.*\d (?:bp|aa)\b)", fields)
    if not match:
        return _FirstLine("".join(fields.split()[:1]), None, fields)
    name, digits = fields[: match.start()], match[1]
    # A long name runs into the length, and may itself end in digits.
    if name[-1:].strip() and digits.endswith(str(sequence_length)):
        name, digits = name + digits.removesuffix(str(sequence_length)), str(sequence_length)
    return _FirstLine(spaces_to_underscores(name), int(digits[:18]), fields[match.end() :])


def _parse_id_line(line: str, sequence_length: int) -> _FirstLine:
    name = "".join(line[2:].replace(";", " ").split()[:1])
    length = re.search(r"(?i)(?<!\d)(\d{1,18}) *(?:BP|AA)\b", line)
    return _FirstLine(name, int(length[1]) if length else None, line)


def _fields(annotation: str, key: str) -> list[str]:
    """Return the text of each line with this key, joined with its continuation lines."""
    matches = re.findall(rf"(?m)^{key}(?:[ \t]+|$)(.*(?:\n {{5,}}.*)*)", annotation)
    texts = [" ".join(text.split()) for text in matches]
    return [text for text in texts if not re.fullmatch(_PLACEHOLDER, text.rstrip(";"))]


def _minimal_genbank(first_line: _FirstLine, annotation: str, sequence: str) -> str:
    lines = [f"LOCUS       {'-':<16} {len(sequence):>11} bp    DNA     linear   UNK 01-JAN-1980"]
    lines += [f"DEFINITION  {text}" for text in _fields(annotation, "DEFINITION")[:1]]
    for key in ("ACCESSION", "VERSION"):
        lines += [f"{key:<12}{text.split()[0]}" for text in _fields(annotation, key)[:1]]
    return "\n".join([*lines, "ORIGIN", f"{1:>9} {sequence}", "//", ""])


def _minimal_embl(first_line: _FirstLine, annotation: str, sequence: str) -> str:
    version = re.search(r"; SV \d+;", first_line.remainder)
    accession = (
        first_line.name if version and not re.fullmatch(_PLACEHOLDER, first_line.name) else ""
    )
    # In the older file_format, the first line holds a name and the AC line the accession.
    first = f"{accession}{version[0]} linear; DNA; STD;" if version else "- standard; DNA;"
    lines = [f"ID   {first} UNC; {len(sequence)} BP."]
    lines += [f"{key}   {text}" for key in ("AC", "SV", "DE") for text in _fields(annotation, key)]
    return "\n".join([*lines, "SQ   Sequence", f"     {sequence} {len(sequence)}", "//", ""])


def _minimal_swiss_prot(first_line: _FirstLine, annotation: str, sequence: str) -> str:
    lines = [f"ID   - Unreviewed; {len(sequence)} AA."]
    lines += [f"AC   {text}" for text in _fields(annotation, "AC") or ["-;"]]
    lines += [f"DE   {text}" for text in _fields(annotation, "DE")]
    summary = f"SQ   SEQUENCE {len(sequence)} AA; 0 MW; 0 CRC64;"
    return "\n".join([*lines, summary, f"     {sequence}", "//", ""])


def _read(
    file_format: _FlatFileFormat, text: str, context: ParseContext
) -> Iterator[Entry | MalformedRecord]:
    for record in split_before(file_format.record_start, text):
        body, *rest = _split_at_ends(file_format, record.replace("\u00a0", " "))
        yield _parse_or_report(file_format, body.strip(), bool(rest), context)
        for extra in rest:
            lines = [line for line in non_blank_lines(extra) if not line.startswith(COMMENT_MARKS)]
            if re.search(file_format.sequence_start, extra):
                yield invalid_record(
                    file_format.name, lines[0], "the record's first line is missing"
                )
            elif lines:
                context.notify(f"skipped the text after a record's // ({lines[0][:40]!r})")


def _split_at_ends(file_format: _FlatFileFormat, record: str) -> list[str]:
    """Split a record at each terminator line (//), except an indented one in the annotation."""
    start_line = re.search(file_format.sequence_start, record)
    annotation_end = start_line.end() if start_line else len(record)
    annotation = re.sub(r"(?m)^[^\S\n]+//[^\S\n]*\n(?=\s*\S)", "", record[:annotation_end])
    return re.split(r"(?m)^[^\S\n]*//[^\S\n]*$", annotation + record[annotation_end:])


def _parse_or_report(
    file_format: _FlatFileFormat, body: str, has_terminator: bool, context: ParseContext
) -> Entry | MalformedRecord:
    title = file_format.parse_first_line(body.partition("\n")[0], 0).name
    has_sequence = re.search(rf"{file_format.sequence_start}\n\s*(?!CONTIG )\S", body)
    if (
        has_terminator
        and not has_sequence
        and (contig_line := re.search(r"(?m)^(CONTIG|CO) ", body))
    ):
        return MalformedRecord(
            title,
            f"it holds no sequence, only a {contig_line[1]} line that lists the records it is "
            "made of; "
            "download it as FASTA, or from NCBI as 'GenBank (full)'",
        )
    try:
        return _parse_record(file_format, body, has_terminator, context)
    except ValueError as error:
        return invalid_record(file_format.name, title, error)


def _parse_record(
    file_format: _FlatFileFormat, body: str, has_terminator: bool, context: ParseContext
) -> Entry:
    from Bio import SeqIO

    annotation, *sequence_sections = re.split(file_format.sequence_start, body)
    if len(sequence_sections) > 1:
        raise ValueError("it runs into the next record, so it may be truncated")
    lines = [
        line
        for line in non_blank_lines("".join(sequence_sections))
        if not line.startswith(COMMENT_MARKS)
    ]
    line_sequences = list(map(without_numbering, lines))
    sequence = "".join(line_sequences)
    first_line = file_format.parse_first_line(annotation.partition("\n")[0], len(sequence))
    if summary := re.search(r"(?mi)^SQ +SEQUENCE +(\d{1,18}) (?:BP|AA)", body):
        first_line = first_line._replace(length=first_line.length or int(summary[1]))
    if not has_terminator and first_line.length != len(sequence):
        raise ValueError("it does not end with //, so it may be truncated")
    if not sequence and first_line.length != 0:
        raise ValueError("it holds no sequence")
    if first_line.length is None:
        _check_positions(lines, line_sequences)
    elif first_line.length != len(sequence):
        raise ValueError(
            f"its first line gives a length of {first_line.length}, not {len(sequence)}"
        )
    if not has_terminator:
        context.notify("a record does not end with //, but its sequence has the stated length")

    minimal_record = file_format.rebuild(first_line, annotation, sequence)
    (record,) = run_biopython_parser(
        lambda: SeqIO.parse(io.StringIO(minimal_record), file_format.biopython_name)
    )
    names = (name for name in (record.id, first_line.name) if not re.fullmatch(_PLACEHOLDER, name))
    name = next(names, first_line.name if first_line.name.isalnum() else context.file_name)
    is_circle = "circular" in first_line.remainder.lower()
    if is_circle:
        context.circular_names.add(name)
    description = "" if re.fullmatch(_PLACEHOLDER, record.description) else record.description
    parsed_sequence = str(record.seq) if sequence else ""
    return with_features((f"{name} {description}", parsed_sequence), annotation, is_circle)


def _check_positions(lines: list[str], line_sequences: list[str]) -> None:
    """Detect a missing line from the position numbers, in a record that states no length."""
    position = 0
    for line, line_sequence in zip(lines, line_sequences, strict=True):
        first, last = line.split()[0], line.split()[-1]
        if (first.isdecimal() and first != str(position + 1)) or (
            line_sequence and last.isdecimal() and last != str(position + len(line_sequence))
        ):
            raise ValueError(f"sequence is missing before the line {line.strip()[:30]!r}")
        position += len(line_sequence)


def _format(first_line: str, file_format: _FlatFileFormat) -> InputFormat:
    return InputFormat(
        file_format.name, first_line, partial(_read, file_format), file_format.record_start
    )


_LOCUS, _ID, _SQ = r"(?m)^[^\S\n]?LOCUS[^\S\n]", r"(?m)^ID   ", r"(?m)^SQ\b.*"
GENBANK = _format(
    r"LOCUS[^\S\n]",
    _FlatFileFormat(
        "GenBank", "genbank", _LOCUS, r"(?m)^ORIGIN\b.*", _parse_locus_line, _minimal_genbank
    ),
)
SWISS_PROT = _format(
    r"ID   (?!.*; SV ).* AA\.\s*\n",
    _FlatFileFormat("Swiss-Prot", "swiss", _ID, _SQ, _parse_id_line, _minimal_swiss_prot),
)
EMBL = _format("ID   ", _FlatFileFormat("EMBL", "embl", _ID, _SQ, _parse_id_line, _minimal_embl))
