"""The workloads: the commands that nwsw and its peer run on the files of inputs.py."""

import sys
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
MITOCHONDRIA = " ".join(
    str(HERE.parent / "data" / f"mt_{name}.fa") for name in ("human", "orangutan")
)
HAEMOGLOBINS = " ".join(str(HERE.parent / "data" / f"{name}_human.fa") for name in ("hba", "hbb"))

PROTEIN = "--matrix BLOSUM62 --gap-open 11 --gap-extend 1"
DNA = "--match 2 --mismatch -4 --gap-open 6 --gap-extend 2"
UNIT = "--match 0 --mismatch -1 --gap 1"
SCRIPT = f"{sys.executable} {HERE / 'peers.py'}"


class Workload(NamedTuple):
    nwsw: str
    peer_name: str
    peer: str  # writes peer.out, or its standard output is put there
    scoring: str = ""  # nwsw is also timed without it
    oracle: str | None = None  # gives the scores where the peer does not; "" if nothing can
    threads: bool = False  # also timed on two
    colour: bool = False  # also timed with `--color always`


def against_wfa(inputs, memory_mode="biwfa", threads=False):
    nwsw = f"global {inputs} --paired --format tsv"
    return Workload(nwsw, "pywfa", f"{SCRIPT} {memory_mode} {inputs}", DNA, threads=threads)


PHAGE = "lambda.fq lambda.fa --strand both"
LAMBDA = f"local {PHAGE} --format sam"
AMPLICONS = "global amplicons.fa amplicon.fa --preset needle --format sam"
WORKLOADS = {
    "lambda": Workload(
        LAMBDA, "SSW", "ssw-align -m 2 -x 4 -o 6 -e 2 -r -c -s lambda.fa lambda.fq", DNA
    ),
    "barcodes": Workload(
        "global nanopore.fa barcodes.fa --free-ends query --strand both --top 1 --format tsv",
        "edlib",
        f"{SCRIPT} edlib-barcodes nanopore.fa barcodes.fa",
        UNIT,
    ),
    "polish": against_wfa("polish.fa polished.fa"),
    "genomes": Workload(
        "global strain1.fa strain2.fa --format tsv",
        "edlib, on unit costs",
        f"{SCRIPT} edlib strain1.fa strain2.fa",
        DNA,
        oracle="",
    ),
    "16s": Workload(
        "global 16s.fa --preset needle --format tsv",
        "vsearch",
        "vsearch --allpairs_global 16s.fa --acceptall --threads 1 --quiet --blast6out peer.out",
        oracle=f"{SCRIPT} parasail-fitted 16s.fa",
    ),
    "amplicons": Workload(
        AMPLICONS, "parasail", f"{SCRIPT} parasail-fitted amplicons.fa amplicon.fa"
    ),
    "gap-function": Workload(
        f"global 500.fa --format tsv {PROTEIN} --gap-function log",
        "Biopython",
        f"{SCRIPT} biopython-log 500.fa",
    ),
    "search": Workload(
        "score query.fa db.fa --mode local",
        "parasail_aligner",
        "parasail_aligner -a sw_striped_profile_sat -x -t 1 -m blosum62 -o 11 -e 1 "
        "-q query.fa -f db.fa -g peer.out",
        PROTEIN,
        threads=True,
    ),
    "family": Workload(
        "global globins.fa --format tsv",
        "parasail",
        f"{SCRIPT} parasail globins.fa",
        PROTEIN,
        threads=True,
    ),
    "reads": against_wfa("reads.fa reads_edited.fa", "wfa", threads=True),
    "mito": against_wfa(MITOCHONDRIA),
    "100k": against_wfa("100k.fa 100k_edited.fa"),
    "1m": against_wfa("1m.fa 1m_edited.fa"),
    "1m-unit": Workload(
        f"global 1m.fa 1m_edited.fa --format tsv {UNIT}",
        "edlib",
        f"{SCRIPT} edlib 1m.fa 1m_edited.fa",
    ),
}

GUIDES = "global guides.fa coli.fa --free-ends target --strand both --preset edit --max-cost 3"
SASSY = f"{SCRIPT} sassy dna single guides.fa coli.fa"  # the fastest of its modes here
FOREIGN = "local foreign.fa coli.fa --strand both --preset blastn"
GENES = "local genes.fa klebsiella.fa --strand both --preset blastn --min-coverage 80"
MINIMAP = "minimap2 -t 1 -c -x asm5 polish.fa turned.fa"


def against_heuristic(nwsw, peer):
    """A heuristic is a yardstick only, since its scores need not be the best."""
    return Workload(f"{nwsw} --format tsv", peer.split()[0], peer, oracle="")


