"""Tables, steps, exports, marking and dot plots."""

import csv
import random
import re
import subprocess
from html.parser import HTMLParser
from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree

import generators
import pytest
from command import MITOCHONDRIA, UNIT, nwsw, require, write_fasta

from nwsw.dp.fill import Problem
from nwsw.dp.table import Table
from nwsw.dp.traceback import traceback
from nwsw.homework.worksheet import Worksheet

AFFINE = "GAAC GAC --match 1.5 --gap-open 2 --gap-extend 1"
SCORINGS = [UNIT, "", "--matrix data/letter_gaps.mat", "--match 5 --gap-open 1 --gap-extend 4"]
NASTY = r"<script>&amp;\input{x}_#$%^~*é|日本"


@pytest.mark.parametrize("kind", generators.KINDS)
@pytest.mark.parametrize("mode", generators.MODES)
@pytest.mark.parametrize("backward", [False, True])
def test_the_marked_path_follows_arrows_from_the_score_to_a_start(kind, mode, backward):
    rng = random.Random(kind + mode)
    for _ in range(25):
        query, target = (generators.sequence(rng, rng.randint(0, 8)) for _ in "qt")
        table = Table(Problem(query, target, generators.scoring(rng, kind, mode)))
        found = generators.traced(table, traceback(table))
        sheet = Worksheet(found, backward)
        assert sheet.table.score == table.score
        if sheet.route:
            assert sheet.table.value(sheet.route[0]) == table.score
        for node, following in pairwise([*sheet.route, None]):
            assert following in [arrow.source for arrow in sheet.table.arrows(node)]


@pytest.mark.parametrize("scoring", SCORINGS)
@pytest.mark.parametrize("mode", ["global", "local", "global --free-ends all"])
@pytest.mark.parametrize("direction", ["forward", "backward"])
def test_all_views_work_together_and_fit_80_columns(quick, mode, scoring, direction):
    command = f"{mode} ACGTACGTAA TTTTCGTTCC {scoring} --direction {direction}"
    text = quick(f"{command} --table --trace --steps --all --limit 2 --count --breakdown").text
    assert max(map(len, text.splitlines())) <= 80
    assert ", columns" not in text
    score = re.search(r"Score +(\S+)", text)[1]
    assert all(total == score for total in re.findall(r"(?s)Sum: .*?=\s+(\S+)", text))
    assert len(re.findall(r"(?m)^H\(\d+,\d+\) = ", text)) == 121
    assert quick(f"{command} --table-out t.csv").status == 0
    assert "No wrong cell" in quick(f"{command} --check t.csv").text


def test_a_wide_table_goes_on_in_panels_with_every_cell_whole(quick):
    command = f"global GATTACA {'ACGT' * 9} {UNIT} --table"
    text = quick(f"{command} --width 50").text
    assert text.count(", columns") > 2
    assert max(map(len, text.splitlines())) <= 50
    shown = [[] for _ in range(8)]
    for i, cells in re.findall(r"(?m)^(\d) [A-Z ] (.*)", text):
        shown[int(i)] += map(int, re.findall(r"-?\d+", cells))
    assert shown == quick(f"{command} --format jsonl").json[0]["table"]["best"]


@pytest.mark.parametrize(("name", "value"), [("LC_ALL", "C"), ("PYTHONIOENCODING", "ascii")])
def test_the_ascii_form(monkeypatch, name, value):
    monkeypatch.setenv(name, value)
    text = nwsw(f"global {AFFINE} --table --steps").text + nwsw(f"dotplot {MITOCHONDRIA}").text
    assert text.isascii()
    assert "\\u" not in text
    assert all(
        sign in text for sign in ("\\ pair  ^ gap in target  < gap in query", "-inf", "[2.5]")
    )


def test_the_ascii_form_shows_a_space_as_an_underscore(monkeypatch):
    monkeypatch.setenv("LC_ALL", "C")
    text = nwsw("global --preset edit --verbatim --breakdown --table --steps", "a b", "ab").text
    assert text.isascii()
    assert re.search(r"(?m)^ +2  _ +- +1 +1 ", text)


def test_json_holds_three_tables_with_null_for_minus_infinity(quick):
    assert quick("global A C --match 1 --gap-open 3 --table --format jsonl").json[0]["table"] == {
        "best": [[0, -3], [-3, -1]],
        "gap_in_query": [[None, -3], [None, -6]],
        "gap_in_target": [[None, None], [-3, -6]],
    }
    assert list(quick(f"global A C {UNIT} --table --format jsonl").json[0]["table"]) == ["best"]


def test_the_trace_names_each_move(quick):
    text = quick(f"global GA GTA {UNIT} --trace").text
    assert re.findall(r"(?m)^\d [A-Z ] (.*)", text) == [
        " [.]   D    D    D",
        "  I   [=]  [D]   D",
        "  I    I    X   [=]",
    ]


def test_all_is_lazy_and_says_how_many_there_are():
    command = f"global {'A' * 30} {'C' * 30} --match 1 --mismatch 0 --gap 0 --all"
    outcome = nwsw(f"{command} --format tsv")
    assert len(set(outcome.columns("cigar"))) == len(outcome.rows) == 100
    assert "9642641465118083682429 optimal" in outcome.err
    assert nwsw(f"{command} --limit 3").text.count("Alignment ") == 3


@pytest.mark.parametrize(
    ("arguments", "limit"),
    [
        (f"{MITOCHONDRIA} --table", "250,000"),
        (f"{'A' * 501} {'A' * 500} --steps", "250,000"),
        (f"{MITOCHONDRIA} --count", "4,000,000"),
        (f"{MITOCHONDRIA} --all", "4,000,000"),
    ],
    ids=["table", "steps", "count", "all"],
)
def test_limits(arguments, limit):
    outcome = nwsw(f"global {arguments}")
    outcome.fails(1, limit, "use shorter")
    assert outcome.out == ""


