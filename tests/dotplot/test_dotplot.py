"""Dot plots."""

import random
import re
from xml.etree import ElementTree

import generators
import pytest
from command import GLOBINS, MITOCHONDRIA, nwsw, write_fasta

from nwsw.dotplot.dots import default_word_size, find_runs
from nwsw.scoring.alphabet import reverse_complement


def test_dots_are_exactly_the_runs_of_a_word_or_more():
    rng = random.Random(6)
    for _ in range(200):
        query, target = (generators.sequence(rng, rng.randint(0, 14), "AT") for _ in "qt")
        word = rng.randint(1, 4)
        expected = {
            (i + (word - 1 - step if minus else step), j + step, minus)
            for i in range(len(query) - word + 1)
            for j in range(len(target) - word + 1)
            for minus in (False, True)
            if target[j : j + word] == (reverse_complement if minus else str)(query[i : i + word])
            for step in range(word)
        }
        dots = [
            (*run.cell(step), run.minus)
            for run in find_runs(query, target, word, "both")[1]
            for step in range(run.length)
        ]
        assert sorted(dots) == sorted(expected)


def test_long_sequences_are_scaled_with_a_word_to_suit():
    text = nwsw(f"dotplot {MITOCHONDRIA}").text
    assert "of 13 or more matches" in text
    assert max(map(len, text.splitlines())) <= 80
    assert all(re.search("[\u2801-\u28ff]", line) for line in text.splitlines() if "│" in line)
    assert nwsw(f"dotplot {GLOBINS} -o plot.svg").status == 0
    lines = ElementTree.parse("plot.svg").findall("{*}path[@stroke-linecap]")
    assert f"{len(lines)} runs" in nwsw(f"dotplot {GLOBINS}").text
    nwsw(f"dotplot {MITOCHONDRIA} --word 1").fails(1, "larger word")


@pytest.mark.parametrize("unit", ["A", "ACGGT"])
def test_a_plot_that_would_be_solid_is_refused(unit):
    write_fasta("repeat.fa", [unit * (300_000 // len(unit))])
    nwsw("dotplot repeat.fa repeat.fa").fails(1, "repetitive", "shorter region")


@pytest.mark.slow
def test_a_satellite_is_plotted_with_a_longer_word():
    rng = random.Random(1)
    satellite = generators.edited(rng, generators.sequence(rng, 171) * 600, 0.03)
    word, runs = find_runs(satellite, satellite, None, "plus")
    assert word > 2 * default_word_size(satellite, satellite)
    assert max(run.length for run in runs) == len(satellite)
