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


def annotation_of(
    entry: Entry, sequence: str, code_number: int, notify: Notify
) -> Annotation | None:
    """Return the entry's lazily parsed annotation, or None if it has no features.

    `sequence` is the entry's after validation, and `code_number` is the default genetic code.
    """
    if not isinstance(entry, Annotated):
        return None
    header, original = entry[:2]
    lost_gaps = len(sequence) != len(original)
    table = _FeatureTable(
        header, entry.features, entry.is_circle, sequence, lost_gaps, code_number, notify
    )
    return Annotation(table.genes, table.named_features)


class _FeatureTable(NamedTuple):
    """A record's unparsed features, with what is needed to parse them later."""

    header: str
    features: Features
    is_circle: bool
    sequence: str
    lost_gaps: bool  # If so, the features' positions count gaps that the sequence no longer has.
    code_number: int
    notify: Notify

    def note(self, text: str) -> None:
        self.notify(f"{self.header.split()[0]}: {text}")

    def genes(self) -> Genes:
        from nwsw.reading.parsers.coding_features import AnnotatedSequence, read_genes

        record = AnnotatedSequence(self.sequence, self.is_circle, self.code_number)
        if not self.lost_gaps:
            return read_genes(self.features, record, self.note)
        if read_genes(self.features, record, lambda _: None) is None:
            return None
        self.note("skipped its genes, whose positions count gaps that were removed")
        return ()

    def named_features(self) -> tuple[Feature, ...]:
        from nwsw.reading.parsers.features import read_named_features

        if self.lost_gaps:
            return ()
        return read_named_features(self.features, len(self.sequence), self.is_circle, self.note)
