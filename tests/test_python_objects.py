"""What the Python interface takes besides strings, and how it reports problems to its caller."""

import gzip
import inspect
import pickle
import shutil
import subprocess
import sys
import typing
from collections import Counter
from pathlib import Path

import numpy
import pytest
from Bio import SeqIO
from Bio.Align import substitution_matrices
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord

import nwsw
from nwsw.python.messages import with_keywords
from nwsw.reading import sources

SEQUENCES = {"a": "GATTACAGATTACA", "b": "GATTACAGTTTACA", "c": "CCCCGGCC"}
FASTA = "".join(f">{name} about {name}\n{sequence}\n" for name, sequence in SEQUENCES.items())


@pytest.fixture
def fasta():
    Path("three.fa").write_text(FASTA)
    return Path("three.fa")


def names(*arguments, **options):
    return [(hit.query, hit.target) for hit in nwsw.align_many(*arguments, **options)]


def test_a_mapping_gives_its_records(fasta):
    records = list(SeqIO.parse(fasta, "fasta"))
    expected = list(nwsw.align_many(records))
    index = SeqIO.index(str(fasta), "fasta")
    assert list(nwsw.align_many(index)) == expected
    index.close()
    assert list(nwsw.align_many(SeqIO.to_dict(records))) == expected
    rows = [hit.to_dict() for hit in nwsw.align_many(SEQUENCES)]
    assert rows == [hit.to_dict() for hit in expected]


def test_a_key_is_the_name_and_leaves_the_record_alone():
    record = SeqRecord(Seq("ACGT"), "old", description="old gene")
    (hit,) = nwsw.align_many({"sample 1": record}, {7: "ACGT"})
    assert (hit.query, hit.query_description, hit.target) == ("sample_1", "gene", "7")
    assert record.id == "old"


def test_pandas_objects():
    pandas = pytest.importorskip("pandas")
    assert names(pandas.Series(SEQUENCES)) == names(SEQUENCES)
    assert names(pandas.Series(["AC", "AG"])) == [("query1", "query2")]
    with pytest.raises(TypeError, match="not DataFrame; choose the column"):
        nwsw.align_many(pandas.DataFrame({"AC": ["GT"], "AG": ["GT"]}))
    with pytest.raises(TypeError, match="b: a sequence is a str"):
        nwsw.align_many(pandas.Series({"a": "AC", "b": None}))


@pytest.mark.parametrize(
    "argument", ["three.fa", "three.fa:b:2-9", "folder", "three.fa.gz", "bare"]
)
def test_a_path_is_read_as_on_the_command_line(argument, fasta, quick):
    Path("three.fa.gz").write_bytes(gzip.compress(FASTA.encode()))
    Path("bare").write_text("GATTACA\n")
    Path("folder").mkdir()
    for name in ("three.fa", "bare"):
        shutil.copy(name, "folder")
    columns = ["query", "target", "query_file", "target_file", "query_start", "cigar", "evalue"]
    command = f"local {argument} three.fa --preset blastn --format jsonl --columns"
    found = nwsw.align_many(Path(argument), fasta, preset="blastn")
    assert [hit.to_dict(*columns) for hit in found] == quick(command, ",".join(columns)).json


def test_paths_in_the_other_forms(fasta):
    assert names(Path().glob("*.fa"), "GATTACA") == [(name, "target1") for name in "abc"]
    assert nwsw.align(Path("three.fa:a"), Path("three.fa:b")).cigar == "8=1X5="
    assert nwsw.triple(Path("three.fa:a"), "GAT", Path("three.fa:b")).names == ("a", "seq2", "b")
    with pytest.raises(nwsw.InputError, match="several sequences, but align takes one"):
        nwsw.align("ACGT", fasta)
    with pytest.raises(nwsw.InputError, match="ACGT: no such file"):
        nwsw.align(Path("ACGT"), "ACGT")


@pytest.mark.parametrize(
    "ending", ["exhausted", "unstarted", "abandoned", "bad record", "bad plan"]
)
def test_files_are_closed(ending, monkeypatch):
    streams, open_binary = [], sources.open_binary

    def open_and_keep(path):
        streams.append(open_binary(path))
        return streams[-1]

    monkeypatch.setattr(sources, "open_binary", open_and_keep)
    path = Path("reads.fa")
    path.write_text(">a\nGATTACA\n" * 3 + (">bad\nAC!T\n" if ending == "bad record" else ""))
    errors = []  # A kept error keeps the frames of its traceback alive.
    try:
        found = nwsw.align_many(path, "GATTACA", matrix="no" if ending == "bad plan" else None)
        if ending == "abandoned":
            next(found)
        elif ending != "unstarted":
            list(found)
        del found
    except nwsw.InputError as error:
        errors.append(error)
    assert bool(errors) == ending.startswith("bad")
    assert streams and all(stream.closed for stream in streams)


