"""Each output format, read back by the tools that its users have."""

import io
import random
import re
import subprocess
from pathlib import Path

import generators
import pytest
from Bio import Align
from command import DNA, GLOBINS, UNIT, nwsw, require, write_fasta

from nwsw.scoring.alphabet import reverse_complement

READS = "data/reads.fq data/mt_human.fa --preset blastn --strand both"
SCORINGS = [UNIT, DNA, "", "--matrix data/letter_gaps.mat", "--match 5 --gap-open 1 --gap-extend 4"]


@pytest.fixture
def family():
    rng = random.Random(7)
    ancestor = generators.sequence(rng, 130)
    members = [generators.relative(rng, ancestor) for _ in range(7)]
    return write_fasta("family.fa", [*members, reverse_complement(members[0])])


def test_tsv_and_jsonl_hold_the_same(quick):
    (row,), (line,) = (
        nwsw(f"local {GLOBINS} --format tsv").rows,
        nwsw(f"local {GLOBINS} --format jsonl").json,
    )
    assert list(line) == [*row, "query_aligned", "target_aligned"]
    assert row == {key: str(line[key]) for key in row}
    assert " ".join(row.values()).startswith(
        "HBA_HUMAN HBB_HUMAN 293.5 + 3 141 142 4 146 147 145 63 88 8 43.45 1=1X1="
    )
    assert quick(f"local {GLOBINS} --format tsv --no-header").text.startswith("HBA_HUMAN")


@pytest.mark.parametrize("scoring", SCORINGS)
@pytest.mark.parametrize("mode", ["global", "local", "global --free-ends all"])
def test_every_printed_alignment_rescores_to_its_score(quick, family, mode, scoring):
    command = f"{mode} {family} {scoring} --strand both"
    found = quick(f"{command} --format jsonl").json
    assert len(found) == 28
    write_fasta("top.fa", [row["query_aligned"] for row in found])
    write_fasta("bottom.fa", [row["target_aligned"] for row in found])
    rescored = quick(f"score top.fa bottom.fa --paired --aligned {scoring} --format jsonl").json
    assert [row["score"] for row in rescored] == [row["score"] for row in found]

    printed = re.findall(r"(?m)^r\d +\d+ (\S+) \d+$", quick(command).text)
    assert "".join(printed[::2]) == "".join(row["query_aligned"] for row in found)
    assert "".join(printed[1::2]) == "".join(row["target_aligned"] for row in found)


def test_positions_on_the_minus_strand_are_those_of_the_forward_one(quick):
    command = f"local GGAACCTGA TTTCAGGTTAA {UNIT} --strand minus"
    assert quick(f"{command} --format tsv").columns(
        "strand", "query_start", "query_end", "target_start"
    ) == ["- 3 9 3"]
    assert "seq1 9 TCAGGTT 3\n" in quick(command).text
    assert (
        quick(f"{command} --format paf").text
        == "seq1\t9\t2\t9\t-\tseq2\t11\t2\t9\t7\t7\t255\tNM:i:0\tAS:i:7\tcg:Z:7=\ttp:A:P\n"
    )


@pytest.mark.parametrize("kind", ["fasta", "emboss"])
def test_free_overhangs_are_written_as_needle_does(kind):
    text = nwsw(f"global TTGAAT GAATACC {UNIT} --free-ends all --format {kind}").text
    (found,) = Align.parse(io.StringIO(text), kind)
    assert list(found) == ["TTGAAT---", "--GAATACC"]
    assert [record.id for record in found.sequences] == ["seq1", "seq2"]


@pytest.mark.parametrize("mode", ["global", "local"])
def test_emboss_reads_back_alignment_for_alignment(family, mode):
    command = f"{mode} {family} --strand both --format"
    parsed = list(Align.parse(io.StringIO(nwsw(f"{command} emboss").text), "emboss"))
    for theirs, ours in zip(parsed, nwsw(f"{command} jsonl").json, strict=True):
        assert list(theirs) == [ours["query_aligned"], ours["target_aligned"]]
        assert (theirs.annotations["Score"], theirs.annotations["Identity"]) == (
            ours["score"],
            ours["identities"],
        )
        assert theirs.coordinates[1, -1] == ours["target_end"]


@pytest.mark.parametrize("overhang", [48, 49, 50, 99, 120])
def test_emboss_blocks_that_hold_one_letter_or_none(quick, overhang):
    text = quick(f"global {'A' * overhang}CGTCGT CGTCGT --preset needle --format emboss").text
    assert Align.read(io.StringIO(text), "emboss")[1] == "-" * overhang + "CGTCGT"


def test_emboss_says_what_it_cannot_hold():
    write_fasta("odd.fa", {"chr1:5-9": "TTT", "a_name_longer_than_the_margin": "AAA", "c": "AAA"})
    outcome = nwsw("local odd.fa --format emboss")
    parsed = list(Align.parse(io.StringIO(outcome.text), "emboss"))
    assert [found.annotations["Score"] for found in parsed] == [0, 0, 15]
    assert [record.id for record in parsed[0].sequences] == [
        "chr1_5-9",
        "a_name_longer_than_the_margin",
    ]
    assert "colon" in outcome.err
    assert "empty alignment" in outcome.err


def sam_rows(text):
    return [line.split("\t") for line in text.splitlines() if not line.startswith("@")]


