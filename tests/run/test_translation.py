"""--translate, against translations made beforehand and against BLAST."""

import random
import subprocess
from itertools import product
from math import log10
from pathlib import Path

import pytest
from Bio.Data.CodonTable import unambiguous_dna_by_id
from Bio.Seq import reverse_complement, translate
from command import require, write_fasta
from generators import edited, sequence

import nwsw
from nwsw.scoring.alphabet import AMINO_ACIDS, BASES_OF
from nwsw.scoring.genetic_codes import genetic_code

pytestmark = pytest.mark.filterwarnings("ignore:This table contains")

FRAMES = {"plus": [1, 2, 3], "minus": [-1, -2, -3], "both": [1, 2, 3, -1, -2, -3]}
CODONS = {residue: codon for codon, residue in unambiguous_dna_by_id[1].forward_table.items()}
HBB = "data/hbb_plasmid.gb data/hbb_human.fa"


def in_frame(bases, frame):
    bases = (bases if frame > 0 else reverse_complement(bases))[abs(frame) - 1 :]
    return translate(bases[: len(bases) // 3 * 3])


def encoding(rng, protein):
    gene = "".join(CODONS[residue] for residue in protein)
    whole = sequence(rng, rng.randint(0, 20)) + gene + sequence(rng, rng.randint(0, 20))
    return rng.choice([whole, reverse_complement(whole)])


def family(rng, count, length):
    ancestor = sequence(rng, length, AMINO_ACIDS)
    return [edited(rng, ancestor, rng.choice([0.05, 0.3]), AMINO_ACIDS) for _ in range(count)]


@pytest.mark.parametrize("number", unambiguous_dna_by_id)
def test_every_code_is_biopythons(number):
    bases = sequence(random.Random(number), 3000)
    assert genetic_code(number).translate_every_offset(bases)[::3] == translate(bases, number)


def test_a_codon_is_x_unless_all_that_it_stands_for_agree():
    codons = ["".join(codon) for codon in product(BASES_OF, repeat=3)]
    residues = genetic_code(1).translate_every_offset("".join(codons))[::3]
    for codon, residue in zip(codons, residues, strict=True):
        meant = {translate("".join(one)) for one in product(*map(BASES_OF.get, codon))}
        assert residue == (meant.pop() if len(meant) == 1 else "X")


@pytest.mark.parametrize("mode", ["local", "global"])
@pytest.mark.parametrize("strand", FRAMES)
@pytest.mark.parametrize("side", ["query", "target", "both"])
def test_the_best_frame_is_that_of_the_translations(mode, strand, side):
    rng = random.Random(f"{mode} {strand} {side}")
    query_frames = FRAMES[strand] if side != "target" else [0]
    target_strand = "plus" if (side, strand) == ("both", "minus") else strand
    target_frames = FRAMES[target_strand] if side != "query" else [0]
    options = {"mode": mode, "alphabet": "protein"}
    for _ in range(12):
        query, target = family(rng, 2, rng.choice([0, 1, 4, 25]))
        query = query if side == "target" else encoding(rng, query)
        target = target if side == "query" else encoding(rng, target)
        made = {
            (q, t): nwsw.align(
                in_frame(query, q) if q else query, in_frame(target, t) if t else target, **options
            )
            for q, t in sorted(
                product(query_frames, target_frames), key=lambda frames: frames[1] < 0
            )
        }
        frames = max(made, key=lambda frames: made[frames].score)
        result = nwsw.align(query, target, translate=side, strand=strand, **options)
        if side == "both" and (result.query_frame, result.target_frame) != frames:
            # Only an open frame may displace the best score.
            proteins = {frame: in_frame(target, frame) for frame in target_frames}
            in_open = [(q, t) for q, t in made if proteins[t] and "*" not in proteins[t][:-1]]
            frames = max(in_open, key=lambda frames: made[frames].score)
        assert (result.query_frame, result.target_frame) == frames
        assert result.strand == ("-" if (frames[0] < 0) != (frames[1] < 0) else "+")
        for name in "score", "cigar", "query_aligned", "target_aligned", "query_coverage":
            assert getattr(result, name) == getattr(made[frames], name)
        for name, whole, frame in zip(("query", "target"), (query, target), frames, strict=True):
            start, end = getattr(result, f"{name}_start"), getattr(result, f"{name}_end")
            letters = whole[start - 1 : end]
            letters = in_frame(letters, frame // abs(frame)) if frame else letters
            assert letters == getattr(result, f"{name}_aligned").replace("-", "")
            assert getattr(result, f"{name}_length") == len(whole)


@pytest.mark.parametrize("side", ["query", "target", "both"])
@pytest.mark.parametrize(
    "words",
    ["--top 2", "--min-identity 70", "--max-evalue 1e-3 --top 3", "--hits 3", "--min-score 40"],
)
def test_filters_and_shards_see_only_a_pairs_best_frame(quick, monkeypatch, side, words):
    rng = random.Random(side)
    proteins = family(rng, 5, 16) + family(rng, 2, 9)
    write_fasta("q.fa", (one if side == "target" else encoding(rng, one) for one in proteins[:3]))
    write_fasta("t.fa", (one if side == "query" else encoding(rng, one) for one in proteins[3:]))
    command = (
        f"local q.fa t.fa --translate {side} --strand both --preset blastp {words} --format tsv "
        "--columns query,target,score,strand,query_frame,target_frame,target_start,differences"
    )
    whole = quick(command).text
    assert whole.count("\n") > 1
    assert "".join(quick(f"{command} --shard {k}/2").text for k in (1, 2)) == whole
    monkeypatch.setenv("NWSW_KERNEL", "reference")
    assert quick(command).text == whole


@pytest.mark.parametrize(("program", "side"), [("blastx", "query"), ("tblastn", "target")])
def test_blast_finds_the_same(quick, program, side):
    require(program)
    rng = random.Random(program)
    proteins = [sequence(rng, 200, AMINO_ACIDS) for _ in range(12)]
    # With differences far from each other and from the ends, only one alignment is best.
    copies = [f"{one[:40]}W{one[41:90]}{one[93:150]}CC{one[150:]}" for one in proteins]
    write_fasta("protein.fa", proteins)
    write_fasta("dna.fa", [encoding(rng, one) for one in copies])
    query, target = ("dna.fa", "protein.fa")[:: 1 if side == "query" else -1]
    theirs = subprocess.check_output(
        f"{program} -query {query} -subject {target} -seg no -comp_based_stats 0 -evalue 1e-20 "
        "-outfmt '6 std score qframe sframe'",
        shell=True,
        text=True,
    )
    command = f"local {query} {target} --translate {side} --strand both --preset blastp"
    command += " --max-evalue 1e-20 --format"
    ours = quick(f"{command} blast").text.splitlines()
    more = quick(f"{command} tsv --columns score,query_frame,target_frame").rows
    assert len(ours) == len(proteins)
    for line, row, their_line in zip(ours, more, theirs.splitlines(), strict=True):
        cells, their_cells = line.split("\t"), their_line.split("\t")
        assert cells[:10] + cells[11:] + [*row.values()] == their_cells[:10] + their_cells[11:]


@pytest.mark.parametrize(("side", "query", "target"), [("query", 200, 147), ("target", 147, 200)])
def test_e_values_count_the_residues_of_one_frame(quick, side, query, target):
    inputs = " ".join(HBB.split()[:: 1 if side == "query" else -1])
    (row,) = quick(
        f"score {inputs} --mode local --translate {side} --strand both --preset blastp "
        "--columns bits,evalue"
    ).rows
    expected = log10(query * target) - float(row["bits"]) * log10(2)
    assert log10(float(row["evalue"])) == pytest.approx(expected, abs=0.01)


def test_frames_and_positions_count_in_the_whole_record(quick):
    columns = "--format tsv --columns query_frame,query_start,query_end,query_length --no-header"
    for region in "", ":90-540", ":91-541", ":92-532":
        command = f"local data/hbb_plasmid.gb{region} data/hbb_human.fa --translate query"
        assert quick(f"{command} {columns}").text == "2\t92\t532\t600\n"


def test_what_people_see_on_the_minus_strand(quick):
    command = "local MKWVHHDE CC" + reverse_complement("ATGAAATGGTGTCATCATGATGAA") + "C"
    command += " --translate target --strand both"
    text = quick(f"{command} --differences").text
    assert "seq2  3-26 of 27, frame -2\n" in text
    assert "Differences C17V\n" in text
    assert "seq2 26 MKWCHHDE 3\n" in text
    assert ">seq2 frame -2\nMKWCHHDE" in quick(f"{command} --format fasta").text
    *_, head, line, change = quick(f"{command} --format summary").text.splitlines()
    assert change.strip() == "C17V (numbered by base)"
    assert head.split()[2] == "frame"
    assert line.split()[2] == "-2"
    bar = line.split()[-1]
    assert bar[0] == bar[-1] == "." and bar.index("x") > len(bar) / 2


def test_the_genetic_code(quick):
    command = "score ATATGAAGA MW* --translate query --preset edit"
    assert (quick(command).text, quick(f"{command} --genetic-code 2").text) == ("2\n", "0\n")


def test_a_translated_side_is_residues_in_biopython():
    result = nwsw.align("CATGAAATGG", "MKW", translate="query")
    assert list(result.to_biopython()) == ["MKW", "MKW"]


@pytest.mark.parametrize(
    ("words", "status", "phrase"),
    [
        (HBB, 1, "add --translate query"),
        ("data/hbb_human.fa data/hbb_plasmid.gb", 1, "add --translate target"),
        (f"{HBB} --translate target", 1, "use --translate query"),
        (f"{HBB} --translate both", 1, "'L' is not a base"),
        ("data/hbb_clones.fa data/hbb_plasmid.gb --translate query", 1, "--translate both"),
        ("data/hbb_clones.fa --translate query", 2, "two inputs"),
        (f"{HBB} --translate query --genetic-code 7", 2, "6, 9, 10"),
        (f"{HBB} --translate query --matrix NUC.4.4", 2, "each amino acid"),
        (f"{HBB} --translate both --circular", 2, "whole codons"),
        ("ACGT ACGT --genetic-code 2", 2, "needs --translate"),
        *(
            (f"{HBB} --translate query --format {name}", 2, "positions in bases")
            for name in ("sam", "paf", "vcf", "emboss")
        ),
    ],
)
def test_refusals(quick, words, status, phrase):
    quick(f"local {words}").fails(status, phrase)


def test_a_record_that_is_not_dna_can_be_skipped(quick):
    Path("q.fa").write_text(">a\nATGAAATGG\n>b\nMKWEL\n>c\naugaaaugg\n")
    outcome = quick("score q.fa MKW --translate query --skip-invalid")
    assert outcome.columns("query", "score") == ["a 21", "c 21"]
    assert "record 2 (b)" in outcome.err


def test_the_changes_to_a_translated_gene_are_numbered_by_residue_too(quick):
    gene = "ATGAAATGGTGTCATCATGATGAATAA"
    text = quick(f"global {gene.replace('TGTCAT', 'TGTCGT')} {gene} --translate both --differences")
    assert "Differences H13R\nProtein     H5R\n" in text.text
