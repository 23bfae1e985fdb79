"""The Python interface."""

import dataclasses
import doctest
import importlib
import inspect
import itertools
import pickle
import random
import re
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import generators
import pytest
from Bio import SeqIO
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord
from command import GLOBINS
from command import nwsw as command

import nwsw
from nwsw.api import Keywords
from nwsw.model.columns import COLUMNS
from nwsw.options.values import GROUPS

UNIT = {"match": 1, "mismatch": -1, "gap": 1}


@pytest.mark.parametrize("mode", ["global", "local"])
def test_the_result_is_the_command_lines(mode):
    alignment = nwsw.align(*(SeqIO.read(path, "fasta") for path in GLOBINS.split()), mode=mode)
    (row,) = command(f"{mode} {GLOBINS} --format jsonl").json
    assert {key: getattr(alignment, key) for key in row} == row


def test_strings_and_seqs_give_equal_frozen_results():
    alignment = nwsw.align("gaattc", "GATTC", **UNIT)
    assert {alignment} == {nwsw.align(Seq("GAATTC"), Seq("GATTC"), mode="local", **UNIT)}
    with pytest.raises(dataclasses.FrozenInstanceError):
        alignment.score = 9


def test_a_result_shows_its_columns_alone_and_passes_between_processes():
    (alignment,) = nwsw.align_many("GATTACA", iter(["TTGATTACAGG"]), preset="blastn", strand="both")
    assert {name for name in dir(alignment) if name[0] != "_"} == {
        *COLUMNS,
        "to_biopython",
        "to_dict",
    }
    copy = pickle.loads(pickle.dumps(alignment))
    assert (copy, copy.evalue) == (alignment, alignment.evalue)


def test_numbers_are_exact_however_they_are_given():
    alignment = nwsw.align("AB", "BA", "global", match=0.1, mismatch=Decimal("-0.2"), gap="0.2")
    assert alignment.score == -0.3
    assert repr(nwsw.align("ACGT", "ACGT").score) == "20"
    assert (
        nwsw.align("GCTTAG", "ACTTCGG", "global", matrix=Path("data/letter_gaps.mat")).score == 13
    )


@pytest.mark.parametrize(
    ("query", "options"),
    [("TTGATTACAGGC", {}), ("GCCTGTAATCAA", {"strand": "both"}), ("GATTACAGG", {"mode": "global"})],
)
def test_conversion_to_biopython(query, options):
    alignment = nwsw.align(query, "CCGATTCAGGA", **UNIT, **options)
    biopython_alignment = alignment.to_biopython()
    assert list(biopython_alignment) == [alignment.target_aligned, alignment.query_aligned]
    assert biopython_alignment.score == alignment.score
    assert biopython_alignment.query.seq == query
    assert (biopython_alignment.counts().identities, biopython_alignment.counts().gaps) == (
        alignment.identities,
        alignment.gaps,
    )


def test_batches_pair_as_the_command_line_does():
    def pairs(*arguments, **options):
        return [
            f"{alignment.query} {alignment.target}"
            for alignment in nwsw.align_many(*arguments, **options)
        ]

    assert pairs(["AC", "GT"], "ACGT") == ["query1 target1", "query2 target1"]
    assert pairs(["AC", "GT"], iter(["A", "G"]), paired=True) == [
        "query1 target1",
        "query2 target2",
    ]
    assert pairs(["A", "C", "G"]) == ["query1 query2", "query1 query3", "query2 query3"]
    assert pairs("ACGT", ["A", "ACG", "AC"], top=2, min_score=6) == [
        "query1 target2",
        "query1 target3",
    ]
    assert pairs([], ["A"]) == []


@pytest.mark.parametrize("alphabet", ["ACGT", "ACGTNU", "ARNDCQEGHILK"])
@pytest.mark.parametrize("options", [{}, UNIT, {"mode": "global", "preset": "needle"}])
@pytest.mark.filterwarnings("ignore:an alignment looks")
def test_one_pair_is_aligned_as_in_a_batch(alphabet, options):
    rng = random.Random(alphabet)
    for length in range(20, 80):
        query = generators.sequence(rng, length, alphabet)
        target = query[:9] + generators.edited(rng, query, 0.2, alphabet)
        named = [SeqRecord(Seq(text), "name", description="name of it") for text in (query, target)]
        assert [nwsw.align(*named, **options)] == list(nwsw.align_many(*named, **options))


