"""The batch options in combination, against plain filters over a full sweep of every pair."""

import random
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest
from command import write_fasta
from generators import edited, sequence

from nwsw.scoring.alphabet import reverse_complement

COLUMNS = (
    "query,target,query_file,target_file,strand,score,query_start,query_end,target_start,"
    "target_end,query_length,target_length,identities,length,distance,cigar"
)
LOCAL = "local --preset blastn --quiet"
CHOICES = {
    "inputs": ["queries targets", "queries queries", "queries targets --paired", "queries"],
    "coverage_of": [None, "shorter", "query", "target"],
    "no_self": [False, True],
    "unmatched": [False, True],
    "hits": [1, 3],
    "top": [None, 1, 2],
    "strand": ["plus", "both"],
    "min_identity": [None, 90],
    "min_score": [None, 40],
    "shards": [1, 4],
    "threads": [1, 2],
}
MIN_COVERAGE = 60


def write_inputs(rng):
    """Write two folders of two files each, and return the sequences by file and name."""
    gene, other = sequence(rng, 70), sequence(rng, 50)
    lone, close = sequence(rng, 40), edited(rng, gene, 0.06)
    files = {
        "queries/a.fa": {"lone": lone, "gene": gene, "other": other, "copy": gene},
        "queries/b.fa": {"gene": close, "other": other, "last": sequence(rng, 30)},
        "targets/a.fa": {
            "lone": lone,
            "gene": gene[20:45],
            "twice": other + sequence(rng, 20) + edited(rng, other, 0.1),
        },
        "targets/b.fa": {
            "reversed": reverse_complement(edited(rng, gene, 0.15)),
            "gene": close,
            "twice": sequence(rng, 30) + reverse_complement(other) + other[:35],
            "junk": sequence(rng, 60),
        },
    }
    for file, records in files.items():
        Path(file).parent.mkdir(exist_ok=True)
        write_fasta(file, records)
    return {(file, name): bases for file in files for name, bases in files[file].items()}


def rows_of(quick, command, shards=1):
    outcomes = [
        quick(f"{command} --format tsv --columns {COLUMNS} --shard {shard + 1}/{shards}")
        for shard in range(shards)
    ]
    assert {(outcome.status, outcome.err) for outcome in outcomes} == {(0, "")}, command
    header, *lines = "".join(outcome.out for outcome in outcomes).splitlines()
    return [dict(zip(header.split("\t"), line.split("\t"), strict=True)) for line in lines]


def record_of(row, side):
    return row[f"{side}_file"], row[side]


def coverage(row, coverage_of):
    def of_side(side):
        span = int(row[f"{side}_end"]) - int(row[f"{side}_start"]) + 1
        return Fraction(100 * span, int(row[f"{side}_length"])) if int(row["length"]) else 0

    if coverage_of != "shorter":
        return of_side(coverage_of)
    shorter = min(int(row["query_length"]), int(row["target_length"]))
    return max(
        of_side(side) for side in ("query", "target") if int(row[f"{side}_length"]) == shorter
    )


def passes(row, case, sequences):
    query, target = record_of(row, "query"), record_of(row, "target")
    if case["no_self"] and query[1] == target[1] and sequences[query] == sequences[target]:
        return False
    if case["coverage_of"] and coverage(row, case["coverage_of"]) < MIN_COVERAGE:
        return False
    identity = Fraction(100 * int(row["identities"]), max(int(row["length"]), 1))
    return identity >= (case["min_identity"] or 0) and int(row["score"]) >= (case["min_score"] or 0)


def expected_rows(sweep, case, sequences):
    rows = []
    for file, name in dict.fromkeys(record_of(row, "query") for row in sweep):
        kept = [
            row
            for row in sweep
            if record_of(row, "query") == (file, name) and passes(row, case, sequences)
        ]
        if case["top"]:
            kept = sorted(kept, key=lambda row: -int(row["score"]))[: case["top"]]
        rows += kept or [unmatched_row(file, name)] * case["unmatched"]
    return rows


