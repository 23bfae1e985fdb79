"""A progress bar on standard error, which appears only once work has lasted a second."""

import sys
import time
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.progress import Progress

_SECONDS_BEFORE_SHOWING = 1.0
_SECONDS_BETWEEN_REDRAWS = 0.1


class ProgressBar:
    """A bar that is drawn only during `update`, so that it never interrupts other output."""

    def __init__(self, enabled: bool) -> None:
        self._enabled = enabled
        self._next_draw_time = time.monotonic() + _SECONDS_BEFORE_SHOWING
        self._bar: Progress | None = None

    def update(self, done: float, total: float | None) -> None:
        """Show `done` of `total` sequence pairs. A total of None is not known yet."""
        if not self._enabled or time.monotonic() < self._next_draw_time:
            return
        self._next_draw_time = time.monotonic() + _SECONDS_BETWEEN_REDRAWS
        self._bar = self._bar or _new_bar()
        pairs = f"{int(done):,} pairs" if total is None or total > 1 else ""
        self._bar.update(self._bar.task_ids[0], completed=done, total=total, pairs=pairs)
        self._bar.start()
        self._bar.refresh()

    def erase(self) -> None:
        """Clear the bar so that other text can be printed. The next update draws it again."""
        if self._bar and self._bar.live.is_started:
            self._bar.stop()


def _new_bar() -> "Progress":
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeRemainingColumn

    bar = Progress(
        "Aligning",
        BarColumn(),
        TaskProgressColumn(),
        "{task.fields[pairs]}",
        TimeRemainingColumn(),
        console=Console(file=sys.stderr),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    bar.add_task("", total=None, pairs="")
    return bar
