"""`nwsw triple`."""

import re

import pytest
from command import GLOBINS, write_fasta

import nwsw

THREE = "triple GATTC GAC ATTC --match 1 --mismatch -1 --gap 2"
ROWS = ["GATTC", "GA--C", "-ATTC"]


def test_the_known_answer_in_each_format(quick):
    names = ["seq1", "seq2", "seq3"]
    assert quick(f"{THREE} --format jsonl").json == [{"names": names, "score": -3, "aligned": ROWS}]
    fasta = "".join(f">{name}\n{row}\n" for name, row in zip(names, ROWS, strict=True))
    assert quick(f"{THREE} --format fasta").text == fasta
    text = quick(THREE).text
    assert "Score       -3\n" in text
    assert "seq1 1 GATTC 5\nseq2 1 GA--C 3\nseq3 1 -ATTC 4\n       .*..*\n" in text
    assert "\x1b[" in quick(f"{THREE} --color always").text


def test_one_file_of_three(quick):
    write_fasta("three.fa", {"a": "gattc", "b": "GAC", "c": "ATTC"})
    (alignment,) = quick("triple three.fa --match 1 --gap 2 --format jsonl").json
    assert (alignment["names"], alignment["aligned"]) == (["a", "b", "c"], ROWS)


def test_the_breakdown_adds_up(quick):
    text = quick(f"{THREE} --breakdown").text
    assert re.search(r"(?m)^sum +(.*)", text)[1].split() == ["-3", "3", "-3", "-3", "3"]
    assert re.search(r"(?m)^total .*\[-3\]$", text)


def test_the_table_has_a_slice_for_each_letter_of_the_third(quick):
    text = quick(f"{THREE} --table").text
    assert re.findall(r"(?m)^k = (\d): (\w+ \w+)", text) == [
        ("0", "before the"),
        *((str(k), f"after {letter}") for k, letter in enumerate("ATTC", 1)),
    ]
    assert re.findall(r"\[(-?\d+)\]", text) == ["0", "-3", "0", "-3", "-6", "-3"]
    table = quick(f"{THREE} --table --format jsonl").json[0]["table"]
    assert (len(table), len(table[0]), len(table[0][0]), table[-1][-1][-1]) == (5, 6, 4, -3)


def test_costs_and_matrices(quick):
    assert "Cost        6\n" in quick("triple GATTC GAC ATTC --minimize").text
    (alignment,) = quick("triple A A C --matrix data/letter_gaps.mat --format jsonl").json
    pairs = (
        quick(f"score {pair} --matrix data/letter_gaps.mat").text for pair in ("A A", "A C", "A C")
    )
    assert alignment["score"] == sum(map(float, pairs))


def test_proteins_are_the_same_by_arrays_and_by_the_core(quick, monkeypatch):
    command = "triple MVLSPADKTNVKAAWGKVGAHAGEY MVHLTPEEKSAVTALWGKVNVDEV MGLSDGEWQLVLNVWGKVEADIPGH"
    fastest = quick(command).text
    assert "BLOSUM62; a gap of length k costs k*8" in fastest
    monkeypatch.setenv("NWSW_KERNEL", "reference")
    assert quick(command).text == fastest


@pytest.mark.parametrize(
    ("command", "status", "phrase"),
    [
        (f"triple {GLOBINS}", 1, "given 2 sequences"),
        ("triple A C G T", 1, "more than three"),
        ("triple A C G --gap-open 3", 2, "linear"),
        ("triple A C G --format fasta --table", 2, "pretty or jsonl"),
        ("triple A C G --format jsonl --breakdown", 2, "pretty"),
        ("triple ACGT ACGT data/mt_human.fa", 1, "multiple aligner"),
        (f"triple {GLOBINS} data/hba_human.fa --table", 1, "250,000"),
    ],
)
def test_refusals(quick, command, status, phrase):
    quick(command).fails(status, phrase)


def test_from_python():
    alignment = nwsw.triple("GATTC", "GAC", "ATTC", match=1, mismatch=-1, gap=2)
    assert (alignment.score, list(alignment.aligned)) == (-3, ROWS)
    with pytest.raises(TypeError, match="free_ends"):
        nwsw.triple("A", "C", "G", free_ends="all")
