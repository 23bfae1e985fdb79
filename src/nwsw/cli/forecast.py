"""An early warning that a run will take a long time."""

_MIN_OBSERVED_SECONDS = 5.0  # how long progress is observed before the rate is estimated
_LONG_RUN_SECONDS = 600


class Forecast:
    def __init__(self) -> None:
        self._first_progress: tuple[float, float] | None = None
        self._has_warned = False

    def note(self, now: float, done: float, total: float | None) -> str | None:
        """Return a warning, at most once, if the remaining time is long at the rate so far.

        The time before the first progress was spent reading, and is not counted.
        """
        if self._has_warned or not done or not total:
            return None
        if self._first_progress is None:
            self._first_progress = now, done
        start_time, done_at_start = self._first_progress
        if now - start_time < _MIN_OBSERVED_SECONDS or done <= done_at_start:
            return None
        remaining = (total - done) * (now - start_time) / (done - done_at_start)
        if remaining <= _LONG_RUN_SECONDS:
            return None
        self._has_warned = True
        return f"at this rate, the run will take about {_format_duration(remaining)} more"


def _format_duration(seconds: float) -> str:
    for unit, unit_seconds in ("years", 31_557_600), ("days", 86_400), ("hours", 3600):
        if seconds >= 2 * unit_seconds:
            return f"{seconds / unit_seconds:,.0f} {unit}"
    return f"{seconds / 60:.0f} minutes"
