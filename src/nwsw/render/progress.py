"""A progress bar on standard error, which appears only once work has lasted a second.

A thread draws the bar, so it also moves during work that reports no progress, such as reading a
large file or filling one table in Python. The bar then pulses, and shows no percentage.
"""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from rich.progress import Progress

_SECONDS_BEFORE_SHOWING = 1.0
_SECONDS_BETWEEN_REDRAWS = 0.1
_SECONDS_BEFORE_PULSING = 2.0
_IDLE_CPU_SECONDS = 0.002  # A process that uses less between two redraws is only waiting.


class _Report(NamedTuple):
    done: float
    total: float | None
    unit: str
    time: float


class ProgressBar:
    """A bar that is shown inside a `with` block. Anything else is printed inside `hidden`."""

    def __init__(self, enabled: bool) -> None:
        self._enabled = enabled
        self._start_time = self._last_print_time = time.monotonic()
        self._report = _Report(0, None, "", self._start_time)
        self._display: Progress | None = None
        self._screen_lock = threading.Lock()
        self._has_ended = threading.Event()
        self._thread = threading.Thread(target=self._draw_until_end, daemon=True)

    def __enter__(self) -> None:
        if self._enabled:
            with suppress(RuntimeError):  # A run without a bar is better than none.
                self._thread.start()

    def __exit__(self, *exception: object) -> None:
        self._has_ended.set()
        with self.hidden():
            pass
        if self._thread.is_alive():
            self._thread.join()

    def update(self, done: float, total: float | None, unit: str = "pairs") -> None:
        """Record that `done` of `total` units are done. A total of None is not known yet."""
        if done != self._report.done or total != self._report.total:
            self._report = _Report(done, total, unit, time.monotonic())

    @contextmanager
    def hidden(self) -> Iterator[None]:
        """Erase the bar, and keep it away until a second after the end of the block."""
        with self._screen_lock:
            if self._display and self._display.live.is_started:
                with suppress(OSError):  # The terminal may have been closed.
                    self._display.stop()
            yield
            self._last_print_time = time.monotonic()

    def _draw_until_end(self) -> None:
        # The main thread reports a lack of memory or a closed terminal, if it meets them too.
        with suppress(OSError, MemoryError, ImportError):
            earlier_cpu_time = _cpu_time_of_other_threads()
            while not self._has_ended.wait(_SECONDS_BETWEEN_REDRAWS):
                cpu_time = _cpu_time_of_other_threads()
                # While nwsw waits for typed input or for a pager, the screen is not its own.
                if cpu_time - earlier_cpu_time > _IDLE_CPU_SECONDS and self._is_due():
                    self._display = self._display or _new_display()
                    self._draw(self._display)
                earlier_cpu_time = cpu_time

    def _is_due(self) -> bool:
        has_waited = time.monotonic() - self._last_print_time >= _SECONDS_BEFORE_SHOWING
        return has_waited and not self._has_ended.is_set()

    def _draw(self, display: "Progress") -> None:
        done, total, unit, report_time = self._report
        has_stalled = time.monotonic() - report_time > _SECONDS_BEFORE_PULSING
        (task,) = display.tasks
        task.start_time = self._start_time
        task.total = None if has_stalled or done == total else total
        count = f"{int(done):,} {unit}" if done >= 1 and total != 1 else ""
        display.update(task.id, completed=done, count=count)
        with self._screen_lock:
            if self._is_due():
                display.start()
                display.refresh()


def _cpu_time_of_other_threads() -> float:
    return time.process_time() - time.thread_time()


def _new_display() -> "Progress":
    from rich import progress
    from rich.console import Console

    display = progress.Progress(
        progress.TimeElapsedColumn(),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        "{task.fields[count]}",
        progress.TimeRemainingColumn(),
        console=Console(file=sys.stderr),
        get_time=time.monotonic,
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    display.add_task("", total=None, count="")
    return display
