"""An entry that can tell its genes. Its features are not looked at until it is asked."""

from functools import partial

from nwsw.errors import Notify
from nwsw.model.genes import Annotation, Genes
from nwsw.reading.parsers.format import Entry, Features


class Annotated(tuple[str, ...]):
    features: Features
    is_circle: bool


def annotated(entry: Entry, features: Features, is_circle: bool = False) -> Annotated:
    made = Annotated(entry)
    made.features, made.is_circle = features, is_circle
    return made


def annotation_of(entry: Entry, length: int, notify: Notify) -> Annotation | None:
    """`length` is that of the record that was made of the entry."""
    if not isinstance(entry, Annotated):
        return None
    facts = entry[0], entry.features, entry.is_circle, len(entry[1]), length
    return Annotation(partial(_genes, *facts, notify))


def _genes(
    header: str, features: Features, is_circle: bool, written: int, length: int, notify: Notify
) -> Genes:
    from nwsw.reading.parsers.features import read_genes

    def note(text: str) -> None:
        notify(f"{header.split()[0]}: {text}")

    genes = read_genes(features, written, is_circle, note)
    if genes and length != written:
        note("passed over its genes, whose positions count gaps that were removed")
        return ()
    return genes
