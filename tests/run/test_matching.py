"""Circular targets, ambiguity codes, and the notes for a pair that is the wrong way round."""

import random
import re
import subprocess
from dataclasses import replace
from pathlib import Path

import generators
import pytest
from command import DNA, nwsw, require, write_fasta
from kernel.test_kernels import check
from reading.samples import snapgene

import nwsw as api
from nwsw.scoring.alphabet import reverse_complement
from nwsw.scoring.scheme import FreeEnds

STRICT = "--match 1 --mismatch -1 --gap 2"
PLASMID = generators.sequence(random.Random(1), 300)


def test_an_alignment_may_cross_the_origin(quick):
    command = f"global TTGCAGGATC GGATCCATTGCA --circular {STRICT}"
    assert quick(f"{command} --format tsv").columns(
        "score", "cigar", "target_start", "target_end"
    ) == ["10 10= 8 5"]
    assert "seq2  8 TTGCAGGATC 5\n" in quick(command).text
    assert quick(f"{command} --format fasta").text == ">seq1\nTTGCAGGATC--\n>seq2\nTTGCAGGATCCA\n"
    result = api.align("TTGCAGGATC", "GGATCCATTGCA", "global", circular=True, match=1, gap=2)
    assert (result.target_end, list(result.to_biopython())) == (5, ["TTGCAGGATC"] * 2)


@pytest.mark.parametrize("turn", [0, 1, 123, 299])
def test_a_rotated_plasmid_is_identical_to_itself(quick, turn):
    rotated = reverse_complement(PLASMID[turn:] + PLASMID[:turn])
    (row,) = quick(f"global {rotated} {PLASMID} --circular --strand both --format jsonl").json
    assert (row["cigar"], row["target_start"], row["target_end"]) == ("300=", turn + 1, turn or 300)


@pytest.mark.parametrize("mode", ["global", "local"])
def test_a_circle_scores_as_its_best_rotation_does(mode):
    rng = random.Random(mode)
    for _ in range(40):
        circle = generators.sequence(rng, 30)
        query = generators.edited(rng, (circle * 2)[rng.randrange(30) :][:12], 0.2)
        options = {"match": 1, "gap": 2} | ({"free_ends": "target"} if mode == "global" else {})
        best = max(
            api.align(query, circle[k:] + circle[:k], mode, **options).score for k in range(30)
        )
        assert api.align(query, circle, mode, circular=True, **options).score == best


