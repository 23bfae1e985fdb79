"""A sheet's own numbers give the key's own table: costs, text, M, Ix and Iy, ties and optima."""

import json
import random
import re
from base64 import b64decode
from pathlib import Path

import generators
import pytest
from command import MITOCHONDRIA, UNIT, write_fasta
from homework.test_homework import rewrite_csv

import nwsw

COSTS = "acgtgtcaacgt acgtcgtagcta --minimize --match 0 --transition 2 --transversion 5"
TOUCHING = "ACG ATG --match 1 --mismatch -5 --gap-open 2 --gap-extend 1"


@pytest.mark.parametrize("kernel", ["", "reference"])
@pytest.mark.parametrize(
    ("command", "score", "count"),
    [
        ("kitten sitting --preset edit", 3, 1),
        ("kitten sitting --minimize", 3, 1),
        ("vintner writers --preset edit", 5, 3),
        (f"{COSTS} --gap 5", 22, 2),
        (f"{COSTS} --gap-open 5 --gap-extend 5 --gap-style blast", 24, None),
        ("TACGCGC TCCGA --minimize --match -1 --mismatch 0 --gap 1", -2, None),
        ("ATCTGAT TGCATA --preset lcs", 4, None),
        ("AATGC AGGC --match 1 --mismatch 0 --gap 0 --free-ends all --recurrence durbin", 3, 5),
        (TOUCHING, -2, 2),
        (f"{TOUCHING} --recurrence mxy", -2, 2),
        (f"{TOUCHING} --recurrence durbin", -3, 1),
    ],
)
def test_known_answers(quick, monkeypatch, kernel, command, score, count):
    monkeypatch.setenv("NWSW_KERNEL", kernel)
    (alignment,) = quick(f"global {command} --count --format jsonl").json
    assert alignment["score"] == score
    assert count in (None, int(alignment["optimal_alignments"]))
    assert quick(f"score {command}").text == f"{score}\n"


def test_the_table_of_an_edit_distance(quick):
    (alignment,) = quick("global vintner writers --preset edit --table --format jsonl").json
    assert alignment["table"]["best"][1] == [1, 1, 2, 3, 4, 5, 6, 7]
    text = quick("global kitten sitting --preset edit --table --cell 1,1").text
    assert "Cost        3\n" in text
    assert "Transcript  RMMMRMI\n" in text
    assert "H(i,j) = min(H(i-1,j-1) + s, H(i-1,j) + 1, H(i,j-1) + 1)" in text
    assert "H(1,1) = min(0+1, 1+1, 1+1) = 1" in text


def test_a_common_subsequence_and_a_supersequence(quick):
    text = quick("global ATCTGAT TGCATA --preset lcs").text
    common, merged = (re.search(rf"{word}sequence +(\w+)", text)[1] for word in ("Sub", "Super"))
    assert (len(common), len(merged)) == (4, 9)
    for letters in "ATCTGAT", "TGCATA":
        assert re.search(".*".join(common), letters)
        assert re.search(".*".join(letters), merged)


def test_verbatim_counts_case_spaces_and_dashes(quick):
    assert quick("score --preset edit --verbatim Shakespeare", "shake spear").text == "3\n"
    assert quick("score --preset edit Shakespeare", "shake spear").text == "1\n"
    assert quick("score --preset edit --verbatim a-b.1 a_b.2").text == "2\n"
    write_fasta("lines.fa", {"one with words": "To be, or not", "two": "to be or  not"})
    assert quick("score lines.fa --preset edit --verbatim").columns("query", "score") == ["one 3"]
    Path("plain.txt").write_text("a b\n12\n")
    assert quick("score plain.txt --lines --preset edit --verbatim").columns("score") == ["3"]


def test_verbatim_takes_any_space_and_guesses_no_code_page(quick):
    assert quick("score --preset edit --verbatim", "a\xa0b", "a b").text == "1\n"
    Path("old.fa").write_bytes(">a\n日本\n>b\n日\n".encode("cp932"))
    quick("score old.fa --preset edit --verbatim").fails(1, "old.fa", "UTF-8")
    quick("score well-known wellknown --preset edit").fails(1, "--verbatim")


def test_a_verbatim_table_is_marked_whatever_its_letters(quick):
    pair = ['# a,-"', "a-; B"]
    for direction in "forward", "backward":
        command = f"global --preset edit --verbatim --direction {direction}"
        assert quick(f"{command} --table-out t.csv", *pair).status == 0
        assert "No wrong cell among the 42" in quick(f"{command} --check t.csv", *pair).text


