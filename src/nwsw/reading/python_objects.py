"""Converts the sequences that the Python API accepts (str, Seq, SeqRecord) to parsed entries.

Biopython's objects are recognised by their attributes, so that strings never pay for its import.
"""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from nwsw.errors import Notify
from nwsw.reading.parsers.annotated import Annotated, with_features
from nwsw.reading.parsers.format import Entry
from nwsw.reading.sources import InMemorySource, clean_typed_sequence

_PHRED_OFFSET = 33  # FASTQ writes quality 0 as the character with this code.
_MAX_PHRED = 93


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

    def is_circular(self, name: str) -> bool:
        return name in self._circular_names


def is_circle(entry: Entry) -> bool:
    return isinstance(entry, Annotated) and entry.is_circle


def to_entry(item: Any, default_name: str, options: Mapping[str, object], notify: Notify) -> Entry:
    """Convert one sequence. `options` are the keyword arguments of the API call."""
    if isinstance(item, str):
        if item.isalpha() or options.get("verbatim"):
            return default_name, item
        is_text = options.get("alphabet") == "text" or options.get("preset") in ("edit", "lcs")
        return default_name, clean_typed_sequence(item, is_text, notify)
    if not _is_sequence(item) or getattr(item, "seq", "") is None:
        raise TypeError(
            "a sequence is a str, a Seq or a SeqRecord that holds a sequence, "
            f"not {type(item).__name__}"
        )
    sequence = to_entry(str(getattr(item, "seq", item)), default_name, options, notify)[1]
    entry: Entry = _header(item, default_name), sequence
    qualities = getattr(item, "letter_annotations", {}).get("phred_quality", ())
    # A preset may stand for --trim.
    may_trim = options.get("trim") is not None or options.get("preset") is not None
    if may_trim and len(qualities) == len(sequence):
        entry = (*entry, _as_fastq_qualities(qualities))
    features = tuple(getattr(item, "features", None) or ())
    circular = str(getattr(item, "annotations", {}).get("topology")).lower() == "circular"
    return with_features(entry, features, circular) if features or circular else entry


def to_source(
    items: Any, name_prefix: str, options: Mapping[str, object], notify: Notify
) -> ObjectSource:
    """Lazily convert one sequence or an iterable of them, numbering those that have no name."""
    if _is_sequence(items):
        items = [items]
    return ObjectSource(
        to_entry(item, f"{name_prefix}{number}", options, notify)
        for number, item in enumerate(items, 1)
    )


def _is_sequence(item: object) -> bool:
    return isinstance(item, str) or hasattr(item, "reverse_complement")


def _header(record: Any, default_name: str) -> str:
    """Return a record's name and description, as they would stand in a FASTA header."""
    identifier = (getattr(record, "id", None) or "").strip()
    name = default_name if identifier in ("", "<unknown id>") else identifier.split()[0]
    # Biopython's FASTA parser puts the whole header in the description, name included.
    words = (getattr(record, "description", None) or "").split(None, 1)
    description = " ".join(words[1:] if words[:1] == [name] else words)
    return name if description in ("", "<unknown description>") else f"{name} {description}"


def _as_fastq_qualities(qualities: Iterable[float]) -> str:
    return "".join(
        chr(_PHRED_OFFSET + min(max(round(quality), 0), _MAX_PHRED)) for quality in qualities
    )
