"""Times nwsw beside its peers, checks that their scores agree, and prints Markdown tables.

    python benchmarks/run.py [--repeats N] [--beside OTHER_NWSW] [NAME ...]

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

from default_inputs import write_default_inputs
from inputs import records_of, write_cliffs, write_genes, write_real, write_synthetic
from scores import nwsw_scores, peer_scores
from workloads import ALONE, GROUPS, HAEMOGLOBINS, START_UP, WORKLOADS

NWSW = str(Path(sys.executable).with_name("nwsw"))


class Contender(NamedTuple):
    command: list[str]
    environment: dict[str, str] | None = None
    output: str = os.devnull  # for its standard output


class Figures(NamedTuple):
    seconds: float
    megabytes: float


def nwsw(words, output, program=NWSW, **environment):
    threads = (
        []
        if "--threads" in words or words.startswith(("dotplot", "triple"))
        else ["--threads", "1"]
    )
    return Contender([program, *words.split(), *threads], environment, output)


def run_once(contender):
    # GNU time measures the memory: a child of this process would inherit its peak.
    command = ["/usr/bin/time", "-f", "%M", "-o", "peak", *contender.command]
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"} | (contender.environment or {})
    # parasail_aligner takes any standard input that is not a terminal for a third file.
    keyboard, terminal = os.openpty()
    with open(contender.output, "w") as output, open("errors", "w") as errors:
        start = time.perf_counter()
        done = subprocess.run(
            command, env=environment, stdin=terminal, stdout=output, stderr=errors
        )
        seconds = time.perf_counter() - start
    if done.returncode:
        sys.exit(f"{' '.join(contender.command)} failed:\n{Path('errors').read_text()}")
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


def equal_scores(name, workload):
    """How many scores could be compared. Exits if one differs."""
    if workload.oracle == "":
        return 0
    if workload.oracle:
        run_once(Contender(workload.oracle.split()))
    ours = nwsw_scores("nwsw.out", "sam" in workload.nwsw.split())
    theirs = peer_scores(workload.peer_name, has_default_scoring=not workload.scoring)
    both = [(a, b) for a, b in zip(ours, theirs, strict=True) if b is not None]
    if not both or any(a != b for a, b in both):
        sys.exit(f"{name}: the scores differ from {workload.peer_name}'s")
    return len(both)


def compare(name, repeats, has_avx2):
    workload = WORKLOADS[name]
    words = f"{workload.nwsw} {workload.scoring}"
    contenders = {"nwsw": nwsw(words, "nwsw.out")}
    if has_avx2:
        contenders["nwsw, AVX2"] = nwsw(words, "avx2.out", NWSW_KERNEL="avx2")
    if workload.threads:
        contenders["nwsw, 2 threads"] = nwsw(f"{words} --threads 2", "threads.out")
    outputs = [contender.output for contender in contenders.values()]
    if workload.colour:
        contenders["nwsw, in colour"] = nwsw(f"{words} --color always", "colour.out")
    if workload.scoring:
        contenders["nwsw, default scoring"] = nwsw(workload.nwsw, "default.out")
    if workload.peer_name == "pywfa":
        contenders["pywfa, no Biopython"] = Contender(workload.peer.split(), {"BARE_READER": "1"})
    peer_output = "peer.out" if workload.peer_name == "SSW" else os.devnull
    contenders[workload.peer_name] = Contender(workload.peer.split(), None, peer_output)

    figures = take_turns(contenders, 1 if name == "genomes" else repeats)
    if len({Path(output).read_bytes() for output in outputs}) > 1:
        sys.exit(f"{name}: nwsw's output depends on its kernel or its threads")
    equal = equal_scores(name, workload)
    label = f"{name} ({equal:,} equal)" if equal else name
    for contender, (seconds, megabytes) in figures.items():
        ratio = figures[workload.peer_name].seconds / seconds
        print(
            f"| {label} | {contender} | {seconds:.2f} | {ratio:.1f}x | {megabytes:.0f} |",
            flush=True,
        )
        label = ""


def start_up(repeats):
    contenders = {
        "`import Bio.SeqIO`": Contender([sys.executable, "-c", "import Bio.SeqIO"]),
        **{name: Contender([NWSW, *words.split()]) for name, words in START_UP.items()},
        "haemoglobins with EMBOSS's water": Contender(
            ["water", *HAEMOGLOBINS.split(), "-auto", "-stdout"]
        ),
    }
    figures = take_turns(contenders, 5 * repeats)
    print("\n| Start to finish | Seconds | Share of the import's time |\n| --- | ---: | ---: |")
    for name, (seconds, _) in figures.items():
        print(f"| {name} | {seconds:.3f} | {seconds / next(iter(figures.values())).seconds:.2f} |")


def alone(repeats):
    contenders = {name: nwsw(words, "nwsw.out") for name, words in ALONE.items()}
    print("\n| Work | Seconds | Peak MB |\n| --- | ---: | ---: |")
    for name, (seconds, megabytes) in take_turns(contenders, repeats).items():
        print(f"| {name} | {seconds:.2f} | {megabytes:.0f} |")


def group(name, repeats):
    contenders = {label: nwsw(words, "nwsw.out") for label, words in GROUPS[name].items()}
    figures = take_turns(contenders, repeats)
    print("\n| Work | Seconds | Against the first | Peak MB |\n| --- | ---: | ---: | ---: |")
    for label, (seconds, megabytes) in figures.items():
        share = seconds / next(iter(figures.values())).seconds
        print(f"| {label} | {seconds:.2f} | {share:.2f} | {megabytes:.0f} |")


def calls(repeats):
    """A loop in this process, over local alignments of read pairs and their CIGARs."""
    import parasail

    import nwsw

    reads, copies = (records_of(Path(name))[:10_000] for name in ("reads.fa", "reads_edited.fa"))
    matrix = parasail.matrix_create("ACGT", 2, -4)

    def ours(query, target):
        found = nwsw.align(query, target, match=2, mismatch=-4, gap_open=6, gap_extend=2)
        return found.score, found.cigar

    def theirs(query, target):
        found = parasail.sw_trace_striped_16(query, target, 6, 2, matrix)
        return found.score, found.cigar.decode

    times, scores = {ours: [], theirs: []}, {}
    for align in [ours, theirs] * repeats:
        start = time.perf_counter()
        scores[align] = [align(a[1], b[1])[0] for a, b in zip(reads, copies, strict=True)]
        times[align].append((time.perf_counter() - start) / len(reads) * 1e6)
    if scores[ours] != scores[theirs]:
        sys.exit("calls: the scores differ from parasail's")
    mine, peer = median(times[ours]), median(times[theirs])
    print(f"\ncalls: nwsw {mine:.1f} µs, parasail {peer:.1f} µs, {peer / mine:.2f}x")


def beside(other, names, repeats, with_avx2):
    """Every job of nwsw's own, beside another version of it."""
    jobs = {name: f"{job.nwsw} {job.scoring}" for name, job in WORKLOADS.items() if name in names}
    for name in filter(GROUPS.__contains__, names):
        jobs |= GROUPS[name]
    jobs |= ALONE if "alone" in names else {}
    jobs |= START_UP if "startup" in names else {}
    print(
        "| Work | Seconds | With AVX2 | The other's | Times as fast | With AVX2 "
        "| Peak MB | The other's | Output |\n| --- |" + " ---: |" * 7 + " --- |"
    )
    for name, words in jobs.items():
        if not understands(other, words):
            continue
        contenders = {"ours": nwsw(words, "nwsw.out"), "other": nwsw(words, "other.out", other)}
        if with_avx2:
            contenders["avx2"] = nwsw(words, "avx2.out", NWSW_KERNEL="avx2")
        figures = take_turns(contenders, repeats * (5 if name in START_UP else 1))
        ours, theirs = figures["ours"].seconds, figures["other"].seconds
        avx2 = figures["avx2"].seconds if with_avx2 else float("nan")
        if with_avx2 and Path("avx2.out").read_bytes() != Path("nwsw.out").read_bytes():
            sys.exit(f"{name}: nwsw's output depends on its kernel")
        times = (
            f"{ours:.3f} | {avx2:.3f} | {theirs:.3f} | {theirs / ours:.2f} | {theirs / avx2:.2f}"
        )
        memory = f"{figures['ours'].megabytes:.0f} | {figures['other'].megabytes:.0f}"
        print(f"| {name} | {times} | {memory} | {compare_outputs()} |", flush=True)


