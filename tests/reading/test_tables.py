"""Tables, workbooks and bare text give their records, or an error that names the cause."""

import csv
import doctest
import importlib
import io
import random
import re
import zipfile
from pathlib import Path

import generators
import openpyxl
import pytest
from reading.samples import read

from nwsw.errors import InputError, ignore_note
from nwsw.reading import text
from nwsw.reading.entries import Reader
from nwsw.reading.matrices import load_matrix
from nwsw.reading.parsers.format import BINARY_MAGIC, spaces_to_underscores
from nwsw.reading.profiles import load_profile

A, B = "MVHLTPEEKSAVTALWGKVNVDEVGGEALGRLL", "MVLSPADKTNVKAAWGKVGAHAGEYGAEALERMF"
FWD, REV = "GATTACAGGCTTACGATCGA", "TTGACGGATCCATGCAAGTC"


def entries(content, column=None, notify=ignore_note):
    reader = Reader("input", "bare", False, False, notify, column)
    stream = io.BytesIO(content if isinstance(content, bytes) else content.encode())
    blocks = reader.blocks(text.read_text(stream, "input", BINARY_MAGIC), "input")
    return [entry for block in blocks for entry in block.parse_lenient()], reader


def xlsx(*sheets):
    book = openpyxl.Workbook(write_only=True)
    for number, rows in enumerate(sheets, 1):
        sheet = book.create_sheet(f"Tab{number}")
        for row in rows:
            sheet.append(row)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def repacked(data, change):
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(saved := io.BytesIO(), "w") as new,
    ):
        for name in old.namelist():
            if (part := change(name, old.read(name))) is not None:
                new.writestr(name, part)
    return saved.getvalue()


@pytest.mark.parametrize("topic", ["cells", "headers", "lines", "rows"])
def test_every_guess_has_an_example_that_holds(topic):
    guesses = importlib.import_module(f"nwsw.reading.guessing.{topic}")
    rules = [
        rule
        for name, rule in vars(guesses).items()
        if getattr(rule, "__module__", "") == guesses.__name__ and not name.startswith("_")
    ]
    assert rules and all(">>>" in rule.__doc__ for rule in rules)
    assert doctest.testmod(guesses).failed == 0


@pytest.mark.parametrize(
    ("content", "names"),
    [
        (f"id,sequence\nsp|P1|HBB,{A}\nsp|P2|HBA,{B}\n", "sp|P1|HBB sp|P2|HBA"),
        (f"sp|P1|HBB,{A}\nsp|P2|HBA,{B}\n", "sp|P1|HBB sp|P2|HBA"),
        (f"name\tsequence\tnote\na\t{A}\tbeta; adult\nb\t{B}\talpha; adult\n", "a b"),
        (f"id,sequence,taxonomy\na,{A},Bacteria;Firmicutes\nb,{B},Bacteria;Other\n", "a b"),
        (f"name,sequence\n#12,{A}\n# thawed, today\n#13,{B}\n", "#12 #13"),
        (f"#12\t{A}\n#13\t{B}\n", "#12 #13"),
        (f"#name\tsequence\na\t{A}\nb\t{B}\n", "a b"),
        (f'name\tsequence\tnote\na\t{A}\t"old stock\nb\t{B}\tnew\n', "a b"),
        (f'name\tsequence\tnote\na\t{A}\t"old stock\nb\t{B}\t"new" one\n', "a b"),
        (f'name,sequence,note\na,{A},"one\n>two\n@three"\nb,{B},5" gel\n', "a b"),
        (f"name,sequence\n>a,{A}\n@b,{B}\n", ">a @b"),
        (f"name,sequence\na,{A}\nname,sequence\nb,{B}\n", "a b"),
        (f"name,sequence\na,{A}\nID,Protein sequence\nb,{B}\n", "a b"),
        (f"plate,Name,Sequence\nP1,a,{A}\nP1,NA,{B}\n", "a NA"),
        (f"accession,name,sequence\nP1,a,{A}\nP2,b,{B}\n", "P1 P2"),
        (f"ref\t10\t30\tleft\t1\t+\t{A}\nref\t90\t110\tright\t1\t-\t{B}\n", "left right"),
        (f";clone;sequence\n0;a;{A}\n1;b;{B}\n", "a b"),
        (f"1\t{A}\thuman\n2\t{B}\tmouse\n", "1 2"),
        (f"Primer sequences\t\t\n{A}\ta\n{B}\tb\n", "a b"),
        (f",clone,sequence\n0,a,{A}\n1,b,{B}\n", "a b"),
        (f'"name"\t"sequence"\n"1"\t"a"\t"{A}"\n"2"\t"b"\t"{B}"\n', "a b"),
        (f"seq1,{A},sequence\nseq2,{B},checked\n", "seq1 seq2"),
        (f"NAME,SEQUENCE,ORGANISM\na,{A},MAMMALIA\nb,{B},MAMMALIA\n", "a b"),
        (f"protein,letters\nHBB,{A}\nHBA,{B}\n", "HBB HBA"),
        (f"| name | sequence |\n|---|---|\n| a | {A} |\n| b | {B} |\n", "a b"),
    ],
    ids=lambda value: value[:24],
)
def test_tables_as_labs_keep_them(content, names):
    assert read(content).named == list(zip(names.split(), (A, B), strict=True))