def export(extension, options=""):
    write_fasta("pair.fa", {NASTY: "GAAC", "plain": "GAC"})
    costs = "--gap-open 2 --gap-extend 1"
    assert (
        nwsw(f"local pair.fa --match 7.25 {costs} {options} --table-out t.{extension}").status == 0
    )
    return Path(f"t.{extension}").read_text(encoding="utf-8")


@pytest.mark.parametrize("extension", ["csv", "md", "tex", "html", "svg"])
def test_a_blank_table_gives_nothing_away(extension):
    assert "19.75" in export(extension)
    blank = export(extension, "--blank")
    assert not re.search(r"19\.75|14\.5|Score:|[⇖↖]|onpath\{\$|class=\"path|#ffe08a\" ", blank)


def test_html_is_one_page_with_names_as_text():
    tags, words = [], []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.extend([tag, *dict(attributes)])
    parser.handle_data = words.append
    parser.feed(export("html"))
    assert (tags.count("table"), tags.count("td")) == (3, 60)
    assert not {"link", "src", "href"} & set(tags)
    assert tags.count("script") == 2
    assert f"Query (down): {NASTY}" in words


def test_svg_is_well_formed_with_names_as_text():
    assert f"Query (down): {NASTY}" in ElementTree.fromstring(export("svg")).itertext()


def test_markdown_keeps_names_as_text():
    from markdown_it import MarkdownIt

    page = MarkdownIt().enable("table").render(export("md"))
    assert page.count("<table>") == 3
    assert NASTY.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;") in page


def compiled_text():
    require("pdflatex")
    require("pdftotext")
    log = subprocess.run(["pdflatex", "-interaction=nonstopmode", "t.tex"], capture_output=True)
    assert log.returncode == 0, log.stdout[-2000:]
    assert b"Overfull" not in log.stdout
    return subprocess.check_output(["pdftotext", "t.pdf", "-"]).decode()


@pytest.mark.parametrize("options", ["", "--direction backward", "--blank"])
def test_latex_compiles_with_names_as_text(options):
    export("tex", options)
    assert r"<script>&amp;\input{x}_#$%^~*" in compiled_text()


def test_a_large_latex_table_goes_on_over_pages():
    assert nwsw(f"global {'ACGT' * 7} {'AGT' * 10} --table-out t.tex").status == 0
    assert compiled_text().count("H: best score") == 8


def test_a_table_file_is_for_one_pair(quick):
    write_fasta("three.fa", ["A", "C", "G"])
    quick("global three.fa --table-out t.csv").fails(2, "one pair")
    assert not Path("t.csv").exists()


def rewrite_csv(change, **dialect):
    with open("t.csv", newline="") as file:
        rows = list(csv.reader(file))
    with open("t.csv", "w", newline="", encoding="utf-8-sig") as file:
        csv.writer(file, **dialect).writerows(change(rows))


def test_check_reads_a_table_as_a_spreadsheet_saves_it():
    nwsw(f"global {AFFINE} --table-out t.csv")

    def saved(rows):
        rows[2][2] = rows[3][4] = ""
        respell = str.maketrans("-.", "\u2212,")
        return [
            ["My homework"],
            *(
                [cell.replace("-inf", "#NAME?").translate(respell) for cell in row] + [""]
                for row in rows
            ),
        ]

    rewrite_csv(saved, delimiter=";")
    assert (
        "No wrong cell among the 58 filled in. 2 cells left empty."
        in nwsw(f"global {AFFINE} --check t.csv").text
    )


def test_check_explains_the_first_mistake_and_counts_those_that_follow():
    # H(1,1) should be 1. H(1,2), H(2,1) and H(2,2) follow from it, and H(2,3) does not.
    Path("t.csv").write_text("best,-,G,T,A\n-,0,-1,-2,-3\nG,-1,2,1,-1\nA,-2,1,1,7\n")
    outcome = nwsw(f"global GA GTA {UNIT} --check t.csv")
    said = " ".join(outcome.out.split())
    assert outcome.status == 1
    assert (
        "first wrong cell is H(1,1), in row 1 (G) and column 1 (G): it holds 2, and should be 1."
        in said
    )
    assert "H(1,1) = max(0+1, -1-1, -1-1) = 1" in said
    assert "Other wrong cells: 4. Of these, 3 only follow from earlier errors." in said


def test_check_goes_in_fill_order(quick):
    command = f"global GA GTA {UNIT} --direction backward"
    quick(f"{command} --table-out t.csv --blank")
    rewrite_csv(lambda rows: [rows[0], ["G", "9"], ["A", "", "", "x"], rows[3]])
    assert "first wrong cell is H(1,2)" in quick(f"{command} --check t.csv").out


def test_check_takes_rows_that_were_never_begun(quick):
    Path("t.csv").write_text("best,-,G\n-,0,-1\nG\nA\nT\n")
    assert (
        "among the 2 filled in. 6 cells left empty"
        in quick(f"global GAT G {UNIT} --check t.csv").text
    )


def test_check_refuses_another_exercises_table(quick):
    quick(f"global GA GTA {UNIT} --table-out t.csv")
    quick(f"global GA GTT {UNIT} --check t.csv").fails(1, "t.csv", "--blank")
    quick(f"global GC GTA {UNIT} --check t.csv").fails(1, "t.csv, line 4", "'C'")