def compare_outputs():
    """Say how this version's output differs from the other's, apart from the version number."""
    ours, theirs = (
        re.sub(rb"(VN:|source=nwsw )\S+", b"", Path(name).read_bytes()).splitlines(keepends=True)
        for name in ("nwsw.out", "other.out")
    )
    if ours == theirs:
        return "same"
    remaining = iter(ours)
    return "lines added" if all(line in remaining for line in theirs) else "DIFFER"


def understands(program, words):
    command, *rest = words.split()
    offered = subprocess.check_output([program, command, "--help"], text=True)
    return all(word in offered for word in rest if word.startswith("--"))


def write_inputs(part):
    """Write the input files into the working folder, unless it holds this part's already."""
    marker = Path("part")
    if marker.exists() and marker.read_text() == str(part):
        return
    marker.unlink(missing_ok=True)
    write_synthetic()
    for write_files in write_real, write_cliffs, write_genes, write_default_inputs:
        write_files(part)
    marker.write_text(str(part))


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    every_name = [*WORKLOADS, *GROUPS, "calls", "startup", "alone"]
    parser.add_argument(
        "names", nargs="*", metavar="NAME", help=f"of {', '.join(every_name)}; default: all"
    )
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--folder", type=Path, help="keep the inputs here, and reuse them")
    parser.add_argument("--part", type=int, default=0, help="another slice of the real data")
    parser.add_argument("--no-avx2", action="store_true", help="time the fastest kernel alone")
    parser.add_argument("--beside", type=os.path.abspath, help="time another nwsw, not the peers")
    arguments = parser.parse_args()
    names = arguments.names or every_name
    if unknown := set(names) - set(every_name):
        parser.error(f"no workload is called {unknown.pop()}")

    print(subprocess.check_output([NWSW, "--version"], text=True))
    avx2 = subprocess.run(
        [NWSW, "--version"], env=os.environ | {"NWSW_KERNEL": "avx2"}, capture_output=True
    )
    has_avx2 = avx2.returncode == 0 and not arguments.no_avx2
    with tempfile.TemporaryDirectory() as temporary:
        folder = (arguments.folder or Path(temporary)).resolve()
        folder.mkdir(exist_ok=True)
        os.chdir(folder)
        write_inputs(arguments.part)
        if arguments.beside:
            beside(arguments.beside, names, arguments.repeats, has_avx2)
            return
        print("| Workload (scores) | Program | Seconds | Against the peer | Peak MB |")
        print("| --- | --- | ---: | ---: | ---: |")
        for name in filter(WORKLOADS.__contains__, names):
            compare(name, arguments.repeats, has_avx2)
        for name in filter(GROUPS.__contains__, names):
            group(name, arguments.repeats)
        if "calls" in names:
            calls(arguments.repeats)
        if "startup" in names:
            start_up(arguments.repeats)
        if "alone" in names:
            alone(arguments.repeats)


if __name__ == "__main__":
    main()
