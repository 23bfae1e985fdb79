"""Records written in each format, and a way to read files back."""

import io
import struct
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

from Bio import SeqIO
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord

from nwsw.options.values import Options
from nwsw.reading.sources import FileSource, ReadOptions
from nwsw.reading.validation import RecordValidator
from nwsw.run.resolve_scoring import resolve_scoring
from nwsw.scoring.alphabet import evidence_of


class Plain(NamedTuple):
    """A record without its genes."""

    name: str
    sequence: str
    quality: str
    description: str


class Reading(NamedTuple):
    records: list
    notes: list
    skipped: list

    @property
    def named(self):
        return [(record.name, record.sequence) for record in self.records]


def read(content, skip_invalid=False, by_line=False):
    Path("input").write_bytes(content if isinstance(content, bytes) else content.encode())
    notes, skipped = [], []
    with ExitStack() as resources:
        source = FileSource("input", "bare", notes.append, resources, ReadOptions(by_line=by_line))
        scoring = resolve_scoring(Options(), evidence_of(source.samples()[:1]), notes.append)
        validator = RecordValidator(scoring, notes.append, "keep", skip_invalid, skipped.append)
        records = [
            Plain(*record[:4])
            for block in source.blocks(validator)
            for record in map(block.__getitem__, range(len(block)))
        ]
    return Reading(records, notes, skipped)


def by_biopython(kind):
    def write(named):
        records = [
            SeqRecord(Seq(letters), name, name, "", annotations={"molecule_type": "DNA"})
            for name, letters in named
        ]
        text = io.StringIO()
        SeqIO.write(records, text, kind)
        return text.getvalue()

    return write


def pieces(letters, size):
    return [letters[at : at + size] for at in range(0, len(letters), size)]


def swiss(named):
    return "".join(
        f"ID   {name}_TOY Unreviewed; {len(letters)} AA.\nAC   {name};\n"
        f"SQ   SEQUENCE   {len(letters)} AA;  1 MW;  0 CRC64;\n"
        + "".join(f"     {' '.join(pieces(line, 10))}\n" for line in pieces(letters, 60))
        + "//\n"
        for name, letters in named
    )


def intelligenetics(named):
    return "".join(
        f";a toy\n{name}\n" + "\n".join(pieces(letters, 50)) + "1\n" for name, letters in named
    )


def msf(named, width=50):
    length = len(named[0][1])
    lines = ["!!NA_MULTIPLE_ALIGNMENT 1.0", "", f" toy MSF: {length} Type: N Check: 1 ..", ""]
    lines += [f" Name: {name} Len: {length} Check: 1 Weight: 1.00" for name, _ in named]
    lines += ["", "//"]
    for at in range(0, length, width):
        lines += ["", f"{at + 1:>12}"]
        for name, row in named:
            lines.append(f"{name} {' '.join(pieces(row[at : at + width], 10)).replace('-', '.')}")
    return "\n".join([*lines, ""])


def relaxed_sequential_phylip(named):
    rows = (f"{name}  " + "\n".join(pieces(row, 60)) + "\n" for name, row in named)
    return f"{len(named)} {len(named[0][1])}\n" + "".join(rows)


def table(mark):
    return lambda named: "".join(f"{a}{mark}{b}\n" for a, b in [("name", "sequence"), *named])


def abi(name, letters, scores, calls=2, encoding="utf-8"):
    name = name.encode(encoding)
    tags = [
        (b"PBAS", calls, 2, letters.encode()),
        (b"PCON", calls, 2, bytes(scores)),
        (b"SMPL", 1, 18, bytes([len(name)]) + name),
        (b"ODD_", 1, 10, b"not a date"),
    ]
    body = directory = b""
    for tag, number, kind, data in tags:
        sizes = 1, len(data), len(data), 128 + len(body), 0
        entry = struct.pack(">4sI2H4I", tag, number, kind, *sizes)
        directory += entry if len(data) > 4 else entry[:20] + data.ljust(8, b"\0")
        body += data
    sizes = 28, len(tags), len(directory), 128 + len(body)
    header = b"ABIF" + struct.pack(">H4sI2H3I", 101, b"tdir", 1, 1023, *sizes)
    return header.ljust(128, b"\0") + body + directory


def snapgene(letters, circular=True, kind=0):
    packets = [
        (9, b"SnapGene\0\1\0\1\0\1"),
        (kind, bytes([circular]) + letters.encode()),
        (10, b"<Features><broken"),
    ]
    return b"".join(struct.pack(">BI", kind, len(data)) + data for kind, data in packets)


ALIGNMENTS = {
    **{
        kind: by_biopython(kind)
        for kind in (
            "clustal",
            "stockholm",
            "phylip",
            "phylip-relaxed",
            "phylip-sequential",
            "nexus",
        )
    },
    "phylip-relaxed-sequential": relaxed_sequential_phylip,
    "msf": msf,
    "msf-60": lambda named: msf(named, 60),
}
SEQUENCES = {
    **{kind: by_biopython(kind) for kind in ("fasta", "genbank", "embl", "pir")},
    "swiss": swiss,
    "ig": intelligenetics,
    "csv": table(","),
    "tsv": table("\t"),
}
WRITERS = ALIGNMENTS | SEQUENCES
