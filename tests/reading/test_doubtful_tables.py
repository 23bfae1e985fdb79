"""Where a table, a matrix or a gap profile has two readings, the choice is shown or refused."""

import itertools
import re
from pathlib import Path

import pytest
from reading.samples import read

from nwsw.errors import InputError
from nwsw.reading.matrices import load_matrix
from nwsw.reading.profiles import load_profile
from nwsw.reading.sheets import SheetRow
from nwsw.reading.tables.layout import layout_of

FWD, REV = "GATTACAGGCTTACGATCGA", "TTGACGGATCCATGCAAGTC"
PEPTIDE = "MVHLTPEEKSAVTALWGKVNVDEVGGEALGRLL"


def saved(content):
    Path("file").write_text(content, encoding="utf-8")
    return "file"


@pytest.mark.parametrize(
    ("header", "short", "advice"),
    [
        ("sample,amplicon,barcode", "ACGTAGCT", "input:amplicon or input:barcode"),
        ("name,guide,PAM sequence", "AGGT", "input:guide or input:PAM_sequence"),
        ("name,guide,PAM sequence", "TGG", "input:guide or input:PAM_sequence"),
        ("name,sequence,seq", "ACGTAGCT", "input:sequence or input:seq"),
    ],
)
def test_two_columns_of_sequences_need_a_choice(header, short, advice):
    with pytest.raises(InputError, match=advice):
        read(f"{header}\ns1,{FWD},{short}\n")


@pytest.mark.parametrize("other", ["barcode", "amplicon", "PAM sequence"])
def test_a_plain_sequence_header_wins_with_a_note(quick, other):
    table = saved(f"name,{other},Seq\na,ACGTAGCT,{FWD}\n")
    outcome = quick(f"score {table} ACGT --columns query_length")
    assert outcome.columns("query_length") == ["20"]
    assert "from column 3 (Seq), and not 2" in outcome.err
    chosen = quick(f"score {table}:{other.replace(' ', '_')} ACGT --columns query_length")
    assert (chosen.columns("query_length"), chosen.err) == (["8"], "")


@pytest.mark.parametrize(
    ("header", "first", "second", "names", "noted"),
    [
        ("sample,date", "S1,2020-01-02", "S1,2020-01-03", "S1 S1", None),
        ("gene,direction", "GAPDH,fwd", "GAPDH,rev", "GAPDH GAPDH", None),
        ("sample,gene", "S1,a", "S1,b", "S1 S1", None),
        ("strain,date", "K12,2020-01-02", "K12,2020-01-03", "K12 K12", None),
        ("clone,gene", "c1,a", "c2,b", "c1 c2", None),
        (",gene,direction", "0,GAPDH,fwd", "1,GAPDH,rev", "GAPDH GAPDH", "2 (gene)"),
        ("Well Position,Sequence Name", "A01,fwd", "A02,rev", "fwd rev", "2 (Sequence_Name)"),
        ("Plate ID,Well,Sample", "P1,A01,s1", "P2,A01,s2", "s1 s2", "3 (Sample)"),
        ("name,Tm", ",58.5", ",60", "58.5 60", "2 (Tm)"),
    ],
)
def test_the_column_of_names_is_noted_unless_it_is_the_first(header, first, second, names, noted):
    table = read(f"{header},Sequence\n{first},{FWD}\n{second},{REV}\n")
    assert table.named == list(zip(names.split(), (FWD, REV), strict=True))
    assert table.notes == ([f"input: took the names from column {noted}"] if noted else [])


@pytest.mark.parametrize(
    "content",
    [
        *(
            f"name,{header}\na,{FWD}\n"
            for header in ["sequence (3'-5')", "Oligo 3\u2032\u21925\u2032", "3' to 5'", "seq_3to5"]
        ),
        f"name,sequence\na,{FWD}\nname,sequence (3'-5')\nb,{REV}\n",
        f"Sequence (3'-5')\n{FWD}\n",
    ],
)
def test_a_header_that_says_three_to_five_is_refused(content):
    with pytest.raises(InputError, match="written from 3' to 5'"):
        read(content)


@pytest.mark.parametrize(
    "above", ["name,sequence (5'-3')\na,", "name,seq 5' to 3' (5' end free)\na,", "3'-5' exo\n"]
)
def test_other_mentions_of_the_ends_are_read(above):
    assert read(f"{above}{FWD}\n").records[0].sequence == FWD


@pytest.mark.parametrize("remark", ["no sequence", "sequence", "seq failed", "not found"])
@pytest.mark.parametrize("letters", [FWD, PEPTIDE])
def test_a_remark_in_place_of_a_sequence_is_a_bad_record(letters, remark):
    content = f"name,sequence\na,{letters}\nb,{remark}\n"
    cause = f"(b): line 3 has no sequence in column 2, only {remark!r}"
    with pytest.raises(InputError, match=re.escape(cause)):
        read(content)
    table = read(content, skip_invalid=True)
    assert (table.named, len(table.skipped)) == ([("a", letters)], 1)


def test_a_word_that_could_be_a_peptide_is_read_with_a_note():
    table = read(f"name,sequence\na,{PEPTIDE}\nb,failed\n")
    assert table.named == [("a", PEPTIDE), ("b", "FAILED")]
    assert "'failed' on line 3" in table.notes[0]


