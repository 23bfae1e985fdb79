"""What programs and people write beyond a format's plainest form is read rightly, or refused."""

import gzip
import random

import generators
import pytest
from reading.samples import ALIGNMENTS, WRITERS, abi, read, snapgene

from nwsw.errors import InputError
from nwsw.reading import text

FULL, DOTTED = "GATTACAGGCTT", "....G......."
TRACE, PLASMID = abi("read", FULL, [40] * 12), snapgene(FULL)
FASTA = f">a\n{FULL}\n".encode()


@pytest.mark.parametrize("first", [TRACE, TRACE + bytes(50), PLASMID], ids=len)
@pytest.mark.parametrize("second", [TRACE, PLASMID, FASTA, gzip.compress(FASTA, mtime=0)], ids=len)
def test_a_file_joined_to_a_binary_one_is_not_lost(first, second):
    with pytest.raises(InputError, match="name the files"):
        read(first + second)


def test_padding_and_leftovers_after_a_trace_do_no_harm():
    assert read(TRACE + bytes(99)) == read(TRACE)
    found = read(TRACE + b"DATA\0\0\0\1")
    assert found.named == [("read", FULL)]
    assert "8 bytes after" in found.notes[0]


def test_a_snapgene_file_may_have_a_trace_attached():
    attachment = b"\x17" + len(TRACE).to_bytes(4, "big") + TRACE
    assert read(PLASMID + attachment).named == [("input", FULL)]


@pytest.mark.parametrize(("kind", "letters"), [(21, "MKWVTEHLYQ*"), (32, "GAUUACAGGCUU")])
def test_snapgene_protein_and_rna(kind, letters):
    assert read(snapgene(letters, circular=False, kind=kind)).named == [("input", letters)]


@pytest.mark.parametrize("calls", [1, 2])
@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
@pytest.mark.parametrize("name", ["Müller_5µl", "é"])
def test_a_trace_with_either_set_of_calls_and_any_name(calls, encoding, name):
    found = read(abi(name, "ACGTN", [0, 10, 20, 40, 93], calls, encoding))
    assert found.records == [(name, "ACGTN", "!+5I~", "")]


@pytest.mark.parametrize("kind", ["fasta", "clustal", "pir", "ig"])
@pytest.mark.parametrize(
    ("full", "dotted"),
    [(FULL, DOTTED), (FULL.lower(), DOTTED.lower()), (FULL, "-------..G.."), ("GATTacag", "." * 8)],
)
def test_dots_that_may_mean_as_above_are_refused(kind, full, dotted):
    content = WRITERS[kind]([("a", full), ("b", dotted), ("c", full)])
    with pytest.raises(InputError, match=r"record 2 \(b\): .*mostly dots.*as above"):
        read(content)
    assert read(content, skip_invalid=True).named == [("a", full.upper()), ("c", full.upper())]


def test_dots_are_refused_however_far_below_the_full_row(monkeypatch):
    monkeypatch.setattr(text, "CHUNK_SIZE", 100)
    found = read(f">a\n{FULL * 30}\n" + f">b\n{DOTTED * 30}\n" * 3, skip_invalid=True)
    assert (found.named, len(found.skipped)) == ([("a", FULL * 30)], 3)


def test_dots_in_phylip_are_refused():
    with pytest.raises(InputError, match="cannot stand for the first row's letter"):
        read(f"2 12\na  {FULL}\nb  {DOTTED}\n")


@pytest.mark.parametrize(
    ("kind", "rows"),
    [
        ("msf", [FULL, DOTTED]),
        ("stockholm", [FULL, DOTTED]),
        ("fasta", ["GAttacaggcTT", "GA...c....T-"]),
        ("fasta", [FULL, "GATT..AGGCTT"]),
        ("fasta", [FULL + "A", DOTTED]),
        ("fasta", ["..TTACAGGCTT", FULL, DOTTED]),
    ],
)
def test_dots_that_are_gaps(kind, rows):
    found = read(WRITERS[kind]([(f"r{k}", row) for k, row in enumerate(rows)]))
    assert [row for _, row in found.named] == [row.upper().replace(".", "-") for row in rows]


@pytest.mark.parametrize("ending", ["", "\n", "\n     **** **:* *.", "\n     **** \n\n", "\n   \n"])
@pytest.mark.parametrize("height", [1, 2, 3])
def test_clustal_of_one_block(ending, height):
    named = [(f"r{k}", FULL) for k in range(height)]
    rows = "\n".join(f"{name}   {row}" for name, row in named)
    assert read(f"CLUSTAL O(1.2.4) multiple sequence alignment\n\n\n{rows}{ending}").named == named


GENBANK = "LOCUS       p  12 bp DNA\n", f"ORIGIN\n        1 {FULL}\n"
EMBL = "ID   p standard; DNA; UNC; 12 BP.\n", f"SQ   Sequence 12 BP;\n     {FULL} 12\n"


