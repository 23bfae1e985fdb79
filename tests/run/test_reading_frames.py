"""The choice of reading frames under --translate both, on real genes and against tblastx."""

import random
import subprocess
from pathlib import Path

import pytest
from Bio import SeqIO
from Bio.Data.CodonTable import standard_dna_table
from Bio.Seq import reverse_complement, translate
from command import require, write_fasta
from generators import sequence

REAL = Path("/usr/share/EMBOSS/test/embl")
CODONS = sorted(standard_dna_table.forward_table)
FRAMES = "--translate both --format tsv --columns query_frame,target_frame"


def random_gene(rng, codons):
    return "ATG" + "".join(rng.choices(CODONS, k=codons)) + "TAA"


def mutant(rng, gene, kind):
    at = 3 * rng.randrange(2, len(gene) // 3 - 2)
    codon = {"missense": rng.choice(CODONS), "nonsense": "TAG", "frameshift": gene[at : at + 2]}
    return gene[:at] + codon[kind] + gene[at + 3 :]


def frames(quick, words):
    rows = quick(f"{words} {FRAMES}").rows
    return [(int(row["query_frame"]), int(row["target_frame"])) for row in rows]


@pytest.fixture(scope="module")
def real_genes():
    if not REAL.exists():
        pytest.skip("needs Debian's emboss-test")
    genes = {
        str(feature.extract(record.seq))
        for name in ("hum1.dat", "pro.dat")
        for record in SeqIO.parse(REAL / name, "embl")
        for feature in record.features
        if feature.type == "CDS" and not any(part.ref for part in feature.location.parts)
    }
    genes = [gene for gene in sorted(genes) if len(gene) % 3 == 0 and 90 < len(gene) < 2000]
    genes = [gene for gene in genes if gene[:3] in ("ATG", "GTG")]
    genes = [gene for gene in genes if translate(gene).find("*") == len(gene) // 3 - 1]
    assert len(genes) > 30
    return genes


@pytest.mark.slow
@pytest.mark.parametrize("words", ["global", "local --strand both --preset blastp"])
@pytest.mark.parametrize("kind", ["missense", "nonsense", "frameshift"])
def test_real_genes_with_one_change_keep_their_frame(quick, real_genes, words, kind):
    rng = random.Random(kind)
    write_fasta("genes.fa", real_genes)
    write_fasta("mutants.fa", [mutant(rng, gene, kind) for gene in real_genes])
    # After the loss of one base, the gene goes on in frame 3.
    right = {(1, 1), (3, 1)} if kind == "frameshift" else {(1, 1)}
    assert set(frames(quick, f"{words} mutants.fa genes.fa --paired")) == right
    swapped = frames(quick, f"{words} genes.fa mutants.fa --paired")
    assert {pair[::-1] for pair in swapped} == right


@pytest.mark.parametrize("kind", ["missense", "nonsense"])
def test_a_gene_is_read_in_its_frame_on_either_strand_and_as_a_region(quick, kind):
    rng = random.Random(kind)
    for _ in range(6):
        gene = random_gene(rng, 60)
        query, antisense = mutant(rng, gene, kind), reverse_complement(gene)
        write_fasta("t.fa", [f"CC{gene}TTAGTTAGTTAG"])
        assert frames(quick, f"global {query} {gene}") == [(1, 1)]
        assert frames(quick, f"global {gene} {query}") == [(1, 1)]
        assert frames(quick, f"global {query} {gene[:-3]} --strand both") == [(1, 1)]
        assert frames(quick, f"global {query} t.fa:3-{len(gene) + 2}") == [(1, 3)]
        assert frames(quick, f"local {query} {antisense} --strand both") == [(1, -1)]


def test_an_open_frame_comes_before_a_better_score_with_stops(quick):
    rng = random.Random(4)
    fragments = [random_gene(rng, 200)[3:-3] for _ in range(20)]
    write_fasta("parts.fa", fragments)
    assert frames(quick, "global parts.fa parts.fa --paired") == [(1, 1)] * len(fragments)


def test_a_frame_that_is_open_by_chance_does_not_hide_a_homolog(quick):
    # The two encode one protein in different codons. Only the target's frame 1 has a stop.
    query = "GCTGGTCCTCGTACTGTTTCTCTTGCTCGTGGTACTCCTGTTCTTTCT"
    target = "GCCGGCCCCCGCACCGTCTCCCTCGCCCGCGGCACCCCCGTCCTCTCC" + "TAACCCCCC"
    assert frames(quick, f"local {query} {target} --preset blastp") == [(1, 1)]


@pytest.mark.parametrize("strand", ["plus", "both"])
def test_a_gene_is_found_in_its_frame_in_a_long_target(quick, strand):
    rng = random.Random(1)
    genes = [random_gene(rng, 60) for _ in range(12)]
    write_fasta("q.fa", genes)
    write_fasta("t.fa", [sequence(rng, 300) + "".join(genes) + sequence(rng, 300)])
    found = frames(quick, f"local q.fa t.fa --strand {strand} --preset blastp")
    assert found == [(1, 1)] * len(genes)


@pytest.mark.parametrize("words", ["--top 2", "--min-identity 90", "--hits 2", "--max-evalue 1e-3"])
def test_kernels_and_core_agree_on_targets_with_unequal_numbers_of_frames(
    quick, monkeypatch, words
):
    rng = random.Random(2)
    gene = random_gene(rng, 14)
    closed = "TTAGTTAGTTAGCTAACTAACTAA"
    write_fasta("q.fa", [mutant(rng, gene, "missense"), reverse_complement(gene[4:])])
    write_fasta("t.fa", [gene[:30], closed + gene, reverse_complement(gene), gene[5:40]])
    command = f"local q.fa t.fa --translate both --strand both --preset blastp {words} --format tsv"
    command += " --columns query,target,score,strand,query_frame,target_frame,differences"
    compiled = quick(command)
    for row in compiled.rows:
        is_opposite = int(row["query_frame"]) * int(row["target_frame"]) < 0
        assert row["strand"] == ("-" if is_opposite else "+")
    assert len(compiled.rows) > 2
    monkeypatch.setenv("NWSW_KERNEL", "reference")
    assert quick(command).text == compiled.text


def test_tblastx_finds_the_same_on_every_pair_of_strands(quick):
    require("tblastx")
    rng = random.Random(3)
    synonyms = {}
    for codon in CODONS:
        synonyms.setdefault(translate(codon), []).append(codon)
    queries, targets = [], []
    for number in range(8):
        protein = translate(random_gene(rng, 120))[:-1]
        for side, flip in (queries, number & 1), (targets, number & 2):
            bases = "".join(rng.choice(synonyms[residue]) for residue in protein)
            bases = sequence(rng, rng.randrange(3)) + bases + sequence(rng, rng.randrange(3))
            side.append(reverse_complement(bases) if flip else bases)
    write_fasta("q.fa", queries)
    write_fasta("t.fa", targets)
    lines = subprocess.check_output(
        "tblastx -query q.fa -subject t.fa -seg no -evalue 1e-40 -max_hsps 1 "
        "-outfmt '6 std score qframe sframe'",
        shell=True,
        text=True,
    ).splitlines()
    command = "local q.fa t.fa --paired --translate both --strand both --preset blastp --format"
    ours = quick(f"{command} blast").text.splitlines()
    more = quick(f"{command} tsv --columns score,query_frame,target_frame").rows
    for line, row, their_line in zip(ours, more, lines, strict=True):
        # tblastx aligns without gaps, so its bits and E-values have other parameters.
        cells, their_cells = line.split("\t"), their_line.split("\t")
        assert [*cells[:10], *row.values()] == their_cells[:10] + their_cells[12:]
