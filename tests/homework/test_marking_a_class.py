"""--check with a folder of answer sheets, with workbooks and with blank sheets."""

import csv
import io
from pathlib import Path

import openpyxl
import pytest
from command import UNIT

EXERCISE = f"global GA GTA {UNIT}"
AFFINE = "global GATTC GAC --match 2 --gap-open 3 --gap-extend 1"
RIGHT = "best,-,G,T,A\n-,0,-1,-2,-3\nG,-1,1,0,-1\nA,-2,0,0,1\n"
# H(1,1) should be 1. H(1,2), H(2,1) and H(2,2) follow from it, and H(2,3) does not.
SLIPS = "best,-,G,T,A\n-,0,-1,-2,-3\nG,-1,2,1,-1\nA,-2,1,1,7\n"
UNFINISHED = "best,-,G,T,A\n-,0,-1,-2,-3\nG,-1,1\nA\n"
GAP_OF_TWO = "best,-,G,T,A\n-,0,-2,-4,-6\nG,-2,1,-1,-3\nA,-4,-1,0,0\n"
NEGATED = "best,-,G,T,A\n-,0,1,2,3\nG,1,-1,0,1\nA,2,0,0,-1\n"
COUNTS = ("file", "right", "wrong", "follow_on", "empty", "first_wrong")


def hand_in(sheets):
    Path("class").mkdir(exist_ok=True)
    for name, text in sheets.items():
        Path("class", name).write_text(text)


