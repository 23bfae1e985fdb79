"""The result that users see, and the columns that it shows."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import groupby
from typing import TYPE_CHECKING, Generic, SupportsInt, TypeVar

from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.differences import difference_labels
from nwsw.model.layout import plain_text
from nwsw.model.measures import bits_of, evalue_of, rounded_percent
from nwsw.model.path import PAIRED
from nwsw.model.prepared import PreparedSequence
from nwsw.model.records import Record
from nwsw.scoring.matrix import GAP
from nwsw.scoring.numbers import as_number

if TYPE_CHECKING:
    import Bio.Align

Value = TypeVar("Value")


class Column(Generic[Value]):
    """An attribute of `Alignment`, which formats can write too."""

    def __init__(self, of: Callable[[AlignedPair], Value], needs_path: bool = True) -> None:
        self.of, self.needs_path = of, needs_path

    def __get__(self, alignment: "Alignment", owner: object = None) -> Value:
        return self.of(alignment._traced) if alignment else self  # type: ignore[return-value]


def _protein_changes(found: AlignedPair) -> str:
    from nwsw.model.proteins.changes import protein_changes

    return ",".join(change.text for change in protein_changes(found)) or "."


@dataclass(frozen=True, repr=False)
class Alignment:
    """An alignment and its score. The attributes are named after the TSV and JSON columns.

    >>> import nwsw
    >>> found = nwsw.align("GATTACA", "TTACG")
    >>> found.query_start, found.query_end, found.cigar
    (3, 6, '4=')
    """

    _traced: AlignedPair
    _searched: SupportsInt = field(default=0, compare=False)  # letters, for the E-value
    _is_further_hit: bool = field(default=False, compare=False)

    query = Column(lambda found: found.query.name, needs_path=False)
    target = Column(lambda found: found.target.name, needs_path=False)
    score = Column(
        lambda found: as_number(found.scoring.sign * found.scaled_score), needs_path=False
    )
    strand = Column(lambda found: found.strand, needs_path=False)
    query_start = Column(lambda found: found.query_span[0])
    query_end = Column(lambda found: found.query_span[1])
    query_length = Column(lambda found: len(found.query.record.sequence), needs_path=False)
    target_start = Column(lambda found: found.target_span[0])
    target_end = Column(lambda found: found.target_span[1])
    target_length = Column(lambda found: len(found.target.record.sequence), needs_path=False)
    length = Column(lambda found: found.path.length)
    identities = Column(lambda found: found.path.identities)
    similarities = Column(lambda found: found.path.similarities)
    gaps = Column(lambda found: found.path.gaps)
    identity = Column(
        lambda found: rounded_percent(found.path.identities, found.identity_denominator())
    )
    cigar = Column(lambda found: found.path.cigar)
    query_aligned = Column(lambda found: found.path.query_row(found.query.sequence, GAP))
    target_aligned = Column(lambda found: found.path.target_row(found.target.sequence, GAP))
    mismatches = Column(lambda found: found.path.mismatches)
    gap_opens = Column(lambda found: found.path.cigar.count("I") + found.path.cigar.count("D"))
    query_coverage = Column(lambda found: rounded_percent(found.covered[0], found.query.size))
    target_coverage = Column(lambda found: rounded_percent(found.covered[1], found.target.size))
    query_description = Column(lambda found: found.query.record.description, needs_path=False)
    target_description = Column(lambda found: found.target.record.description, needs_path=False)
    missing = Column(lambda found: found.path.missing)
    differences = Column(lambda found: ",".join(difference_labels(found)) or ".")
    protein_changes = Column(_protein_changes)
    query_frame = Column(lambda found: found.query.frame, needs_path=False)
    target_frame = Column(lambda found: found.target.frame, needs_path=False)
    bits = Column(
        lambda found: round(bits_of(found.scoring, found.scaled_score), 2), needs_path=False
    )

    @property
    def evalue(self) -> float:
        """To three digits."""
        found = self._traced
        evalue = evalue_of(found.scoring, found.scaled_score, found.query.size, self._searched)
        return float(f"{evalue:.3g}")

    def to_biopython(self) -> "Bio.Align.Alignment":
        """The same alignment in Biopython's terms, where the target is the first row. A translated
        side is its frame's whole translation, and counts in residues."""
        import numpy
        from Bio.Align import Alignment as BioAlignment
        from Bio.Seq import Seq
        from Bio.SeqRecord import SeqRecord

        path = self._traced.path
        query, target = (
            PreparedSequence.from_record(Record(side.name, side.sequence)) if side.frame else side
            for side in (self._traced.query, self._traced.target)
        )
        steps = groupby(path.runs(), lambda run: "M" if run.kind in PAIRED else run.kind)
        firsts = [next(runs) for _, runs in steps]
        corners = [
            [
                target.coordinates.record_offset(j)
                for j in (*(run.target_at for run in firsts), path.target_to)
            ],
            [
                query.coordinates.record_offset(i)
                for i in (*(run.query_at for run in firsts), path.query_to)
            ],
        ]
        # Its coordinates cannot start again, so a circle is written as often as it is gone round.
        laps = 1 + target.coordinates.turn(max(path.target_to - 1, 0))
        letters, origin = target.record.sequence, target.coordinates.offset
        circle = letters[origin : origin + target.coordinates.circle_length]
        unrolled = letters[:origin] + circle * (laps - 1) + letters[origin:]
        records = [
            SeqRecord(Seq(unrolled), id=self.target, description=""),
            SeqRecord(Seq(query.record.sequence), id=self.query, description=""),
        ]
        alignment = BioAlignment(records, numpy.array(corners))
        alignment.score = self.score  # type: ignore[attr-defined]
        return alignment

    def __repr__(self) -> str:
        return (
            f"<Alignment of {self.query!r} {self.query_start}-{self.query_end} with "
            f"{self.target!r} {self.target_start}-{self.target_end}, "
            f"{self._traced.scoring.measure} {self._traced.format_score()}>"
        )

    def __str__(self) -> str:
        return plain_text(self._traced)


# In the order of the output. An E-value depends on the whole search, so it is no `Column`.
COLUMN_DEFINITIONS = {name: one for name, one in vars(Alignment).items() if isinstance(one, Column)}
COLUMNS = (*COLUMN_DEFINITIONS, "evalue")
TRACEBACK_COLUMNS = frozenset(
    name for name, column in COLUMN_DEFINITIONS.items() if column.needs_path
)