@pytest.mark.parametrize("name", ["a.fa", "reads.fastq.gz", "a.gb:1-9", "my reads.txt", "in/genes"])
def test_a_files_name_is_not_a_sequence(name):
    for function in (nwsw.align, nwsw.align_many):
        with pytest.raises(nwsw.InputError, match=r"use pathlib\.Path"):
            function(name, "ACGT")
    assert nwsw.align(name, name, verbatim=True).identities == len(name)


def test_a_protein_with_dots_for_gaps_is_not_a_files_name():
    with pytest.warns(UserWarning, match="removed the gap"):
        assert nwsw.align("MKVLW.FA", "MKVLWFA").cigar == "7="


@pytest.mark.parametrize("name", ["PAM250", "BLOSUM62", "GONNET1992"])
def test_a_published_array_is_the_matrix_of_that_name(name):
    pair = "HEAGAWGHEE", "PAWHEAE"
    array = substitution_matrices.load(name)
    assert nwsw.align(*pair, matrix=array) == nwsw.align(*pair, matrix=name)


def test_a_matrix_object_is_read_like_a_file_and_may_change():
    Path("m").write_text("  A B\nA 2 -1\nB -3 1.5\n")
    array = substitution_matrices.read("m")
    mapping = {"aa": 2, "ab": -1, "ba": -3, "bb": 1.5}
    for matrix in ("m", array, mapping):
        scores = [nwsw.align(*pair, "global", matrix=matrix).score for pair in ("AB", "BA", "BB")]
        assert scores == [-1, -3, 1.5]
    array["A", "A"] = 7
    assert nwsw.align("A", "A", matrix=array).score == 7
    assert nwsw.align("B", "A", "global", matrix={"AA": 1, "AB": -2, "BB": 1}).score == -2


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        ({}, "no letters"),
        ({"AA": 1, "AB": 0}, r"no score for \('B', 'B'\)"),
        ({"A": {"A": 1}}, "a key is a pair of letters"),
        ({"AA": None}, "not a number"),
        ({"AA": 1, "aa": 2}, "two different scores"),
        ({"AA": 1, "BB": 1, "CC": 1, "AB": 0, "BA": -1, "AC": 0, "BC": 0}, "no score"),
    ],
)
def test_a_bad_matrix_object(matrix, message):
    with pytest.raises(nwsw.InputError, match=message):
        nwsw.align("A", "A", matrix=matrix)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("min_identity", 150),
        ("min_identity", -1),
        ("circular", "no"),
        ("paired", 2),
        ("minimize", numpy.array([True, False])),
        ("preset", ["blastn"]),
        ("mode", 0),
        ("matrix", numpy.eye(4)),
        ("matrix", b"PAM250"),
        ("gap_profile", 3),
        ("max_memory", -1),
        ("coverage_of", "longer"),
    ],
)
def test_a_bad_value_is_refused_by_its_keyword(name, value):
    with pytest.raises(nwsw.OptionError, match=f"^{name}"):
        nwsw.align_many("ACGT", "ACGT", **{name: value})


@pytest.mark.parametrize("kind", [bool, int, numpy.bool_, numpy.int64])
def test_a_flag_takes_any_kind_of_boolean(kind):
    found = [nwsw.align("GTAC", "ACCCGT", circular=kind(value)).score for value in (0, 1)]
    assert found == [10, 20]


@pytest.mark.parametrize("item", [b"ACGT", None, 5, [("a", "AC")], {"a": None}])
def test_an_object_of_the_wrong_kind(item):
    for function in (nwsw.align, nwsw.align_many):
        with pytest.raises(TypeError, match=r"a sequence\b.*, not \w"):
            function(item, "ACGT")
    for function in (nwsw.table, nwsw.all_optimal, nwsw.count_optimal):
        with pytest.raises(TypeError, match="expected an Alignment"):
            function(item)


def test_the_keywords_for_screens_and_neighbours():
    assert names(SEQUENCES, SEQUENCES, no_self=True, top=1)[:2] == [("a", "b"), ("b", "a")]
    screen = {"min_coverage": 90, "coverage_of": "query", "unmatched": True}
    found = list(nwsw.align_many(SEQUENCES, {"part": "CCCCGGCCGATTACA"}, **screen))
    assert [(hit.query, hit.target) for hit in found] == [("a", "*"), ("b", "*"), ("c", "part")]
    with pytest.raises(nwsw.OptionError, match="unmatched query"):
        nwsw.table(found[0])


