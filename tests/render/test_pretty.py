"""Alignments for reading."""

import re

import pytest
from command import GLOBINS, nwsw, write_fasta


@pytest.mark.parametrize("width", [40, 57, 80, 200])
def test_pretty_keeps_to_its_width(quick, width):
    lines = quick(f"global {GLOBINS} --preset needle --width {width}").text.splitlines()
    assert width - 35 < max(map(len, lines)) <= width


def test_colour_adds_nothing_but_colour(quick):
    plain, coloured = quick(f"local {GLOBINS}").text, quick(f"local {GLOBINS} --color always").text
    assert "\x1b" not in plain
    assert plain != coloured
    assert re.sub(r"\x1b\[[\d;]*m", "", coloured) == plain


def test_names_stay_whole_and_harmless():
    names = ["[bold]x[/]" + "long" * 30, "\x1b[31mred\x07"]
    write_fasta("names.fa", dict.fromkeys(names, "ACGT"))
    shown = nwsw("global names.fa").text
    assert names[0] in shown
    assert r"\x1b[31mred\x07" in shown
    assert "\x1b" not in shown
    assert nwsw("global names.fa --format tsv").columns("query", "target") == [" ".join(names)]
    assert nwsw("global names.fa --format jsonl").json[0]["target"] == names[1]
    write_fasta("bad.fa", {names[1]: "AC!"})
    assert "\x1b" not in nwsw("global bad.fa A").err