def unmatched_row(file, name):
    return {"query": name, "query_file": file, "target": "*", "score": "0", "cigar": "*"}


def shortened_if_unmatched(row):
    return {name: row[name] for name in unmatched_row("", "")} if row["target"] == "*" else row


def options_of(case):
    words = [f"--threads {case['threads']}"]
    if case["coverage_of"]:
        words.append(f"--min-coverage {MIN_COVERAGE} --coverage-of {case['coverage_of']}")
    for name in "no_self", "unmatched", "top", "min_identity", "min_score":
        if value := case[name]:
            words.append(f"--{name.replace('_', '-')} {'' if value is True else value}")
    return " ".join(words)


@pytest.mark.parametrize(
    ("seed", "count", "chunk_pairs"),
    [
        (0, 30, 5),
        pytest.param(1, 400, 3, marks=pytest.mark.slow),
        pytest.param(2, 400, 32_768, marks=pytest.mark.slow),
    ],
)
def test_the_options_select_the_rows_that_plain_filters_do(
    quick, monkeypatch, seed, count, chunk_pairs
):
    rng = random.Random(seed)
    sequences = write_inputs(rng)
    monkeypatch.setattr("nwsw.run.pairing.MAX_CHUNK_PAIRS", chunk_pairs)
    sweeps = {}
    for values in rng.sample(list(product(*CHOICES.values())), count):
        case = dict(zip(CHOICES, values, strict=True))
        search = f"{LOCAL} --hits {case['hits']} --strand {case['strand']} {case['inputs']}"
        meets_all_others = case["inputs"] == "queries" and (
            case["unmatched"] or (case["no_self"] and case["top"])
        )
        sweep = f"{search} queries" if meets_all_others else search
        if sweep not in sweeps:
            sweeps[sweep] = rows_of(quick, sweep)
        all_rows = sweeps[sweep]
        if meets_all_others:
            all_rows = [r for r in all_rows if record_of(r, "query") != record_of(r, "target")]
        command = f"{search} {options_of(case)}"
        rows = list(map(shortened_if_unmatched, rows_of(quick, command, case["shards"])))
        assert rows == expected_rows(all_rows, case, sequences), (command, case["shards"])


@pytest.mark.parametrize("inputs", ["queries targets", "queries"])
@pytest.mark.parametrize(
    ("coverage_of", "min_identity", "strand", "shards"),
    [
        (None, None, "plus", 3),
        ("shorter", 90, "both", 1),
        ("query", None, "plus", 1),
        ("target", 90, "both", 3),
    ],
)
def test_a_matrix_has_the_cells_that_pass_plain_filters(
    quick, monkeypatch, inputs, coverage_of, min_identity, strand, shards
):
    sequences = write_inputs(random.Random(3))
    monkeypatch.setattr("nwsw.run.pairing.MAX_CHUNK_PAIRS", 5)
    case = dict.fromkeys(CHOICES) | {
        "coverage_of": coverage_of,
        "min_identity": min_identity,
        "threads": 2,
    }
    is_square = inputs == "queries"
    sweep = rows_of(quick, f"{LOCAL} queries {inputs.split()[-1]} --strand {strand}")
    size = sum(file.startswith("queries") for file, _ in sequences)

    def cell(line, column):
        row = sweep[line * size + column]
        if is_square and column < line:  # The alignment is that of the mirrored cell.
            row = {
                name.replace("query", "target")
                if "query" in name
                else name.replace("target", "query"): value
                for name, value in sweep[column * size + line].items()
            }
        return row["distance"] if passes(row, case, sequences) else ""

    command = f"{LOCAL} {inputs} --strand {strand} {options_of(case)} --format matrix"
    text = "".join(
        quick(f"{command} --columns distance --shard {shard + 1}/{shards}").out
        for shard in range(shards)
    )
    cells = [line.split("\t")[1:] for line in text.splitlines()[1:]]
    assert cells == [[cell(line, column) for column in range(size)] for line in range(size)]