@pytest.mark.parametrize("kind", generators.KINDS)
def test_circles_and_codes_on_the_kernels_are_the_cores(kind):
    rng = random.Random(kind)
    for mode, hits in ("global", 1), ("local", 1), ("local", 4):
        scoring = replace(
            generators.scoring(rng, kind, mode),
            circular=True,
            free_ends=FreeEnds(False, False, *[mode == "global"] * 2),
            iupac=rng.choice([None, "query", "target", "both"]),
        )
        letters = "ACGTACGTRYN" if scoring.iupac else "ACGT"
        circle = generators.sequence(rng, rng.randint(5, 25), letters)
        reads = [
            generators.relative(rng, circle[3:] + circle[:3], letters) for _ in range(18 // hits)
        ]
        check([(read, circle) for read in reads], scoring, hits)


def test_no_hit_on_a_circle_is_listed_twice(quick):
    site = "GGATCCGTCGACTT"
    circle = site[6:] + "A" * 40 + site + "A" * 40 + reverse_complement(site) + "A" * 40 + site[:6]
    result = quick(
        f"local {site} {circle} {DNA} --circular --strand both --hits 9 --min-score 20 --format tsv"
    )
    assert result.columns("strand", "target_start", "target_end") == [
        "+ 49 62",
        "+ 157 8",
        "- 103 116",
    ]


@pytest.mark.parametrize("kernel", ["", "reference"])
def test_sam_across_the_origin_is_in_two_rows_and_covers_both_sides(monkeypatch, kernel):
    require("samtools")
    monkeypatch.setenv("NWSW_KERNEL", kernel)
    write_fasta("plasmid.fa", {"p": PLASMID})
    gapped = PLASMID[-30:-2] + PLASMID[2:25]
    write_fasta(
        "reads.fa", [reverse_complement(PLASMID[-10:] + PLASMID[:20]), gapped, PLASMID[100:130]]
    )
    command = f"local reads.fa plasmid.fa {DNA} --circular --strand both --format"
    text = nwsw(f"{command} sam").text
    assert "@SQ\tSN:p\tLN:300\tTP:circular\n" in text
    rows = [line.split("\t") for line in text.splitlines()[3:]]
    assert [" ".join([*row[1:6:2], row[-1]]) for row in rows[:2]] == [
        "16 1 10S20= SA:Z:p,291,-,10=20S,255,0;",
        "2064 291 10=20S SA:Z:p,1,-,10S20=,255,0;",
    ]
    Path("out.sam").write_text(text)
    depth = subprocess.check_output(
        "samtools sort out.sam | samtools depth -", shell=True, text=True
    )
    covered = {int(line.split()[1]) for line in depth.splitlines() if line.split()[2] != "0"}
    assert covered == {*range(1, 26), *range(101, 131), *range(271, 301)}
    calmd = subprocess.run(["samtools", "calmd", "out.sam", "plasmid.fa"], capture_output=True)
    assert (calmd.returncode, calmd.stderr) == (0, b"")
    assert [line.split("\t")[7:9] for line in nwsw(f"{command} paf").text.splitlines()[:2]] == [
        ["0", "20"],
        ["290", "300"],
    ]


@pytest.mark.parametrize(
    ("options", "phrase"),
    [
        ("global --free-ends all", "no ends"),
        ("local --format blast --preset blastn", "minus strand"),
        ("local --format emboss", "start again"),
        ("global --table", "linear"),
        ("score --aligned", "already aligned"),
    ],
)
def test_what_does_not_go_with_a_circle(quick, options, phrase):
    quick(f"{options} ACGT ACGT --circular").fails(2, "--circular", phrase)


def test_a_degenerate_primer(quick):
    command = f"global GAYAARTAY TTGACAAGTATCC --free-ends target --iupac query {STRICT}"
    assert quick(f"{command} --format tsv").columns(
        "score", "cigar", "target_start", "target_end"
    ) == ["9 9= 3 11"]
    assert "NM:i:3" in quick(f"{command} --format sam").text


@pytest.mark.parametrize(
    ("pair", "matching"),
    [
        ("RA", "query both"),
        ("AR", "target both"),
        ("NR", "query both"),
        ("RW", "both"),
        ("RY", ""),
        ("YU", "query both"),
        ("IC", "query both"),
        ("RR", "query target both"),
    ],
)
def test_which_codes_match(pair, matching):
    result = {side: api.align(*pair, "global", iupac=side) for side in ("query", "target", "both")}
    assert [
        side for side, one in result.items() if (one.cigar, one.score) == ("1=", 5)
    ] == matching.split()


def test_a_code_scores_as_its_best_base_by_a_matrix_that_lacks_it(quick):
    Path("m").write_text("  A C G T\nA 1 -5 -1 -5\nC -5 2 -4 -1\nG -1 -4 3 -5\nT -5 -1 -5 4\n")
    scores = [quick(f"score R {base} --matrix m --iupac query").text for base in "AGCR"]
    assert scores == ["1\n", "3\n", "-4\n", "3\n"]
    quick("score MKV MKV --matrix BLOSUM62 --iupac both").fails(2, "--iupac is for DNA")


@pytest.mark.parametrize("mode", ["global", "local", "global --free-ends target"])
def test_the_other_strand_is_noted_when_it_is_far_better_and_not_by_chance(quick, mode):
    read = PLASMID if mode == "global" else PLASMID[50:80]
    assert "--strand both" in quick(f"{mode} {reverse_complement(read)} {PLASMID}").err
    assert "--strand both" in quick(f"{mode} {reverse_complement(read)} {PLASMID} --format tsv").err
    assert quick(f"{mode} {read} {PLASMID}").err == ""
    rng = random.Random(mode)
    for size in [8, 20, 100, 1000] * 10:
        assert "--strand" not in quick(mode, *(generators.sequence(rng, size) for _ in "qt")).err


def test_a_target_that_says_it_is_circular_gets_a_note(quick):
    Path("p.dna").write_bytes(snapgene(PLASMID))
    Path("line.dna").write_bytes(snapgene(PLASMID, circular=False))
    Path("p.gb").write_text(f"LOCUS p 300 bp DNA circular\nORIGIN\n 1 {PLASMID}\n//\n")
    for words, is_noted in (
        ("p.dna", True),
        ("p.gb", True),
        ("p.gb --circular", False),
        ("line.dna", False),
    ):
        assert (
            bool(re.search("p is circular", quick(f"local {PLASMID[:30]} {words}").err)) == is_noted
        )
