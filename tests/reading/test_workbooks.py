"""A workbook gives the sheet that was meant, as its cells were typed, or an error that says why."""

import datetime
import gzip
import io
import random
import re
import zipfile
from pathlib import Path

import openpyxl
import pytest
from command import nwsw
from reading.samples import read

from nwsw.errors import InputError
from nwsw.reading.tables import workbook, xlsx
from nwsw.reading.tables.xlsx import Workbook

FWD, REV, OLD = "GATTACAGGCTTACGATCGA", "TTGACGGATCCATGCAAGTCAA", "GGGCCCATATCGCGATTAGCTTTT"
HEADER = ["name", "sequence"]
PRIMERS, OLDER = [HEADER, ["fwd", FWD], ["rev", REV]], [HEADER, ["old", OLD], ["fwd", OLD]]
NOTES = [["Lab primer book"]]
SHEET = "xl/worksheets/sheet1.xml"


def book(sheets, hidden=(), state="hidden"):
    made = openpyxl.Workbook()
    made.remove(made.active)
    for name, rows in sheets.items():
        sheet = made.create_sheet(name)
        sheet.sheet_state = state if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
    made.save(saved := io.BytesIO())
    return saved.getvalue()


def repacked(data, change, added=()):
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(saved := io.BytesIO(), "w") as new,
    ):
        parts = {name: change(name, old.read(name)) for name in old.namelist()} | dict(added)
        for name, part in parts.items():
            if part is not None:
                new.writestr(name, part)
    return saved.getvalue()


def replaced(data, old, new, added=()):
    assert old in repacked(data, lambda _, part: part)
    return repacked(data, lambda _, part: part.replace(old, new), added)


def with_rows(xml, added=()):
    return replaced(book({"Primers": PRIMERS}), b"</sheetData>", xml + b"</sheetData>", added)


def rows_of(data):
    opened = Workbook(data, "book")
    return list(opened.rows(opened.sheets[0]))


@pytest.fixture
def run(quick):
    def call(data, choice=""):
        Path("b.xlsx").write_bytes(data)
        return quick("score --columns query,query_length", f"b.xlsx{choice}", "ACGT")

    return call


def records(outcome):
    assert outcome.status == 0, outcome.err
    return ", ".join(outcome.columns("query", "query_length"))


def message(outcome):
    return " ".join(outcome.err.split())


@pytest.mark.parametrize("state", ["hidden", "veryHidden"])
def test_a_hidden_sheet_is_read_only_by_name(run, state):
    data = book({"Old": OLDER, "Current": PRIMERS}, ["Old"], state)
    assert records(outcome := run(data)) == "fwd 20, rev 22"
    assert "read the sheet 'Current', and not 'Old' (hidden)" in message(outcome)
    assert records(run(data, ":Old")) == "old 24, fwd 24"
    outcome = run(book({"Old": OLDER, "Notes": NOTES}, ["Old"], state))
    assert outcome.status and "sheets are 'Old' (hidden), 'Notes'" in message(outcome)


@pytest.mark.parametrize(
    "first",
    [NOTES, [], [HEADER], [["README"], ["Ask before you order"]], [["item", "price"], ["tips", 4]]],
    ids=["title", "empty", "header", "readme", "prices"],
)
def test_the_default_is_the_first_sheet_with_sequences(run, first):
    outcome = run(book({"Notes": first, "Oligos": PRIMERS, "More": OLDER}))
    assert records(outcome) == "fwd 20, rev 22"
    assert "read the sheet 'Oligos'" in message(outcome)


def test_no_note_without_another_filled_sheet_or_with_a_named_one(run):
    assert "sheet" not in run(book({"Oligos": PRIMERS, "Sheet2": []})).err
    assert "sheet" not in run(book({"Oligos": PRIMERS, "More": OLDER}), ":More").err


def test_a_workbook_from_a_pipe_names_its_other_sheets():
    data = gzip.compress(book({"A": PRIMERS, "B": [], "C": NOTES}))
    outcome = nwsw("score - ACGT --columns query,query_length", stdin=data)
    assert records(outcome) == "fwd 20, rev 22"
    assert "sheet 'A', and not 'C';" in message(outcome)


PAIRS = [["pair", "left", "right"], ["p", FWD, REV]]
SEVERAL = {"Oligos": PRIMERS, "Old stock": OLDER, "Pairs": PAIRS, "2023-2024": OLDER}