def blast(program, query, subject):
    return f"{program} -query {query} -subject {subject} -outfmt 6"


WORKLOADS |= {
    "guides": Workload(f"{GUIDES} --format tsv", "sassy", SASSY),
    "sites": Workload(f"{GUIDES} --hits 100 --format tsv", "sassy", SASSY, oracle=""),
    "foreign": against_heuristic(FOREIGN, blast("blastn", "foreign.fa", "coli.fa")),
    "evalue": against_heuristic(
        f"{FOREIGN} --max-evalue 1e-60", blast("blastn", "foreign.fa", "coli.fa")
    ),
    **{
        f"genes-{identity}": against_heuristic(
            f"{GENES} --min-identity {identity}", blast("blastn", "genes.fa", "klebsiella.fa")
        )
        for identity in (80, 95)
    },
    "identity": against_heuristic(
        "global proteins.fa --min-identity 50", blast("blastp", "proteins.fa", "proteins.fa")
    ),
    "circle": against_heuristic("global turned.fa polish.fa --circular", MINIMAP),
    "rotate": against_heuristic("global turned.fa polish.fa --rotate", MINIMAP),
}


def against_parasail_rows(name, command, inputs, options=""):
    peer = f"{SCRIPT} parasail-{name} {inputs}"
    return Workload(f"{command} {inputs} {options}", "parasail", peer, colour=True)


# With the default scoring, and the first three with the default output too.
WORKLOADS |= {
    "pretty-reads": against_parasail_rows(
        "reads", "global", "20k_reads.fa 20k_reads_edited.fa", "--paired"
    ),
    "pretty-amplicons": against_parasail_rows("amplicons", "global", "3k_amplicons.fa amplicon.fa"),
    "pretty-search": against_parasail_rows("search", "local", "protein.fa db.fa"),
    "isolates": Workload(
        "global isolates.fa isolate.fa --format tsv",
        "pywfa",
        f"{SCRIPT} wfa-isolates isolates.fa isolate.fa",
    ),
    "local-16s": Workload(
        "score 16s.fa --mode local", "parasail", f"{SCRIPT} parasail-local-scores 16s.fa"
    ),
}

