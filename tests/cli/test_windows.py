"""What is different on Windows. `.ci/run windows` runs these under wine."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from command import GLOBINS, MITOCHONDRIA, UNIT, nwsw, write_fasta

from nwsw.engine import COMPILED

pytestmark = pytest.mark.skipif(sys.platform != "win32", reason="for Windows")

# These run in a console of their own, and leave what they saw in a file.
COLOUR = """
import ctypes, json, msvcrt, os, subprocess
console, mode = os.open("CONOUT$", os.O_RDWR), ctypes.c_uint32()
handle = ctypes.c_void_p(msvcrt.get_osfhandle(console))
ctypes.windll.kernel32.SetConsoleMode(handle, 3)
status = subprocess.call("nwsw global ACGT AGT --table".split(), stdout=console)
ctypes.windll.kernel32.GetConsoleMode(handle, ctypes.byref(mode))
screen, read = ctypes.create_unicode_buffer(20_000), ctypes.c_uint32()
ctypes.windll.kernel32.ReadConsoleOutputCharacterW(handle, screen, 19_999, 0, ctypes.byref(read))
json.dump([status, mode.value, screen.value], open("seen", "w"))
"""
INTERRUPT = """
import ctypes, glob, json, os, signal, subprocess, sys, time
ctypes.windll.kernel32.SetConsoleCtrlHandler(None, False)
signal.signal(signal.SIGINT, lambda *_: None)
words = "-m nwsw score long.fa -o out.tsv".split()
process = subprocess.Popen([sys.executable, *words], stderr=subprocess.PIPE, text=True)
while not glob.glob(".nwsw-*") and process.poll() is None:
    time.sleep(0.1)
ctypes.windll.kernel32.GenerateConsoleCtrlEvent(signal.CTRL_C_EVENT, 0)
errors = process.communicate()[1]
json.dump([process.returncode, errors], open("seen", "w"))
"""


def in_a_console(script):
    Path("script.py").write_text(script)
    command = [sys.executable, "script.py"]
    subprocess.run(command, creationflags=subprocess.CREATE_NO_WINDOW, timeout=100)
    return json.loads(Path("seen").read_text())


@pytest.fixture(autouse=True)
def as_a_user_has_it(own_folder, monkeypatch):
    for name in "PYTHONIOENCODING", "TERM":
        monkeypatch.delenv(name)


def test_a_console_is_told_to_obey_escape_codes_and_shows_arrows():
    status, mode, screen = in_a_console(COLOUR)
    assert (status, mode & 4) == (0, 4)
    assert "↑" in screen


def test_a_pipe_gets_utf_8():
    assert "↖" in nwsw(f"global ATGC AGAC {UNIT} --table").text
    assert "é→" in nwsw("local é→.fa ACGT").err


def test_ctrl_c_leaves_no_part_file():
    write_fasta("long.fa", ["ACGGT" * 400_000, "TTGCACA" * 300_000])
    assert in_a_console(INTERRUPT) == [130, ""]
    assert sorted(os.listdir()) == ["data", "long.fa", "script.py", "seen"]


def test_a_closed_pipe():
    write_fasta("many.fa", ["ACGT"] * 1000)
    pipe = subprocess.PIPE
    with subprocess.Popen(["nwsw", "score", "many.fa"], stdout=pipe, stderr=pipe) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_wildcards():
    write_fasta("b[1].fa", {"b": "ACGT"})
    write_fasta("a.fa", {"a": "ACGT"})
    assert nwsw("score *.fa ACGT").columns("query") == ["a", "b"]
    assert nwsw("score b[1].fa ?.fa").columns("query", "target") == ["b a"]
    assert nwsw(r"score data\hb?_human.fa --mode local").columns("score") == ["293.5"]
    assert nwsw("score MKW* MKW*").text == "22\n"
    nwsw("score *.fq ACGT").fails(1, "*.fq: no such file")


def test_a_drive_is_no_file():
    whole = os.path.abspath(write_fasta("two.fa", {"a": "ACGTT", "b:c": "GGGCC"}))
    Path(whole[0]).write_text("ACGT")
    found = nwsw("local --format tsv", f"{whole}:b:c:2-4", f"{whole}:a")
    assert found.columns("query", "target", "query_start") == ["b:c a 2"]
    nwsw("local ACGT", f"{whole}x:a").fails(1, "no such file")


def test_a_folders_hidden_files():
    os.mkdir("reads")
    write_fasta("reads/a.fa", {"a": "ACGT"})
    Path("reads/desktop.ini").write_text("[.ShellClassInfo]\n")
    subprocess.run(["attrib", "+h", r"reads\desktop.ini"], check=True)
    assert nwsw("score reads ACGT").columns("query") == ["a"]


@pytest.mark.parametrize("name", ["out.tsv", "out.tsv.gz"])
def test_output_over_an_existing_file(name):
    Path(name).write_text("old")
    nwsw(f"score data/reads.fq nothing.fa -o {name}").fails(1)
    assert Path(name).read_text() == "old"
    assert nwsw(f"score {GLOBINS} -o {name}").status == 0
    assert (
        Path(name)
        .read_bytes()
        .startswith(b"\x1f\x8b" if "gz" in name else b"query\ttarget\tscore\n")
    )
    assert sorted(os.listdir()) == ["data", name]
    nwsw(f"score {name} ACGT -o {name.upper()}").fails(2, "is an input")
    assert nwsw(f"score {GLOBINS} -o NUL").status == 0


def test_every_kernel_gives_the_same_bytes_on_threads(monkeypatch):
    texts = set()
    for kernel in COMPILED:
        monkeypatch.setenv("NWSW_KERNEL", kernel)
        texts.add(nwsw(f"local {MITOCHONDRIA} --strand both --threads 2 --format sam").text)
    assert len(texts) == 1 and "generic" in COMPILED
