"""Times nwsw beside its peers, checks that their scores agree, and prints Markdown tables.

    python benchmarks/run.py [--repeats N] [NAME ...]

docs/performance.md says what to install first.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import NamedTuple

from workloads import ALONE, DNA, HERE, SEARCH, WORKLOADS, write_inputs

NWSW = str(Path(sys.executable).with_name("nwsw"))


class Contender(NamedTuple):
    command: list[str]
    environment: dict[str, str] | None = None


class Figures(NamedTuple):
    seconds: float
    megabytes: float


def nwsw(arguments, output, threads=1, **environment):
    return Contender(
        [NWSW, *arguments, "--threads", str(threads), "--quiet", "-o", output], environment
    )


def run_once(contender):
    # GNU time measures the memory: a child of this process would inherit its peak.
    command = ["/usr/bin/time", "-f", "%M", "-o", "peak", *contender.command]
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"} | (contender.environment or {})
    # parasail_aligner takes any standard input that is not a terminal for a third file.
    keyboard, terminal = os.openpty()
    start = time.perf_counter()
    subprocess.run(command, env=environment, stdin=terminal, stdout=subprocess.DEVNULL, check=True)
    seconds = time.perf_counter() - start
    os.close(keyboard)
    os.close(terminal)
    return Figures(seconds, int(Path("peak").read_text()) / 1024)


def take_turns(contenders, repeats):
    """Each one's median time and highest peak memory."""
    rounds = [
        {name: run_once(contender) for name, contender in contenders.items()}
        for _ in range(repeats)
    ]
    return {
        name: Figures(
            median(figures[name].seconds for figures in rounds),
            max(figures[name].megabytes for figures in rounds),
        )
        for name in contenders
    }


def nwsw_scores(path):
    return [int(line.split("\t")[2]) for line in Path(path).read_text().splitlines()[1:]]


def peer_scores(peer_name):
    lines = Path("peer.out").read_text().splitlines()
    if peer_name == "parasail_aligner":
        return [row[4] for row in sorted([*map(int, line.split(","))] for line in lines)]
    rows = [line.split("\t") for line in lines]
    if (
        peer_name == "pywfa"
    ):  # BiWFA's own score is unreliable with a match bonus, so add up its CIGAR.
        costs = {"M": (0, 2), "X": (0, -4), "I": (-4, -2), "D": (-4, -2)}
        return [
            sum(
                costs[kind][0] + int(count) * costs[kind][1]
                for count, kind in re.findall(r"(\d+)(\D)", row[3])
            )
            for row in rows
        ]
    return [int(row[2]) for row in rows]


def compare(name, repeats, has_avx2):
    workload = WORKLOADS[name]
    contenders = {"nwsw": nwsw(workload.nwsw, "nwsw.out")}
    if has_avx2:
        contenders["nwsw, AVX2"] = nwsw(workload.nwsw, "avx2.out", NWSW_KERNEL="avx2")
    if name in ("search", "family", "reads"):
        contenders["nwsw, 2 threads"] = nwsw(workload.nwsw, "threads.out", threads=2)
    outputs = [contender.command[-1] for contender in contenders.values()]
    if name == "search":
        contenders["nwsw, default scoring"] = nwsw(SEARCH, "default.out")
    if workload.peer_name == "pywfa":
        contenders["pywfa, no Biopython"] = Contender(workload.peer, {"BARE_READER": "1"})
    contenders[workload.peer_name] = Contender(workload.peer)

    figures = take_turns(contenders, repeats)
    scores = nwsw_scores("nwsw.out")
    if not scores or scores != peer_scores(workload.peer_name):
        sys.exit(f"{name}: the scores differ from {workload.peer_name}'s")
    if len({Path(output).read_bytes() for output in outputs}) > 1:
        sys.exit(f"{name}: nwsw's output depends on its kernel or its threads")
    label = f"{name} ({len(scores):,} equal)"
    for contender, (seconds, megabytes) in figures.items():
        ratio = figures[workload.peer_name].seconds / seconds
        print(
            f"| {label} | {contender} | {seconds:.2f} | {ratio:.1f}x | {megabytes:.0f} |",
            flush=True,
        )
        label = ""


def start_up(repeats):
    haemoglobins = [str(HERE.parent / "data" / f"{name}_human.fa") for name in ("hba", "hbb")]
    contenders = {
        "`import Bio.SeqIO`": Contender([sys.executable, "-c", "import Bio.SeqIO"]),
        "typed pair": Contender(
            [
                NWSW,
                "global",
                "GATTACA",
                "GCATGCT",
                "--match",
                "1",
                "--mismatch",
                "-1",
                "--color",
                "always",
            ]
        ),
        "haemoglobins": Contender([NWSW, "local", *haemoglobins, "--color", "always"]),
        "haemoglobins with EMBOSS's water": Contender(["water", *haemoglobins, "-auto", "-stdout"]),
        "dot plot of the mitochondria": Contender([NWSW, "dotplot", *WORKLOADS["mito"].nwsw[1:3]]),
    }
    figures = take_turns(contenders, 5 * repeats)
    print("\n| Start to finish | Seconds | Share of the import's time |\n| --- | ---: | ---: |")
    for name, (seconds, _) in figures.items():
        print(f"| {name} | {seconds:.3f} | {seconds / next(iter(figures.values())).seconds:.2f} |")


def alone(repeats):
    contenders = {
        name: nwsw([*words, *DNA, "--format", "tsv"], "nwsw.out") for name, words in ALONE.items()
    }
    print("\n| Work | Seconds | Peak MB |\n| --- | ---: | ---: |")
    for name, (seconds, megabytes) in take_turns(contenders, repeats).items():
        print(f"| {name} | {seconds:.2f} | {megabytes:.0f} |")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    every_name = [*WORKLOADS, "startup", "alone"]
    parser.add_argument(
        "names", nargs="*", metavar="NAME", help=f"of {', '.join(every_name)}; default: all"
    )
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--folder", type=Path, help="keep the inputs here, and reuse them")
    arguments = parser.parse_args()
    names = arguments.names or every_name
    if unknown := set(names) - set(every_name):
        parser.error(f"no workload is called {unknown.pop()}")

    print(subprocess.check_output([NWSW, "--version"], text=True))
    avx2 = subprocess.run(
        [NWSW, "--version"], env=os.environ | {"NWSW_KERNEL": "avx2"}, capture_output=True
    )
    with tempfile.TemporaryDirectory() as temporary:
        folder = (arguments.folder or Path(temporary)).resolve()
        folder.mkdir(exist_ok=True)
        if not (folder / "100k_random.fa").exists():
            write_inputs(folder)
        os.chdir(folder)
        print("| Workload (scores) | Program | Seconds | Against the peer | Peak MB |")
        print("| --- | --- | ---: | ---: | ---: |")
        for name in filter(WORKLOADS.__contains__, names):
            compare(name, arguments.repeats, avx2.returncode == 0)
        if "startup" in names:
            start_up(arguments.repeats)
        if "alone" in names:
            alone(arguments.repeats)


if __name__ == "__main__":
    main()
