"""What a release printed, every later version prints. No golden file is ever recorded again."""

import re

import pytest
from command import link
from golden.allowed import ADDITIONS, CORRECTIONS, changed
from golden.cases import CASES, FOLDERS, command_text, python_text
from golden.interface import released_interface

import nwsw


def words_seen(markup):
    """Of a web page or a picture, what a reader without scripts sees."""
    markup = re.sub(r"(?s)<(style|script|aside)\b.*?</\1>", "", markup)
    return re.sub(r"<[^>]*>", " ", markup).split()


def typeset(source):
    """Of a LaTeX file of one panel, its lines of text, its headers and its rows of cells."""
    is_by_column = "nwswcolumn" in source
    source = source.replace(r"\nwsw", "\\").replace("{-}", "-").replace("{,}", ",")
    source = source[re.search(r"(Global|Local) alignment", source).start() :]
    groups = [
        cells
        for part in source.split(r"\column" if is_by_column else r"\hline")
        if (cells := tuple(re.findall(r"\\cell(\S*?\$\}+)(?=\s)", part)))
    ]
    rows = list(zip(*groups, strict=True)) if is_by_column else groups
    # The last cell of a column is followed by the column's own closing brace.
    rows = [[cell.rstrip("}") for cell in row] for row in rows]
    lines = re.findall(r"\\texttt\{(.*)\}\\par", source)
    headers = sorted(re.findall(r"\\head\{(\d+)\}\{(\w*)", source))
    assert lines and headers and rows
    return lines, headers, rows


@pytest.mark.parametrize("kernel", ["", "reference"], ids=["fastest", "reference"])
@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case.release}-{case.name}")
def test_the_released_output_stands(quick, monkeypatch, case, kernel):
    if kernel and re.search("data/mt_|hbb_clones|hbb_reads|clone_reads", case.arguments):
        kernel = "generic"  # Genomes and plasmids take the core too long.
    monkeypatch.setenv("NWSW_KERNEL", kernel)
    for name, folder in FOLDERS.items():
        if f"{name}/" in case.arguments:
            link(folder, name)
    if case.is_python:
        now = python_text(case, released_interface(case.release)["columns"])
    else:
        now = command_text(case, *quick(case.arguments)[:2])
    now = re.sub(rf"(VN:|nwsw ){re.escape(nwsw.__version__)}", rf"\g<1>{case.release}", now)
    now = changed(case, now, ADDITIONS)
    released = changed(case, case.path.read_text(encoding="utf-8"), CORRECTIONS)
    if "OUT.html" in case.arguments:
        assert words_seen(now) == words_seen(released)
    elif "OUT.tex" in case.arguments:
        assert typeset(now) == typeset(released)
    elif re.search(r"--format summary .*OUT\.svg", case.arguments):
        # The map may gain marks and move them, but loses no label.
        assert set(words_seen(now)) >= set(words_seen(released))
    else:
        assert now == released


def test_the_first_releases_alignment_stands():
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
