"""nwsw as a process: signals, pipes, terminals, output files and memory."""

import contextlib
import os
import pty
import random
import re
import select
import signal
import stat
import subprocess
import sys
import time
from pathlib import Path

import generators
import pytest
from command import DNA, GLOBINS, ROOT, Outcome, nwsw, require, write_fasta
from xopen import xopen

from nwsw.cli.forecast import Forecast

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's /proc and /dev/full")


def endless_pair():
    """Minutes of work in one call of one kernel."""
    rng = random.Random(1)
    return write_fasta("long.fa", [generators.sequence(rng, 1_500_000) for _ in range(2)])


def reads(name, count):
    rng = random.Random(2)
    kinds = [generators.sequence(rng, 100) for _ in range(500)]
    return write_fasta(name, (kinds[k % 500] for k in range(count)))


@contextlib.contextmanager
def started(words, **streams):
    # Tests run as a background job would pass on their shell's order to ignore Ctrl-C.
    def heed_interrupts():
        for number in (signal.SIGINT, signal.SIGQUIT, signal.SIGHUP):
            signal.signal(number, signal.SIG_DFL)

    command = ["nwsw", *words.split()]
    with subprocess.Popen(command, preexec_fn=heed_interrupts, **streams) as process:
        try:
            yield process
        finally:
            process.kill()


def read_terminal(screen, until=None):
    shown = b""
    with contextlib.suppress(OSError):  # Linux's way to say that the other end has closed
        while not (until and until in shown) and select.select([screen], [], [], 60)[0]:
            if not (more := os.read(screen, 4096)):
                break
            shown += more
    return shown


def on_terminal(words):
    screen, terminal = pty.openpty()
    with started(words, stdout=terminal, stderr=terminal):
        os.close(terminal)
        shown = read_terminal(screen)
    os.close(screen)
    return shown


@pytest.mark.parametrize(
    ("sent", "status"),
    [
        (signal.SIGINT, 130),
        (signal.SIGTERM, 143),
        (signal.SIGHUP, 129),
        (signal.SIGQUIT, 131),
        (signal.SIGXCPU, 152),
    ],
)
@pytest.mark.slow
def test_one_long_pair_shows_progress_and_stops_on_a_signal(sent, status):
    Path("out.tsv").write_text("precious")
    screen, terminal = pty.openpty()
    with started(
        f"global {endless_pair()} {DNA} --format tsv -o out.tsv", stderr=terminal
    ) as process:
        os.close(terminal)
        assert b"%" in read_terminal(screen, until=b"%")
        process.send_signal(sent)
        # The kernel has minutes to go, so this only shows that it was interrupted.
        assert process.wait(timeout=60) == status
        rest = read_terminal(screen)
    os.close(screen)
    assert b"Traceback" not in rest
    assert b"\x1b[?25h" in rest, "the cursor is shown again"
    assert Path("out.tsv").read_text() == "precious"
    assert sorted(os.listdir()) == ["data", "long.fa", "out.tsv"]


@pytest.mark.slow
def test_there_is_no_progress_bar_off_a_terminal():
    with started(f"global {endless_pair()} {DNA} -o out.txt", stderr=subprocess.PIPE) as process:
        # However slow the start, nwsw handles Ctrl-C by the time it opens its output.
        while not any(Path().glob(".nwsw-*")) and process.poll() is None:
            time.sleep(0.1)
        time.sleep(2.5)
        process.send_signal(signal.SIGINT)
        # A slow machine may get the note on a long run.
        assert re.fullmatch(
            rb"(nwsw: note: at this rate.*\n)?", process.communicate(timeout=100)[1]
        )
        assert process.returncode == 130


@pytest.mark.slow
def test_a_run_of_hours_says_so_off_a_terminal():
    reads("many.fa", 200_000)
    with started("score many.fa --no-self --top 1 -o /dev/null", stderr=subprocess.PIPE) as process:
        assert re.search(rb"will take about [\d,]+ (minutes|hours|days)", process.stderr.readline())


def test_the_forecast_goes_by_the_rate_since_work_began():
    forecast = Forecast()
    assert [forecast.note(now, done, 1) for now, done in [(0, 0), (50, 1e-6), (54, 5e-6)]] == [
        None
    ] * 3
    assert "about 12 days" in forecast.note(60, 11e-6, 1)
    assert forecast.note(70, 21e-6, 1) is None
    short = Forecast()
    assert [short.note(now, now / 590, 1) for now in (1, 7, 300)] == [None] * 3


