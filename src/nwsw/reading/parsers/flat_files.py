"""GenBank, EMBL and Swiss-Prot.

Only a record's name, description and letters matter here, and editors break the rest in many ways.
So Biopython is given those lines alone, under a first line in its standard form.
"""

import io
import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from nwsw.reading.parsers.annotated import annotated
from nwsw.reading.parsers.format import (
    COMMENT_MARKS,
    Context,
    Entry,
    InputFormat,
    Malformed,
    as_name,
    lines_of,
    not_valid,
    parsed,
    split_before,
)
from nwsw.reading.spellings import without_numbering

# What editors write where there is no accession or description.
_PLACEHOLDER = r"(?i)\W*|[01]|<?unknown\b.*|n/?a|none|null|x{3,}(\.\d+)?|urn\.local\..*"


class _Heading(NamedTuple):
    """What a record's first line says."""

    name: str
    length: int | None
    remainder: str


class _Layout(NamedTuple):
    name: str
    biopython_name: str
    record_start: str
    sequence_start: str  # a pattern for the line after which the letters come
    heading: Callable[[str, int], _Heading]  # takes the number of letters found
    mend: Callable[[_Heading, str, str], str]  # takes the annotation and the letters


def _locus(line: str, letters: int) -> _Heading:
    fields = line.removeprefix("LOCUS")
    found = re.search(r"(?i)(?<!\d)(\d+) *(?:bp|aa)\b(?!.*\d (?:bp|aa)\b)", fields)
    if not found:
        return _Heading("".join(fields.split()[:1]), None, fields)
    name, digits = fields[: found.start()], found[1]
    # A long name runs into the length, and may itself end in digits.
    if name[-1:].strip() and digits.endswith(str(letters)):
        name, digits = name + digits.removesuffix(str(letters)), str(letters)
    return _Heading(as_name(name), int(digits[:18]), fields[found.end() :])


def _identification(line: str, letters: int) -> _Heading:
    name = "".join(line[2:].replace(";", " ").split()[:1])
    length = re.search(r"(?i)(?<!\d)(\d{1,18}) *(?:BP|AA)\b", line)
    return _Heading(name, length and int(length[1]), line)


def _fields(annotation: str, key: str) -> list[str]:
    """The text of each line with this key, joined with the indented lines that continue it."""
    found = re.findall(rf"(?m)^{key}(?:[ \t]+|$)(.*(?:\n {{5,}}.*)*)", annotation)
    texts = [" ".join(text.split()) for text in found]
    return [text for text in texts if not re.fullmatch(_PLACEHOLDER, text.rstrip(";"))]


def _mend_genbank(heading: _Heading, annotation: str, letters: str) -> str:
    lines = [f"LOCUS       {'-':<16} {len(letters):>11} bp    DNA     linear   UNK 01-JAN-1980"]
    lines += [f"DEFINITION  {text}" for text in _fields(annotation, "DEFINITION")[:1]]
    for key in ("ACCESSION", "VERSION"):
        lines += [f"{key:<12}{text.split()[0]}" for text in _fields(annotation, key)[:1]]
    return "\n".join([*lines, "ORIGIN", f"{1:>9} {letters}", "//", ""])


def _mend_embl(heading: _Heading, annotation: str, letters: str) -> str:
    version = re.search(r"; SV \d+;", heading.remainder)
    accession = heading.name if version and not re.fullmatch(_PLACEHOLDER, heading.name) else ""
    # In the older layout, the first line holds a name and the AC line the accession.
    first = f"{accession}{version[0]} linear; DNA; STD;" if version else "- standard; DNA;"
    lines = [f"ID   {first} UNC; {len(letters)} BP."]
    lines += [f"{key}   {text}" for key in ("AC", "SV", "DE") for text in _fields(annotation, key)]
    return "\n".join([*lines, "SQ   Sequence", f"     {letters} {len(letters)}", "//", ""])


def _mend_swiss(heading: _Heading, annotation: str, letters: str) -> str:
    lines = [f"ID   - Unreviewed; {len(letters)} AA."]
    lines += [f"AC   {text}" for text in _fields(annotation, "AC") or ["-;"]]
    lines += [f"DE   {text}" for text in _fields(annotation, "DE")]
    summary = f"SQ   SEQUENCE {len(letters)} AA; 0 MW; 0 CRC64;"
    return "\n".join([*lines, summary, f"     {letters}", "//", ""])


