"""Messages on standard error: notes, reports of skipped records, and the progress bar."""

import sys
import time
from contextlib import suppress

from nwsw.cli.forecast import Forecast
from nwsw.render.progress import ProgressBar
from nwsw.render.terminal import escape_controls


def say(message: str) -> None:
    """Print a message on standard error, after the program's name."""
    if sys.stderr:
        with suppress(OSError):  # There is nowhere left to report a failure.
            print(f"nwsw: {escape_controls(message)}", file=sys.stderr, flush=True)


class Messages:
    def __init__(self, quiet: bool) -> None:
        self._quiet = quiet
        self._printed_notes: set[str] = set()
        self._forecast = Forecast()
        self.bar = ProgressBar(not quiet and bool(sys.stderr) and sys.stderr.isatty())

    def progress(self, done: float, total: float | None) -> None:
        if warning := self._forecast.note(time.monotonic(), done, total):
            self.note(warning)
        self.bar.update(done, total)

    def note(self, text: str) -> None:
        """Print a warning, unless it was printed before or --quiet was given."""
        if not self._quiet and text not in self._printed_notes:
            self._printed_notes.add(text)
            self.report(f"note: {text}")

    def report(self, text: str) -> None:
        """Print a message even with --quiet, so that no record is skipped silently."""
        with self.bar.hidden():
            say(text)
