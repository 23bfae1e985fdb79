"""The workloads: their input files, and the commands that nwsw and its peer run on them."""

import gzip
import random
import sys
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from Bio import SeqIO
from Bio.SeqIO.FastaIO import SimpleFastaParser

HERE = Path(__file__).resolve().parent
# From Debian's mmseqs2-examples and emboss-test.
PROTEINS = Path("/usr/share/doc/mmseqs2/example-data")
EMBOSS = Path("/usr/share/EMBOSS/test")

PROTEIN = ["--matrix", "BLOSUM62", "--gap-open", "11", "--gap-extend", "1"]
DNA = ["--match", "2", "--mismatch", "-4", "--gap-open", "6", "--gap-extend", "2"]


class Workload(NamedTuple):
    nwsw: list[str]
    peer_name: str
    peer: list[str]  # writes peer.out


def peer_script(*arguments):
    return [sys.executable, str(HERE / "peers.py"), *arguments]


def dna_pairs(query, target):
    return Workload(
        ["global", query, target, "--paired", *DNA, "--format", "tsv"],
        "pywfa",
        peer_script("wfa" if query == "reads.fa" else "biwfa", query, target),
    )


SEARCH = ["score", "query.fa", "db.fa", "--mode", "local"]
WORKLOADS = {
    "search": Workload(
        [*SEARCH, *PROTEIN],
        "parasail_aligner",
        [
            *(
                "parasail_aligner",
                "-a",
                "sw_striped_profile_sat",
                "-x",
                "-t",
                "1",
                "-m",
                "blosum62",
            ),
            *("-o", "11", "-e", "1", "-q", "query.fa", "-f", "db.fa", "-g", "peer.out"),
        ],
    ),
    "family": Workload(
        ["global", "globins.fa", *PROTEIN, "--format", "tsv"],
        "parasail",
        peer_script("parasail", "globins.fa"),
    ),
    "reads": dna_pairs("reads.fa", "reads_edited.fa"),
    "mito": dna_pairs(
        *(str(HERE.parent / "data" / f"mt_{name}.fa") for name in ("human", "orangutan"))
    ),
    "100k": dna_pairs("100k.fa", "100k_edited.fa"),
    "1m": dna_pairs("1m.fa", "1m_edited.fa"),
    "1m-close": dna_pairs("1m.fa", "1m_close.fa"),
}


# With no peer: long streams, and pairs on which a band saves little.
ALONE = {
    "200,000 read pairs": ["global", "reads.fa", "reads_edited.fa", "--paired"],
    "2,000,000 read pairs": ["global", "ten_reads.fa", "ten_reads_edited.fa", "--paired"],
    "a 2 kb gene in 10 Mb, local": ["local", "gene.fa", "10m.fa"],
    "the same, the other way round": ["local", "10m.fa", "gene.fa"],
    "1m, local": ["local", "1m.fa", "1m_edited.fa"],
    "1m with a 5 kb insertion": ["global", "1m.fa", "1m_inserted.fa"],
    "1m with `--max-memory 4M`": ["global", "1m.fa", "1m_edited.fa", "--max-memory", "4M"],
    "100 kb against an unrelated 100 kb": ["global", "100k.fa", "100k_random.fa"],
    "the mitochondria, `--hits 10`": ["local", *WORKLOADS["mito"].nwsw[1:3], "--hits", "10"],
}


def edited(rng, letters, rate):
    """Of the edits, 80% are substitutions and 20% gaps of 1 to 3 letters."""
    pieces = []
    start = 0
    while (at := start + int(rng.expovariate(rate / (1 - rate / 2)))) < len(letters):
        pieces.append(letters[start:at])
        kind, size = rng.random(), rng.randint(1, 3)
        if kind < 0.8:
            pieces.append(rng.choice("ACGT".replace(letters[at], "")))
            start = at + 1
        elif kind < 0.9:
            pieces += [*rng.choices("ACGT", k=size), letters[at]]
            start = at + 1
        else:
            start = at + size
    return "".join([*pieces, letters[start:]])


def write_inputs(folder):
    def write(name, records):
        (folder / name).write_text(
            "".join(f">{title}\n{letters.upper()}\n" for title, letters in records)
        )

    with gzip.open(PROTEINS / "QUERY.fasta.gz", "rt") as queries:
        write("query.fa", islice(SimpleFastaParser(queries), 10))
    (folder / "db.fa").write_bytes(gzip.decompress((PROTEINS / "DB.fasta.gz").read_bytes()))
    with open(EMBOSS / "data/hmm/globins630.fa") as globins:
        write(
            "globins.fa",
            ((title.strip(), letters) for title, letters in SimpleFastaParser(globins)),
        )

    entries = SeqIO.parse(EMBOSS / "embl/hum1.dat", "embl")
    genome = next(str(entry.seq) for entry in entries if entry.name == "BA000025")
    rng = random.Random(1)
    reads = [genome[at : at + 150] for at in rng.choices(range(len(genome) - 150), k=200_000)]
    write("reads.fa", ((f"read{k}", read) for k, read in enumerate(reads)))
    write(
        "reads_edited.fa", ((f"copy{k}", edited(rng, read, 0.03)) for k, read in enumerate(reads))
    )
    for name, length, rate in ("100k", 100_000, 0.1), ("1m", 1_000_000, 0.01):
        write(f"{name}.fa", [(name, genome[:length])])
        write(f"{name}_edited.fa", [("copy", edited(rng, genome[:length], rate))])

    for name in ("reads.fa", "reads_edited.fa"):
        (folder / f"ten_{name}").write_bytes(10 * (folder / name).read_bytes())
    noise, copy = "".join(rng.choices("ACGT", k=10_000_000)), edited(rng, genome[:1_000_000], 0.01)
    write("10m.fa", [("noise", noise)])
    write("gene.fa", [("gene", edited(rng, noise[7_000_000:7_002_000], 0.05))])
    write("1m_inserted.fa", [("copy", copy[:500_000] + noise[:5000] + copy[500_000:])])
    write("1m_close.fa", [("copy", edited(rng, genome[:1_000_000], 0.0001))])
    write("100k_random.fa", [("noise", noise[:100_000])])
