"""The progress bar, on a clock that the tests set."""

import io
import re
import threading
from types import SimpleNamespace

import pytest

from nwsw.render import progress
from nwsw.render.progress import ProgressBar


class Screen(io.StringIO):
    def isatty(self):
        return True


class Clock:
    """Stands for the `time` module. The drawing thread takes one step for each call of `pass_`."""

    def __init__(self):
        self.now = self.cpu_time = 0.0
        self._has_ended = False
        self._may_step, self._has_stepped = threading.Semaphore(0), threading.Semaphore(0)

    def wait(self, seconds):
        self._has_stepped.release()
        self._may_step.acquire()
        return self._has_ended

    def set(self):
        self._has_ended = True
        self._may_step.release()

    def is_set(self):
        return self._has_ended

    def wait_for_the_bar(self):
        assert self._has_stepped.acquire(timeout=100), "the drawing thread has died"

    def pass_(self, seconds, is_working=True):
        self.now += seconds
        self.cpu_time += seconds * is_working
        self._may_step.release()
        self.wait_for_the_bar()


@pytest.fixture
def running(monkeypatch):
    clock, screen = Clock(), Screen()
    times = SimpleNamespace(
        monotonic=lambda: clock.now, process_time=lambda: clock.cpu_time, thread_time=lambda: 0
    )
    monkeypatch.setattr(progress, "time", times)
    monkeypatch.setattr(progress, "sys", SimpleNamespace(stderr=screen))
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("COLUMNS", "80")
    bar = ProgressBar(enabled=True)
    bar._has_ended = clock

    def shown_after(seconds, is_working=True):
        """The last line drawn in this time, without the bar itself."""
        start = screen.tell()
        clock.pass_(seconds, is_working)
        drawn = re.sub(r"\x1b\[[\d;?]*\w|[━╸╺]", "", screen.getvalue()[start:])
        return " ".join(drawn.split("\r")[-1].split())

    with bar:
        clock.wait_for_the_bar()
        yield bar, shown_after


def test_the_bar_appears_after_a_second(running):
    bar, shown_after = running
    bar.update(1500, 6000)
    assert shown_after(0.9) == ""
    assert shown_after(0.2).startswith("0:00:01 25% 1,500 pairs")


def test_work_that_reports_nothing_shows_its_time(running):
    _, shown_after = running
    assert [shown_after(1.5), shown_after(60)] == ["0:00:01", "0:01:01"]


def test_a_percentage_that_has_stalled_gives_way_to_a_pulse(running):
    bar, shown_after = running
    bar.update(3, 4, "sheets")
    assert "75%" in shown_after(1)
    assert shown_after(2) == "0:00:03 3 sheets"
    bar.update(3.2, 4, "sheets")
    assert "80%" in shown_after(1)


def test_work_after_the_last_pair_is_not_called_complete(running):
    bar, shown_after = running
    bar.update(4, 4)
    assert shown_after(1) == "0:00:01 4 pairs"


def test_nothing_is_drawn_while_nwsw_waits_for_input_or_a_pager(running):
    _, shown_after = running
    assert shown_after(30, is_working=False) == ""
    assert shown_after(1) == "0:00:31"


def test_the_bar_stays_away_for_a_second_after_other_output(running):
    bar, shown_after = running
    assert shown_after(2)
    with bar.hidden():
        pass
    assert shown_after(0.9) == ""
    assert shown_after(0.2) == "0:00:03"
