"""--coverage-of, --no-self and --unmatched, each compared with filtering a full run here."""

import csv
import io
import json
import random
from pathlib import Path

import generators
import pytest

from nwsw.model.columns import COLUMN_DEFINITIONS
from nwsw.reading import text
from nwsw.run import pairing
from nwsw.scoring.alphabet import reverse_complement

SCORING = "--match 2 --mismatch -3 --gap 4"
QUERIES = ["lost1", "gene", "lost2", "lost3", "minus", "copy", "lost4"]
slow = pytest.mark.slow


def write(path, records):
    Path(path).write_text("".join(f">{name} text\n{bases}\n" for name, bases in records))


@pytest.fixture(autouse=True)
def files():
    rng = random.Random(11)
    gene = generators.sequence(rng, 60)
    records = {name: generators.sequence(rng, 45) for name in QUERIES}
    records |= {"gene": gene, "minus": reverse_complement(gene[5:]), "copy": gene[:30] + gene[32:]}
    write("q.fa", records.items())
    write("one.fa", [("lost1", records["lost1"])])
    # The last has the name of a query, but not its sequence.
    write("t.fa", [("gene", gene), ("other", generators.sequence(rng, 70)), ("copy", gene[3:])])


@pytest.fixture(params=["one chunk", "small chunks"])
def chunks(request, monkeypatch):
    if request.param == "small chunks":
        monkeypatch.setattr(text, "CHUNK_SIZE", 150)
        monkeypatch.setattr(pairing, "MAX_CHUNK_PAIRS", 2)


@pytest.fixture
def rows(quick):
    def run(command):
        status, out, err = quick(f"{command} --format tsv")
        assert status == 0, err
        return list(csv.DictReader(io.StringIO(out), delimiter="\t"))

    return run


def names(rows):
    return [(row["query"], row["target"]) for row in rows]


@pytest.mark.parametrize(
    "options",
    [
        "--min-score 60 --threads 1",
        "--min-score 60 --top 1 --strand both --threads 2",
        "--min-identity 90 --min-coverage 80 --no-self --hits 2",
        pytest.param("--min-score 60 --circular --strand both --top 2", marks=slow),
        pytest.param("--min-score 25 --translate both --strand both --top 1", marks=slow),
        pytest.param("--min-score 60 --columns query,target,score --top 1", marks=slow),
        pytest.param("--min-score 1000 --top 1", marks=slow),
    ],
)
@pytest.mark.parametrize("inputs", ["q.fa t.fa", pytest.param("q.fa q.fa --paired", marks=slow)])
def test_unmatched_queries_get_one_row_in_their_place(rows, chunks, inputs, options):
    command = f"local {inputs} {SCORING} {options}"
    plain, full = rows(command), rows(f"{command} --unmatched")
    expected = []
    for query in QUERIES:
        expected += [pair for pair in names(plain) if pair[0] == query] or [(query, "*")]
    assert names(full) == expected
    assert [row for row in full if row["target"] != "*"] == plain


@pytest.mark.parametrize("inputs", ["q.fa t.fa", "one.fa t.fa", "q.fa", "q.fa q.fa --paired"])
@pytest.mark.parametrize("options", ["--unmatched", "--no-self --top 1 --unmatched"])
@pytest.mark.parametrize("form", ["paf", pytest.param("sam", marks=slow)])
def test_shards_join_to_the_whole(quick, inputs, options, form):
    command = f"local {inputs} {SCORING} --min-score 60 {options} --format {form}"
    whole = quick(command).out
    assert whole
    assert "".join(quick(f"{command} --shard {part}/3").out for part in (1, 2, 3)) == whole


@pytest.mark.parametrize(
    ("options", "line"),
    [
        ("--format tsv", "lost1\t*\t0\t+\t0\t0\t45\t0\t0\t0\t0\t0\t0\t0\t0.00\t*"),
        ("--format csv --columns query,target,target_file,target_description", "lost1,*,,"),
        ("--format paf", "lost1\t45\t0\t0\t+\t*\t0\t0\t0\t0\t0\t255\tNM:i:0\tAS:i:0\tcg:Z:*"),
        ("--format sam", "lost1\t4\t*\t0\t0\t*\t*\t0\t0\t"),
        ("--differences", "Query       lost1  has no alignment that passes the filters"),
        ("--format summary", "0.0%  unmatched"),
    ],
)
def test_an_unmatched_row_in_each_format(quick, options, line):
    assert line in quick(f"local q.fa t.fa {SCORING} --min-score 60 --unmatched {options}").out