def _read(layout: _Layout, text: str, context: Context) -> Iterator[Entry | Malformed]:
    for record in split_before(layout.record_start, text):
        body, *rest = _split_at_ends(layout, record.replace("\u00a0", " "))
        yield _entry_or_fault(layout, body.strip(), bool(rest), context)
        for extra in rest:
            lines = [line for line in lines_of(extra) if not line.startswith(COMMENT_MARKS)]
            if re.search(layout.sequence_start, extra):
                yield not_valid(layout.name, lines[0], "the record's first line is missing")
            elif lines:
                context.notify(f"skipped the text after a record's // ({lines[0][:40]!r})")


def _split_at_ends(layout: _Layout, record: str) -> list[str]:
    """An indented // ends a record too, unless it stands amid the annotation, as in a comment."""
    sequence = re.search(layout.sequence_start, record)
    at = sequence.end() if sequence else len(record)
    annotation = re.sub(r"(?m)^[^\S\n]+//[^\S\n]*\n(?=\s*\S)", "", record[:at])
    return re.split(r"(?m)^[^\S\n]*//[^\S\n]*$", annotation + record[at:])


def _entry_or_fault(
    layout: _Layout, body: str, is_closed: bool, context: Context
) -> Entry | Malformed:
    title = layout.heading(body.partition("\n")[0], 0).name
    has_letters = re.search(rf"{layout.sequence_start}\n\s*(?!CONTIG )\S", body)
    if is_closed and not has_letters and (parts := re.search(r"(?m)^(CONTIG|CO) ", body)):
        return Malformed(
            title,
            f"it holds no letters, only a {parts[1]} line that lists the records it is made of; "
            "download it as FASTA, or from NCBI as 'GenBank (full)'",
        )
    try:
        return _entry(layout, body, is_closed, context)
    except ValueError as error:
        return not_valid(layout.name, title, error)


def _entry(layout: _Layout, body: str, is_closed: bool, context: Context) -> Entry:
    from Bio import SeqIO

    annotation, *sequence = re.split(layout.sequence_start, body)
    if len(sequence) > 1:
        raise ValueError("it runs into the next record, so it may be truncated")
    lines = [line for line in lines_of("".join(sequence)) if not line.startswith(COMMENT_MARKS)]
    rows = list(map(without_numbering, lines))
    letters = "".join(rows)
    heading = layout.heading(annotation.partition("\n")[0], len(letters))
    if summary := re.search(r"(?mi)^SQ +SEQUENCE +(\d{1,18}) (?:BP|AA)", body):
        heading = heading._replace(length=heading.length or int(summary[1]))
    if not is_closed and heading.length != len(letters):
        raise ValueError("it does not end with //, so it may be truncated")
    if not letters and heading.length != 0:
        raise ValueError("it holds no sequence")
    if heading.length is None:
        _check_positions(lines, rows)
    elif heading.length != len(letters):
        raise ValueError(f"its first line promises {heading.length} letters, not {len(letters)}")
    if not is_closed:
        context.notify("a record does not end with //, but has all the letters that it promises")

    mended = layout.mend(heading, annotation, letters)
    (record,) = parsed(lambda: SeqIO.parse(io.StringIO(mended), layout.biopython_name))
    names = (name for name in (record.id, heading.name) if not re.fullmatch(_PLACEHOLDER, name))
    name = next(names, heading.name if heading.name.isalnum() else context.file_name)
    if is_circle := "circular" in heading.remainder.lower():
        context.circles.add(name)
    description = "" if re.fullmatch(_PLACEHOLDER, record.description) else record.description
    return annotated((f"{name} {description}", letters and str(record.seq)), annotation, is_circle)


def _check_positions(lines: list[str], rows: list[str]) -> None:
    """With no length to go by, the numbers beside the lines still show a lost one."""
    before = 0
    for line, row in zip(lines, rows, strict=True):
        first, last = line.split()[0], line.split()[-1]
        if (first.isdecimal() and first != str(before + 1)) or (
            row and last.isdecimal() and last != str(before + len(row))
        ):
            raise ValueError(f"letters are missing before the line {line.strip()[:30]!r}")
        before += len(row)


def _format(first_line: str, layout: _Layout) -> InputFormat:
    return InputFormat(layout.name, first_line, partial(_read, layout), layout.record_start)


_LOCUS, _ID, _SQ = r"(?m)^[^\S\n]?LOCUS[^\S\n]", r"(?m)^ID   ", r"(?m)^SQ\b.*"
GENBANK = _format(
    r"LOCUS[^\S\n]",
    _Layout("GenBank", "genbank", _LOCUS, r"(?m)^ORIGIN\b.*", _locus, _mend_genbank),
)
SWISS_PROT = _format(
    r"ID   (?!.*; SV ).* AA\.\s*\n",
    _Layout("Swiss-Prot", "swiss", _ID, _SQ, _identification, _mend_swiss),
)
EMBL = _format("ID   ", _Layout("EMBL", "embl", _ID, _SQ, _identification, _mend_embl))