def test_a_loop_sees_a_matrix_file_change_and_gets_each_note():
    for score in (1, 2):
        Path("m").write_text(f"  A C\nA {score} 0\nC 0 1\n")
        assert nwsw.align("A", "A", matrix="m").score == score
        with pytest.warns(UserWarning, match="rewards mismatches"):
            nwsw.align("A", "A", match=2, mismatch=1)


def test_every_option_that_bears_on_a_result_is_a_keyword():
    declared = {*GROUPS["Input"], *GROUPS["Scoring"], *GROUPS["Batches"]}
    declared |= {"identity_of", "recurrence", "ties", "optima"}
    keywords = {*Keywords.__annotations__, *inspect.signature(nwsw.align_many).parameters}
    assert declared - keywords == {"shard", "skip_invalid", "lines", "aligned", "degap"}


def modules_with_examples():
    package = Path(nwsw.__file__).parent
    paths = [path for path in package.rglob("*.py") if ">>> " in path.read_text(encoding="utf-8")]
    names = [".".join(path.relative_to(package.parent).with_suffix("").parts) for path in paths]
    return sorted(name.removesuffix(".__init__") for name in names)


@pytest.mark.parametrize("module", modules_with_examples())
def test_the_examples_in_docstrings_are_right(module):
    failed, attempted = doctest.testmod(importlib.import_module(module))
    assert attempted and not failed


@pytest.mark.parametrize(
    "name", [name for name in nwsw.__all__ if inspect.isfunction(getattr(nwsw, name))]
)
def test_a_public_function_documents_every_parameter(name):
    function = getattr(nwsw, name)
    docstring = inspect.getdoc(function)
    assert {"Parameters", "Returns", "Raises", "Examples"} <= set(docstring.splitlines())
    headings = re.findall(r"(?m)^\**([\w, ]+?)(?: : .*)?$", docstring)
    documented = {word for heading in headings for word in heading.split(", ")}
    parameters = set(inspect.signature(function).parameters)
    if function is nwsw.align:
        parameters = parameters - {"options"} | set(Keywords.__annotations__)
    assert parameters <= documented


def test_batches_are_lazy():
    endless = nwsw.align_many(itertools.repeat("ACGT"), "ACGT")
    assert [alignment.score for alignment in itertools.islice(endless, 3)] == [20, 20, 20]


def test_the_table():
    alignment = nwsw.align("GA", "A", mode="global", **UNIT)
    assert nwsw.table(alignment) == {"best": [[0, -1], [-1, -1], [-2, 0]]}
    assert nwsw.table(alignment, backward=True) == {"best": [[0, -2], [1, -1], [-1, 0]]}


@pytest.mark.parametrize(
    ("query", "options", "error"),
    [
        ("AC!GT", {}, nwsw.InputError),
        ("ACGT", {"mode": "sideways"}, nwsw.OptionError),
        ("ACGT", {"gap": 1, "gap_open": 2}, nwsw.OptionError),
        ("ACGT", {"match": 1 / 3}, nwsw.OptionError),
        ("ACGT", {"strand": "up"}, nwsw.OptionError),
        ("ACGT", {"gapopen": 2}, TypeError),
        (b"ACGT", {}, TypeError),
    ],
)
def test_errors(query, options, error):
    with pytest.raises(error):
        nwsw.align(query, "ACGT", **options)


def test_notes_are_warnings():
    with pytest.warns(UserWarning, match="removed the gap"):
        assert nwsw.align("AC-GT", "ACGT").cigar == "4="


def python(*arguments):
    return subprocess.run([sys.executable, *arguments], capture_output=True, text=True, check=True)


def test_the_package_runs_as_a_module_and_is_typed():
    assert python("-m", "nwsw", "score", "ACGT", "ACGT").stdout == "20\n"
    assert Path(nwsw.__file__).with_name("py.typed").exists()


def test_without_the_kernels_the_answer_is_the_same_with_one_note():
    script = (
        "import sys; sys.modules['nwsw._kernel.native'] = None; import nwsw.cli; nwsw.cli.main()"
    )
    process = python("-c", script, "local", *GLOBINS.split(), "--format", "tsv")
    assert process.stdout == command(f"local {GLOBINS} --format tsv").text
    assert process.stderr.count("\n") == 1
    assert "reinstall nwsw" in process.stderr
