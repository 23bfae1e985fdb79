"""What a release printed, every later version prints. No golden file is ever recorded again."""

import re

import pytest
from command import link
from golden.record import RECORDED, as_recorded, cases

import nwsw


def corrected(name, text):
    """The released text, with the corrections that the changelog lists."""
    if name.endswith("svg"):
        return text.replace("\n", "\n<style>text { white-space: pre }</style>\n", 1)
    return text.replace("\tSO:unsorted", "") if name.endswith("sam") else text


def as_read(name, text):
    """Of a web page, what a reader without scripts sees."""
    if not name.endswith("html"):
        return text
    text = re.sub(r"(?s)<(style|script|aside)\b.*?</\1>", "", text)
    return re.sub(r"<[^>]*>", " ", text).split()


def without_additions(name, text):
    """PAF may gain a tag, and `pretty` a line."""
    new_lines = r"(?m)^((\x1b\[[\d;]*m)?Coverage .*|.* as needle counts)\n"
    return re.sub(r"\ttp:A:[PS]" if name.endswith("paf") else new_lines, "", text)


@pytest.mark.parametrize("kernel", ["", "reference"], ids=["fastest", "reference"])
@pytest.mark.parametrize(("name", "arguments"), cases().items(), ids=cases())
def test_the_released_output_stands(quick, monkeypatch, name, arguments, kernel):
    if kernel and "data/mt_" in arguments:
        kernel = "generic"  # Genomes are too long for the core.
    monkeypatch.setenv("NWSW_KERNEL", kernel)
    link(RECORDED, "golden")
    status, out, _ = quick(arguments)
    released = corrected(name, (RECORDED / f"{name}.txt").read_text(encoding="utf-8"))
    now = without_additions(name, as_recorded(arguments, status, out))
    now = now.replace(f"VN:{nwsw.__version__}", "VN:0.1.0")
    assert as_read(name, now) == as_read(name, released)


def test_the_released_python_names_stand():
    names = "Alignment InputError OptionError __version__ align align_many table"
    assert set(names.split()) <= set(nwsw.__all__)
    found = nwsw.align("HEAGAWGHEE", "PAWHEAE", matrix="BLOSUM50", gap=8)
    released = {
        "query": "seq1",
        "target": "seq2",
        "score": 28,
        "strand": "+",
        "cigar": "2=1I2=",
        "query_start": 5,
        "query_end": 9,
        "query_length": 10,
        "query_aligned": "AWGHE",
        "target_start": 2,
        "target_end": 5,
        "target_length": 7,
        "target_aligned": "AW-HE",
        "length": 5,
        "identities": 4,
        "similarities": 4,
        "gaps": 1,
        "identity": 80.0,
    }
    assert {name: getattr(found, name) for name in released} == released
    assert repr(found) == "<Alignment of 'seq1' 5-9 with 'seq2' 2-5, score 28>"
    assert str(found).endswith("\n\nseq1 5 AWGHE 9\n       || ||\nseq2 2 AW-HE 5")
