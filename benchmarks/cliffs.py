"""Sweeps one thing at a time from several jobs, and prints each small step that costs over three
times the time.

    python benchmarks/cliffs.py [JOB ...]

Runs are in this process, on one thread. A step is small if it changes a size by at most a half, or
changes one option. Sizes that change the work are allowed their share of it.
"""

import os
import random
import signal
import sys
import tempfile
import time
from itertools import pairwise
from typing import NamedTuple

from Bio.Seq import reverse_complement
from inputs import DOC, edited, records_of, write

from nwsw.cli import run

CLIFF = 3
NOTICED = 0.1  # seconds; less is lost in a process's start
PATIENCE = 4
CIRCLE = 20_000  # bases


class Job(NamedTuple):
    queries: int
    query_length: int
    target_length: int
    mode: str = "local --preset blastn"
    divergence: float = 0.01
    share_of_n: float = 0
    filter: str = ""
    format: str = "tsv"


JOBS = {
    "primers": Job(200, 24, 300_000, "global --free-ends target --preset edit"),
    "reads": Job(400, 150, 300_000),
    "amplicons": Job(4000, 300, 400),
    "long": Job(4, 20_000, 60_000),
}
STEPS = {
    "divergence": [0.001, 0.01, 0.03, 0.06, 0.1, 0.15, 0.25],
    "share_of_n": [0, 0.003, 0.01, 0.03, 0.1],
}
# Each of these is one step from the job itself.
CHOICES = {
    "mode": [
        "local",
        "local --preset blastn",
        "local --preset blastn --circular",
        "local --preset blastn --missing",
        "local --preset blastn --hits 2",
        "global --free-ends target",
        "global --free-ends target --preset blastn",
        "global --free-ends all --preset blastn",
        "global --free-ends target --preset edit",
        "global --free-ends target --preset edit --hits 2",
    ],
    "filter": ["--top 1", "--min-identity 90 --min-coverage 80"],
    "format": ["sam", "paf", "vcf", "fasta", "jsonl", "emboss", "summary", "pretty"],
}


def seconds(job, genome):
    rng = random.Random(1)
    target = genome[: job.target_length]

    def query():
        at = rng.randrange(max(len(target) - job.query_length, 1))
        letters = edited(rng, genome[at : at + job.query_length], job.divergence)
        letters = "".join("N" if rng.random() < job.share_of_n else one for one in letters)
        return rng.choice([letters, reverse_complement(letters)])

    write("queries.fa", ((f"q{k}", query()) for k in range(job.queries)))
    write("target.fa", [("target", target)])
    return seconds_of(f"{job.mode} --strand both {job.filter} --format {job.format}")


def seconds_of(options):
    words = f"{options} queries.fa target.fa"
    start = time.perf_counter()
    signal.alarm(PATIENCE)
    status = run([*words.split(), "--threads", "1", "--quiet", "-o", "out"])
    signal.alarm(0)
    if status not in (0, 130):
        sys.exit(f"{words} failed")
    return time.perf_counter() - start


def steps_from(job):
    """Pairs of jobs, with what differs and how much more work that is."""
    for name in "query_length", "target_length":
        sizes = [round(getattr(job, name) * 1.4**power) for power in range(-3, 5)]
        for a, b in pairwise(sizes):
            yield job._replace(**{name: a}), job._replace(**{name: b}), name, b / a
    for name, values in STEPS.items():
        for a, b in pairwise(values):
            yield job._replace(**{name: a}), job._replace(**{name: b}), name, 1
    for name, values in CHOICES.items():
        for value in values:
            yield job, job._replace(**{name: value}), name, 1


def job_steps(name, genome):
    """Yield what changes, from and to, the two times, and how much more work the second is."""
    times = {}
    for before, after, what, work in steps_from(JOBS[name]):
        times |= {job: seconds(job, genome) for job in (before, after) if job not in times}
        yield what, getattr(before, what), getattr(after, what), times[before], times[after], work


def circle_steps(genome):
    """Yield the same for a circle, where the query changes from a copy to something else."""
    circle = genome[:CIRCLE]
    copy = circle[CIRCLE // 3 :] + circle[: CIRCLE // 3]
    queries = {
        "copy": copy,
        **{f"lacks {share}% at its cut": copy[CIRCLE * share // 100 :] for share in (1, 10, 30)},
        "repeats 10% at its cut": copy + copy[: CIRCLE // 10],
        "dimer": copy * 2,
        "trimer": copy * 3,
        "unrelated": genome[CIRCLE : 2 * CIRCLE],
    }
    write("target.fa", [("target", circle)])
    for mode in "global --rotate", "local --circular":
        times = {}
        for name, query in queries.items():
            write("queries.fa", [("query", edited(random.Random(1), query, 0.01))])
            times[name] = seconds_of(f"{mode} --format tsv")
            yield f"query of {mode}", "copy", name, times["copy"], times[name], 1


def main():
    ((_, genome),) = records_of(DOC / "ragout/examples/E.Coli/references/MG1655-K12.fasta.gz")
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    print("| Job | What changes | From | To | Seconds | Then |")
    print("| --- | --- | --- | --- | ---: | ---: |")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name in sys.argv[1:] or [*JOBS, "circle"]:
            steps = circle_steps(genome) if name == "circle" else job_steps(name, genome)
            for what, before, after, a, b, work in steps:
                if max(b / work, NOTICED) > CLIFF * max(a, NOTICED / CLIFF) or (
                    work > 1 and a > CLIFF * max(b, NOTICED)
                ):
                    later = f"over {PATIENCE}" if b >= PATIENCE else f"{b:.2f}"
                    cells = name, what, before, after, f"{a:.2f}", later
                    print("|", " | ".join(map(str, cells)), "|", flush=True)


if __name__ == "__main__":
    main()
