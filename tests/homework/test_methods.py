"""Gap functions, gap profiles and Hirschberg's method, as commands."""

import re
from pathlib import Path

import pytest
from command import GLOBINS, MITOCHONDRIA, UNIT, write_fasta
from homework.test_homework import compiled_text

import nwsw

LOG = "CG CCGA --match 1 --gap-open 3 --gap-extend 1 --gap-function log"
SQUARE = "GATTACATTTTTGC GATACAGC --match 2 --gap-open 1 --gap-extend 1 --gap-function square"
SCORES = "--match 2 --mismatch -3 --gap-open 6 --gap-extend 1"
CUT = f"GACAAAGT GACAAAAAGT {SCORES}"
PROFILED = f"{CUT} --gap-profile cut.txt"


@pytest.fixture(autouse=True)
def profile(own_folder):
    Path("cut.txt").write_text("5 2\n")


@pytest.mark.parametrize("kernel", ["", "reference"])
@pytest.mark.parametrize(
    ("command", "score", "rows"),
    [
        (LOG, -3.693, {"C--G", "CG--"}),
        (SQUARE, -3, 1),
        (
            f"{GLOBINS} --matrix BLOSUM62 --gap-open 10 --gap-extend 2 --gap-function log",
            290.395,
            None,
        ),
        (PROFILED, 13, {"GACAA--AGT"}),
        (CUT, 9, None),
    ],
)
def test_known_answers(quick, monkeypatch, kernel, command, score, rows):
    monkeypatch.setenv("NWSW_KERNEL", kernel)
    found = quick(f"global {command} --all --format jsonl").json
    assert found[0]["score"] == score
    assert rows in (None, len(found), {one["query_aligned"] for one in found})
    options = command.split(None, 2)[2]
    written = found[0]["query_aligned"], found[0]["target_aligned"]
    assert quick(f"score {options} --aligned", *written).text == f"{score}\n"


def test_a_long_gap_is_shown_with_its_length(quick):
    text = quick(f"global {LOG} --table --cell 1,3 --breakdown").text
    assert "H(i,j) = max(H(i-1,j-1) + s, H(i-k,j) - w(k), H(i,j-k) - w(k))" in text
    assert "w(k) = 3 + 1*ln(k)" in text
    assert "⇐2" in text
    assert re.search(r"← H\(1,1\) +gap of 2 in query +1-3.693 = +-2.693 +wins", text)
    assert "gap of 2: 3 + 1*ln(2)" in text


@pytest.mark.parametrize("mode", ["global", "local", "global --free-ends all"])
@pytest.mark.parametrize(
    "scoring",
    [LOG, f"{LOG} --direction backward", SQUARE, PROFILED, f"{PROFILED} --recurrence mxy"],
)
def test_every_view(quick, mode, scoring):
    command = f"{mode} {scoring}"
    text = quick(f"{command} --table --trace --steps --all --count --breakdown").text
    assert max(map(len, text.splitlines())) <= 80
    score = re.search(r"Score +(\S+)", text)[1]
    assert set(re.findall(r"(?s)Sum: .*?=\s+(\S+)", text)) == {score}
    for kind in "md", "html", "svg", "csv":
        assert quick(f"{command} --table-out t.{kind}").status == 0
    assert "No wrong cell" in quick(f"{command} --check t.csv").text


def test_long_gaps_compile_in_latex(quick):
    assert quick(f"global {LOG} --table-out t.tex").status == 0
    assert "-3.693" in compiled_text()


def test_a_profile_counts_positions_in_the_whole_target(quick):
    Path("cut.txt").write_text("9 2\n")
    text = quick(f"local GACAAAGT TTTTGACAAAAAGT {SCORES} --gap-profile cut.txt --breakdown").text
    assert "gap of 2 after letter 9: 2 + 1*1" in text
    assert "= 13\n" in text


@pytest.mark.parametrize(
    "text",
    [
        "position,cost\n5,2\n",
        "Cost,Position\n2,5\n",
        "\ufeffCut sites\r\nposition;cost;why\r\n5;2,0;guide 1\r\n",
        "# a comment\n\n 5\t2\n0\t6\n10\t6\n",
        "5.0 -2  # the cut\n",
    ],
)
def test_profiles_as_people_write_them(quick, text):
    Path("cut.txt").write_bytes(text.encode())
    assert quick(f"score {PROFILED}").text == "13\n"


@pytest.mark.parametrize(
    ("text", "phrase"),
    [
        ("5 2\n11 2\n", "line 2: position 11 lies outside seq2"),
        ("5 2\n1e30 2\n", "line 2: position"),
        ("5 2\n6\n", "line 2: '6' is not a position and a cost"),
        ("5 2 1\n", "line 1"),
        ("5 2\nsix 2\n", "line 2: 'six'"),
        ("5 cheap\n", "line 1: 'cheap'"),
        ("-1 2\n", "line 1: -1 is not a position"),
        ("2.5 2\n", "line 1: 2.5 is not a position"),
        ("5 2\n\n5 3\n", "line 3: position 5 is on line 1 too"),
        ("position cost\n", "no line holds"),
    ],
)
def test_a_bad_profile_is_named_with_its_line(quick, text, phrase):
    Path("cut.txt").write_text(text)
    quick(f"global {PROFILED}").fails(1, "cut.txt", phrase)