@pytest.mark.parametrize(
    ("choice", "sequences"),
    [
        (":Old stock", [OLD, OLD]),
        (":Old_stock", [OLD, OLD]),
        (":Old_stock:fwd", [OLD]),
        (":Old_stock:fwd:2-23", [OLD[1:23]]),
        (":Old_stock:1-23", [OLD[:23], OLD[:23]]),
        (":Pairs:right", [REV]),
        (":Pairs:right:1-21", [REV[:21]]),
        (":2023-2024", [OLD, OLD]),
        (":fwd", [FWD]),
        (":fwd:3-9", [FWD[2:9]]),
        (":sequence", [FWD, REV]),
        (":1-5", [FWD[:5], REV[:5]]),
    ],
)
def test_a_sheet_may_come_before_each_colon_form(quick, choice, sequences):
    Path("b.xlsx").write_bytes(book(SEVERAL))
    lines = quick("global --format fasta", f"b.xlsx{choice}", "ACGT").out.splitlines()
    assert [line.replace("-", "") for line in lines[1::4]] == sequences


@pytest.mark.parametrize("choice", [":Pears", ":Pears:left", ":Pears:1-5"])
@pytest.mark.parametrize("first", [PRIMERS, PAIRS], ids=["one column", "two columns"])
def test_an_unknown_sheet_gets_the_list(run, first, choice):
    outcome = run(book({"Oligos": first, "Pairs": PAIRS}), choice)
    assert outcome.status and "sheets are 'Oligos', 'Pairs'" in message(outcome)


def test_advice_to_choose_a_column_names_the_sheet(run):
    assert "b.xlsx:Pairs:left" in message(run(book(SEVERAL), ":Pairs"))


@pytest.mark.parametrize(
    ("name", "rest", "in_sheet", "in_default"),
    [("rev", "", 2, 1), ("rev", ":1-5", 2, 1), ("sequence", "", 2, 3), ("1-5", "", 2, 3)],
)
def test_an_ambiguous_selection_says_how_to_write_each_meaning(
    run, name, rest, in_sheet, in_default
):
    data = book({"Oligos": [*PRIMERS, ["third", FWD]], name: OLDER})
    outcome = run(data, f":{name}{rest}")
    assert outcome.status and "is both a sheet and a" in message(outcome)
    advised = re.findall(r"b\.xlsx(:\S+) for the", message(outcome))
    assert [len(run(data, one).columns("query")) for one in advised] == [in_sheet, in_default]


def test_a_shared_name_is_no_obstacle_where_only_one_answer_fits(run):
    assert records(run(book({"sequence": PRIMERS}), ":sequence")) == "fwd 20, rev 22"
    assert records(run(book({"fwd": PRIMERS[:2]}), ":fwd")) == "fwd 20"
    assert records(run(book({"left": PAIRS}), ":left")) == "p 20"
    assert records(run(book({"Oligos": PRIMERS, "rev": NOTES}), ":rev")) == "rev 22"


def test_a_line_break_in_a_cell_is_not_letters():
    rows = [HEADER, ["a_x000D_\n", f"{FWD}_x000D_\n{REV}"], ["b_x005F_x0041_", FWD]]
    assert read(book({"S": rows})).named == [("a", FWD + REV), ("b_x0041_", FWD)]


def test_shared_strings_with_runs_and_phonetic_guides():
    strings = (
        "<sst><si><t>c</t><rPh><t>see</t></rPh></si><si/>"
        "<si><r><t>ACGT_x000D_\n</t></r> <r><rPr><b/></rPr><t>TTGA</t></r></si></sst>"
    )
    row = b'<row><c t="s"><v>0</v></c><c t="s"><v>2</v></c><c t="s"><v>1</v></c></row>'
    data = with_rows(row, {"xl/sharedStrings.xml": strings})
    assert rows_of(data)[-1] == (4, ["c", "ACGT\r\nTTGA"])


def strict(_, part):
    for ordinary, new in [
        (b"spreadsheetml/2006/main", b"spreadsheetml/main"),
        (b"officeDocument/2006/relationships", b"officeDocument/relationships"),
    ]:
        part = part.replace(
            b"schemas.openxmlformats.org/" + ordinary, b"purl.oclc.org/ooxml/" + new
        )
    return part


def prefixed(name, part):
    if name != SHEET:
        return part
    return re.sub(rb"<(/?)(?=\w)", rb"<\1x:", part).replace(b"xmlns=", b"xmlns:x=")


@pytest.mark.parametrize(
    "change",
    [
        strict,
        prefixed,
        lambda _, part: part.replace(b"</fills>", b"<fill/></fills>"),
        lambda name, part: None if "styles" in name else part,
        lambda _, part: re.sub(rb' r="\w+"', b"", part),
        lambda _, part: part.replace(b'ref="A1:C2"', b'ref="A1"'),
    ],
    ids=["strict", "prefixed", "empty fill", "no styles", "no references", "wrong dimension"],
)
def test_workbooks_as_other_programs_write_them(change):
    data = book({"S": [[*HEADER, "Tm"], ["fwd", FWD, 58.5]]})
    assert repacked(data, change) != repacked(data, lambda _, part: part)
    assert read(repacked(data, change)).named == [("fwd", FWD)]


