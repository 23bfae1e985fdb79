import io
import os
import sysconfig
from contextlib import redirect_stderr, redirect_stdout

import pytest
from command import ROOT, Outcome, link

from nwsw.cli import run


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    """Each test runs in an empty folder with `data/` in it, whatever the user's terminal is."""
    monkeypatch.chdir(tmp_path)
    link(ROOT / "data", "data")
    for name in ("COLUMNS", "NO_COLOR", "NWSW_KERNEL", "LC_ALL", "PYTHONUNBUFFERED"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("PYTHONIOENCODING", "utf-8")
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setenv("TERM", "xterm-256color")
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"])


@pytest.fixture
def quick():
    """Like `command.nwsw`, but in this process, for tests that make many calls."""

    def call(words, *more):
        out, err = io.TextIOWrapper(io.BytesIO(), "utf-8"), io.StringIO()
        with redirect_stdout(out), redirect_stderr(err):
            status = run([*words.split(), *more])
        out.flush()
        return Outcome(status, out.buffer.getvalue().decode(), err.getvalue())

    return call
