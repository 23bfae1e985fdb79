"""The public `Alignment` class. Its attributes, the output columns, are in `model/columns.py`."""

from dataclasses import dataclass, field
from itertools import groupby
from typing import TYPE_CHECKING, SupportsInt

from nwsw.errors import OptionError
from nwsw.lazy_package import LazyPackage
from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.columns import COLUMNS, TSV_COLUMNS, Columns
from nwsw.model.layout import plain_text
from nwsw.model.measures import evalue_of
from nwsw.model.path import PAIRED_OPERATIONS
from nwsw.model.prepared import PreparedSequence
from nwsw.model.records import Record
from nwsw.model.results import NO_TARGET
from nwsw.python.messages import reword

if TYPE_CHECKING:
    import Bio.Align
else:
    Bio = LazyPackage("Bio")  # for typing.get_type_hints


@dataclass(frozen=True, repr=False)
class Alignment(Columns):
    """A pairwise alignment and its score. The attributes match the TSV and JSON columns.

    Positions are 1-based and inclusive. They count along the forward strand of the input
    record, even if only a region of it, its reverse complement or its translation was aligned.
    A start and an end of 0 mean that no part of that sequence is aligned.

    `print(alignment)` shows the aligned rows, and a notebook shows them in colour. `to_dict()`
    gives a row for a data frame, and `to_biopython()` converts to Biopython's class.

    >>> import nwsw
    >>> alignment = nwsw.align("GATTACA", "TTACG")
    >>> alignment.query_start, alignment.query_end, alignment.cigar
    (3, 6, '4=')
    """

    _traced: AlignedPair  # the internal form: both sequences, the score and the traceback path
    _searched: SupportsInt = field(default=0, compare=False)  # total target length, for E-values
    # True if the same two sequences have a better alignment (see `hits` in `align_many`).
    _is_further_hit: bool = field(default=False, compare=False)

    @property
    def evalue(self) -> float:
        """The E-value, to three significant digits."""
        pair = self._traced
        try:
            evalue = evalue_of(pair.scoring, pair.scaled_score, pair.query.size, self._searched)
        except OptionError as error:
            reword(error)
            raise
        return float(f"{evalue:.3g}")

    def to_dict(self, *columns: str) -> dict[str, str | int | float]:
        """Return the named columns and their values; with no names, TSV's default columns.

        >>> import nwsw
        >>> nwsw.align("GATTACA", "TTACG").to_dict("query_start", "cigar")
        {'query_start': 3, 'cigar': '4='}
        """
        for name in columns:
            if not isinstance(name, str):
                raise OptionError(
                    f"to_dict takes each column's name as a separate string, not a "
                    f"{type(name).__name__}; for example, to_dict('query', 'score')"
                )
            if name not in COLUMNS:
                raise OptionError(f"there is no column {name!r}; choose from {', '.join(COLUMNS)}")
        return {name: getattr(self, name) for name in columns or TSV_COLUMNS}

    def to_biopython(self) -> "Bio.Align.Alignment":
        """Return this alignment as a `Bio.Align.Alignment`, with its score.

        Biopython's conventions apply: the target is the first row, and coordinates are 0-based
        and half-open. A translated sequence is given as the whole translation of its frame, and
        its coordinates count residues.
        """
        import numpy
        from Bio.Align import Alignment as BioAlignment
        from Bio.Seq import Seq
        from Bio.SeqRecord import SeqRecord

        path = self._traced.path
        query, target = (
            PreparedSequence.from_record(Record(prepared.name, prepared.sequence))
            if prepared.frame
            else prepared
            for prepared in (self._traced.query, self._traced.target)
        )
        segments = groupby(
            path.runs(), lambda run: "no gap" if run.kind in PAIRED_OPERATIONS else run.kind
        )
        first_runs = [next(runs) for _, runs in segments]
        coordinates = [
            [
                target.coordinates.record_offset(j)
                for j in (*(run.target_start for run in first_runs), path.target_to)
            ],
            [
                query.coordinates.record_offset(i)
                for i in (*(run.query_start for run in first_runs), path.query_to)
            ],
        ]
        # Biopython's coordinates cannot wrap around, so a circle is repeated once for each turn.
        turns = 1 + target.coordinates.turn(max(path.target_to - 1, 0))
        sequence, origin = target.record.sequence, target.coordinates.offset
        circle = sequence[origin : origin + target.coordinates.circle_length]
        unrolled = sequence[:origin] + circle * (turns - 1) + sequence[origin:]
        records = [
            SeqRecord(Seq(unrolled), id=self.target, description=""),
            SeqRecord(Seq(query.record.sequence), id=self.query, description=""),
        ]
        alignment = BioAlignment(records, numpy.array(coordinates))
        alignment.score = self.score  # type: ignore[attr-defined]
        return alignment

    def _reword(self, error: OptionError) -> None:
        reword(error)

    @property
    def _is_unmatched(self) -> bool:
        """Whether this stands for a query that the filters left without an alignment."""
        return self._traced.target == NO_TARGET  # `is` would fail after pickling.

    def __repr__(self) -> str:
        if self._is_unmatched:
            return f"<Alignment of {self.query!r}, unmatched>"
        return (
            f"<Alignment of {self.query!r} {self.query_start}-{self.query_end} with "
            f"{self.target!r} {self.target_start}-{self.target_end}, "
            f"{self._traced.scoring.measure} {self._traced.format_score()}>"
        )

    def __str__(self) -> str:
        if self._is_unmatched:  # Its score of 0 would read as a perfect match, if it is a cost.
            return f"{self.query} has no alignment that passes the filters"
        return plain_text(self._traced)

    def _repr_html_(self) -> str:
        """Return the coloured figure that a notebook shows, cut short for a long alignment."""
        if self._is_unmatched:
            from html import escape

            return f"<pre>{escape(str(self))}</pre>"
        from nwsw.render.html_figure import html_fragment  # Loading rich is slow.

        return html_fragment(self._traced)
