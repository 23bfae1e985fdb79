"""Seeded plates of clones of one annotated plasmid, as Sanger reads or whole-plasmid assemblies."""

from pathlib import Path
from typing import NamedTuple

from Bio import SeqIO
from Bio.Data.CodonTable import standard_dna_table
from Bio.Seq import Seq, reverse_complement
from Bio.SeqFeature import SeqFeature, SimpleLocation
from Bio.SeqRecord import SeqRecord
from generators import sequence
from reading.samples import abi

PLASMID_LENGTH = 2400
# Positions count from 0 and exclude the end. The insert is so near the origin that reads cross it.
INSERT_START, INSERT_END = 60, 510
FEATURES = [
    ("promoter", "T7", 20, 40, 1),
    ("CDS", "GFP", INSERT_START, INSERT_END, 1),
    ("CDS", "AmpR", 900, 1500, -1),
    ("rep_origin", "ori", 1650, 2200, 1),
]
PRIMER_DISTANCE = 130  # from the first base of a read to the insert
GOOD_QUALITY = 20
FAULTS = [
    "point",
    "stop",
    "small_deletion",
    "small_insertion",
    "large_deletion",
    "large_insertion",
    "empty",
    "reversed",
    "doubled",
    "dimer",
    "other_insert",
    "wrong_plasmid",
]


class Clone(NamedTuple):
    well: str
    fault: str  # one of FAULTS, or "good"
    bases: str
    # The bases from `start` to `end` are those that the plasmid lacks: none, for a deletion.
    start: int
    end: int


class Read(NamedTuple):
    clone: Clone
    bases: str
    qualities: list
    hidden_errors: int  # skipped bases and wrong calls of good quality, which look like mutations
    spans_fault: bool
    has_failed: bool


