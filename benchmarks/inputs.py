"""Writes the workloads' input files, from Debian's example data."""

import gzip
import lzma
import random
import re
from itertools import islice
from pathlib import Path

from Bio import SeqIO
from Bio.Seq import Seq, reverse_complement, translate
from Bio.SeqFeature import SeqFeature, SimpleLocation
from Bio.SeqIO.FastaIO import SimpleFastaParser
from Bio.SeqRecord import SeqRecord

DOC = Path("/usr/share/doc")
PROTEINS = DOC / "mmseqs2/example-data"
STRAINS = DOC / "ragout/examples/S.Aureus/references"
EMBOSS = Path("/usr/share/EMBOSS/test")
GENES = Path("/usr/share/microbiomeutil-data/RESOURCES/rRNA16S.gold.fasta")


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


def write(name, records):
    Path(name).write_text("".join(f">{title}\n{letters.upper()}\n" for title, letters in records))


def records_of(path, kind="fasta"):
    with gzip.open(path, "rt") if path.suffix == ".gz" else open(path) as file:
        return [(record.id, str(record.seq).upper()) for record in SeqIO.parse(file, kind)]


def write_real(part):
    """`part` picks another slice of each data set, from 0."""
    rng = random.Random(part)
    reads = DOC / f"bowtie2/examples/reads/reads_{part // 2 % 2 + 1}.fq.gz"
    lines = gzip.decompress(reads.read_bytes()).splitlines(keepends=True)
    Path("lambda.fq").write_bytes(b"".join(lines[20_000 * (part % 2) :][:20_000]))
    ((name, phage),) = records_of(DOC / "bowtie2/examples/reference/lambda_virus.fa.gz")
    write("lambda.fa", [(name, phage)])
    write("contigs.fa", ((f"contig{k}", phage[4851 * k :][:4851]) for k in range(10)))

    name = "nobarcode_1k" if part % 2 else "barcode_1k"
    nanopore = records_of(DOC / f"qcat/examples/qcat/test/data/{name}.fastq.gz", "fastq")
    write("nanopore.fa", nanopore)
    starts = [letters[40:64] for _, letters in nanopore[100 * part :] if len(letters) >= 64]
    write("barcodes.fa", ((f"barcode{k}", letters) for k, letters in enumerate(starts[:96], 1)))

    strains = ["N315", "COL", "USA300_FPR3757"]
    for turn, role in enumerate(("polish", "strain1", "strain2"), part):
        write(f"{role}.fa", records_of(STRAINS / f"{strains[turn % 3]}.fasta.gz")[:1])
    write("polished.fa", [("copy", edited(rng, records_of(Path("polish.fa"))[0][1], 0.0001))])

    write("16s.fa", records_of(GENES)[150 * part :][:150])
    amplicons = records_of(DOC / "vsearch-examples/BioMarKs50k.fsa.gz")
    write("amplicons.fa", amplicons)
    write("amplicon.fa", [amplicons[part]])
    Path("cut.txt").write_text(f"{len(amplicons[part][1]) // 2} 2\n")

    proteins = [
        record for record in records_of(PROTEINS / "QUERY.fasta.gz") if len(record[1]) >= 500
    ]
    for length, count in (500, 2), (150, 3):
        write(
            f"{length}.fa", ((name, letters[:length]) for name, letters in proteins[part:][:count])
        )


