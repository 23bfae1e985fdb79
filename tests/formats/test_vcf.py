"""VCF, held to bcftools."""

import random
import subprocess
from pathlib import Path

import generators
import pytest
from command import DNA, GLOBINS, UNIT, require, write_fasta


def records(text):
    return [line for line in text.splitlines() if not line.startswith("#")]


def bcftools(words):
    return subprocess.run(["bcftools", *words.split()], capture_output=True, text=True, check=True)


def test_the_records_of_a_worked_example(quick):
    write_fasta("q.fa", {"a;b=c": "ACGTTCAGTCAT"})
    command = "global q.fa ACGATCAGGGTCAT --match 2 --mismatch -3 --gap-open 4 --gap-extend 1"
    assert records(quick(f"{command} --format vcf").text) == [
        "seq2\t4\t.\tA\tT\t.\t.\tQUERY=a%3Bb%3Dc",
        "seq2\t7\t.\tAGG\tA\t.\t.\tQUERY=a%3Bb%3Dc",
    ]
    quick(f"global {GLOBINS} --format vcf").fails(1, "nucleotides")


@pytest.mark.slow
@pytest.mark.parametrize(
    "scoring", [DNA, UNIT, "", "--match 1 --mismatch -9 --gap 0", f"{DNA} --circular"]
)
def test_norm_moves_nothing_and_consensus_rebuilds_the_query(quick, scoring):
    require("bcftools")
    rng = random.Random(scoring)
    # Two letters make repeats, in which gaps slide and run into their neighbours.
    targets = [generators.sequence(rng, 60, rng.choice(["AC", "AAC", "ACGT"])) for _ in range(300)]
    queries = [generators.edited(rng, target, rng.choice([0.03, 0.3])) for target in targets]
    write_fasta("targets.fa", targets)
    write_fasta(
        "queries.fa",
        [query[20:] + query[:20] for query in queries] if "circ" in scoring else queries,
    )
    command = f"global queries.fa targets.fa --paired {scoring}"
    Path("out.vcf").write_text(quick(f"{command} --format vcf").text)
    ours = records(Path("out.vcf").read_text())
    assert len(ours) > 1000
    moved = bcftools("norm --check-ref e -f targets.fa out.vcf")
    assert sorted(records(moved.stdout)) == sorted(ours)

    bcftools("sort -Oz -o out.vcf.gz out.vcf")
    bcftools("index out.vcf.gz")
    rebuilt = bcftools("consensus -f targets.fa out.vcf.gz").stdout.split(">")[1:]
    rows = quick(f"{command} --format jsonl").json
    compared = 0
    for record, query, row in zip(rebuilt, queries, rows, strict=True):
        letters = "".join(record.split()[1:])
        if len(row["target_aligned"].replace("-", "")) == 60:
            compared += 1
            assert letters == query or (
                "circ" in scoring and len(letters) == len(query) and letters in query * 2
            )
    assert compared > 50