def coding_sequence(rng, length):
    codons = rng.choices(sorted(standard_dna_table.forward_table), k=length // 3 - 2)
    return "ATG" + "".join(codons) + "TAA"


def write_plasmid(rng, path):
    """Write a circular GenBank record with FEATURES, and return its bases."""
    bases = sequence(rng, PLASMID_LENGTH)
    features = []
    for kind, name, start, end, strand in FEATURES:
        if kind == "CDS":
            gene = coding_sequence(rng, end - start)
            bases = bases[:start] + (gene if strand > 0 else reverse_complement(gene)) + bases[end:]
        location = SimpleLocation(start, end, strand)
        features.append(SeqFeature(location, kind, qualifiers={"label": [name]}))
    annotations = {"molecule_type": "DNA", "topology": "circular"}
    record = SeqRecord(Seq(bases), "pLab", "pLab", features=features, annotations=annotations)
    SeqIO.write(record, path, "genbank")
    return bases


def other_base(rng, base):
    return rng.choice("ACGT".replace(base, ""))


def clone(rng, well, fault, plasmid):
    insert = plasmid[INSERT_START:INSERT_END]
    site = rng.randrange(INSERT_START + 3, INSERT_END - 3, 3)
    large = rng.randint(30, 300)
    large_site = rng.randint(INSERT_START, INSERT_END - large)
    start, end, new = {
        "good": (0, 0, ""),
        "point": (site, site + 1, other_base(rng, plasmid[site])),
        "stop": (site, site + 3, "TAA"),
        "small_deletion": (site, site + rng.randint(1, 6), ""),
        "small_insertion": (site, site, sequence(rng, rng.randint(1, 6))),
        "large_deletion": (large_site, large_site + large, ""),
        "large_insertion": (site, site, sequence(rng, rng.choice([40, 150, 768, 1300]))),
        "empty": (INSERT_START, INSERT_END, ""),
        "reversed": (INSERT_START, INSERT_END, reverse_complement(insert)),
        "doubled": (INSERT_END, INSERT_END, insert),
        "dimer": (len(plasmid), len(plasmid), plasmid),
        "other_insert": (INSERT_START, INSERT_END, coding_sequence(rng, 600)),
        "wrong_plasmid": (0, len(plasmid), sequence(rng, 2700)),
    }[fault]
    return Clone(well, fault, plasmid[:start] + new + plasmid[end:], start, start + len(new))


def clones(rng, plasmid, faults):
    """Return a clone for each fault, in shuffled wells that are named A01, A02 and so on."""
    wells = [f"{row}{column:02}" for row in "ABCDEFGH" for column in range(1, 13)]
    shuffled = rng.sample(faults, len(faults))
    return [clone(rng, well, fault, plasmid) for well, fault in zip(wells, shuffled, strict=False)]


def assembly(rng, clone):
    cut = rng.choice([0, clone.start, clone.end, *rng.sample(range(len(clone.bases)), 5)])
    bases = clone.bases[cut:] + clone.bases[:cut]
    return rng.choice([bases, reverse_complement(bases)])


def quality_curve(rng):
    """Return a trace's Phred qualities: a poor start, a plateau and a long, noisy decline."""
    rise, decline, length = rng.randint(15, 45), rng.randint(600, 800), rng.randint(950, 1150)
    # Unincorporated dye spoils a few calls early in some traces.
    dye_blob = range(70, 70 + rng.choice([0, 0, 0, 6]))
    qualities = []
    for position in range(length):
        if position < rise or position in dye_blob:
            mean = 9
        elif position < decline:
            mean = min(55, 20 + 3 * (position - rise))
        else:
            mean = max(7, 55 - (position - decline) / 4)
        qualities.append(min(62, max(2, round(rng.gauss(mean, 4)))))
    return qualities


def call_bases(rng, template, qualities):
    """Return calls that err as often as the curve says, their qualities and `hidden_errors`."""
    bases, called_qualities, hidden_errors = "", [], 0
    for base, quality in zip(template, qualities, strict=False):
        call = base
        if quality < 5:
            call = "N"
        elif rng.random() < 10 ** (-quality / 10):
            call = rng.choices([other_base(rng, base), base * 2, ""], [6, 1, 1])[0]
            hidden_errors += quality >= GOOD_QUALITY or not call
        bases += call
        called_qualities += [quality] * len(call)
    return bases, called_qualities, hidden_errors


def sanger_read(rng, clone):
    """Read into the insert from a primer in the vector, on either side."""
    size = len(clone.bases)
    if rng.random() < 0.5:
        first = (INSERT_START - PRIMER_DISTANCE) % size
        template = (clone.bases * 2)[first:]
        fault_offset = (clone.start - first) % size
    else:
        last = INSERT_END + size - PLASMID_LENGTH + PRIMER_DISTANCE
        template = reverse_complement(clone.bases + clone.bases[:last])
        fault_offset = last - clone.end
    if clone.fault == "doubled":
        # From either side, the first copy of the insert is as it should be.
        fault_offset = PRIMER_DISTANCE + INSERT_END - INSERT_START
    qualities = quality_curve(rng)
    around_fault = qualities[fault_offset - 10 : fault_offset + 30]
    spans_fault = clone.fault == "wrong_plasmid" or (
        # Each stretch of a dimer is a stretch of the plasmid, so no read can show one.
        clone.fault not in ("good", "dimer") and min(around_fault) >= GOOD_QUALITY
    )
    return Read(clone, *call_bases(rng, template, qualities), spans_fault, has_failed=False)


def failed_read(rng, clone):
    """Return noise, or the five Ns that a base caller writes when it finds no signal."""
    bases = rng.choice(["NNNNN", sequence(rng, rng.randint(100, 900), "ACGTN")])
    qualities = [0 if bases == "NNNNN" else rng.randint(2, 12) for _ in bases]
    return Read(clone, bases, qualities, hidden_errors=0, spans_fault=False, has_failed=True)


def write_fastq(path, reads):
    with open(path, "w", encoding="ascii") as file:
        for read in reads:
            qualities = "".join(chr(33 + quality) for quality in read.qualities)
            file.write(f"@{read.clone.well}\n{read.bases}\n+\n{qualities}\n")


def write_traces(folder, reads):
    Path(folder).mkdir(exist_ok=True)
    for read in reads:
        well = read.clone.well
        Path(folder, f"{well}.ab1").write_bytes(abi(well, read.bases, read.qualities))
