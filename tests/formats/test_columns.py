"""The columns: their values, their compiled twins, and the formats that choose among them."""

import csv
import io
import random
from dataclasses import replace
from itertools import product
from pathlib import Path

import generators
import pytest
from Bio import SeqIO
from command import GLOBINS, UNIT

import nwsw
from nwsw.engine import COMPILED, REFERENCE, Engine
from nwsw.engine.rows import compiled_fields
from nwsw.formats.columns import FIELDS
from nwsw.formats.writer import Writer
from nwsw.model.columns import COLUMNS
from nwsw.model.prepared import Pairs, PreparedBlock
from nwsw.model.records import Record, Records
from nwsw.model.rules import ReportingRules, Rules
from nwsw.options.values import Options
from nwsw.run.pipeline import align_all
from nwsw.scoring.alphabet import reverse_complement
from nwsw.scoring.scheme import FreeEnds

SLOW_KINDS = [pytest.param(kind, marks=pytest.mark.slow) for kind in ("free gaps", "huge")]


@pytest.mark.parametrize("kind", ["affine", "decimals", *SLOW_KINDS])
@pytest.mark.parametrize("mode", generators.MODES)
@pytest.mark.parametrize("is_circular", [False, True])
def test_every_compiled_field_is_its_python_definition(kind, mode, is_circular):
    rng = random.Random(f"{kind} {mode}")
    scoring = generators.scoring(rng, kind, mode)
    bases = ["alignment", "whole", "shorter", "query", "target"]
    scoring = replace(scoring, iupac=rng.choice([None, "both"]), missing=rng.random() < 0.5)
    if is_circular:
        scoring = replace(
            scoring, circular=True, free_ends=FreeEnds(False, False, *[mode != "local"] * 2)
        )
    letters = "".join(filter(scoring.can_score, "ACGTACGTNUXIR"))
    queries, targets = [], []
    for _ in range(200):
        query = generators.sequence(rng, rng.choice([0, 1, 8, 59, 60, 61, 130]), letters)
        queries.append(Record("qé", query, generators.sequence(rng, len(query), "!I5"), "a b"))
        turned = rng.choice([query, reverse_complement(query)])
        cut = rng.randint(0, len(query)) * is_circular
        targets.append(Record("t", generators.relative(rng, turned[cut:] + turned[:cut])))
    rows = list(range(len(queries)))
    blocks = (PreparedBlock.from_records(Records.of(side)) for side in (queries, targets))
    options = Options(strand="both", circular=is_circular)
    rules = Rules(scoring, reporting=ReportingRules(rng.choice(bases)))
    compiled, python = (
        generators.plan(options, Engine(scoring, kernel), rules=rules)
        for kernel in (COMPILED[0], REFERENCE)
    )
    (results,) = align_all(compiled.transforms.apply([Pairs(*blocks, rows, rows, rows)]), compiled)
    names = compiled_fields(COMPILED[0], results)
    assert set() < set(names) <= set(FIELDS)
    for name, split_at_origin in product(names, {False, is_circular}):
        ours, defined = (
            b"".join(Writer([f"<{name}>\n"], plan, split_at_origin=split_at_origin).write(results))
            for plan in (compiled, python)
        )
        assert ours == defined, name


def test_each_column_is_an_attribute_with_the_same_value(quick):
    Path("q.fa").write_text(">q the\tquery \nTTACGTTCAGTCAT\n")
    Path("t.fa").write_text(">t\nACGATCAGGGTCATGGGGGG\n")
    options = "--match 2 --mismatch -3 --gap-open 4 --gap-extend 2"
    (row,) = quick(f"local q.fa t.fa {options} --format jsonl --columns {','.join(COLUMNS)}").json
    records = (SeqIO.read(path, "fasta") for path in ("q.fa", "t.fa"))
    alignment = nwsw.align(*records, match=2, mismatch=-3, gap_open=4, gap_extend=2)
    assert row == alignment.to_dict(*COLUMNS) | {"query_file": "q.fa", "target_file": "t.fa"}
    assert (alignment.cigar, alignment.mismatches, alignment.gap_opens) == ("3=1X3=2D5=", 1, 1)
    assert (alignment.query_coverage, alignment.target_coverage) == (85.71, 70.0)
    assert (alignment.query_description, alignment.target_description) == ("the query", "")


def test_columns_come_in_the_order_given(quick):
    assert quick(f"local {GLOBINS} --format tsv --columns identity,target").text == (
        "identity\ttarget\n43.45\tHBB_HUMAN\n"
    )
    assert (
        quick("score ACGT AC --columns target_length,score").text
        == "target_length\tscore\n2\t-0.5\n"
    )


@pytest.mark.parametrize(
    ("command", "phrase"),
    [
        ("local A A --columns score", "needs --format tsv, csv or jsonl"),
        ("local A A --format sam --columns score", "needs --format"),
        ("local A A --format tsv --columns scores", "choose from query, target"),
        ("local A A --format jsonl --columns score,score", "twice"),
        ("score A A --columns cigar", "needs an alignment"),
    ],
)
def test_columns_that_cannot_be_written(quick, command, phrase):
    quick(command).fails(2, phrase)


@pytest.mark.parametrize("kernel", ["", "reference"])
def test_csv_is_quoted_and_runs_no_formula(quick, monkeypatch, kernel):
    monkeypatch.setenv("NWSW_KERNEL", kernel)
    Path("odd.fa").write_text('>=1+1 @SUM(A1)\nAC\n>a,"b" c;=1\nAC\n>-x +y\nAC\n>plain\nAC\n')
    text = quick(
        f"local odd.fa AC {UNIT} --format csv --columns query,query_description,score"
    ).text
    assert list(csv.reader(io.StringIO(text), strict=True)) == [
        ["query", "query_description", "score"],
        ["'=1+1", "'@SUM(A1)", "2"],
        ['a,"b"', "c;=1", "2"],
        ["'-x", "'+y", "2"],
        ["plain", "", "2"],
    ]
    tsv = quick(f"local {GLOBINS} --format tsv").text
    assert quick(f"local {GLOBINS} --format csv").text == tsv.replace("\t", ",")


def test_letters_that_are_text_are_quoted_too(quick):
    Path("text.fa").write_text('>a\n="\\,\n>b\n="\\,\n')
    command = "global text.fa --alphabet text --columns query_aligned --no-header"
    assert quick(f"{command} --format jsonl").json == [{"query_aligned": '="\\,'}]
    assert quick(f"{command} --format csv").text == '"\'=""\\,"\n'
