"""Clustal, Stockholm, PHYLIP, MSF and NEXUS. Each row of an alignment is a record with gaps."""

import io
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import product
from typing import Any

from nwsw.errors import Notify
from nwsw.reading.parsers.format import (
    Context,
    Entry,
    Format,
    Malformed,
    as_name,
    lines_of,
    not_valid,
    parsed,
    split_before,
)
from nwsw.scoring.alphabet import guess_alphabet

_Parser = Callable[[str, Notify], list[Entry]]

_CLUSTAL = r"(?:CLUSTAL|MUSCLE|PROBCONS|MSAPROBS|Kalign|Biopython)\b(?:.*\balign.*|.{0,20})"
_PHYLIP = r"(\d{1,9})[^\S\n]+(\d{1,9})(?:[^\S\n]+[A-Z]{1,3})*[^\S\n]*\n(?=\s*\w.*\s.*[A-Za-z])"
_MSF = r".*\bMSF: *\d+ .*\.\.[^\S\n]*\n"


def _rows(text: str, biopython_name: str) -> list[Any]:
    from Bio import AlignIO

    return parsed(lambda: AlignIO.read(io.StringIO(text), biopython_name))


def _entries(records: Iterable[Any]) -> list[Entry]:
    return [(as_name(record.id), str(record.seq)) for record in records]


def _clustal(text: str, notify: Notify) -> list[Entry]:
    # The marks under each block begin with a space, and the counts beside the rows are numbers.
    rows = [line.split() for line in lines_of(text)[1:] if line.strip(" \t*:.")]
    if not rows:
        raise ValueError("it holds no rows")
    names = [row[0] for row in rows]
    first_block = lines_of(re.split(r"\n[ \t*:.]*\n", text.partition("\n")[2].strip())[0])
    height = len(first_block)
    if height == 1:  # one row, or a blank line after each
        height = [*names[1:], names[0]].index(names[0]) + 1
    width = max(map(len, names))
    lines = ["CLUSTAL"]
    for at, (name, *groups) in enumerate(rows):
        if at % height == 0:
            lines.append("")
        lines.append(f"{name:<{width}} {''.join(word for word in groups if not word.isdigit())}")
    if len(rows) % height:
        raise ValueError("its blocks do not all have the same rows, so it may be truncated")
    return _entries(_rows("\n".join([*lines, ""]), "clustal"))


def _stockholm(text: str, notify: Notify) -> list[Entry]:
    body, *rest = re.split(r"(?m)^//.*", text)
    if not rest:
        raise ValueError("it does not end with //, so it may be truncated")
    if "".join(rest).strip():
        raise ValueError("there is text after its //")
    rows = [line.split() for line in lines_of(body) if not line.lstrip().startswith("#")]
    lines = ["# STOCKHOLM 1.0", *(f"{name} {''.join(groups)}" for name, *groups in rows), "//"]
    entries = _entries(_rows("\n".join(lines), "stockholm"))
    promised = re.search(r"(?m)^#=GF +SQ +(\d{1,9})", body)
    if promised and int(promised[1]) > len(entries):
        notify(f"its SQ line promises {promised[1]} rows, but there are {len(entries)}")
    descriptions = dict(re.findall(r"(?m)^#=GS +(\S+) +DE +(.*)", body))
    return [(f"{name} {descriptions.get(name, '')}", letters) for name, letters in entries]