def test_sam_has_strands_clips_qualities_and_tags():
    rows = sam_rows(nwsw(f"local {READS} --format sam").text)
    assert [" ".join(row[:6] + row[11:]) for row in rows] == [
        "exact 0 MT_human 1001 255 60= NM:i:0 AS:i:120",
        "reversed 16 MT_human 5201 255 25=1X34= NM:i:1 AS:i:115",
        "deletion 0 MT_human 9001 255 30=3D30= NM:i:3 AS:i:109",
        "noise 0 MT_human 549 255 25S10=25S NM:i:0 AS:i:20",
    ]
    _, letters, _, quality = Path("data/reads.fq").read_text().split()[4:8]
    assert rows[1][9:11] == [reverse_complement(letters), quality[::-1]]


def test_sam_has_one_primary_row_for_each_query():
    write_fasta("targets.fa", ["TTTT", "AACC", "AACCGG", "", "AACCGG"])
    write_fasta("reads.fa", ["AACCGG", "NNN", ""])
    rows = sam_rows(nwsw(f"local reads.fa targets.fa {UNIT} --format sam").text)
    assert [" ".join(row[:3]) for row in rows] == [
        *("r0 256 r1", "r0 0 r2", "r0 256 r4"),
        *("r1 4 *", "r2 4 *"),
    ]
    paf = nwsw(f"local reads.fa targets.fa {UNIT} --format paf").text
    assert "".join(re.findall("tp:A:(.)", paf)) == "SSPSS" + "PSSSS" * 2


def test_the_sam_header_states_the_order_once():
    assert nwsw("local ACGT ACGT --format sam").text.startswith("@HD\tVN:1.6\tGO:query\n")


@pytest.mark.parametrize("strand", ["plus", "both"])
def test_a_repeated_query_name_in_sam_gets_a_note(quick, strand):
    Path("q.fa").write_text(">a\nACGT\n>b\nACGT\n")
    assert "repeated" not in quick(f"local q.fa ACGT --format sam --strand {strand}").err
    Path("q.fa").write_text(">a\nACGT\n>b\nACGT\n>a\nACG\n")
    assert "repeated" in quick(f"local q.fa ACGT --format sam --strand {strand}").err


def test_masked_bases_are_n_in_sam(quick):
    (row,) = sam_rows(quick("global ACGTXACGTI ACGTXACGTA --format sam").text)
    assert (row[5], row[9], row[11]) == ("9=1X", "ACGTNACGTN", "NM:i:2")


@pytest.mark.parametrize(
    ("words", "note"),
    [
        ("-o x.sam", "will not be SAM"),
        ("-o x.tsv", "use --format tsv"),
        ("--format sam -o x.paf.gz", "will not be PAF"),
        ("--format sam -o x.bam", "samtools sort"),
        ("--format sam -o x.sam.gz", ""),
        ("-o x.txt", ""),
    ],
)
def test_a_file_name_that_promises_another_format_gets_a_note(quick, words, note):
    outcome = quick(f"local ACGT ACGT {words}")
    assert outcome.status == 0
    assert note in outcome.err and bool(note) == bool(outcome.err)


@pytest.mark.parametrize("option", ["-o", "--table-out"])
def test_a_folder_is_no_output(quick, option):
    quick(f"local ACGT ACGT {option} new.csv/").fails(*((1, "folder") if option == "-o" else (2,)))
    assert not Path("new.csv").exists()


def test_sam_has_one_primary_row_among_all_optima_of_all_targets():
    write_fasta("targets.fa", ["ACAC", "ACGACG"])
    rows = sam_rows(nwsw(f"local ACG targets.fa {UNIT} --all --format sam").text)
    assert [" ".join(row[1:4]) for row in rows] == ["256 r0 1", "256 r0 3", "0 r1 1", "256 r1 4"]


@pytest.mark.parametrize("command", ["local --hits 3", "global", "global --free-ends all"])
def test_samtools_accepts_sam_and_agrees_with_nm(family, command):
    require("samtools")
    with open(family, "a") as file:
        file.write(">unknown\nACGTNNRACGTACGT\n>also_unknown\nACGTNNRACGAACGT\n")
    Path("out.sam").write_text(nwsw(f"{command} {family} --strand both --format sam").text)
    ours = sam_rows(Path("out.sam").read_text())
    assert {"0", "256", "272"} <= {row[1] for row in ours}
    for tool in (["view", "-h", "out.sam"], ["calmd", "out.sam", family]):
        done = subprocess.run(["samtools", *tool], capture_output=True, text=True)
        assert (done.returncode, done.stderr) == (0, "")
        assert [row[:12] for row in sam_rows(done.stdout)] == [row[:12] for row in ours]


def test_a_fractional_score_has_a_tag_of_its_own():
    outcome = nwsw("global AACCGGTT AACCTT --format sam")
    assert sam_rows(outcome.text)[0][-2:] == ["NM:i:2", "ZF:f:19.5"]
    assert "ZF" in outcome.err


@pytest.mark.parametrize(
    ("queries", "targets", "phrase"),
    [
        (">q\nMKVLEE\n", ">t\nMKVLEE\n", "nucleotides"),
        (">q\nACGT\n", ">t\nACGT\n>t\nACGA\n", "repeated"),
        (">q\nACGT\n", ">t(1)\nACGT\n", "target name"),
        (">@q\nACGT\n", ">t\nACGT\n", "query name"),
    ],
)
def test_sam_refuses_what_it_cannot_hold(queries, targets, phrase):
    Path("q.fa").write_text(queries)
    outcome = nwsw("local q.fa - --format sam", stdin=targets.encode())
    outcome.fails(1, phrase, "--format paf")
    assert outcome.out == ""