@pytest.mark.parametrize("nothing", ["", "NA", "nan", "NULL", "#N/A"])
def test_a_cell_without_a_value_is_no_sequence(nothing):
    found = read(f"Sequence,Name\n{FWD},fwd\n{nothing},none\n{REV},rev\n", skip_invalid=True)
    assert found.named == [("fwd", FWD), ("rev", REV)]
    assert "(none): line 3 has no sequence" in found.skipped[0]


@pytest.mark.parametrize(
    ("content", "phrase"),
    [
        (f'name,sequence,note\na,{A},"old\nb,{B},new\n', "line 2: a quote opens"),
        (f'name,sequence,note\na,{A},"old\nb,{B},"new"\n', "line 2: a quote opens"),
        (f'name\tsequence\tnote\na\t{A}\t"\nb\t{B}\t"\n', "line 2: a quote makes one cell"),
        (f"a,{A},x;{B}\n", "separated by ',' or by ';'"),
        (f"name,sequence\na,{A}\nsequence,name\n{B},b\n", "line 3: another header"),
        (f"name,sequence\na,{A}\nb, old,{B}\n", "line 3 has more cells"),
        (f"name,left,right\na,{FWD},{REV}\n", "input:left or input:right"),
        ("name,sequence\n", "no rows"),
    ],
    ids=lambda value: value[:24],
)
def test_a_doubtful_table_is_refused(content, phrase):
    with pytest.raises(InputError, match=re.escape(phrase)):
        read(content)


@pytest.mark.parametrize(
    ("content", "letters"),
    [
        ("101\tATGGCCTTAG ATGGCCTTAG\n121\tATGGCCTTAG ATGGCCTTAG\n", "ATGGCCTTAG" * 4),
        ("ATG\tGCC\tTTA\nGGT\tTAA\n", "ATGGCCTTAGGTTAA"),
        (f"My gene, in part\n{FWD}\t520\n{REV}\t540\n", FWD + REV),
        ("ATGGC\tCTTAG\nGGTTA\tAC\n", "ATGGCCTTAGGGTTAAC"),
    ],
)
def test_tabs_may_set_out_one_sequence_as_in_the_first_release(content, letters):
    assert read(content).named == [("bare", letters)]


@pytest.mark.parametrize("words", ["accentuates accentuating", "consequence cat", "Cat CATS dog"])
def test_under_lines_a_line_of_letters_is_a_record(quick, words):
    Path("words").write_text("\n".join(words.split()))
    outcome = quick("score words A --lines --preset edit --columns query_length")
    assert outcome.columns("query_length") == [str(len(word)) for word in words.split()]


@pytest.mark.parametrize("save", [lambda rows: "\n".join(map(",".join, rows)), xlsx])
def test_a_column_is_selected_by_its_header(save):
    content = save([["pair", "left", "right end"], ["a", FWD, REV], ["b", REV, "AC"]])
    found, reader = entries(content, "right_end")
    assert (found, reader.is_column_selected) == ([("a", REV), ("b", "AC")], True)
    assert reader.headers == ["pair", "left", "right end"]


@pytest.mark.parametrize("header", ["", "name,sequence\n"])
def test_a_records_name_is_not_a_column_header(header):
    found, reader = entries(f"{header}a,MKV\nb,{A}\nc,{B}\n", "a")
    assert (len(found), reader.is_column_selected) == (3, False)


def test_a_table_comes_in_blocks_before_its_end_is_read():
    pieces = iter(["name,sequence\n", *[f"a,{A * 30}\n" * 500] * 10])
    first = next(Reader("input", "bare", False, False, ignore_note).blocks(pieces, "input"))
    assert 0 < len(first.parse_strict()) < 1500
    assert len(list(pieces)) > 5


BITS = [
    *",;|\t\"'\n #>@=",
    '""',
    "NA",
    "nan",
    "old",
    "x y",
    "5",
    "é",
    "sep=;",
    "---",
    "name",
    "seq",
]
BITS += ["sequence", "ACGT", "HEMOGLOBIN", "LOCUS ", '{"', "ID   ", "\nb,ACGT", "\nb\tACGT"]


