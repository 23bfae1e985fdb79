"""The source for sequences that are passed from Python."""

from collections.abc import Iterable, Iterator, Set

from nwsw.reading.parsers.annotated import Annotated
from nwsw.reading.parsers.format import Entry
from nwsw.reading.sources import InMemorySource


class ObjectSource(InMemorySource):
    """Sequences passed from Python, of which a SeqRecord may say that it is circular."""

    def __init__(self, entries: Iterable[Entry]) -> None:
        self._circular_names: set[str] = set()
        super().__init__(self._noting_circles(entries))

    def _noting_circles(self, entries: Iterable[Entry]) -> Iterator[Entry]:
        for entry in entries:
            if is_circle(entry):
                self._circular_names.add(entry[0].split()[0])
            yield entry

    def circular_names(self) -> Set[str]:
        return self._circular_names


def is_circle(entry: Entry) -> bool:
    return isinstance(entry, Annotated) and entry.is_circle
