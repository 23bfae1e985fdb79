"""Each command of docs/recipes.md, with its own options, on inputs whose truth was planted."""

import random
import re
import shlex
from itertools import takewhile
from pathlib import Path

import pytest
from Bio import SeqIO
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord
from command import ROOT, write_fasta
from generators import sequence

from nwsw.scoring.alphabet import reverse_complement

PAGE = (ROOT / "docs/recipes.md").read_text(encoding="utf-8").replace("\\\n", "")
COMMANDS = [shlex.split(line) for line in re.findall(r"(?m)^\$ nwsw (.*)", PAGE)]
AMINO_ACIDS = "ACDEFGHIKLMNPQRSTVWY"


@pytest.mark.parametrize("command", COMMANDS, ids=" ".join)
def test_no_warning_fires_on_a_recipe(quick, command):
    globins = sorted((ROOT / "data").glob("hb[ab]_human.fa"))
    Path("globins.fa").write_text("".join(path.read_text() for path in globins))
    outcome = quick("", *takewhile(lambda word: word not in ("|", ">"), command))
    assert (outcome.status, outcome.err) == (0, "")


def recipe(*words):
    """The one command that has these words, with queries.fa and target.fa for its inputs."""
    ((mode, *rest),) = (command for command in COMMANDS if set(words) <= set(command))
    count = len([*takewhile(lambda word: not word.startswith("-"), rest)])
    return " ".join([mode, *["queries.fa", "target.fa"][:count], *rest[count:]])


@pytest.fixture(params=range(4))
def rng(request):
    return random.Random(request.param)


def overwrite(bases, position, new):
    return bases[: position - 1] + new + bases[position - 1 + len(new) :]


def substituted(bases, *positions):
    for position in positions:
        bases = overwrite(bases, position, "C" if bases[position - 1] == "A" else "A")
    return bases


def label_at(bases, position):
    """Return the label that `differences` gives to the substitution made by `substituted`."""
    return f"{bases[position - 1]}{position}{substituted(bases, position)[position - 1]}"


def rotated(bases, cut):
    return bases[cut:] + bases[:cut]


def write_circle(bases):
    """Write target.fa as a circular GenBank record. Files are recognized by their content."""
    annotations = {"molecule_type": "DNA", "topology": "circular"}
    SeqIO.write(SeqRecord(Seq(bases), "ref", annotations=annotations), "target.fa", "genbank")
    return bases


def reference(rng):
    """Write a target of 900 bases, in which deletions of 301-304 and of 899-2 are unambiguous."""
    bases = overwrite(overwrite(overwrite(sequence(rng, 900), 300, "ACGGTA"), 898, "ACG"), 1, "GTA")
    write_fasta("target.fa", {"ref": bases})
    return bases


def junk(rng):
    return {
        **{f"junk{size}": sequence(rng, size) for size in (30, 200, 500, 800, 1200)},
        "failed": "N" * 300,
        "patchy": sequence(rng, 400, "ACGTN"),
    }


def test_reads_show_the_faults_of_a_clone_and_nothing_else(quick, rng):
    plasmid = write_circle(reference(rng))
    reads = {
        "right": plasmid[400:800],
        "masked": overwrite(plasmid, 501, "N" * 40)[400:700],
        "deletion": reverse_complement(plasmid[100:300] + plasmid[304:500]),
        "origin": rotated(substituted(plasmid, 1, 900), 700)[:400],
        "lost_origin": reverse_complement(plasmid[700:898] + plasmid[2:200]),
    }
    write_fasta("queries.fa", reads | junk(rng))
    rows = quick(recipe("data/clone_reads.fa")).rows
    covered = [row for row in rows if float(row["query_coverage"]) > 80]
    assert [f"{row['query']} {row['differences']}" for row in covered] == [
        "right .",
        "masked .",
        "deletion 301_304del",
        f"origin {label_at(plasmid, 900)},{label_at(plasmid, 1)}",
        "lost_origin 899_2del",
    ]


def test_junk_and_runs_of_n_cover_nothing(quick, rng):
    plasmid, command = write_circle(reference(rng)), recipe("data/hbb_reads.fq")
    write_fasta("queries.fa", junk(rng))
    assert "(0 of 900 letters)" in quick(command).text
    reads = {
        "origin": reverse_complement(rotated(plasmid, 800)[:300]),
        "masked": overwrite(plasmid, 501, "N" * 40)[400:700],
    }
    write_fasta("queries.fa", junk(rng) | reads)
    text = " ".join(quick(command).text.split())
    assert text.endswith("(560 of 900 letters). Not covered: 201-400, 501-540, 701-800.")


def test_an_assembly_has_the_same_faults_wherever_it_is_cut(quick, rng):
    plasmid = reference(rng)
    clones = {
        ".": plasmid,
        "301_304del": plasmid[:300] + plasmid[304:],
        "300_301insTTG": plasmid[:300] + "TTG" + plasmid[300:],
        "899_2del": plasmid[2:898],
        label_at(plasmid, 1): substituted(plasmid, 1),
        label_at(plasmid, 301): substituted(plasmid, 301),
    }
    cuts = [0, 300, 303, rng.randrange(400, 800)]
    assemblies = [
        rng.choice([str, reverse_complement])(rotated(clone, cut))
        for clone in clones.values()
        for cut in cuts
    ]
    write_fasta("queries.fa", assemblies)
    rows = quick(recipe("data/clone_assembly.fa")).columns("differences")
    assert rows == [fault for fault in clones for _ in cuts]