@pytest.mark.parametrize("end", ["//\n", "  //\n"])
@pytest.mark.parametrize(("parts", "key"), [(GENBANK, "COMMENT     "), (EMBL, "CC   ")])
def test_slashes_in_a_comment_do_not_end_a_record(parts, key, end):
    heading, sequence = parts
    record = f"{heading}{key}old\n      //\n      record\n      //\n{sequence}{end}"
    assert read(record * 2) == ([("p", FULL, "", "")] * 2, [], [])


@pytest.mark.parametrize(
    ("parts", "key", "before"),
    [(GENBANK, "CONTIG", ""), (GENBANK, "CONTIG", "ORIGIN\n"), (EMBL, "CO", "")],
)
def test_a_record_that_only_lists_its_parts_says_what_to_download(parts, key, before):
    heading, sequence = parts
    line = f"{key}   join(AB000001.1:1..12)\n"
    with pytest.raises(InputError, match=f"no sequence, only a {key} line.*download it as FASTA"):
        read(f"{heading}{before}{line}//\n")
    assert read(f"{heading}{line}{sequence}//\n").named == [("p", FULL)]


def nexus(matrix, datatype="dna", commands=""):
    return (
        f"#NEXUS\nbegin data;\ndimensions ntax=2 nchar=4;\nformat datatype={datatype} matchchar=.;"
        f"\n{commands}\nmatrix {matrix}\n;\nend;\n"
    )


@pytest.mark.parametrize(
    ("datatype", "written", "letters"),
    [
        ("dna", "A{AG}(ga){C T}", "ARRY"),
        ("dna", "(A,C,G,T){RC}\n{T}[a {comment}]A", "NVTA"),
        ("rna", "{AU}(CU){U}A", "WYUA"),
        ("protein", "M{DN}(QE){AG}", "MBZX"),
    ],
)
def test_a_nexus_set_is_one_letter(datatype, written, letters):
    found = read(nexus(f"'a (AG)' {written}\nb ....", datatype))
    assert found.named == [("a_(AG)", letters), ("b", letters)]
    assert any("read as X" in note for note in found.notes) == ("X" in letters)


def test_a_nexus_set_of_other_things_than_bases_is_refused():
    with pytest.raises(InputError, match=r"\{AE\} is not a set of bases"):
        read(nexus("a ACG{AE}\nb ACGT"))


@pytest.mark.parametrize(
    "commands",
    ["charlabels a b 'c; matrix' d;", "CHARSTATELABELS 1 x / p q, 2 y;", "blockid 7; ids a b;"],
)
def test_nexus_commands_that_leave_the_rows_alone(commands):
    assert read(nexus("a ACGT\nb AC-T", commands=commands)).named == [("a", "ACGT"), ("b", "AC-T")]


@pytest.mark.parametrize(
    ("meaning", "row"), [("matchchar", "ACGA"), ("gap", "---A"), ("missing", "NNNA")]
)
def test_a_dot_in_nexus_is_what_the_file_declares(meaning, row):
    content = nexus("a ACGT\nb ...A").replace("matchchar", meaning)
    assert read(content).named == [("a", "ACGT"), ("b", row)]


def test_two_nexus_matrices_are_refused():
    with pytest.raises(InputError, match="2 matrices; save each"):
        read(nexus("a ACGT\nb ACGT") + nexus("a GGGG\nb CCCC").removeprefix("#NEXUS"))


PHYLIPS = [kind for kind in ALIGNMENTS if kind.startswith("phylip")]


@pytest.mark.parametrize("kind", PHYLIPS)
@pytest.mark.parametrize("length", [12, 133])
@pytest.mark.parametrize("after", ["\nFrom a paper.\nSee its table 2\n", "1\n((1,2),3);\n", "//\n"])
def test_text_after_phylip_rows_gets_a_note(kind, length, after):
    rng = random.Random(length)
    named = [(f"toy{k}", generators.sequence(rng, length)) for k in range(3)]
    found = read(WRITERS[kind](named) + after)
    assert found.named == named
    assert "skipped the text after its 3 rows" in found.notes[0]


def test_paml_puts_each_name_on_a_line_of_its_own():
    found = read(f"  2  12\n\nHuman\n{FULL}\nChimpanzee\nGAT TAC\nAGG CTT\n\nA remark.\n")
    assert found.named == [("Human", FULL), ("Chimpanzee", FULL)]


@pytest.mark.parametrize("more", [f"c  {FULL}\n", f"third\n{FULL}\n", "\nACG\nACG\n"])
def test_more_phylip_rows_or_letters_than_promised_are_no_remark(more):
    with pytest.raises(InputError, match="2 rows of 12 that it promises"):
        read(f"2 12\na  {FULL}\nb  {FULL}\n{more}")