def test_no_column_of_an_unmatched_row_depends_on_the_targets(quick):
    write("u.fa", [("other", "ACGT" * 9)])
    options = f"--preset blastn --min-score 60 --unmatched --columns {','.join(COLUMN_DEFINITIONS)}"
    for form in "tsv", "jsonl":
        outputs = {
            quick(f"local one.fa {t} {options} --format {form}").out for t in ("t.fa", "u.fa")
        }
        assert len(outputs) == 1
        assert "lost1" in outputs.pop()


def test_an_unmatched_row_in_json_from_score(quick):
    out = quick("score one.fa t.fa --min-score 500 --unmatched --format jsonl").out
    assert json.loads(out) == {"query": "lost1", "target": "*", "score": 0}


def test_one_input_calls_a_record_unmatched_only_if_no_other_matches(rows):
    assert names(rows(f"local q.fa {SCORING} --min-score 60 --unmatched")) == [
        (query, {"gene": "copy", "copy": "gene"}.get(query, "*")) for query in QUERIES
    ]


@pytest.mark.parametrize("options", ["--unmatched", "--no-self --top 1"])
def test_a_lone_record_is_an_error(quick, options):
    status, out, err = quick(f"local one.fa {options}")
    assert status and not out
    assert "holds 1 sequence" in err


def test_no_self_needs_the_same_name_and_the_same_sequence(rows, chunks):
    command = f"local q.fa t.fa {SCORING} --strand both"
    expected = [row for row in rows(command) if names([row]) != [("gene", "gene")]]
    assert ("copy", "copy") in names(expected)
    assert rows(f"{command} --no-self") == expected


@pytest.mark.parametrize("inputs", ["q.fa q.fa", "q.fa"])
def test_no_self_with_top_gives_nearest_neighbours(rows, chunks, inputs):
    options = f"{SCORING} --strand both"
    others = [row for row in rows(f"local q.fa q.fa {options}") if row["query"] != row["target"]]
    expected = [
        max((row for row in others if row["query"] == query), key=lambda row: int(row["score"]))
        for query in QUERIES
    ]
    assert rows(f"local {inputs} {options} --no-self --top 1") == expected


def test_no_self_without_top_keeps_each_pair_of_one_input_once(rows):
    assert rows("local q.fa --no-self") == rows("local q.fa")


@pytest.mark.parametrize(
    ("inputs", "side", "count"),
    [
        ("q.fa part.fa", "shorter", 2),
        ("q.fa part.fa", "target", 2),
        ("q.fa part.fa", "query", 0),
        ("part.fa q.fa", "query", 2),
        ("part.fa q.fa", "target", 0),
    ],
)
def test_coverage_of_chooses_the_length(rows, inputs, side, count):
    write("part.fa", [("part", Path("t.fa").read_text().split()[2][:25])])
    assert len(rows(f"local {inputs} {SCORING} --min-coverage 90 --coverage-of {side}")) == count


@pytest.mark.parametrize(("inputs", "side"), [("a.fa b.fa", "query"), ("b.fa a.fa", "target")])
def test_the_prefilter_keeps_a_longer_sequence_that_gaps_help_to_cover(rows, inputs, side):
    rng = random.Random(3)
    left, right = generators.sequence(rng, 40), generators.sequence(rng, 40)
    write("a.fa", [("long", left + "A" * 20 + right)])
    write("b.fa", [("short", left + right + "C" * 15)])
    filters = f"--min-identity 80 --min-coverage 100 --coverage-of {side}"
    (row,) = rows(f"local {inputs} --match 2 --mismatch -3 --gap 1 {filters}")
    assert (row["identities"], row["length"]) == ("80", "100")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--coverage-of query", "--coverage-of needs --min-coverage"),
        ("--unmatched --format blast", "--unmatched does not go with --format blast"),
        ("--unmatched --format matrix", "--unmatched does not go with --format matrix"),
        ("--unmatched --table", "--unmatched does not go with --table"),
    ],
)
def test_refusals(quick, options, message):
    status, out, err = quick(f"local q.fa t.fa {options}")
    assert (status, out) == (2, "")
    assert message in " ".join(err.split())
