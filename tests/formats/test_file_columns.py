"""The columns query_file, target_file and distance, and an alignment as a dict and as HTML."""

import os
import sys
from pathlib import Path

import pytest
from command import write_fasta

import nwsw

KERNELS = pytest.mark.parametrize("kernel", [None, "reference"])


@pytest.fixture
def use_kernel(monkeypatch, kernel):
    if kernel:
        monkeypatch.setenv("NWSW_KERNEL", kernel)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such file names")
@KERNELS
def test_any_path_stays_in_its_cell(quick, use_kernel):
    name = os.fsdecode(b'a\t"b",\n\xff\xc3\xa9.fa')
    Path("folder").mkdir()
    write_fasta(f"folder/{name}", ["ACGT"])
    write_fasta("folder/z.fa", ["ACGT"])
    command = "local ACGT folder --columns query_file,target_file --no-header --format"
    assert quick(f"{command} tsv").text == '\tfolder/a\\t"b",\\n\\xffé.fa\n\tfolder/z.fa\n'
    assert quick(f"{command} csv").text == ',"folder/a\\t""b"",\\n\\xffé.fa"\n,folder/z.fa\n'
    assert quick(f"{command} jsonl").json == [
        {"query_file": "", "target_file": f"folder/{name}"},
        {"query_file": "", "target_file": "folder/z.fa"},
    ]


@KERNELS
@pytest.mark.parametrize(
    ("arguments", "distance"),
    [
        ("global GATTACA GATCACA", "0.142857"),
        ("global GATTACA GATTACA", "0.000000"),
        ("global GATTACA GATNACA --missing", "0.000000"),
        ("local GATTACACCC GATTACA --identity-of query", "0.300000"),
        ("local AAAA CCCC", "1.000000"),
        (f"global {'A' * 128} {'A' * 127}C", "0.007813"),  # exactly 0.0078125
    ],
)
def test_distance(quick, use_kernel, arguments, distance):
    assert quick(f"{arguments} --format tsv --columns distance").rows == [{"distance": distance}]


def test_to_dict_has_the_columns_of_tsv(quick):
    (row,) = quick("local GATTACA GATCACA --format tsv").rows
    alignment = nwsw.align("GATTACA", "GATCACA", mode="local")
    assert [(name, str(value)) for name, value in alignment.to_dict().items()] == list(row.items())
    assert alignment.to_dict("distance", "score") == {"distance": 0.142857, "score": 26}


@pytest.mark.parametrize(
    ("column", "message"),
    [("to_dict", "no column 'to_dict'; choose from query, "), (["score"], "separate string")],
)
def test_to_dict_refuses_what_is_no_column(column, message):
    with pytest.raises(nwsw.OptionError, match=message):
        nwsw.align("ACGT", "ACGT").to_dict(column)


def test_a_notebook_gets_a_figure_that_is_cut_short_if_long():
    short, long = (nwsw.align("ACGT" * n, "ACGT" * n)._repr_html_() for n in (2, 500))
    assert '<pre class="nwsw">' in short
    assert "Cut short" not in short
    assert "2,000 columns" in long
