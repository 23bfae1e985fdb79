"""Pairings, filters, threads and shards."""

import random
from contextlib import ExitStack
from itertools import combinations, product

import generators
import pytest
from command import DNA, UNIT, nwsw, write_fasta

from nwsw.errors import ignore_note
from nwsw.options.values import Options
from nwsw.reading import text
from nwsw.reading.sources import FileSource
from nwsw.reading.validation import RecordValidator
from nwsw.run import pairing
from nwsw.run.resolve_scoring import resolve_scoring
from nwsw.scoring.alphabet import evidence_of, reverse_complement

INPUTS = ["q.fa t.fa", "one.fa t.fa", "t.fa t.fa --paired", "t.fa"]


@pytest.fixture(autouse=True)
def files():
    rng = random.Random(5)
    gene = generators.sequence(rng, 40)
    members = [generators.relative(rng, gene) for _ in range(23)]
    write_fasta("t.fa", [*members, members[3]])
    write_fasta("q.fa", [gene, reverse_complement(gene), members[0]])
    write_fasta("one.fa", [gene])


def shrink_chunks(monkeypatch):
    monkeypatch.setattr(text, "CHUNK_SIZE", 150)
    monkeypatch.setattr(pairing, "MAX_CHUNK_PAIRS", 5)


def names(count):
    return [f"r{k}" for k in range(count)]


def test_the_order_of_pairs():
    for inputs, pairs in [
        ("q.fa t.fa", product(names(3), names(24))),
        ("t.fa t.fa --paired", zip(names(24), names(24), strict=True)),
        ("t.fa", combinations(names(24), 2)),
    ]:
        assert nwsw(f"score {inputs}").columns("query", "target") == list(map(" ".join, pairs))


@pytest.mark.parametrize("paired", [False, True])
def test_records_longer_than_a_piece_still_share_a_chunk(monkeypatch, paired):
    monkeypatch.setattr(text, "CHUNK_SIZE", 30)
    with ExitStack() as resources:
        query, target = (
            FileSource(path, "", ignore_note, resources)
            for path in ("t.fa", "t.fa" if paired else "one.fa")
        )
        validator = RecordValidator(
            resolve_scoring(Options(), evidence_of([]), ignore_note), ignore_note
        )
        assert list(
            map(len, pairing.Pairing(query, target, paired, validator, validator).chunks())
        ) == [24]


def test_unequal_counts_cannot_be_paired():
    nwsw("score q.fa t.fa --paired").fails(1, "--paired", "q.fa", "3 records")
    nwsw("score t.fa q.fa --paired").fails(1, "--paired", "q.fa", "3 records")
    nwsw("score q.fa t.fa --paired --shard 2/2").fails(1, "--paired")


@pytest.mark.slow
@pytest.mark.parametrize("inputs", INPUTS)
@pytest.mark.parametrize(
    "options",
    [
        "--format tsv",
        "--format jsonl --top 3 --strand both",
        "--format sam --hits 2 --strand both --min-identity 70 --top 4",
    ],
)
def test_the_bytes_depend_on_no_kernel_thread_count_or_chunk_size(
    quick, monkeypatch, inputs, options
):
    command = f"local {inputs} {DNA} {options}"
    expected = nwsw(f"{command} --threads 1").text
    assert expected.count("\n") > 2
    shrink_chunks(monkeypatch)
    for kernel, threads in ("", 1), ("", 2), ("generic", 3), ("reference", 2):
        monkeypatch.setenv("NWSW_KERNEL", kernel)
        assert quick(f"{command} --threads {threads}").text == expected


@pytest.mark.parametrize("inputs", INPUTS)
def test_filters_keep_the_rows_that_they_say(inputs):
    command = f"local {inputs} {UNIT} --format jsonl"
    rows = nwsw(command).json
    assert nwsw(f"{command} --min-score 19.5").json == [row for row in rows if row["score"] >= 20]
    assert nwsw(f"{command} --min-identity 100").json == [
        row for row in rows if row["identity"] == 100
    ]
    best = []
    for query in dict.fromkeys(row["query"] for row in rows):
        best += sorted(
            (row for row in rows if row["query"] == query), key=lambda row: -row["score"]
        )[:4]
    assert nwsw(f"{command} --top 4").json == best
    assert nwsw(f"score {inputs} {UNIT} --mode local --top 4").columns("target") == [
        row["target"] for row in best
    ]


def test_a_filter_may_leave_only_the_header():
    assert nwsw("score q.fa t.fa --min-score 1e7").text == "query\ttarget\tscore\n"


def test_both_strands_give_the_better_and_plus_on_a_tie():
    plus, minus, both = (
        nwsw(f"global q.fa t.fa --strand {strand} --format jsonl").json
        for strand in ("plus", "minus", "both")
    )
    assert both == [max(two, key=lambda row: row["score"]) for two in zip(plus, minus, strict=True)]
    assert {row["strand"] for row in both} == {"+", "-"}
    assert nwsw("local GAATTC GAATTC --strand both --format tsv").columns("strand") == ["+"]


def test_the_other_strand_needs_a_matrix_that_scores_it():
    with open("no_y.mat", "w") as file:
        file.write("A 1\nC 0 1\nG 0 0 1\nT 0 0 0 1\nR 1 0 1 0 1\n")
    nwsw("local ACR ACG --matrix no_y.mat --strand both").fails(2, "complement")


def test_hits_find_each_copy_in_tens_of_kilobases():
    rng = random.Random(9)
    element = generators.sequence(rng, 900)
    write_fasta("a.fa", [generators.sequence(rng, 20_000) + element])
    spacer = "N" * 10_000
    write_fasta("b.fa", [spacer.join([element[:700], element, reverse_complement(element[:800])])])
    result = nwsw(f"local a.fa b.fa {DNA} --hits 3 --strand both --format tsv")
    assert result.columns("strand", "target_start", "cigar") == [
        "+ 10701 900=",
        "- 21601 800=",
        "+ 1 700=",
    ]


def test_hits_stop_when_nothing_more_scores():
    assert nwsw(f"local AC AC {UNIT} --hits 9 --format tsv").columns("cigar") == ["2="]
    assert nwsw(f"local AA CC {UNIT} --hits 9 --strand both --format tsv").columns("cigar") == ["*"]


@pytest.mark.slow
@pytest.mark.parametrize("inputs", INPUTS)
@pytest.mark.parametrize(
    "options",
    [
        "--format tsv",
        "--format tsv --top 2",
        "--format sam",
        "--format paf",
        "--format emboss",
        "--strand both",
    ],
)
def test_shards_join_to_the_whole(quick, monkeypatch, inputs, options):
    command = f"local {inputs} {options}"
    whole = quick(command).text
    shrink_chunks(monkeypatch)
    for parts in (1, 2, 7, 30):
        assert (
            "".join(quick(f"{command} --shard {k}/{parts}").text for k in range(1, parts + 1))
            == whole
        )


def test_shards_are_even_and_can_read_a_pipe():
    with open("t.fa", "rb") as file:
        data = file.read()
    parts = [nwsw(f"score - --shard {k}/3 --no-header", stdin=data).text for k in (1, 2, 3)]
    assert [part.count("\n") for part in parts] == [92, 92, 92]
    assert "".join(parts) == nwsw("score t.fa --no-header").text