PAIRED = "reads.fa reads_edited.fa --paired"
READS = f"global {PAIRED} {DNA} --format"
ROWS = f"score reads.fa read_rows.fa --paired {DNA}"
PLASMID = "local noisy.fa plasmid.fa --circular --preset blastn"
MEGABASE = f"global 1m.fa 1m_edited.fa {DNA} --format tsv"
SEARCH = "--preset blastp --min-score 50 --format tsv"
TRANSLATED = f"{SEARCH} --strand both --translate"
BEST_HIT = "--top 1 --format tsv"
# In each group, the others are held against the first.
GROUPS = {
    "formats": {
        f"reads as {name}": f"{READS} {name}"
        for name in ("tsv", "csv", "jsonl", "fasta", "sam", "paf", "vcf")
    },
    "statistics": {
        f"reads, local, as {name}": f"local {PAIRED} --preset blastn --format {name}"
        for name in ("tsv", "blast")
    },
    "matrix": {
        f"700 proteins as {name}": f"global 700_proteins.fa --format {name}"
        for name in ("tsv", "matrix")
    },
    "views": {
        f"3,000 amplicons as {name}": f"global 3k_amplicons.fa amplicon.fa --format {name}"
        for name in ("tsv", "summary", "emboss")
    },
    "proteomes": {
        "two strains of S. aureus": f"local strain1_orfs.fa strain2_orfs.fa {BEST_HIT}",
        "E. coli against Klebsiella": f"local coli_orfs.fa klebsiella_orfs.fa {BEST_HIT}",
    },
    "plate": {
        "96 clones of a plasmid": "global plate.fa vector.fa --rotate --strand both --format tsv"
    },
    "multimer": {
        label: f"local {name}.fa plasmid.fa --circular --format tsv"
        for name, label in {
            "multimer": "a trimer of a plasmid",
            "noisy_multimer": "the trimer with 5% edits",
            "unrelated": "20 reads unrelated to the plasmid",
        }.items()
    },
    "cut": {
        f"a circle that lacks 300 bases at its cut, with `{option}`": "global shortened.fa "
        f"polish.fa {option} --format tsv"
        for option in ("--circular", "--rotate")
    },
    "folder": {
        f"one read against {count:,} files": f"global read.fa {count}_files --format tsv"
        for count in (1000, 10_000)
    },
    "circular": {
        "lambda": f"{LAMBDA} {DNA}",
        "lambda with `--circular`": f"{LAMBDA} {DNA} --circular",
    },
    "plasmid": {
        f"500 noisy reads of a whole plasmid as {name}": f"{PLASMID} --format {name}"
        for name in ("tsv", "sam")
    },
    "missing": {
        "lambda": f"{LAMBDA} {DNA}",
        "lambda with `--missing`": f"{LAMBDA} {DNA} --missing",
    },
    "circular-reads": {
        "reads": f"{READS} tsv",
        "reads with `--circular`": f"{READS} tsv --circular",
    },
    "aligned": {
        "200,000 pairs of rows, aligned afresh": f"{ROWS} --degap",
        "the same with `--aligned`": f"{ROWS} --aligned",
        "10 million columns with `--aligned`": f"score rows.fa --aligned {DNA}",
    },
    "costs": {
        "reads on unit scores": f"global {PAIRED} {UNIT} --format tsv",
        "reads with `--preset edit`": f"global {PAIRED} --preset edit --format tsv",
        "the same with `--verbatim`": f"global {PAIRED} --preset edit --verbatim --format tsv",
    },
    "profile": {
        "amplicons": AMPLICONS,
        "amplicons with `--gap-profile`": f"{AMPLICONS} --gap-profile cut.txt",
    },
    "trim": {"lambda": f"{LAMBDA} {DNA}", "lambda with `--trim 10`": f"{LAMBDA} {DNA} --trim 10"},
    "blastx": {
        "20,000 reads' frames against 10 proteins": f"local coli_reads_frames.fa query.fa {SEARCH}",
        "the reads, with `--translate query`": f"local coli_reads.fa query.fa {TRANSLATED} query",
    },
    "tblastn": {
        "10 proteins against E. coli's six frames": f"local query.fa coli_frames.fa {SEARCH}",
        "against E. coli, with `--translate target`": f"local query.fa coli.fa {TRANSLATED} target",
    },
    "genes": {
        f"100,000 reads on a plasmid, with `{name}`": "local short.fa plasmid.gb --preset blastn "
        f"--format tsv --columns query,{name}"
        for name in ("differences", "protein_changes")
    },
    "strands": {"1m": MEGABASE, "1m with `--strand both`": f"{MEGABASE} --strand both"},
    "threads": {
        "two unrelated 300 kb": f"global 300k.fa {DNA} --format tsv",
        "the same on two threads": f"global 300k.fa {DNA} --format tsv --threads 2",
    },
    "default-threads": {
        "two unrelated 300 kb, default scoring": "global 300k.fa --format tsv",
        "the same scoring on two threads": "global 300k.fa --format tsv --threads 2",
    },
}

# With no peer: long streams, and pairs on which a band saves little.
ALONE = {
    name: f"{words} {DNA} --format tsv"
    for name, words in {
        "200,000 read pairs": "global reads.fa reads_edited.fa --paired",
        "2,000,000 read pairs": "global ten_reads.fa ten_reads_edited.fa --paired",
        "a 2 kb gene in 10 Mb, local": "local gene.fa 10m.fa",
        "the same, the other way round": "local 10m.fa gene.fa",
        "1m, local": "local 1m.fa 1m_edited.fa",
        "1m with a 5 kb insertion": "global 1m.fa 1m_inserted.fa",
        "1m with `--max-memory 4M`": "global 1m.fa 1m_edited.fa --max-memory 4M",
        "100 kb against an unrelated 100 kb": "global 100k.fa 100k_random.fa",
        "the mitochondria, `--hits 10`": f"local {MITOCHONDRIA} --hits 10",
        "1,000 hits of a primer in 1 Mb": "local primer.fa 1m.fa --hits 1000",
        "lambda with `--free-ends target`": f"global {PHAGE} --free-ends target",
        "lambda in ten targets, `--top 1`": "local lambda.fq contigs.fa --strand both --top 1",
    }.items()
} | {
    "`--count` on 1,000 by 1,000": "global 1k.fa --count",
    "the haemoglobins with `--gap-function log`": f"global {HAEMOGLOBINS} --gap-function log",
    "three proteins of 150": "triple 150.fa",
    "`--hirschberg` on 500 by 500": "global 500.fa --gap 8 --hirschberg",
    "dot plot of a 1 Mb satellite": "dotplot satellite.fa satellite.fa",
}

START_UP = {
    "typed pair": "global GATTACA GCATGCT --match 1 --mismatch -1 --color always",
    "haemoglobins": f"local {HAEMOGLOBINS} --color always",
    "dot plot of the mitochondria": f"dotplot {MITOCHONDRIA}",
}
