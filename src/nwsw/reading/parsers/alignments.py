"""The parsers of Clustal, Stockholm, PHYLIP, MSF and NEXUS multiple alignments.

Each row becomes a record with gaps. The text is first normalised to the strict layout that
Biopython accepts.
"""

import io
import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import dropwhile, takewhile
from typing import Any

from nwsw.errors import Notify
from nwsw.reading.parsers.format import (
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
from nwsw.reading.parsers.identity_dots import reject_identity_dots
from nwsw.reading.parsers.nexus import nexus_rows
from nwsw.reading.parsers.phylip import phylip_rows
from nwsw.scoring.alphabet import guess_alphabet

_Parser = Callable[[str, Notify], list[Entry]]

_CLUSTAL = r"(?:CLUSTAL|MUSCLE|PROBCONS|MSAPROBS|Kalign|Biopython)\b(?:.*\balign.*|.{0,20})"
_PHYLIP = r"(\d{1,9})[^\S\n]+(\d{1,9})(?:[^\S\n]+[A-Z]{1,3})*[^\S\n]*\n(?=\s*\w.*\s.*[A-Za-z])"
_MSF = r".*\bMSF: *\d+ .*\.\.[^\S\n]*\n"
_FORMATS_WITH_DEFINED_DOTS = "Stockholm", "MSF", "NEXUS"  # These formats define what a dot means.


def _read_with_biopython(text: str, biopython_name: str) -> list[Any]:
    from Bio import AlignIO

    return run_biopython_parser(lambda: AlignIO.read(io.StringIO(text), biopython_name))


def _entries(records: Iterable[Any]) -> list[Entry]:
    return [(spaces_to_underscores(record.id), str(record.seq)) for record in records]


def _is_clustal_row(line: str) -> bool:
    """Return whether a line is a sequence row, and not blank or a conservation line."""
    return bool("".join(line.split()).strip("*:."))


def _parse_clustal(text: str, notify: Notify) -> list[Entry]:
    body = list(dropwhile(lambda line: not _is_clustal_row(line), text.split("\n")[1:]))
    rows = [line.split() for line in body if _is_clustal_row(line)]
    if not rows:
        raise ValueError("it holds no rows")
    names = [row[0] for row in rows]
    rows_per_block = len(list(takewhile(_is_clustal_row, body)))
    if rows_per_block == 1:  # There is one sequence, or a blank line follows every row.
        rows_per_block = [*names[1:], names[0]].index(names[0]) + 1
    name_width = max(map(len, names))
    lines = ["CLUSTAL"]
    for index, (name, *groups) in enumerate(rows):
        if index % rows_per_block == 0:
            lines.append("")
        # The numbers beside a row count its residues.
        lines.append(
            f"{name:<{name_width}} {''.join(word for word in groups if not word.isdigit())}"
        )
    if len(rows) % rows_per_block:
        raise ValueError("its blocks do not all have the same rows, so it may be truncated")
    return _entries(_read_with_biopython("\n".join([*lines, ""]), "clustal"))


def _parse_stockholm(text: str, notify: Notify) -> list[Entry]:
    body, *rest = re.split(r"(?m)^//.*", text)
    if not rest:
        raise ValueError("it does not end with //, so it may be truncated")
    if "".join(rest).strip():
        raise ValueError("there is text after its //")
    rows = [line.split() for line in non_blank_lines(body) if not line.lstrip().startswith("#")]
    lines = ["# STOCKHOLM 1.0", *(f"{name} {''.join(groups)}" for name, *groups in rows), "//"]
    entries = _entries(_read_with_biopython("\n".join(lines), "stockholm"))
    stated_count = re.search(r"(?m)^#=GF +SQ +(\d{1,9})", body)
    if stated_count and int(stated_count[1]) > len(entries):
        notify(f"its SQ line promises {stated_count[1]} rows, but there are {len(entries)}")
    descriptions = dict(re.findall(r"(?m)^#=GS +(\S+) +DE +(.*)", body))
    return [(f"{name} {descriptions.get(name, '')}", sequence) for name, sequence in entries]


def _parse_msf(text: str, notify: Notify) -> list[Entry]:
    from Bio import Align

    header, *body = re.split(r"(?m)^ *//.*", text)
    lengths = re.findall(r"(?m)^[ \t]*Name: +(\S+).*?\bLen: *(\d{1,9})", header)
    if len(body) != 1 or not lengths:
        raise ValueError("it needs a Name line for each row, and then //")
    lines = [
        "PileUp",
        f"MSF: {max(int(length) for _, length in lengths)} Type: P Check: 0 ..",
        *(f"Name: {name} Len: {length} Check: 0 Weight: 1" for name, length in lengths),
        "//",
        "",
    ]
    # Biopython counts a . towards a row's length, but not a -.
    for name, *groups in map(str.split, non_blank_lines(body[0])):
        if not (name + "".join(groups)).isdigit():
            lines.append(f"{name} {''.join(groups).replace('-', '.')}")
    (alignment,) = run_biopython_parser(
        lambda: [Align.read(io.StringIO("\n".join([*lines, ""])), "msf")]
    )
    return [(record.id, row) for record, row in zip(alignment.sequences, alignment, strict=True)]


def _read(
    format_name: str, start: str, parse: _Parser, text: str, context: ParseContext
) -> Iterator[Entry | MalformedRecord]:
    for alignment in split_before(start, text):
        try:
            entries = parse(alignment.lstrip(), context.notify)
        except ValueError as error:
            title = alignment.strip().partition("\n")[0]
            yield invalid_record(format_name, title, error, is_one_record=False)
            continue
        if any("?" in sequence for _, sequence in entries):
            sample = "".join(filter(str.isalpha, entries[0][1])).upper()
            unknown = "N" if guess_alphabet(sample) == "dna" else "X"
            context.notify(f"a '?' in an alignment is an unknown residue, and is read as {unknown}")
            entries = [(name, sequence.replace("?", unknown)) for name, sequence in entries]
        if format_name in _FORMATS_WITH_DEFINED_DOTS:
            yield from entries
        else:
            yield from reject_identity_dots(entries)


def _format(name: str, first_line: str, start: str, parse: _Parser) -> InputFormat:
    start = rf"(?m)^[^\S\n]*{start}"
    return InputFormat(name, first_line, partial(_read, name, start, parse))


CLUSTAL = _format("Clustal", rf"{_CLUSTAL}\n(?!\s*[>@])", rf"{_CLUSTAL}\n\s*\n", _parse_clustal)
STOCKHOLM = _format("Stockholm", "# STOCKHOLM", "# STOCKHOLM", _parse_stockholm)
PHYLIP = _format("PHYLIP", _PHYLIP, _PHYLIP, phylip_rows)
MSF = _format(
    "MSF", rf"!![NA]A_MULTIPLE_ALIGNMENT|(?:PileUp\b[\s\S]{{0,999}}?)?{_MSF}", r"\A", _parse_msf
)
NEXUS = _format("NEXUS", "(?i:#NEXUS)", "(?i:#NEXUS)", nexus_rows)
