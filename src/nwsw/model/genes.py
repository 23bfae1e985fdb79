"""A stretch of a record that codes for a protein."""

from typing import NamedTuple


class Gene(NamedTuple):
    name: str  # empty if the annotation gives none
    # Slices of the record, in reading order. On the minus strand each is read from its high end.
    parts: tuple[range, ...]
    strand: str = "+"
    codon_start: int = 1  # which of the first three letters begins a codon
    transl_table: int | None = None


Genes = tuple[Gene, ...] | None
"""None if the record has no features of any kind, or if its genes were not asked for."""