def save_workbook(path, tabs):
    """Write each tab's CSV text as a spreadsheet holds it, with numbers as numbers."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, text in tabs.items():
        tab = book.create_sheet(title)
        tab.sheet_state = "hidden" if title == "hidden" else "visible"
        for row in csv.reader(text.splitlines()):
            tab.append([float(cell) if cell[-1:].isdigit() else cell or None for cell in row])
    book.save(path)


def marks(outcome):
    return [" ".join(row[name] for name in COUNTS).strip() for row in rows_of(outcome)]


def rows_of(outcome):
    return list(csv.DictReader(io.StringIO(outcome.out), delimiter="\t"))


def test_each_sheet_has_a_row(quick):
    hand_in({"ann.csv": RIGHT, "Bo.CSV": SLIPS, "cy.csv": UNFINISHED, "di.csv": NEGATED})
    hand_in({"ed.csv": RIGHT.replace("\nA", "\nC"), "flo.xlsx": "PK\x03\x04", "gus.csv": ""})
    quick(f"{EXERCISE} --table-out class/hal.csv --blank")
    save_workbook("class/ivy.xlsx", {"Sheet1": SLIPS})
    outcome = quick(f"{EXERCISE} --check class --format tsv")
    assert outcome.status == 1
    assert outcome.out.splitlines()[0].split("\t") == [*COUNTS, "diagnosis"]
    assert marks(outcome) == [
        *("ann.csv 12 0 0 0", "Bo.CSV 7 5 3 0 H(1,1)", "cy.csv 6 0 0 6", "di.csv 4 8 0 0 H(0,1)"),
        *("ed.csv", "flo.xlsx", "gus.csv", "hal.csv 0 0 0 12", "ivy.xlsx 7 5 3 0 H(1,1)"),
    ]
    said = {row["file"]: row["diagnosis"] for row in rows_of(outcome)}
    assert said["ann.csv"] == said["Bo.CSV"] == said["cy.csv"] == ""
    assert "sign" in said["di.csv"]
    assert "unreadable: line 4: row 2 begins with 'C'" in said["ed.csv"]
    assert "damaged" in said["flo.xlsx"]
    assert "blank" in said["gus.csv"]
    assert said["hal.csv"] == "The sheet is blank."


@pytest.mark.parametrize(
    ("sheet", "status"),
    [(UNFINISHED, 0), (SLIPS, 1), (NEGATED, 1), ("best,-,G,T,A\n-\nG\nA\n", 1), ("hello", 1)],
    ids=["unfinished", "wrong", "negated", "blank", "unreadable"],
)
def test_one_sheet_decides_the_status(quick, sheet, status):
    hand_in({"a.csv": RIGHT, "b.csv": sheet})
    assert quick(f"{EXERCISE} --check class").status == status
    assert quick(f"{EXERCISE} --check class/b.csv").status == status


def test_the_diagnosis_is_shown_for_a_class_and_for_one_sheet(quick):
    hand_in({"a.csv": GAP_OF_TWO})
    diagnosis = rows_of(quick(f"{EXERCISE} --check class --format tsv"))[0]["diagnosis"]
    assert "gap" in diagnosis
    assert "2" in diagnosis
    for path in "class", "class/a.csv":
        assert diagnosis in " ".join(quick(f"{EXERCISE} --check {path}").out.split())


def test_numbers_transposed_under_the_printed_headers_are_wrong_and_diagnosed(quick):
    Path("t.csv").write_text("best,-,A,C\n-,0,-1,-2\nG,-1,-1,0\nA,-2,-2,-1\n")
    outcome = quick(f"global GA AC {UNIT} --check t.csv")
    assert "first wrong cell is H(1,2)" in outcome.out
    assert "Diagnosis: The table is transposed" in outcome.out


def test_the_table_fits_80_columns_and_keeps_names_whole(quick):
    name = "Alexandra Featherstonehaugh_1234567_assignsubmission_file_sheet.csv"
    hand_in({name: SLIPS, "bo.csv": RIGHT, "cy.csv": "hello"})
    lines = quick(f"{EXERCISE} --check class --width 80").out.splitlines()
    assert max(map(len, lines)) <= 80
    assert lines[2:7] == [
        "File    Right  Wrong  Follow-on  Empty  First wrong",
        name,
        "            7      5          3      0  H(1,1)",
        "bo.csv     12      0          0      0",
        "cy.csv      -      -          -      -",
    ]
    assert "3 sheets: 1 right, 1 wrong, 1 unreadable." in lines


def test_names_stay_text_in_csv(quick):
    hand_in({"=1+1.csv": SLIPS, "Doe, J.csv": RIGHT})
    assert quick(f"{EXERCISE} --check class --format csv --no-header").out == (
        '\'=1+1.csv,7,5,3,0,"H(1,1)",\n"Doe, J.csv",12,0,0,0,,\n'
    )


def test_other_files_are_named_and_system_files_are_not(quick):
    hand_in({"a.csv": RIGHT, "~$a.xlsx": "x", "._a.csv": "x", "Thumbs.db": "x", "b.pdf": "x"})
    Path("class/late").mkdir()
    outcome = quick(f"{EXERCISE} --check class --format tsv")
    assert outcome.columns("file") == ["a.csv"]
    assert outcome.err.endswith("left out: b.pdf, late\n")


def test_a_folder_without_sheets_is_an_error(quick):
    hand_in({})
    quick(f"{EXERCISE} --check class").fails(1, "class", "no CSV or .xlsx")


def test_the_marks_do_not_overwrite_a_sheet(quick):
    hand_in({"a.csv": RIGHT})
    quick(f"{EXERCISE} --check class --format csv -o class/a.csv").fails(2, "is an input")
    assert Path("class/a.csv").read_text() == RIGHT


@pytest.mark.parametrize(
    "words",
    [
        "GA GTA --check class/a.csv class/b.csv",
        "--check class/a.csv class/b.csv GA GTA",
        "class/pair.csv --check class/a.csv class/b.csv",
        "GA GTA --check class/*.csv",
    ],
)
def test_a_wildcard_is_told_to_give_the_folder(quick, words):
    hand_in({"a.csv": RIGHT, "b.csv": SLIPS, "pair.csv": "name,sequence\nq,GA\nt,GTA\n"})
    quick(f"global {UNIT} {words}").fails(2, "give the folder: --check class")
    assert "No wrong cell" in quick(f"global {UNIT} class/pair.csv --check class/a.csv").text


def test_an_untouched_worksheet_is_blank(quick):
    quick(f"{AFFINE} --table-out t.csv --blank")
    outcome = quick(f"{AFFINE} --check t.csv")
    assert outcome.status == 1
    assert "The sheet is blank" in outcome.out


@pytest.mark.parametrize("has_corners", [True, False])
def test_a_workbook_may_have_a_sheet_for_each_layer_in_any_order(quick, has_corners):
    quick(f"{AFFINE} --table-out t.csv")
    blocks = Path("t.csv").read_text().split("\n\n")
    h, e, f = (block if has_corners else block[block.index(",") :] for block in blocks)
    save_workbook("t.xlsx", {"Notes": "Ann", "F": f, "hidden": h, "H": h, "E": e})
    assert "No wrong cell among the 72 filled in.\n" in quick(f"{AFFINE} --check t.xlsx").text


def test_a_formula_counts_as_the_number_that_a_spreadsheet_shows(quick):
    sheet = "best,-,G,T,A\n-,5.5e-17,-0.1,-0.2,-0.3000000000001\nG\nA\n"
    save_workbook("t.xlsx", {"Sheet1": sheet})
    assert "among the 4" in quick("global GA GTA --match 1 --gap 0.1 --check t.xlsx").text


def test_a_formula_without_a_value_is_not_marked_wrong(quick):
    save_workbook("t.xlsx", {"Sheet1": RIGHT.replace("-3", "=(D2-1)")})
    quick(f"{EXERCISE} --check t.xlsx").fails(1, "sheet 'Sheet1', row 2", "no saved value")


@pytest.mark.parametrize("words", ["--format sam", "--format tsv --columns score"])
def test_the_marks_have_no_other_layout(quick, words):
    quick(f"{EXERCISE} --check t.csv {words}").fails(2, "--check")
