"""Parsed records that carry features, which are parsed only when needed."""

from typing import NamedTuple

from nwsw.errors import Notify
from nwsw.model.genes import Annotation, Feature, Genes
from nwsw.reading.parsers.format import Entry, Features


class Annotated(tuple[str, ...]):
    """An `Entry` that also holds the record's features and topology."""

    features: Features
    is_circle: bool


def with_features(entry: Entry, features: Features, is_circle: bool = False) -> Annotated:
    annotated_entry = Annotated(entry)
    annotated_entry.features, annotated_entry.is_circle = features, is_circle
    return annotated_entry


def annotation_of(entry: Entry, length: int, notify: Notify) -> Annotation | None:
    """Return the entry's lazily parsed annotation, or None if it has no features.

    `length` is the sequence's length after any gaps were removed.
    """
    if not isinstance(entry, Annotated):
        return None
    header, sequence = entry[:2]
    table = _FeatureTable(header, entry.features, entry.is_circle, len(sequence), length, notify)
    return Annotation(table.genes, table.named_features)


class _FeatureTable(NamedTuple):
    """A record's unparsed features, with what is needed to parse them later."""

    header: str
    features: Features
    is_circle: bool
    original_length: int
    length: int  # after any gaps were removed
    notify: Notify

    def note(self, text: str) -> None:
        self.notify(f"{self.header.split()[0]}: {text}")

    def genes(self) -> Genes:
        from nwsw.reading.parsers.features import read_genes

        genes = read_genes(self.features, self.original_length, self.is_circle, self.note)
        if genes and self.length != self.original_length:
            self.note("skipped its genes, whose positions count gaps that were removed")
            return ()
        return genes

    def named_features(self) -> tuple[Feature, ...]:
        from nwsw.reading.parsers.features import read_named_features

        if self.length != self.original_length:  # The positions count the removed gaps.
            return ()
        return read_named_features(self.features, self.length, self.is_circle, self.note)
