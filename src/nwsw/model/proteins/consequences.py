"""A change to a protein, and its consequence."""

from enum import Enum
from typing import NamedTuple


class Consequence(Enum):
    SYNONYMOUS = "synonymous"
    MISSENSE = "missense"
    IN_FRAME_INDEL = "in-frame indel"
    STOP_GAINED = "stop gained"
    FRAMESHIFT = "frameshift"
    START_LOST = "start lost"
    STOP_LOST = "stop lost"


class ProteinChange(NamedTuple):
    gene: str  # empty if the gene has no name
    notation: str  # such as D614G, L10=, 69_70del, 214_215insEPE or K31fs
    consequence: Consequence
    causes: tuple[int, ...]  # indices into the alignment's `difference_labels`

    @property
    def text(self) -> str:
        # Commas separate the changes in a list.
        return f"{self.gene.replace(',', ';')}:{self.notation}" if self.gene else self.notation