@pytest.mark.parametrize("letters", ["ab", "aA -_.1", "".join(map(chr, range(32, 127))), "aé日 Ω"])
def test_verbatim_batches_equal_the_core(monkeypatch, letters):
    rng = random.Random(letters)
    words = [generators.sequence(rng, rng.randint(1, 20), letters) for _ in range(24)]

    def alignment():
        stream = nwsw.align_many(words, preset="edit", verbatim=True)
        return [(one.score, one.cigar) for one in stream]

    fastest = alignment()
    monkeypatch.setenv("NWSW_KERNEL", "reference")
    assert fastest == alignment()


@pytest.mark.parametrize(
    "extra_options",
    ["", "--free-ends all", "--direction backward", "--recurrence mxy", "--ties left,up"],
)
def test_costs_are_negated_scores_in_every_view(quick, extra_options):
    pair = f"global GATTACA GCATGC --gap-open 3 --gap-extend 1 {extra_options}"
    costs, scores = f"{pair} --minimize --match -1 --mismatch 2", f"{pair} --match 1 --mismatch -2"
    cheapest, best = (quick(f"{run} --table --all --format jsonl").json for run in (costs, scores))
    for low, high in zip(cheapest, best, strict=True):
        table = high["table"].items()
        negated = {name: [[x and -x for x in row] for row in rows] for name, rows in table}
        assert low == high | {"score": -high["score"], "table": negated}
    text = quick(f"{costs} --table --trace --steps --breakdown").text
    assert not re.search("max|[Ss]core|-∞", text)
    assert re.search(r"(?s)Sum: .*?=\s+(\S+)", text)[1] == str(cheapest[0]["score"])
    for kind in "md", "tex", "html", "svg", "csv":
        assert quick(f"{costs} --table-out t.{kind}").status == 0
        assert not re.search(r"max\([HM]|Score|-∞|-inf\b", Path(f"t.{kind}").read_text("utf-8"))
    assert "No wrong cell" in quick(f"{costs} --check t.csv").text


def test_a_cost_matrix_with_gap_costs_by_letter(quick):
    Path("costs.txt").write_text("  A C -\nA 0 3 1\nC 3 0 4\n- 2 5 0\n")
    options = "--matrix costs.txt --minimize"
    assert [quick(f"score {pair} {options}").text for pair in ("AC C", "C AC", "A C")] == [
        "1\n",
        "2\n",
        "3\n",
    ]
    assert quick(f"score AC- -CC {options}").text == "6\n"
    quick("matrix costs.txt --minimize -o again.txt")
    assert quick("score C AC --matrix again.txt --minimize").text == "2\n"


def test_batches_keep_the_cheapest(quick):
    write_fasta("words.fa", {"far": "sitting", "near": "mitten", "same": "kitten"})
    command = "kitten words.fa --preset edit"
    assert quick(f"score {command} --top 2").columns("target", "score") == ["same 0", "near 1"]
    rows = quick(f"global {command} --max-cost 1 --format tsv").columns("target", "score")
    assert rows == ["near 1", "same 0"]
    assert "AS:i:1\t" in quick("global ACGT AGGT --minimize --format paf").text


@pytest.mark.parametrize(
    ("command", "phrase"),
    [
        ("local A C --minimize", "--free-ends target"),
        ("local A C --preset edit", "not for local"),
        ("global A C --minimize --min-score 1", "--max-cost"),
        ("global A C --max-cost 1", "needs --minimize"),
        ("global A C --minimize --preset needle", "scores"),
        ("global A C --optima traceback --all", "local"),
        ("local A C --optima traceback", "--all or --count"),
        ("global A C --ties up,down", "not an order"),
        ("score A C --ties up", "changes no score"),
        ("global A C --verbatim --alphabet dna", "not go with --alphabet dna"),
    ],
)
def test_options_that_cannot_serve_together(quick, command, phrase):
    quick(command).fails(2, phrase)


@pytest.mark.parametrize("option", ["--ties up", "--recurrence durbin"])
def test_the_core_has_a_limit(quick, option):
    quick(f"global {MITOCHONDRIA} {option}").fails(1, "4,000,000", option.split()[0])


def test_another_tie_order(quick):
    command = f"global GAAC GAC {UNIT} --format jsonl"
    assert quick(command).json[0]["target_aligned"] == "G-AC"
    assert quick(f"{command} --ties up,diagonal,left").json[0]["target_aligned"] == "GA-C"


def test_the_optima_of_an_answer_key(quick):
    command = "local AATCG AACG --match 1 --gap 2 --all"
    listed = quick(f"{command} --optima traceback --format jsonl").json
    assert [one["query_aligned"] for one in listed] == ["AA", "CG"]
    assert "4 optimal alignments\n            2 by --optima traceback\n" in quick(command).text
    assert "--optima" not in quick("local ACGT ACGT --count").text


