"""One number for each pair: as TSV, shaded, and as a picture."""

import random
import re
from pathlib import Path
from xml.etree import ElementTree

import generators
import pytest
from cli.test_process import on_terminal
from command import write_fasta

from nwsw.formats import pair_matrix
from nwsw.run import pairing
from nwsw.scoring.alphabet import reverse_complement


@pytest.fixture(autouse=True)
def family():
    rng = random.Random(2)
    gene = generators.sequence(rng, 40)
    write_fasta("family.fa", [generators.edited(rng, gene, 0.3) for _ in range(7)])
    write_fasta("one.fa", [gene])


@pytest.mark.parametrize(
    "inputs", ["family.fa family.fa", "family.fa one.fa", "one.fa family.fa", "one.fa"]
)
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


def cells_of(result):
    rows = result.rows
    return {(row["query"], name): row[name] for row in rows for name in list(row)[1:]}


def opposite(text):
    return re.sub("query|target", lambda side: "target" if side[0] == "query" else "query", text)


@pytest.fixture
def fragments():
    """Sequences of many lengths, on both strands, with ties between optimal alignments."""
    rng = random.Random(5)
    gene = generators.sequence(rng, 60)
    parts = [generators.edited(rng, gene[: rng.randint(15, 60)], 0.3) for _ in range(7)]
    parts[2] = reverse_complement(parts[2])
    write_fasta("parts.fa", parts)


@pytest.mark.parametrize(
    ("command", "column"),
    [
        ("global --match 1 --mismatch -1 --gap 1", "identity"),
        ("local --min-identity 75", "distance"),
        ("local --min-score 60 --no-self", "gap_opens"),
        ("local --strand both", "query_start"),
        ("local --strand minus", "target_end"),
        ("global --free-ends all", "query_coverage"),
        ("local --identity-of query --min-identity 50", "identity"),
        ("local --identity-of target", "distance"),
        ("local --coverage-of query --min-coverage 70 --strand both", "score"),
    ],
)
def test_a_lower_cell_mirrors_the_upper_alignment(quick, monkeypatch, fragments, command, column):
    def listed(command, column):
        rows = quick(
            f"{command} parts.fa parts.fa --format tsv --columns query,target,{column}"
        ).rows
        return {(row["query"], row["target"]): row[column] for row in rows}

    upper, lower = listed(command, column), listed(opposite(command), opposite(column))
    monkeypatch.setattr(pairing, "MAX_CHUNK_PAIRS", 5)
    matrix = f"{command} parts.fa --format matrix --columns {column}"
    found = quick(matrix)
    cells = cells_of(found)
    assert len(cells) == 49
    assert cells == {
        (a, b): upper.get((a, b), "") if a <= b else lower.get((b, a), "") for a, b in cells
    }
    assert "".join(quick(f"{matrix} --shard {k}/3").text for k in (1, 2, 3)) == found.text


@pytest.mark.parametrize(
    ("command", "column", "pairs"),
    [
        ("local --preset blastn --max-evalue 1e-3", "evalue", 28),
        ("local --strand both --iupac both", "score", 28),
        ("global --free-ends query-start,target-start", "score", 28),
        ("global --free-ends query-start,target-start --strand minus", "score", 49),
        ("global --free-ends target", "score", 49),
        ("local --iupac query", "score", 49),
        ("global --rotate", "score", 49),
        ("local --translate both --strand plus", "score", 49),
        ("local --matrix lopsided.txt", "score", 49),
        ("local --matrix stranded.txt", "score", 28),
        ("local --matrix stranded.txt --strand minus", "score", 49),
    ],
)
def test_only_a_symmetric_scoring_aligns_each_pair_once(
    quick, monkeypatch, fragments, command, column, pairs
):
    rows = "  A C G T\nA {} -1 -1\nC -1 2 -1 -1\nG -1 -1 2 -1\nT -1 -1 -1 2\n"
    Path("lopsided.txt").write_text(rows.format("2 1"))
    Path("stranded.txt").write_text(rows.format("9 -1"))
    listed = quick(f"{command} parts.fa parts.fa --format tsv --columns query,target,{column}").rows
    aligned = []
    align_all = pair_matrix.align_all

    def counting(chunks, *arguments):
        chunks = list(chunks)
        aligned.extend(len(chunk.candidate_counts) or len(chunk) for chunk in chunks)
        return align_all(chunks, *arguments)

    monkeypatch.setattr(pair_matrix, "align_all", counting)
    cells = cells_of(quick(f"{command} parts.fa --format matrix --columns {column}"))
    assert sum(aligned) == pairs
    assert {pair: value for pair, value in cells.items() if value} == {
        (row["query"], row["target"]): row[column] for row in listed
    }


@pytest.mark.parametrize("inputs", ["parts.fa family.fa", "one.fa parts.fa"])
@pytest.mark.parametrize("score", [90, 9000])
def test_a_filtered_cell_is_empty_and_its_row_stays(quick, monkeypatch, fragments, inputs, score):
    monkeypatch.setattr(pairing, "MAX_CHUNK_PAIRS", 3)
    command = f"local {inputs} --format matrix --columns score"
    assert cells_of(quick(f"{command} --min-score {score}")) == {
        pair: value if float(value) >= score else ""
        for pair, value in cells_of(quick(command)).items()
    }


def test_a_heat_map_leaves_empty_cells_out_of_its_scale(quick):
    write_fasta("three.fa", ["AAAA", "AAAT", "AATT"])
    command = "global three.fa --format matrix"
    assert quick(f"{command} --no-self -o heat.svg").status == 0
    picture = Path("heat.svg").read_text()
    assert picture.count('fill="#c8c8c8"') == 3
    assert "100.00" not in picture
    assert b"every cell is empty" in on_terminal(f"{command} --min-score 999")


@pytest.mark.parametrize(
    "options",
    [
        "--top 1",
        "--paired",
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