def _phylip(text: str, notify: Notify) -> list[Entry]:
    """The file does not say which of four layouts it has, but its two numbers tell them apart."""
    from Bio.AlignIO import PhylipIO

    header, *lines = lines_of(text.replace("\t", " "))
    count, length = map(int, header.split()[:2])
    layouts: tuple[Any, ...] = PhylipIO.PhylipIterator, PhylipIO.SequentialPhylipIterator
    readings = []
    for layout, relaxed in product(layouts, (True, False)):
        parser = layout(io.StringIO("\n".join([f"{min(count, len(lines))} {length}", *lines, ""])))
        if relaxed:
            parser._split_id = _name_and_letters
        with suppress(ValueError):
            records = parsed(partial(next, parser))
            read = "".join(record.id + str(record.seq) for record in records)
            if [len(record) for record in records] == [length] * count and (
                len("".join(read.split())) == len("".join("".join(lines).split()))
            ):
                readings.append(_entries(records))
    if not readings:
        dots = ", and a . cannot stand for the first row's letter" if "." in text else ""
        raise ValueError(f"it does not hold the {count} rows of {length} that it promises{dots}")
    # Where two layouts fit, the rows' names are the words at the margin.
    margin = {line.split()[0][:3] for line in lines if not line[0].isspace()}
    named = [
        found for found in readings if all(name.startswith(tuple(margin)) for name, _ in found)
    ]
    readings = named or readings
    if any(reading != readings[0] for reading in readings):
        raise ValueError("it reads both as interleaved and as sequential; save it as FASTA")
    return readings[0]


def _name_and_letters(line: str) -> tuple[str, str]:
    name, *groups = line.split() or [""]
    return name, "".join(groups)


def _msf(text: str, notify: Notify) -> list[Entry]:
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
    for name, *groups in map(str.split, lines_of(body[0])):
        if not (name + "".join(groups)).isdigit():
            lines.append(f"{name} {''.join(groups).replace('-', '.')}")
    (found,) = parsed(lambda: [Align.read(io.StringIO("\n".join([*lines, ""])), "msf")])
    return [(record.id, row) for record, row in zip(found.sequences, found, strict=True)]


def _nexus(text: str, notify: Notify) -> list[Entry]:
    # Trees and other programs' blocks are no concern here, and Biopython fails on some.
    pattern = r"(?is)begin\s+(?:taxa|data|characters)\s*;.*?\bend(?:block)?\s*;"
    parts = split_before(r"(?i)\bbegin\s+\w+\s*;", text)
    blocks = [found[0] for part in parts if (found := re.match(pattern, part))]
    if not re.search(r"(?i)\bmatrix\b", "".join(blocks)):
        raise ValueError("it has no whole DATA or CHARACTERS block")
    records = _rows("\n".join(["#NEXUS", *blocks]), "nexus")
    return [(as_name(record.name.strip("'")), str(record.seq)) for record in records]


def _read(
    kind: str, start: str, parse: _Parser, text: str, context: Context
) -> Iterator[Entry | Malformed]:
    for alignment in split_before(start, text):
        try:
            entries = parse(alignment.lstrip(), context.notify)
        except ValueError as error:
            title = alignment.strip().partition("\n")[0]
            yield not_valid(kind, title, error, is_one_record=False)
            continue
        if any("?" in letters for _, letters in entries):
            sample = "".join(filter(str.isalpha, entries[0][1])).upper()
            unknown = "N" if guess_alphabet(sample) == "dna" else "X"
            context.notify(f"a '?' in an alignment is an unknown letter, and is read as {unknown}")
            entries = [(name, letters.replace("?", unknown)) for name, letters in entries]
        yield from entries


def _format(name: str, first_line: str, start: str, parse: _Parser) -> Format:
    start = rf"(?m)^[^\S\n]*{start}"
    return Format(name, first_line, partial(_read, name, start, parse))


CLUSTAL = _format("Clustal", rf"{_CLUSTAL}\n(?!\s*[>@])", rf"{_CLUSTAL}\n\s*\n", _clustal)
STOCKHOLM = _format("Stockholm", "# STOCKHOLM", "# STOCKHOLM", _stockholm)
PHYLIP = _format("PHYLIP", _PHYLIP, _PHYLIP, _phylip)
MSF = _format(
    "MSF", rf"!![NA]A_MULTIPLE_ALIGNMENT|(?:PileUp\b[\s\S]{{0,999}}?)?{_MSF}", r"\A", _msf
)
NEXUS = _format("NEXUS", "(?i:#NEXUS)", "(?i:#NEXUS)", _nexus)