@pytest.mark.parametrize("recurrence", ["mxy", "durbin"])
@pytest.mark.parametrize("mode", ["global", "local", "global --free-ends all"])
@pytest.mark.parametrize("direction", ["forward", "backward"])
def test_m_x_and_y_in_every_view(quick, recurrence, mode, direction):
    command = f"{mode} GATTACA GCATGC --match 2 --gap-open 2 --gap-extend 1"
    command += f" --recurrence {recurrence} --direction {direction}"
    text = quick(f"{command} --table --trace --steps --all --breakdown").text
    assert max(map(len, text.splitlines())) <= 80
    assert len(re.findall(r"(?m)^(M|Ix|Iy)\(\d,\d\) = ", text)) == 3 * 8 * 7
    table = quick(f"{command} --table --format jsonl").json[0]["table"]
    assert list(table) == ["pair", "gap_in_target", "gap_in_query"]
    for kind in "md", "tex", "html", "svg", "csv":
        assert quick(f"{command} --table-out t.{kind}").status == 0
    assert "No wrong cell among the 168" in quick(f"{command} --check t.csv").text


def test_rows_whose_gaps_touch_have_no_score_by_durbin(quick):
    assert quick("score A-CG AT-G --match 1 --gap 1 --recurrence mxy").text == "0\n"
    quick("score A-CG AT-G --match 1 --gap 1 --recurrence durbin").fails(1, "column 3")


@pytest.mark.parametrize(
    ("command", "note"),
    [
        ("score ACGT AGGT --match 0 --transition 2 --transversion 5", "add --minimize"),
        ("score ACGT AGGT --match 0 --mismatch 1", "add --minimize"),
        ("score ACGT AGGT --matrix costs.txt", "add --minimize"),
        ("score ACGT AGGT --minimize --match 1 --mismatch -1", "drop --minimize"),
        ("global ACGT AGGT --match 1 --table", "default gaps are affine"),
        ("global ACGT AGGT --match 1 --gap-open 3 --table", None),
        ("global ACGT AGGT --match 1", None),
        (f"global {'A' * 60} {'C' * 60} {UNIT} --table-out t.md", "suits up to 2,500"),
        (f"global {'A' * 50} {'C' * 50} {UNIT} --table-out t.md", None),
    ],
)
def test_notes(quick, command, note):
    Path("costs.txt").write_text(" A C G T\nA 0\nC 2 0\nG 1 2 0\nT 2 1 2 0\n")
    outcome = quick(command)
    assert outcome.text
    assert note in outcome.err if note else not outcome.err


def negated(rows):
    return [rows[0], *([row[0], *(str(-int(cell)) for cell in row[1:])] for row in rows[1:])]


def transposed(rows):
    return list(zip(*rows, strict=True))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (negated, "right, but negated"),
        (transposed, "right, but transposed"),
        (lambda rows: transposed(negated(rows)), "right, but negated and transposed"),
    ],
)
def test_check_sees_a_sheet_that_is_right_the_other_way(quick, change, message):
    command = "global GATTA GCT --match 0 --mismatch -1 --gap 1"
    quick(f"{command} --table-out t.csv")
    rewrite_csv(change)
    outcome = quick(f"{command} --check t.csv")
    assert outcome.status == 1
    assert message in outcome.out


def test_a_worksheet_alone_prints_no_solution(quick):
    command = f"global GATTA GCT {UNIT} --table-out t.csv --blank"
    assert quick(command).text.split("\n")[1:] == ["", ""]
    assert "Score" in quick(f"{command} --table").text


def test_from_python():
    assert nwsw.align("kitten", "sitting", preset="edit").score == 3
    assert nwsw.align("Shakespeare", "shake spear", minimize=True, verbatim=True).score == 3
    assert nwsw.table(nwsw.align("A", "C", minimize=True)) == {"best": [[0, 1], [1, 1]]}
    alignment = nwsw.align("GAAC", "GAC", "global", match=1, gap=1, ties="up,diagonal,left")
    assert [one.target_aligned for one in nwsw.all_optimal(alignment)] == ["GA-C", "G-AC"]
    alignment = nwsw.align("AATCG", "AACG", match=1, gap=2, optima="traceback")
    assert nwsw.count_optimal(alignment) == 2
    costs = {"match": 1, "mismatch": -5, "gap_open": 2, "gap_extend": 1}
    assert nwsw.align("ACG", "ATG", "global", recurrence="durbin", **costs).score == -3
    near = nwsw.align_many("kitten", ["sitting", "mitten"], preset="edit", max_cost=1)
    assert [one.target for one in near] == ["target2"]


