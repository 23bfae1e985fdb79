"""Known answers: from course notes, from EMBOSS, and from cases where aligners go wrong."""

import pytest
from command import DNA, GLOBINS, MITOCHONDRIA, UNIT, nwsw

FIRST = "ATACATGTCT GTACGTCGG --match 8 --mismatch -5 --gap 3"
FOURTH = "ATTGCTCGTTGGA AAAACCGTAA --match 2 --mismatch -1 --gap 1"
NINTH = f"GCTTAG ACTTCGG {UNIT}"
ELEVENTH = "TGCATAC TACTGATG --match 2 --transition -1 --transversion -2 --gap 3"
BLAST_STYLE = (
    "--match 5 --transition -2 --transversion -3 --gap-open 5 --gap-extend 1 --gap-style blast"
)


@pytest.fixture(params=["fastest", "reference"])
def either(request, monkeypatch, quick):
    if request.param == "reference":
        monkeypatch.setenv("NWSW_KERNEL", "reference")
    return quick


@pytest.mark.parametrize(
    ("command", "score", "rows"),
    [
        (f"global {FIRST}", 29, "ATACATGTC-T GTAC--GTCGG"),
        ("global ATGC AGAC --match 2 --mismatch -1 --gap 1", 4, "ATG-C A-GAC"),
        (f"global {FOURTH}", 5, None),
        (f"local {FOURTH}", 7, "CTCGT C-CGT"),
        ("local GCTCGTTG AACCGTAA --match 2 --mismatch -99999 --gap 99999", 6, "CGT CGT"),
        (f"global GAA GTA {UNIT}", 1, "GAA GTA"),
        (f"local {NINTH}", 3, "CTT CTT"),
        (f"global {ELEVENTH}", -3, None),
        ("global GCTTAG ACTTCGG --matrix data/letter_gaps.mat", 13, None),
        (f"global {GLOBINS} --preset needle", 292.5, None),
        (f"local {GLOBINS}", 293.5, None),
        (f"local {'A' * 200} {'A' * 200} --match 2 --mismatch -1 --gap 1", 400, None),
        ("global ATG CA --match 5 --mismatch -4 --gap-open 2 --gap-extend 2", -1, None),
        ("global ATTA AA --match 5 --mismatch -4 --gap-open 1 --gap-extend 4", 5, "ATTA A--A"),
        (
            "local WHSSPSILLNS WSAPSVLLNAS --matrix BLOSUM50 --gap-open 3 --gap-extend 1",
            56,
            "WHSSPSILLN-S W-SAPSVLLNAS",
        ),
        (f"global AABB AABBC {UNIT}", 3, "AABB- AABBC"),
        ("global AAATTTGGG AAAGGG --match 1 --gap-open 5 --gap-extend 2", -3, None),
        (
            "global AAATTTGGG AAAGGG --match 1 --gap-open 5 --gap-extend 2 --gap-style blast",
            -5,
            None,
        ),
        ("global ATCGATCGATCG ATCGATATCGATCG --mismatch -2 --gap-open 5 --gap-extend 2", 5, None),
        (
            "global ATCGATCGATCG ATCGATATCGATCG --mismatch -2 --gap-open 5 --gap-extend 2 "
            "--free-ends all",
            8,
            None,
        ),
        ("global AB BA --match 0.1 --mismatch -0.2 --gap 0.2", -0.3, None),
        (f"local TTT AAA {UNIT}", 0, " "),
        ("global acgu ACGT", 20, "ACGU ACGT"),
        ("global MKVAST MKVAST", 27, None),
        ("global HWLEKNFSKRUKKTRLAG HWLEKNFSKRUKKTRLAG", 92, None),
        ("global GAAC GAC --match 1 --gap-open 2 --gap-extend 1", 1, "GAAC G-AC"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_score_and_rows(either, command, score, rows):
    (result,) = either(f"{command} --format jsonl").json
    assert result["score"] == score
    assert rows in (None, f"{result['query_aligned']} {result['target_aligned']}")
    mode, arguments = command.split(" ", 1)
    assert either(f"score {arguments} --mode {mode}").text.split()[-1] == str(score)


@pytest.mark.parametrize(
    ("arguments", "score"),
    [
        ("ATGC AGAC --aligned --match 2 --mismatch -1 --gap 1", 2),
        ("-ACG-C GACTAC --match 1 --mismatch 0 --gap 1", 1),
        ("ATTGCTTACGT ATAAC---CGT --match 2 --mismatch -1 --gap 1", 7),
        (f"AACCTT AAG_TT {BLAST_STYLE}", 11),
        (f"ACGGCTTCGGCA AC__CTTC_ACA {BLAST_STYLE}", 25),
        (f"CTCTCGGGGGGAACC CCCTC______AACC {BLAST_STYLE}", 27),
    ],
)
def test_rows_as_written(arguments, score):
    assert nwsw(f"score {arguments}").text == f"{score}\n"


@pytest.mark.parametrize(
    ("command", "count"),
    [
        (f"global {FIRST}", 2),
        (f"global {FOURTH}", 5),
        (f"global GAA GTA {UNIT}", 1),
        (f"global {ELEVENTH}", 3),
        ("global AB BA --match 0.1 --mismatch -0.2 --gap 0.2", 2),
        (f"global {'A' * 30} {'C' * 30} --match 1 --mismatch 0 --gap 0", 9642641465118083682429),
    ],
)
def test_counts(quick, command, count):
    assert quick(f"{command} --count --format jsonl").json[0]["optimal_alignments"] == str(count)


def test_possible_alignments(quick):
    assert quick(f"global {NINTH} --count --format jsonl").json[0]["possible_alignments"] == "19825"


@pytest.mark.parametrize(
    ("command", "score", "alignments"),
    [
        (
            "global ACGC GACTAC --match 1 --mismatch 0 --gap 1",
            1,
            ["-AC-GC GACTAC", "-ACG-C GACTAC"],
        ),
        ("local ACGC GATTGA --match 4 --mismatch -1 --gap 2", 5, ["A-CG ATTG", "AC-G ATTG"]),
        (f"global {NINTH}", 1, ["GCTT-AG ACTTCGG", "GCTTA-G ACTTCGG", "GCTTAG- ACTTCGG"]),
        (f"local {NINTH}", 3, ["CTT CTT", "CTTAG CTTCG"]),
    ],
)
def test_every_optimum(quick, command, score, alignments):
    result = quick(f"{command} --all --format jsonl").json
    assert sorted(f"{row['query_aligned']} {row['target_aligned']}" for row in result) == alignments
    assert {row["score"] for row in result} == {score}


@pytest.mark.parametrize(
    ("command", "row", "values"),
    [
        (f"global {FIRST}", -1, [-30, -19, -8, -10, 1, 12, 23, 34, 32, 29]),
        (f"global {NINTH} --direction backward", 0, [1, 1, -1, -2, -2, -2, -4, -6]),
        (f"local {NINTH} --direction backward", 1, [2, 3, 1, 0, 1, 0, 0, 0]),
        (f"global {ELEVENTH} --direction backward", 0, [-3, -5, -2, 1, -4, -9, -11, -16, -21]),
    ],
)
def test_table_rows(quick, command, row, values):
    assert quick(f"{command} --table --format jsonl").json[0]["table"]["best"][row] == values


def test_one_cell(quick):
    assert "H(5,3) = max(-3+8, 8-3, -6-3) = 5\n" in quick(f"global {FIRST} --cell 5,3").text


def test_dot_plot(quick):
    grid = [
        line[5::2]
        for line in quick("dotplot ATACATGTCT GTACGTCGG --word 3").text.splitlines()
        if "·" in line
    ]
    dots = [(i, j) for i, row in enumerate(grid, 1) for j, mark in enumerate(row, 1) if mark == "●"]
    assert dots == [(2, 2), (3, 3), (4, 4), (7, 5), (8, 6), (9, 7)]


def test_haemoglobins_count_as_in_needle_and_water():
    counts = ("length", "identities", "similarities", "gaps")
    assert nwsw(f"global {GLOBINS} --preset needle --format tsv").columns(*counts) == [
        "149 65 90 9"
    ]
    assert nwsw(f"local {GLOBINS} --format tsv").columns(*counts) == ["145 63 88 8"]


@pytest.mark.parametrize(("mode", "score"), [("global", "16102"), ("local", "18198")])
def test_mitochondria(mode, score):
    assert nwsw(f"{mode} {MITOCHONDRIA} {DNA} --format tsv").columns("score") == [score]


def test_a_score_beyond_16_bits():
    assert nwsw(f"local {'W' * 6000} {'W' * 6000} --format tsv").columns("score", "cigar") == [
        "66000 6000="
    ]


def test_a_query_inside_its_target(either):
    result = either(f"global GAAT AGAATA {UNIT} --free-ends target --format tsv")
    assert result.columns("score", "target_start", "target_end", "cigar") == ["4 2 5 4="]


def test_an_empty_sequence(either):
    result = either("global --gap-open 5 --gap-extend 2 --format tsv", "", "ACGT")
    assert result.columns("score", "query_start", "query_end", "cigar") == ["-11 0 0 4D"]


def test_nothing_aligns(either):
    row = either(f"local TTT AAA {UNIT} --format tsv --no-header").text
    assert row == "seq1\tseq2\t0\t+\t0\t0\t3\t0\t0\t3\t0\t0\t0\t0\t0.00\t*\n"
