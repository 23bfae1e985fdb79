"""Many query files, folders, and the colon forms."""

import os
import resource
import subprocess
from pathlib import Path

import pytest
from command import UNIT, nwsw, write_fasta
from reading.samples import abi

from nwsw.cli.messages import Messages
from nwsw.run import pairing

LENGTHS = "--match 1 --columns query,query_length"


@pytest.fixture(autouse=True)
def files(own_folder):
    os.mkdir("run")
    write_fasta("run/b.fa", {"b1": "ACGTAC", "b2": "ACGTACG"})
    Path("run/a.fq").write_text("@a\nACGTA\n+\nIIII#\n")
    Path("run/c.ab1").write_bytes(abi("clone", "ACGTACGT", [40] * 8))
    Path("run/d.seq").write_text("ACGTACGTA\n")
    Path("run/.hidden").write_text("not a sequence at all")
    os.mkdir("run/deeper")
    write_fasta(
        "genome.fa", {"chr1": "GGGGACGTACGTCCCC", "chr2": "TTTTTTACGT", "HLA:01:2": "ACGTAAAAAA"}
    )


ALL = ["a 5", "b1 6", "b2 7", "clone 8", "d 9"]
NAMED = "run/a.fq run/b.fa run/c.ab1 run/d.seq"


@pytest.mark.parametrize("queries", ["run", "run/", NAMED])
def test_files_of_any_formats_are_one_query_input(quick, queries):
    outcome = quick(f"score {queries} genome.fa:chr2 {LENGTHS}")
    assert outcome.columns("query", "query_length") == ALL
    assert ("genome.fa:chr2, is the target" in outcome.err) == (queries == NAMED)


@pytest.mark.parametrize("kernel", ["", "reference"])
def test_each_read_keeps_its_own_qualities_beside_records_with_none(quick, monkeypatch, kernel):
    monkeypatch.setenv("NWSW_KERNEL", kernel)
    rows = quick("local run genome.fa:chr1 --format sam --no-header").text.splitlines()
    assert [row.split("\t")[10] for row in rows] == ["IIII#", "*", "*", "IIIIIIII", "*"]


def test_a_folder_may_be_the_targets_or_the_only_input(quick):
    assert quick("score ACGT run").columns("target") == ["a", "b1", "b2", "clone", "d"]
    assert len(quick("score run").rows) == 10


@pytest.mark.parametrize("name", ["0.txt", "z.txt"])
@pytest.mark.parametrize("text", ["", "These are the reads of the second run.\nAsk Ann.\n"])
def test_a_file_without_sequences_is_named_or_passed_over(quick, name, text):
    Path("run", name).write_text(text)
    quick("score run ACGT").fails(1, os.path.join("run", name))
    skipping = quick(f"score run ACGT {LENGTHS} --skip-invalid --quiet")
    assert skipping.columns("query", "query_length") == ALL
    assert skipping.err.count(name) == 1


@pytest.mark.parametrize("options", ["", "--paired", "--top 1 --trim 20"])
@pytest.mark.parametrize("queries", ["run", f"{NAMED}:2-8"])
def test_shards_of_many_files_join_to_the_whole(quick, queries, options):
    write_fasta("five.fa", ["ACGTAC", "TACGTA", "CCGTACG", "ACGAC", "GTACGT"])
    command = f"local {queries} five.fa:2-5 --format sam {options}"
    assert "".join(quick(f"{command} --shard {k}/3").text for k in (1, 2, 3)) == quick(command).text


@pytest.mark.slow
def test_ten_thousand_files_need_few_descriptors():
    os.mkdir("many")
    for number in range(10_000):
        Path(f"many/{number:05}.fa").write_text(f">r{number}\nACGT\n")
    done = subprocess.run(
        ["nwsw", "score", "many", "ACGT", "--no-header"],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (32, 32)),
    )
    assert done.stdout.splitlines() == [f"r{number}\tseq2\t20" for number in range(10_000)]


