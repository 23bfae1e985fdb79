"""One number for each pair: as TSV, shaded, and as a picture."""

import random
from pathlib import Path
from xml.etree import ElementTree

import generators
import pytest
from cli.test_process import on_terminal
from command import write_fasta

from nwsw.run import pairing


@pytest.fixture(autouse=True)
def family():
    rng = random.Random(2)
    gene = generators.sequence(rng, 40)
    write_fasta("family.fa", [generators.edited(rng, gene, 0.3) for _ in range(7)])
    write_fasta("one.fa", [gene])


@pytest.mark.parametrize("inputs", ["family.fa", "family.fa one.fa", "one.fa family.fa", "one.fa"])
@pytest.mark.parametrize("column", ["identity", "score", "query_coverage"])
def test_each_cell_is_its_pairs_value_in_any_shard(quick, monkeypatch, inputs, column):
    both = inputs if " " in inputs else f"{inputs} {inputs}"
    values = quick(f"local {both} --format tsv --columns query,target,{column}").rows
    monkeypatch.setattr(pairing, "MAX_CHUNK_PAIRS", 5)
    command = f"local {inputs} --format matrix" + (
        "" if column == "identity" else f" --columns {column}"
    )
    found = quick(command)
    cells = [(row["query"], name, row[name]) for row in found.rows for name in list(row)[1:]]
    assert cells == [tuple(row.values()) for row in values]
    assert "".join(quick(f"{command} --shard {k}/3").text for k in (1, 2, 3)) == found.text


@pytest.mark.parametrize(
    "options",
    [
        "--top 1",
        "--paired",
        "--min-score 1",
        "--hits 2",
        "--all",
        "--columns cigar",
        "--columns score,gaps",
    ],
)
def test_what_would_leave_a_cell_without_one_value(quick, options):
    quick(f"local family.fa family.fa --format matrix {options}").fails(2, "matrix")


def test_score_has_a_matrix_of_scores(quick):
    assert quick("score ACGT ACGA --format matrix").text == "query\tseq2\nseq1\t11\n"


def test_a_terminal_gets_shades():
    shown = on_terminal("global family.fa --format matrix")
    assert shown.count(b"48;5;17m 100.00 ") == 7
    assert b"\t" not in shown


@pytest.mark.parametrize(("count", "cells", "images"), [(7, 49, 1), (101, 0, 2)])
def test_the_heat_map_is_a_picture_of_bounded_size(quick, count, cells, images):
    write_fasta("many.fa", {f"<{k}>": "ACGT"[k % 3 :] for k in range(count)})
    assert quick("global many.fa --format matrix -o heat.svg") == (0, "", "")
    tags = [element.tag.split("}")[1] for element in ElementTree.parse("heat.svg").iter()]
    assert (tags.count("rect"), tags.count("image")) == (1 + images + cells, images)
    assert Path("heat.svg").stat().st_size < 20_000