def random_table(rng):
    def anything():
        return "".join(rng.choices(BITS, k=rng.randint(0, 4)))

    alphabet = rng.choice(["ACGT", "ACDEFGHIKLMNPQRSTVWY"])
    records = [
        (f"{rng.choice(['', '#', '>', 'sp|'])}r{k}", generators.sequence(rng, size, alphabet))
        for k, size in enumerate(rng.choices([4, 12, 40], k=rng.randint(1, 6)))
    ]
    heads = [
        "name",
        "sequence",
        *rng.sample(["note", "origin", "Tm; C", "a, b"], rng.randint(0, 3)),
    ]
    rows = [heads, *([*record, *(anything() for _ in heads[2:])] for record in records)]
    order = rng.sample(range(len(heads)), len(heads))
    return records, [[row[at] for at in order] for row in rows]


@pytest.mark.slow
def test_any_table_that_the_csv_module_writes_gives_its_rows(monkeypatch):
    rng = random.Random(1)
    refused = 0
    for _ in range(1500):
        monkeypatch.setattr(text, "CHUNK_SIZE", rng.choice([64, 1 << 20]))
        records, rows = random_table(rng)
        mark, quoting = rng.choice(",;\t|"), rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
        csv.writer(saved := io.StringIO(), delimiter=mark, quoting=quoting).writerows(rows)
        try:
            assert entries(saved.getvalue())[0] == records, saved.getvalue()
        except InputError as error:
            assert mark == "\t" and "look like rows" in str(error), saved.getvalue()
            refused += 1
    assert refused < 150


def test_any_workbook_gives_its_rows():
    rng = random.Random(2)
    for _ in range(60):
        records, rows = random_table(rng)
        assert entries(xlsx(rows))[0] == [
            (spaces_to_underscores(name), letters) for name, letters in records
        ]


ROWS = [["name", "sequence", "Tm"], ["fwd", FWD, 58.5], [], [12, REV, "=1+1"]]


def test_a_formula_gives_its_result_or_an_error():
    data = xlsx([["sequence"], [FWD], ["=UPPER(B1)"]])
    with pytest.raises(InputError, match="line3"):
        read(data)
    worked_out = rb'<c r="A3" t="str"><f>UPPER(B1)</f><v>ACGT</v></c>'
    data = repacked(data, lambda _, part: re.sub(rb'<c r="A3".*?</c>', worked_out, part))
    assert read(data).named == [("line2", FWD), ("line3", "ACGT")]


def profile(content):
    Path("profile").write_text(content)
    return [(site.position, site[1] / 1000) for site in load_profile("profile").sites]


@pytest.mark.parametrize(
    "content",
    [
        '"","position","cost"\n"1",2,5\n"2",1000,4\n',
        '"";"V1";"V2"\n"1";2;5\n"2";1000;4,0\n',
        ",0,1\n0,2,5\n1,1000,4\n",
        ",Unnamed: 0,cost,position\n0,7,5,2\n1,9,4,1000\n",
        "guide,pos,cost\ng1,2,5\ng2,1000,4\n",
        ",cost,reads\n2,5,77\n1000,4,80\n",
        'position,cost\n2,5\n"1,000",4\n',
        "2\t5\n1,000\t4\n",
        "2.000 5.000\n1000.000 4.000\n",
    ],
)
def test_profiles_from_r_pandas_and_spreadsheets(content):
    assert profile(content) == [(2, 5), (1000, 4)]


@pytest.mark.parametrize(
    ("content", "phrase"),
    [
        ("2;5,5\n1.000;4\n", "thousands or decimals"),
        ('"position" "cost"\n"1" 2 5\n', "without row numbers"),
        ("row,position,value\n1,2,5\n", "give their column the header 'cost'"),
    ],
)
def test_a_doubtful_profile_is_refused(content, phrase):
    with pytest.raises(InputError, match=phrase):
        profile(content)


@pytest.mark.parametrize(
    "content",
    [
        ",A,C\n0,1,-2\n1,-3,4\n",
        '"","X","A","C"\n"1","A",1,-2\n"2","C",-3,4\n',
        '"A" "C"\n"A" 1 -2\n"C" -3 4\n',
    ],
)
def test_matrices_from_r_and_pandas(content):
    Path("m").write_text(content)
    assert list(load_matrix("m").scores.values()) == [1000, -2000, -3000, 4000]


@pytest.mark.parametrize(
    "content", [',A,C\nA,"1,000",-2\nC,-3,4\n', ";A;C\nA;1.000;-2,5\nC;-3;4\n"]
)
def test_a_score_that_may_be_thousands_is_refused(content):
    Path("m").write_text(content)
    with pytest.raises(InputError, match=r"line 2: .* thousands or decimals; write 1000"):
        load_matrix("m")


def test_row_numbers_do_not_disturb_a_table_to_check(quick):
    exercise = "global ACG AG --match 1 --gap 1"
    quick(f"{exercise} --table-out t.csv")
    lines = [line for line in Path("t.csv").read_text().splitlines() if line]
    Path("r.csv").write_text("".join(f'"{k or ""}",{line}\n' for k, line in enumerate(lines)))
    assert "No wrong cell" in quick(f"{exercise} --check r.csv").text