def write_cliffs(part):
    rng = random.Random(part)
    ((name, coli),) = records_of(DOC / "ragout/examples/E.Coli/references/MG1655-K12.fasta.gz")
    write("coli.fa", [(name, coli)])
    ((name, aureus),) = records_of(Path("polish.fa"))
    before_ngg = [found.start() for found in re.finditer("(?=[ACGT]{21}GG)", coli)]
    write(
        "guides.fa",
        ((f"guide{k}", coli[at : at + 20]) for k, at in enumerate(rng.sample(before_ngg, 100))),
    )

    def read_from(genome):
        at = rng.randrange(len(genome) - 150)
        read = edited(rng, genome[at : at + 150], 0.005)
        return rng.choice([read, reverse_complement(read)])

    write("foreign.fa", ((f"read{k}", read_from(coli if k % 20 else aureus)) for k in range(1000)))

    copy, cut = records_of(Path("polished.fa"))[0][1], rng.randrange(len(aureus))
    write("turned.fa", [("copy", copy[cut:] + copy[:cut])])
    plasmid, starts = coli[100_000:105_000], rng.choices(range(5000), k=500)
    write("plasmid.fa", [("plasmid", plasmid)])
    write(
        "noisy.fa",
        (
            (f"read{k}", edited(rng, plasmid[at:] + plasmid[:at], 0.05))
            for k, at in enumerate(starts)
        ),
    )

    genes = []
    for path in sorted(Path("/usr/share/resfinder/db").glob("*.fsa")):
        with open(path) as file:
            genes += SimpleFastaParser(file)
    write("genes.fa", rng.sample(genes, 60))
    klebsiella = DOC / "kleborate/examples/data/Klebs_HS11286.fna.xz"
    Path("klebsiella.fa").write_bytes(lzma.decompress(klebsiella.read_bytes()))
    write("proteins.fa", records_of(PROTEINS / "QUERY.fasta.gz")[:500])


def write_genes(part):
    rng = random.Random(part)
    coli, plasmid = (records_of(Path(name))[0][1] for name in ("coli.fa", "plasmid.fa"))
    starts = rng.sample(range(len(coli) - 150), 20_000)
    write("coli_reads.fa", ((f"read{at}", coli[at : at + 150]) for at in starts))
    for name in "coli", "coli_reads":
        write(
            f"{name}_frames.fa",
            (
                (
                    f"{title}{sign}{skip + 1}",
                    translate(strand[skip:][: (len(strand) - skip) // 3 * 3]),
                )
                for title, letters in records_of(Path(f"{name}.fa"))
                for sign, strand in (("+", letters), ("-", reverse_complement(letters)))
                for skip in range(3)
            ),
        )

    # The open reading frames of the plasmid's letters stand for its genes.
    record = SeqRecord(Seq(plasmid), "plasmid", annotations={"molecule_type": "DNA"})
    for number, found in enumerate(re.finditer("ATG(?:(?!TAA|TAG|TGA)...){100,}...", plasmid)):
        where = SimpleLocation(*found.span(), 1)
        record.features.append(SeqFeature(where, "CDS", qualifiers={"gene": f"orf{number}"}))
    SeqIO.write(record, "plasmid.gb", "genbank")
    starts = rng.choices(range(len(plasmid) - 150), k=100_000)
    write("short.fa", ((f"read{at}", edited(rng, plasmid[at : at + 150], 0.01)) for at in starts))


def write_synthetic():
    with gzip.open(PROTEINS / "QUERY.fasta.gz", "rt") as queries:
        write("query.fa", islice(SimpleFastaParser(queries), 10))
    Path("db.fa").write_bytes(gzip.decompress((PROTEINS / "DB.fasta.gz").read_bytes()))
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
        Path(f"ten_{name}").write_bytes(10 * Path(name).read_bytes())
    noise, copy = "".join(rng.choices("ACGT", k=10_000_000)), edited(rng, genome[:1_000_000], 0.01)
    write("10m.fa", [("noise", noise)])
    write("gene.fa", [("gene", edited(rng, noise[7_000_000:7_002_000], 0.05))])
    write("1m_inserted.fa", [("copy", copy[:500_000] + noise[:5000] + copy[500_000:])])
    write("100k_random.fa", [("noise", noise[:100_000])])
    write("primer.fa", [("primer", genome[500_000:500_020])])
    write("300k.fa", [("one", noise[:300_000]), ("other", noise[300_000:600_000])])
    write("1k.fa", [("one", noise[:1000]), ("other", noise[1000:2000])])
    write("satellite.fa", [("satellite", edited(rng, noise[:171] * 5848, 0.02))])
    gapped = noise.replace("ACGTACGTA", "A-------A"), noise.replace("TTGCATTGC", "T--CATTGC")
    write("read_rows.fa", ((f"row{k}", read.replace("TCG", "T--")) for k, read in enumerate(reads)))
    write("rows.fa", zip(("top", "bottom"), gapped, strict=True))
