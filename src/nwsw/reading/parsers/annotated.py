"""An entry that can tell its genes. Its annotation is not looked at until it is asked."""

from nwsw.errors import Notify
from nwsw.model.genes import Genes
from nwsw.reading.parsers.format import Entry


class Annotated(tuple[str, ...]):
    annotation: str | bytes  # a flat file's lines before the letters, or SnapGene's XML
    is_circle: bool


def annotated(entry: Entry, annotation: str | bytes, is_circle: bool) -> Annotated:
    made = Annotated(entry)
    made.annotation, made.is_circle = annotation, is_circle
    return made


def genes_of(entry: Entry, length: int, notify: Notify) -> Genes:
    """`length` is that of the record that was made of the entry."""
    if not isinstance(entry, Annotated):
        return None
    from nwsw.reading.parsers.features import read_genes

    def note(text: str) -> None:
        notify(f"{entry[0].split()[0]}: {text}")

    genes = read_genes(entry.annotation, len(entry[1]), entry.is_circle, note)
    if genes and length != len(entry[1]):
        note("passed over its genes, whose positions count gaps that were removed")
        return ()
    return genes