def test_one_line_of_sequence_with_tabs_is_one_record():
    text = read(f"{FWD[:18]}\t{REV[:18]}\n")
    assert text.named == [("bare", FWD[:18] + REV[:18])]
    assert "joined its tab-separated parts" in text.notes[0]
    with pytest.raises(InputError, match="columns 1 and 2 both hold"):
        read(f"{FWD}\t{REV}\n{REV}\t{FWD}\n")


@pytest.mark.parametrize(
    ("mark", "number"), [("\t", "1,200"), (" ", "1,200"), ("|", "1,200"), (";", "1.200")]
)
def test_a_number_that_may_be_thousands_is_refused(mark, number):
    with pytest.raises(InputError, match="thousands or decimals; write 1200"):
        load_matrix(saved(f"_A_C\nA_{number}_-300\nC_-300_{number}\n".replace("_", mark)))
    with pytest.raises(InputError, match="thousands or decimals; write 1200"):
        load_profile(saved(f"5{mark}{number}\n7{mark}3\n"))


@pytest.mark.parametrize(
    "content", ["\tA\tC\nA\t1,200\t-0,5\nC\t-3\t4\n", ";A;C\nA;1,200;-1\nC;-3;4\n"]
)
def test_a_sheet_may_show_that_its_comma_is_decimal(content):
    assert load_matrix(saved(content)).scores["A", "A"] == 1200


@pytest.mark.parametrize(("separator", "mark"), [("\t", ","), ("|", ","), (";", ".")])
def test_numbers_that_all_have_three_places_are_decimals(separator, mark):
    def written(text):
        return saved(text.replace("_", separator).replace("'", mark))

    scores = load_matrix(written("_A_C\nA_1'386_-1'099\nC_0_1'250\n")).scores
    assert [scores[a, b] for a in "AC" for b in "AC"] == [1386, -1099, 0, 1250]
    assert load_profile(written("5_1'125\n7_2'500\n")).sites == (
        load_profile(saved("5 1.125\n7 2.5\n")).sites
    )
    with pytest.raises(InputError, match="thousands or decimals; write 1000"):
        load_profile(written("5_1'000\n7_2'500\n"))


@pytest.mark.parametrize("content", ["X,Y,Z\n5,2,7\n", "index,a,b\n5,2,7\n", "X,Y,Z\n1,5,2\n"])
def test_a_profiles_first_column_is_row_numbers_only_if_it_counts_the_rows(quick, content):
    scoring = "--match 2 --mismatch -3 --gap-open 6 --gap-extend 1"
    outcome = quick(f"score GACAAAGT GACAAAAAGT {scoring} --gap-profile {saved(content)}")
    assert outcome.text == "13\n"


def test_the_numbers_of_filtered_rows_need_headers_that_tell():
    with pytest.raises(InputError, match="positions or row numbers"):
        load_profile(saved(",a,b\n3,5,2\n8,9,1\n"))
    for header in (",position,b", ",a,cost"):
        sites = load_profile(saved(f"{header}\n3,5,2\n8,9,1\n")).sites
        assert [site[:2] for site in sites] == [(5, 2000), (9, 1000)]


@pytest.mark.parametrize("corner", ["", "base"])
@pytest.mark.parametrize("is_triangle", [False, True])
def test_a_matrix_is_read_by_its_labels_in_any_order(corner, is_triangle):
    written = {
        (a, b): 10 * i + j + 1
        for i, a in enumerate("ACG")
        for j, b in enumerate("ACG")
        if j <= i or not is_triangle
    }
    mirrored = {(b, a): score for (a, b), score in written.items()}
    expected = {pair: 1000 * score for pair, score in (mirrored | written).items()}
    for columns in itertools.permutations([corner, *"ACG"]):
        rows = [
            [a if b == corner else str(written.get((a, b), "")) for b in columns] for a in "ACG"
        ]
        content = "".join(",".join(row) + "\n" for row in [columns, *rows])
        assert load_matrix(saved(content)).scores == expected, content


def test_one_empty_cell_of_a_square_matrix_is_not_taken_from_its_mirror():
    with pytest.raises(InputError, match="row A, column C"):
        load_matrix(saved(",A,C,G\nA,1,,3\nC,4,5,6\nG,7,8,9\n"))


@pytest.mark.parametrize(
    ("label", "advice"),
    [
        ("pairs.csv", "; choose one, as in pairs.csv:left or pairs.csv:right"),
        ("standard input", "; save it as a file, then choose one, as in FILE:left or FILE:right"),
        ("standard input:Pairs", "as in FILE:Pairs:left or FILE:Pairs:right"),
    ],
)
def test_advice_to_choose_a_column_can_be_typed(label, advice):
    rows = [SheetRow(1, ["id", "left", "right"]), SheetRow(2, ["a", "ACGTACGT", "TTGACCAT"])]
    with pytest.raises(InputError) as error:
        layout_of(rows, None, label)
    assert str(error.value).endswith(advice)


@pytest.mark.parametrize(
    "content", ["cost,x,position\n3,7,20\n", "site,cost,PAM position\n20,3,24\n"]
)
def test_a_profile_is_read_by_its_headers_in_any_order(content):
    [site] = load_profile(saved(content)).sites
    assert (site.position, site.open) == (20, 3000)