@pytest.mark.parametrize("mode", ["global", "local", "global --free-ends all"])
@pytest.mark.parametrize(
    "gaps",
    ["--gap 1", "--gap-open 2 --gap-extend 1", "--gap-open 1 --gap-extend 0 --recurrence mxy"],
)
def test_backward_steps_lead_to_the_printed_alignment(quick, mode, gaps):
    """The moves that win, followed from the path's first cell, spell the printed alignment."""
    rng = random.Random(mode + gaps)
    for _ in range(4):
        pair = " ".join(f"A{generators.sequence(rng, rng.randint(2, 5), 'AC')}" for _ in "qt")
        command = f"{mode} {pair} --match 2 --mismatch -1 {gaps}"
        (alignment,) = quick(f"{command} --format jsonl").json
        assert quick(f"{command} --direction backward --table --format jsonl").json[0].items() >= (
            alignment.items()
        )
        text = quick(f"{command} --direction backward --table --steps").text
        wins = {
            node: (arrow, source)
            for node, arrow, source in re.findall(
                r"(?m)^(\w+\(\d,\d\)) = .*\n(?: .*\n)*?  (.) (\S*) .*wins$", text
            )
        }
        start = re.search(r"(?m)^  from (\S+)", text)
        node = start[1] if start else "H({},{})".format(*first_cell(alignment))
        arrows = ""
        while node:
            arrow, node = wins[node]
            arrows += arrow.strip()
        rows = zip(alignment["query_aligned"], alignment["target_aligned"], strict=True)
        assert arrows == "".join("→" if a == "-" else "↓" if b == "-" else "↘" for a, b in rows)


def first_cell(alignment):
    return alignment["query_start"] - 1, alignment["target_start"] - 1


def test_a_backward_tie_goes_to_the_path_in_every_view(quick):
    command = f"global AA A {UNIT} --direction backward"
    text = quick(f"{command} --cell 0,0 --trace --table-out t.html").text
    assert re.search(r"seq2 +1 -A", text)
    assert re.search(r"(?m)^0 A +\[I\]", text)
    data = re.search(r'id="data"[^>]*>([^<]+)', Path("t.html").read_text("utf-8"))[1]
    page = {node["name"]: node["working"] for node in json.loads(b64decode(data))["nodes"]}
    for step in text, page["H(0,0)"]:
        assert re.search(r"↘ H\(1,1\) .* ties\n  ↓ H\(1,0\) .* wins", step)


@pytest.mark.parametrize("kind", ["md", "tex", "html", "svg"])
@pytest.mark.parametrize(("option", "infinity"), [("", "-inf"), ("--minimize", "inf")])
def test_a_worksheet_names_the_infinity_that_is_marked_right(quick, kind, option, infinity):
    command = f"global GAT GT --gap-open 3 --gap-extend 1 {option}"
    quick(f"{command} --blank --table-out t.{kind}")
    text = Path(f"t.{kind}").read_text("utf-8").replace("{-}", "-").replace("\\ ", " ")
    text = re.sub(r"(?s)<script.*?</script>", "", text)
    assert set(re.findall(r"-?\binf\b", text)) == {infinity}
    quick(f"{command} --table-out key.csv")
    assert f",{infinity}," in Path("key.csv").read_text()


@pytest.mark.parametrize("kind", ["md", "tex", "html", "svg"])
def test_a_worksheet_has_the_substitution_scores_that_it_needs(quick, kind):
    quick(f"global WAW HAE --matrix BLOSUM50 --gap 8 --blank --table-out t.{kind}")
    text = Path(f"t.{kind}").read_text("utf-8").replace("{-}", "-")
    words = re.sub(r"(<[^>]*>|[\\ ,])+", " ", text)
    for row in " A E H", "A 5 -1 -2", "W -3 -3 -3":
        assert row in words


def test_a_worksheets_matrix_has_costs_and_ambiguity_codes(quick):
    def words(command):
        quick(f"{command} --blank --table-out t.md")
        return " ".join(Path("t.md").read_text("utf-8").replace("\\", "").split())

    Path("costs.txt").write_text("  A C\nA 0 3\nC 4 0\n")
    assert "A 0 3 C 4 0" in words("global CA AC --matrix costs.txt --minimize --gap 1")
    assert "A 1 -1 R 1 -1" in words(f"global AR AC {UNIT} --iupac query")


def test_a_csv_worksheet_holds_only_its_tables(quick):
    quick("global AEH AEH --matrix BLOSUM50 --gap 8 --blank --table-out t.csv")
    assert len(Path("t.csv").read_text().splitlines()) == 5