def test_a_terminal_gets_colour_unless_told_otherwise(monkeypatch):
    assert b"\x1b[" in on_terminal("global ACGT ACCT")
    assert b"\x1b[" not in on_terminal("global ACGT ACCT --color never")
    monkeypatch.setenv("NO_COLOR", "1")
    assert b"\x1b[" not in on_terminal("global ACGT ACCT")


def test_a_name_cannot_steer_a_terminal_through_tsv():
    write_fasta("names.fa", {"\x1b[2J": "ACGT", "b": "ACGT"})
    assert b"\\x1b[2J\tb" in on_terminal("score names.fa")


@pytest.mark.parametrize("lines_read", [0, 1])
def test_a_closed_pipe_ends_quietly(lines_read):
    inputs = reads("many.fa", 600) if lines_read else "ACGT ACGT"
    with started(
        f"global {inputs} --format tsv", stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        for _ in range(lines_read):
            process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == b""
        assert process.wait() == 141


@pytest.mark.parametrize(
    ("extension", "magic"),
    [
        ("", b"Query"),
        (".gz", b"\x1f\x8b"),
        (".bz2", b"BZh"),
        (".xz", b"\xfd7z"),
        (".zst", b"\x28\xb5"),
    ],
)
def test_output_is_compressed_by_extension(extension, magic):
    for name in ("out", "again"):
        assert nwsw(f"local {GLOBINS} -o {name}{extension}") == (0, "", "")
    assert Path(f"out{extension}").read_bytes().startswith(magic)
    assert Path(f"out{extension}").read_bytes() == Path(f"again{extension}").read_bytes()
    with xopen(f"out{extension}", threads=0) as file:
        assert file.read() == nwsw(f"local {GLOBINS}").text


def test_a_file_is_replaced_only_on_success_and_keeps_its_mode_and_links():
    Path("real").write_text("precious")
    Path("real").chmod(0o640)
    os.symlink("real", "link")
    with open(reads("late.fa", 20_000), "a") as file:
        file.write(">bad\nAC!\n")
    nwsw("score late.fa ACGT -o link").fails(1, "record 20001")
    assert Path("real").read_text() == "precious"
    assert nwsw("score ACGT ACGT -o link").status == 0
    assert Path("real").read_text() == "20\n"
    assert Path("link").is_symlink()
    assert stat.S_IMODE(Path("real").stat().st_mode) == 0o640
    assert sorted(os.listdir()) == ["data", "late.fa", "link", "real"]


def test_an_input_is_never_overwritten():
    write_fasta("in.fa", ["ACGT", "ACGT"])
    os.link("in.fa", "same.csv")
    for command in (
        "in.fa -o ./in.fa",
        "in.fa --table-out same.csv",
        "A A --matrix in.fa -o in.fa",
    ):
        nwsw(f"global {command}").fails(2, "is an input")
    with open("in.fa") as file:
        assert subprocess.run(["nwsw", "global", "-", "-o", "in.fa"], stdin=file).returncode == 2
    assert Path("in.fa").read_text() == ">r0\nACGT\n>r1\nACGT\n"


@linux_only
def test_a_failed_write_is_reported():
    nwsw("global ACGT ACGT -o /dev/full").fails(1, "/dev/full", "No space left")
    nwsw("global ACGT ACGT -o no/such/folder").fails(1, "no/such/folder")
    with open("/dev/full", "w") as full:
        done = subprocess.run(["nwsw", "score", "A", "A"], stdout=full, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (
        1,
        b"nwsw: error: standard output: cannot be written: No space left on device\n",
    )


def peak_megabytes(words):
    # Through a small parent, because a child starts with its parent's peak.
    parent = (
        "import resource, subprocess, sys;"
        "subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    return (
        int(subprocess.check_output([sys.executable, "-c", parent, "nwsw", *words.split()])) / 1024
    )


@linux_only
@pytest.mark.parametrize(
    "inputs", ["{0} {0} --paired", "{0} few.fa", "one.fa {0}", "one.fa {0} --top 3"]
)
@pytest.mark.slow
def test_memory_does_not_grow_with_the_long_input(inputs):
    reads("few.fa", 2)
    reads("one.fa", 1)
    small, large = (
        peak_megabytes(f"global {inputs.format(reads('long.fa', count))} {DNA} --format tsv")
        for count in (150_000, 600_000)
    )
    assert large < min(small + 20, 200), "the extra reads alone are 49 MB"


@linux_only
def test_a_long_traceback_keeps_to_max_memory():
    rng = random.Random(4)
    write_fasta("strangers.fa", [generators.sequence(rng, 60_000) for _ in range(2)])
    idle = peak_megabytes(f"global {GLOBINS} --format tsv")
    assert peak_megabytes(f"global strangers.fa {DNA} --format tsv --max-memory 8M") < idle + 10


@pytest.mark.slow
@linux_only
def test_a_slow_reader_holds_nwsw_back():
    size = os.path.getsize(reads("long.fa", 300_000))
    with (
        open("long.fa") as file,
        started("global - ACGT --format tsv", stdin=file, stdout=subprocess.PIPE) as process,
    ):
        process.stdout.readline()
        time.sleep(2)
        assert os.lseek(file.fileno(), 0, os.SEEK_CUR) < size / 3


def limited(limits, command):
    done = subprocess.run(
        ["bash", "-c", f"ulimit {limits}; {command}"], capture_output=True, text=True
    )
    assert "Traceback" not in done.stderr, done.stderr
    return Outcome(done.returncode, done.stdout, done.stderr)


@linux_only
@pytest.mark.parametrize("limits", ["-v 1000000", "-v 1000000 -s 400000", "-v 1000000 -s 2000000"])
def test_a_run_goes_on_with_the_threads_that_can_start(limits):
    """Each thread's stack is as large as -s says, so these leave room for several, one and none."""
    command = f"score {reads('many.fa', 300)} --threads 64"
    assert limited(limits, f"nwsw {command}").text == nwsw(command).text


@pytest.mark.slow
@linux_only
def test_a_lack_of_memory_for_the_input_is_not_blamed_on_the_alignment():
    command = "(echo '>a'; yes ACGTACGTACGTACGTACGTACGTACGTACGTACGTACGT) | nwsw score - ACGT"
    limited("-v 300000", command).fails(1, "out of memory", "ulimit -v", "for the sequences")


@linux_only
def test_a_full_temporary_folder_is_not_blamed_on_the_output():
    inputs = f"{reads('one.fa', 1)} {reads('many.fa', 60_000)}"
    outcome = limited("-f 100", f"nwsw local {inputs} --format paf -o /dev/null")
    outcome.fails(1, "TMPDIR", "too large")


@pytest.mark.slow
@linux_only
@pytest.mark.parametrize("child", ["sum(1 for _ in rows)", "rows.close() or rest"])
def test_a_forked_child_can_finish_or_drop_a_live_batch(child):
    script = f"""
import os, nwsw
rows = nwsw.align_many(["ACGT" * 150] * 300, threads=2)
next(rows)
rest = 300 * 299 // 2 - 1
if not os.fork():
    os._exit(({child}) != rest)
raise SystemExit(os.wait()[1])
"""
    assert subprocess.run([sys.executable, "-c", script], timeout=100).returncode == 0


@pytest.mark.parametrize(("output", "magic"), [("out.tsv", b"query"), ("out.tsv.gz", b"\x1f\x8b")])
@pytest.mark.slow
def test_the_snakemake_workflow_equals_one_run(output, magic):
    require("snakemake")
    # An `nwsw` whose first call fails shows that a shard is tried again.
    real = Path(sys.executable).with_name("nwsw")
    Path("flaky").write_text(
        f'#!/bin/sh\nmkdir "$PWD/failed_once" 2>/dev/null && exit 1\nexec "{real}" "$@"\n'
    )
    Path("flaky").chmod(0o755)
    options = "local --preset blastn --strand both --format tsv"
    config = [
        "query=data/reads.fq",
        "target=data/mt_human.fa",
        "shards=3",
        f"output={output}",
        f"options={options}",
        "nwsw=./flaky",
    ]
    subprocess.run(
        ["snakemake", "-s", ROOT / "docs/workflow/Snakefile", "--cores", "2", "--config", *config],
        check=True,
    )
    assert Path("failed_once").exists()
    assert Path(output).read_bytes().startswith(magic)
    with xopen(output, threads=0) as file:
        assert file.read() == nwsw(f"{options} data/reads.fq data/mt_human.fa").text
