"""Standard error: notes, reports and the progress bar."""

import sys
import time
from contextlib import suppress

from nwsw.cli.forecast import Forecast
from nwsw.render.progress import ProgressBar
from nwsw.render.terminal import escape_controls


def say(message: str) -> None:
    if sys.stderr:
        with suppress(OSError):  # There is nowhere left to report that.
            print(f"nwsw: {escape_controls(message)}", file=sys.stderr, flush=True)


class Messages:
    def __init__(self, quiet: bool) -> None:
        self._quiet = quiet
        self._noted: set[str] = set()
        self._forecast = Forecast()
        self.bar = ProgressBar(not quiet and bool(sys.stderr) and sys.stderr.isatty())

    def progress(self, done: float, total: float | None) -> None:
        if warning := self._forecast.note(time.monotonic(), done, total):
            self.note(warning)
        self.bar.update(done, total)

    def note(self, text: str) -> None:
        if not self._quiet and text not in self._noted:
            self._noted.add(text)
            self.report(f"note: {text}")

    def report(self, text: str) -> None:
        """Said even under --quiet: a record is never dropped in silence."""
        self.bar.erase()
        say(text)
