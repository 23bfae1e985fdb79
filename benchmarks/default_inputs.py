"""Writes the inputs of the workloads that use nwsw's default scoring.

They are made from the files that inputs.py has written.
"""

import random
import re
from pathlib import Path

from Bio.Seq import reverse_complement, translate
from inputs import edited, records_of, write

MIN_CODONS = 100


def sequence_of(name):
    return records_of(Path(name))[0][1]


def rotated(sequence, start):
    return sequence[start:] + sequence[:start]


def open_reading_frames(name):
    """Yields the translation of each ORF of a genome, from its first methionine."""
    for title, genome in records_of(Path(name)):
        for sign, strand in ("+", genome), ("-", reverse_complement(genome)):
            for skip in range(3):
                frame = translate(strand[skip:][: (len(strand) - skip) // 3 * 3])
                for orf in re.finditer(f"M[^*]{{{MIN_CODONS - 1},}}", frame):
                    yield f"{title}{sign}{skip + 3 * orf.start() + 1}", orf[0]


def write_batches():
    for name, source, count in (
        ("20k_reads", "reads", 20_000),
        ("20k_reads_edited", "reads_edited", 20_000),
        ("3k_amplicons", "amplicons", 3000),
        ("700_proteins", "db", 700),
    ):
        write(f"{name}.fa", records_of(Path(f"{source}.fa"))[:count])
    queries = records_of(Path("proteins.fa"))
    write("protein.fa", [next(query for query in queries if 300 <= len(query[1]) <= 400)])
    for genome in "strain1", "strain2", "klebsiella":
        write(f"{genome}_orfs.fa", open_reading_frames(f"{genome}.fa"))
    write("coli_orfs.fa", list(open_reading_frames("coli.fa"))[::5])

    reads = records_of(Path("20k_reads.fa"))
    write("read.fa", reads[-1:])
    for count in 1000, 10_000:
        Path(f"{count}_files").mkdir(exist_ok=True)
        for name, read in reads[:count]:
            write(f"{count}_files/{name}.fa", [(name, read)])


def write_clones(rng):
    coli = sequence_of("coli.fa")
    reference = coli[200_000:230_000]
    write("isolate.fa", [("reference", reference)])
    write("isolates.fa", ((f"isolate{k}", edited(rng, reference, 0.003)) for k in range(1000)))

    vector = coli[300_000:308_000]

    def clone():
        assembly = rotated(edited(rng, vector, 0.0005), rng.randrange(len(vector)))
        return rng.choice([assembly, reverse_complement(assembly)])

    write("vector.fa", [("vector", vector)])
    write("plate.fa", ((f"clone{k}", clone()) for k in range(96)))


def write_circles(rng):
    trimer = 3 * rotated(sequence_of("plasmid.fa"), 1234)
    write("multimer.fa", [("trimer", trimer)])
    write("noisy_multimer.fa", [("trimer", edited(rng, trimer, 0.05))])
    aureus = sequence_of("polish.fa")
    starts = rng.sample(range(len(aureus) - 5000), 20)
    write("unrelated.fa", ((f"read{at}", aureus[at : at + 5000]) for at in starts))
    write("shortened.fa", [("copy", sequence_of("turned.fa")[300:])])


def write_default_inputs(part):
    rng = random.Random(part)
    write_batches()
    write_clones(rng)
    write_circles(rng)