@pytest.mark.parametrize("is_circle", [False, True])
def test_every_site_of_a_primer_is_listed_and_no_chance_site(quick, rng, is_circle):
    site = "G" + sequence(rng, 8) + "ACGT" + sequence(rng, 7) + "GT"
    primer = overwrite(site, 10, "R")
    sites = {
        101: ("+", site, "22="),
        123: ("+", overwrite(site, 10, "G"), "22="),
        301: ("-", site, "22="),
        # The T behind these lets the last letter match across a gap, which must not be shown.
        501: ("+", substituted(site, 22) + "T", "21=1X"),
        700: ("-", substituted(site, 22) + "T", "1X21="),
        901: ("+", substituted(site, 3, 12, 17), "2=1X8=1X4=1X5="),
        1101: ("+", site[:11] + "A" + site[11:], "11=1D11="),
    }
    target = sequence(rng, 5000)
    for position, (strand, bases, _) in sites.items():
        target = overwrite(target, position, bases if strand == "+" else reverse_complement(bases))
    target = overwrite(overwrite(target, 2001, substituted(site, 3, 8, 12, 17)), 3001, site[:13])
    truth = {
        (strand, position + (strand == "-" and len(bases) > len(site)), cigar)
        for position, (strand, bases, cigar) in sites.items()
    }
    command = recipe("data/primers.csv")
    if is_circle:
        command += " --circular"
        target = overwrite(overwrite(target, 4991, site[:10]), 1, site[10:])
        truth.add(("+", 4991, "22="))
    write_fasta("target.fa", {"template": target})
    write_fasta("queries.fa", {"primer": primer, "stranger": sequence(rng, 20)})
    rows = quick(command).columns("query", "strand", "target_start", "cigar")
    assert sorted(rows) == sorted(f"primer {strand} {at} {cigar}" for strand, at, cigar in truth)


def test_runs_of_n_in_a_sample_are_missing_and_hide_no_neighbour(quick, rng):
    genome = reference(rng)
    samples = {
        "same": genome[200:500],
        "masked": overwrite(substituted(genome, 350, 451), 351, "N" * 100)[200:500],
        "masked_ends": "N" * 30 + genome[230:480] + "N" * 20,
        "ends": substituted(genome, 201, 500)[200:500],
        "deletion": genome[200:300] + overwrite(genome, 401, "N" * 20)[304:500],
    }
    write_fasta("queries.fa", samples)
    outcome = quick(recipe("data/samples.fa"))
    assert outcome.columns("target_start", "target_end") == ["201 500"] * len(samples)
    assert outcome.columns("identity", "missing", "differences") == [
        "100.00 0 .",
        f"{100 * 198 / 200:.2f} 100 {label_at(genome, 350)},{label_at(genome, 451)}",
        "100.00 50 .",
        f"{100 * 298 / 300:.2f} 0 {label_at(genome, 201)},{label_at(genome, 500)}",
        f"{100 * 276 / 280:.2f} 20 301_304del",
    ]


def test_a_protein_shows_a_lost_end_but_not_a_run_of_x(quick, rng):
    protein = "M" + sequence(rng, 118, AMINO_ACIDS.replace("W", "")) + "W"
    write_fasta("target.fa", {"protein": protein})
    write_fasta("queries.fa", [overwrite(substituted(protein, 7), 41, "X" * 25), protein[:-1]])
    rows = quick(recipe("data/hbb_variants.fa")).columns("differences")
    assert rows == [label_at(protein, 7), "120del"]


def test_an_identity_matrix_counts_overhangs_and_leaves_out_runs_of_n(quick, rng):
    gene = sequence(rng, 200)
    family = {
        "gene": gene,
        "variant": substituted(gene, *range(10, 200, 20)),
        "masked": overwrite(gene, 51, "N" * 40),
        "half": gene[:100],
        "stranger": sequence(rng, 192) + gene[:8],
    }
    write_fasta("queries.fa", family)
    rows = quick(recipe("matrix")).rows
    for identities in (rows[0], {row["query"]: row["gene"] for row in rows}):
        assert [float(identities[name]) for name in family][:4] == [100, 95, 100, 50]
        assert float(identities["stranger"]) < 50


def test_a_search_finds_the_relatives_best_first_and_nothing_unrelated(quick, rng):
    protein = sequence(rng, 150, AMINO_ACIDS)
    database = [(f"junk{k}", sequence(rng, 300, AMINO_ACIDS)) for k in range(60)]
    database += [
        ("near", substituted(protein, *range(5, 150, 20))),
        ("domain", sequence(rng, 80, AMINO_ACIDS) + protein[40:100]),
        ("unknown", "X" * 150),
    ]
    rng.shuffle(database)
    write_fasta("queries.fa", {"protein": protein})
    write_fasta("target.fa", dict(database))
    hits = quick(recipe("blastp")).text.splitlines()
    assert [hit.split("\t")[1] for hit in hits] == ["near", "domain"]