def test_progress_follows_the_bytes_of_all_the_files(quick, monkeypatch):
    monkeypatch.setattr(pairing, "MIN_CHUNK_PAIRS", 1)
    totals = []
    monkeypatch.setattr(Messages, "progress", lambda self, done, total: totals.append(total))
    os.mkdir("even")
    for number in range(8):
        write_fasta(f"even/{number}.fa", ["ACGT"])
    quick("score even genome.fa:chr2 --threads 1")
    assert len(totals) == 8 and set(totals[1:]) == {8}


@pytest.mark.parametrize(
    ("argument", "expected"),
    [
        ("genome.fa:chr2", ["chr2 7 10 10"]),
        ("genome.fa:HLA:01:2", ["HLA:01:2 1 4 10"]),
        ("genome.fa:HLA:01:2:2-9", ["HLA:01:2 2 4 10"]),
        ("genome.fa:chr1:7-1,6", ["chr1 9 12 16"]),
        ("genome.fa:3-8", ["chr1 5 8 16", "chr2 7 8 10", "HLA:01:2 3 4 10"]),
    ],
)
def test_a_record_or_a_region(quick, argument, expected):
    found = quick(f"local ACGT {argument} {UNIT} --format tsv")
    assert found.columns("target", "target_start", "target_end", "target_length") == expected


def test_the_other_records_of_a_file_do_not_matter(quick):
    write_fasta("mixed.fa", {"protein": "MKVLEEQWFFHP", "bad": "AC!GT", "dna": "acgtacgtac"})
    assert quick("score mixed.fa:dna ACGTACGTAC").columns("score") == ["50"]
    quick("score mixed.fa:bad ACGT").fails(1, "record 2 (bad)", "position 3")
    assert (
        nwsw("score /dev/stdin:dna ACGT --no-header", stdin=b">x\nA\n>dna\nACGT\n").text
        == "dna\tseq2\t20\n"
    )


def test_a_name_may_end_like_a_region_and_a_file_may_hold_a_colon(quick):
    write_fasta("cut.fa", {"chr9:2-4": "ACGTAC", "20-30": "ACG", "x": "ACGTT", "x:1-2": "A"})
    assert quick(f"score cut.fa:chr9:2-4 A {LENGTHS}").columns("query") == ["chr9:2-4"]
    assert quick(f"score cut.fa:20-30 A {LENGTHS}").columns("query") == ["20-30"]
    quick("score cut.fa:x:1-2 A").fails(1, "both", "cut.fa:x:1-02")
    assert quick("score cut.fa:x:1-02 AC").columns("query", "score") == ["x 10"]
    assert quick("score cut.fa:x:1-2:1-1 A").columns("query", "score") == ["x:1-2 5"]
    write_fasta("cut.fa:x", {"own": "A"})
    assert quick("score cut.fa:x A").columns("query") == ["own"]


@pytest.mark.parametrize(
    ("argument", "phrases"),
    [
        ("genome.fa:chr3", ["genome.fa", "no record is called chr3", "did you mean chr"]),
        ("genome.fa:hla", ["did you mean HLA:01:2"]),
        ("genome.fa:chr2:5-11", ["outside chr2", "10 bases"]),
        ("genome.fa:5-11", ["outside chr2"]),
        ("genome.fa:0-4", ["counts from 1"]),
        ("genome.fa:chr1:8-3", ["lower end first"]),
        ("genome.fa:", ["must follow the colon"]),
        ("gone.fa:chr1", ["gone.fa: no such file"]),
        ("twice.fa:r", ["several records"]),
        ("run/deeper", ["run/deeper", "holds no files"]),
    ],
)
def test_what_cannot_be_found(quick, argument, phrases):
    Path("twice.fa").write_text(">r\nA\n>r\nC\n")
    quick(f"local ACGT {argument}").fails(1, *phrases)


@pytest.mark.parametrize("argument", ["run", "run/b.fa:b1"])
def test_no_input_is_overwritten(quick, argument):
    quick(f"score {argument} ACGT -o run/b.fa").fails(2, "is an input")
