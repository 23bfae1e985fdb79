"""Parsed records that carry features, which are parsed into genes only when needed."""

from functools import partial

from nwsw.errors import Notify
from nwsw.model.genes import Annotation, Genes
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
    return Annotation(
        partial(
            _parse_genes, header, entry.features, entry.is_circle, len(sequence), length, notify
        )
    )


def _parse_genes(
    header: str,
    features: Features,
    is_circle: bool,
    original_length: int,
    length: int,
    notify: Notify,
) -> Genes:
    from nwsw.reading.parsers.features import read_genes

    def note(text: str) -> None:
        notify(f"{header.split()[0]}: {text}")

    genes = read_genes(features, original_length, is_circle, note)
    if genes and length != original_length:
        note("skipped its genes, whose positions count gaps that were removed")
        return ()
    return genes