def test_type_hints_can_be_read_but_cost_no_imports():
    functions = [getattr(nwsw, name) for name in nwsw.__all__]
    for function in (*filter(inspect.isfunction, functions), nwsw.Alignment.to_biopython):
        assert "return" in typing.get_type_hints(function)
    assert SeqRecord in typing.get_args(typing.get_type_hints(nwsw.align)["query"])
    script = "import sys; from nwsw import *; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"Bio", "numpy", "nwsw.triples.aligned"} & set(loaded)


def test_a_warning_points_at_the_caller():
    found = nwsw.align_many(["ACGT", "ACGT", "AC-GT"], "ACGT")
    with pytest.warns(UserWarning) as caught:
        line = inspect.currentframe().f_lineno
        list(found)
        nwsw.align("A", "A", match=2, mismatch=1)
    assert [(one.filename, one.lineno - line) for one in caught] == [(__file__, 1), (__file__, 2)]
    assert "write mismatch=-1" in str(caught[1].message)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: nwsw.align("A", "A", gap=1, gap_open=2), "^gap and gap_open contradict"),
        (lambda: nwsw.align("MKVLW", "MKVLW", strand="both"), '^strand="both" needs DNA'),
        (lambda: list(nwsw.align_many(["A"] * 9, ["A"] * 8, paired=True)), "^paired=True needs"),
        (lambda: nwsw.align("ACGT", "ACGT").bits, r'gap_extend=\d+, gap_style="blast"'),
        (lambda: nwsw.align("ACGT", "ACGT").evalue, 'preset="blastn"'),
    ],
)
def test_an_error_names_keywords(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_only_flags_are_reworded():
    assert with_keywords("read--gap has AC--GT") == "read--gap has AC--GT"
    assert with_keywords("--matrix and --match differ") == "matrix and match differ"
    assert with_keywords("use --matrix PAM30 --gap 0.5.") == 'use matrix="PAM30", gap=0.5.'


@pytest.mark.parametrize("collection", [set, frozenset, Counter])
def test_a_collection_of_distinct_sequences_is_aligned(collection):
    found = nwsw.align_many(collection(["ACGT", "ACG", "ACGT"]), "ACGT")
    assert sorted(alignment.query_aligned for alignment in found) == ["ACG", "ACGT"]


def test_a_set_cannot_be_paired():
    with pytest.raises(TypeError, match="not set, which has no order to pair by"):
        nwsw.align_many({"AC", "GT"}, ["AC", "GT"], paired=True)


@pytest.mark.filterwarnings("ignore:.*gap")
def test_text_that_looks_like_a_file_name_is_compared_unless_the_file_exists(fasta):
    with pytest.warns(UserWarning, match="looks like a file's name"):
        assert nwsw.align("report.csv", "report.tsv", preset="edit").score == 1
    with pytest.raises(nwsw.InputError, match="looks like a file's name"):
        nwsw.align(str(fasta), "three", preset="edit")


def test_no_self_warns_that_targets_without_names_are_never_skipped():
    sequences = list(SEQUENCES.values())
    with pytest.warns(UserWarning, match="no_self=True compares names"):
        assert len(list(nwsw.align_many(sequences, sequences, no_self=True))) == 9


def test_none_leaves_a_table_forward():
    alignment = nwsw.align("GA", "GTA", mode="global", match=1, gap=1)
    assert nwsw.table(alignment, backward=None) == nwsw.table(alignment)


def test_an_unmatched_query_is_not_shown_with_a_cost_of_zero():
    (found,) = nwsw.align_many({"a<b": "ACGT"}, "TTTT", preset="edit", max_cost=1, unmatched=True)
    for alignment in found, pickle.loads(pickle.dumps(found)):
        assert repr(alignment) == "<Alignment of 'a<b', unmatched>"
        assert str(alignment) == "a<b has no alignment that passes the filters"
        assert "a&lt;b has no alignment that passes the filters" in alignment._repr_html_()


@pytest.mark.parametrize("queries", [["ACGT"], ["ACGT", "AC"]])
def test_unmatched_queries_do_not_vanish_if_there_is_no_target(queries):
    with pytest.raises(nwsw.InputError, match="unmatched=True needs at least one target"):
        list(nwsw.align_many(queries, [], unmatched=True))
