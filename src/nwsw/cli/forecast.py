"""Telling early that a run will be a long one."""

_WATCH = 5.0  # seconds of progress to judge by
_LONG = 600


class Forecast:
    def __init__(self) -> None:
        self._first: tuple[float, float] | None = None
        self._is_told = False

    def note(self, now: float, done: float, total: float | None) -> str | None:
        """Given once. The time before any progress went on reading, and does not count."""
        if self._is_told or not done or not total:
            return None
        began, done_then = self._first = self._first or (now, done)
        if now - began < _WATCH or done <= done_then:
            return None
        remaining = (total - done) * (now - began) / (done - done_then)
        if remaining <= _LONG:
            return None
        self._is_told = True
        return f"at this rate, the run will take about {_duration(remaining)} more"


def _duration(seconds: float) -> str:
    for unit, size in ("years", 31_557_600), ("days", 86_400), ("hours", 3600):
        if seconds >= 2 * size:
            return f"{seconds / size:,.0f} {unit}"
    return f"{seconds / 60:.0f} minutes"