def test_a_gap_opens_no_lower_than_it_extends(quick):
    Path("cut.txt").write_text("5 0\n")
    outcome = quick(f"score {PROFILED}")
    assert (outcome.text, "count as 1" in outcome.err) == ("14\n", True)


def test_a_profile_serves_many_queries_on_both_strands(quick):
    write_fasta("reads.fa", ["GACAAAGT", "ACTTTGTC"])
    command = f"global reads.fa GACAAAAAGT {SCORES} --gap-profile cut.txt --strand both"
    rows = quick(f"{command} --format tsv").columns("score", "strand", "cigar")
    assert rows == ["13 + 5=2D3=", "13 - 5=2D3="]
    write_fasta("targets.fa", ["GACAAAAAGT", "GACAAAAAGA"])
    outcome = quick("global reads.fa targets.fa --gap-profile cut.txt --format tsv")
    outcome.fails(2, "one target", "r1")
    assert outcome.out == ""


@pytest.mark.parametrize(
    ("command", "status", "phrase"),
    [
        (f"global {LOG} --gap-profile cut.txt", 2, "contradict"),
        ("global A C --gap 1 --gap-function log", 2, "contradict"),
        (f"global {LOG} --recurrence mxy", 2, "contradict"),
        (f"local {GLOBINS} --preset blastp --gap-function log --format blast", 2, "published"),
        (f"global {PROFILED} --table --direction backward", 2, "does not go with"),
        (f"global {PROFILED} --circular", 2, "--circular"),
        (f"global {PROFILED} -o cut.txt", 2, "cut.txt"),
        ("global A C --gap-profile nowhere.txt", 1, "nowhere.txt"),
        (f"global {MITOCHONDRIA} --gap-function log", 1, "affine gaps"),
        ("global ACGT data/mt_human.fa --gap-function log", 1, "5,000"),
        (f"global {'A' * 200} {'C' * 200} --gap-function log --table", 1, "25,000"),
        ("global A C --hirschberg", 2, "--gap G"),
        ("local A C --gap 1 --hirschberg", 2, "global"),
        ("global A C --gap 1 --hirschberg --free-ends all", 2, "free ends"),
        ("global A C --gap 1 --hirschberg --format tsv", 2, "pretty"),
        (f"global {MITOCHONDRIA} --gap 1 --hirschberg", 1, "250,000"),
    ],
    ids=lambda value: str(value)[:60],
)
def test_refusals(quick, command, status, phrase):
    quick(command).fails(status, phrase)


def first_split(text):
    rows = (re.search(rf"(?m)^{name} +(.*)", text)[1] for name in ("forward", "backward", "sum"))
    return [" ".join(row.split()) for row in rows]


def test_hirschbergs_first_split(quick):
    text = quick("global AGTACGCA TATGC --match 2 --gap 2 --hirschberg").text
    assert first_split(text) == ["-8 -4 0 -2 -1 -3", "-3 -1 1 0 -4 -8", "-11 -5 [1] -2 -5 -11"]
    assert "Rows 0-8, columns 0-5: split at row 4, column 2" in text
    assert "The pieces in order give score 1.\n" in text


def test_hirschberg_in_costs(quick):
    text = quick("global kitten sitting --preset edit --hirschberg").text
    assert first_split(text)[0] == "3 3 2 1 2 3 4 5"
    assert "give cost 3." in text


def test_hirschberg_remarks_on_another_optimum_and_fits_the_terminal(quick):
    text = quick(f"global AA AAAA {UNIT} --hirschberg").text
    assert "another of the optimal alignments" in " ".join(text.split())
    assert max(map(len, quick(f"global {GLOBINS} --gap 8 --hirschberg").text.splitlines())) <= 80


def test_from_python():
    log = {"match": 1, "gap_open": 3, "gap_extend": 1, "gap_function": "log"}
    assert nwsw.align("CG", "CCGA", "global", **log).score == -3.693
    cut = {
        "match": 2,
        "mismatch": -3,
        "gap_open": 6,
        "gap_extend": 1,
        "gap_profile": Path("cut.txt"),
    }
    found = nwsw.align("GACAAAGT", "GACAAAAAGT", "global", **cut)
    assert (found.score, nwsw.table(found)["best"][-1][-1]) == (13, 13)
    with pytest.raises(nwsw.OptionError, match="forward"):
        nwsw.table(found, backward=True)
    with pytest.raises(nwsw.InputError, match="outside"):
        nwsw.align("GAC", "GAC", **cut)