def test_a_name_that_has_become_a_date_gets_a_note(run):
    day = datetime.datetime(2024, 9, 2)
    note = "the name in row 4 is a date, 2024-09-02,"
    assert note in message(run(book({"S": [*PRIMERS, [day, FWD]]})))
    cells = f'<c t="d"><v>2024-09-02</v></c><c t="str"><v>{FWD}</v></c>'
    assert note in message(run(with_rows(f"<row>{cells}</row>".encode())))
    assert "date" not in run(book({"S": [[*HEADER, "ordered"], [45537, FWD, day]]})).err


def test_cells_have_the_values_that_openpyxl_reads():
    rng = random.Random(1)
    values = [None, None, 0, 12, -2.5, 1e-9, True, False, " a <b> & é ", "#N/A", "=A1+1", FWD]
    values += [datetime.datetime(2024, 3, 1, 12), datetime.date(1999, 1, 2), datetime.time(8, 30)]
    data = book({"S": [rng.choices(values, k=rng.randint(0, 30)) for _ in range(60)]})
    expected = {
        (cell.row, cell.column): str(cell.value)
        for row in openpyxl.load_workbook(io.BytesIO(data)).active
        for cell in row
        if cell.value is not None
    }
    assert expected == {
        (line, column): text
        for line, cells in rows_of(data)
        for column, text in enumerate(cells, 1)
        if text
    }


def test_empty_cells_and_rows_are_never_built():
    far = b"".join(b'<row r="%d"><c r="XFD%d" s="0"/></row>' % (n, n) for n in range(4, 2000))
    assert rows_of(with_rows(far + b'<row r="1048576"/>')) == list(enumerate(PRIMERS, 1))


@pytest.mark.parametrize("count", [1, 255, 256, 257, 2000])
def test_a_sheet_gives_all_its_rows_each_time(count):
    rows = [[f"r{number}", FWD] for number in range(count)]
    opened = Workbook(book({"S": rows}), "book")
    for _ in range(2):
        assert [row.cells for row in opened.rows(opened.sheets[0])] == rows


def test_a_value_far_to_the_right_does_not_widen_the_table():
    cells = f'<c t="str"><v>c</v></c><c t="str"><v>{OLD}</v></c><c r="XFD4"><v>1</v></c>'
    data = with_rows(f"<row>{cells}</row>".encode())
    opened = Workbook(data, "book")
    assert max(len(row.cells) for row in workbook._rows(opened, opened.sheets[0])) < 200
    assert read(data).named == [("fwd", FWD), ("rev", REV), ("c", OLD)]


@pytest.mark.parametrize("limit", ["MAX_CELLS", "MAX_UNPACKED_BYTES"])
def test_a_workbook_past_a_limit_is_refused(monkeypatch, limit):
    monkeypatch.setattr(xlsx, limit, 1000)
    with pytest.raises(InputError, match="past the limit"):
        read(with_rows(b"<row>" + b"<c/>" * 1000 + b"</row>"))


def test_a_bad_workbook_is_named_with_the_cause():
    data = book({"A": PRIMERS, "B": PRIMERS})
    for content, phrase in [
        (data[:-30], "truncated or damaged"),
        (repacked(data, lambda name, part: part[:-200] if name == SHEET else part), "damaged"),
        (repacked(data, lambda name, part: None if name == SHEET else part), "sheet is missing"),
        (repacked(data, lambda _, part: part).replace(FWD.encode(), b"A" * 20), "CRC"),
        (repacked(data, lambda name, part: None if "xl/" in name else part), "a zip archive"),
        (replaced(data, b"<worksheet", b"<!DOCTYPE a><worksheet"), "DTD"),
        (replaced(data, b"<worksheet", b'<?xml version="1.0" encoding="x"?><worksheet'), "as x"),
        (with_rows(b'<row r="1048577"/>'), "a row lies past"),
        (with_rows(b'<row><c r="ZZZZ4"/></row>'), "no column"),
        (with_rows(b'<row><c t="s"><v>99</v></c></row>'), "missing"),
        (book({"A": []}), "'A' is empty"),
    ]:
        with pytest.raises(InputError, match=f"^input: .*{phrase}"):
            read(content)


def test_a_fault_of_ours_is_not_blamed_on_the_file(monkeypatch):
    monkeypatch.delattr(Workbook, "_number_text")
    with pytest.raises(AttributeError):
        rows_of(book({"S": [[1]]}))
