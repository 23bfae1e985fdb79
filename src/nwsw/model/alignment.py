"""The public `Alignment` class, whose attributes define the output columns."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import groupby
from typing import TYPE_CHECKING, ClassVar, Generic, SupportsInt, TypeVar

from nwsw.errors import OptionError
from nwsw.lazy_package import LazyPackage
from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.differences import difference_labels
from nwsw.model.layout import plain_text
from nwsw.model.measures import bit_score, distance, evalue_of, rounded_percent
from nwsw.model.path import PAIRED_OPERATIONS
from nwsw.model.prepared import PreparedSequence
from nwsw.model.records import Record
from nwsw.model.results import NO_TARGET
from nwsw.scoring.matrix import GAP
from nwsw.scoring.numbers import as_number

if TYPE_CHECKING:
    import Bio.Align
else:
    Bio = LazyPackage("Bio")  # for typing.get_type_hints

Value = TypeVar("Value")


class Column(Generic[Value]):
    """A read-only attribute of `Alignment` that is also an output column.

    `needs_path` is False for a column that can be computed without a traceback.
    """

    def __init__(
        self, compute: Callable[[AlignedPair], Value], doc: str, needs_path: bool = True
    ) -> None:
        self.compute = compute
        self.needs_path = needs_path
        self.__doc__ = doc

    def __get__(self, alignment: "Alignment | None", owner: object = None) -> Value:
        if alignment is None:
            return self  # type: ignore[return-value]
        try:
            return self.compute(alignment._traced)
        except OptionError as error:
            Alignment._reword_error(error)
            raise

    def __set__(self, alignment: "Alignment", value: Value) -> None:
        # Without this method, help() would list the column among the methods.
        raise AttributeError("an Alignment is read-only")


def _protein_changes(pair: AlignedPair) -> str:
    from nwsw.model.proteins.changes import protein_changes

    return ",".join(change.text for change in protein_changes(pair)) or "."


@dataclass(frozen=True, repr=False)
class Alignment:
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
    # The model cannot import the layers above it, so the package's `__init__` supplies these.
    _render_html: ClassVar[Callable[[AlignedPair], str]]
    _reword_error: ClassVar[Callable[[OptionError], None]]  # turns flags into Python's keywords

    query = Column(lambda pair: pair.query.name, "The name of the query.", needs_path=False)
    target = Column(lambda pair: pair.target.name, "The name of the target.", needs_path=False)
    score = Column(
        lambda pair: as_number(pair.scoring.sign * pair.scaled_score),
        "The exact alignment score, or the cost if costs are minimized.",
        needs_path=False,
    )
    strand = Column(
        lambda pair: pair.strand,
        "'-' if one sequence was reverse-complemented, otherwise '+'.",
        needs_path=False,
    )
    query_start = Column(
        lambda pair: pair.query_span[0], "The first aligned position of the query (1-based)."
    )
    query_end = Column(
        lambda pair: pair.query_span[1],
        "The last aligned position of the query (1-based, inclusive).",
    )
    query_length = Column(
        lambda pair: len(pair.query.record.sequence),
        "The length of the whole query record.",
        needs_path=False,
    )
    target_start = Column(
        lambda pair: pair.target_span[0], "The first aligned position of the target (1-based)."
    )
    target_end = Column(
        lambda pair: pair.target_span[1],
        "The last aligned position of the target (1-based, inclusive).",
    )
    target_length = Column(
        lambda pair: len(pair.target.record.sequence),
        "The length of the whole target record.",
        needs_path=False,
    )
    length = Column(
        lambda pair: pair.path.length, "The number of alignment columns, gaps included."
    )
    identities = Column(
        lambda pair: pair.path.identities, "The number of columns whose two residues are identical."
    )
    similarities = Column(
        lambda pair: pair.path.similarities,
        "The identities, plus the other residue pairs that score above zero.",
    )
    gaps = Column(lambda pair: pair.path.gaps, "The number of columns that hold a gap.")
    identity = Column(
        lambda pair: rounded_percent(pair.path.identities, pair.identity_denominator()),
        "Percent identity: identities over length, unless identity_of sets another denominator.",
    )
    cigar = Column(
        lambda pair: pair.path.cigar,
        "The CIGAR string: = match, X mismatch, I insertion in the query, D deletion from it,\n"
        "and M missing data.",
    )
    query_aligned = Column(
        lambda pair: pair.path.query_row(pair.query.sequence, GAP),
        "The aligned part of the query, with '-' for gaps.",
    )
    target_aligned = Column(
        lambda pair: pair.path.target_row(pair.target.sequence, GAP),
        "The aligned part of the target, with '-' for gaps.",
    )
    mismatches = Column(
        lambda pair: pair.path.mismatches, "The number of columns whose two residues differ."
    )
    gap_opens = Column(
        lambda pair: pair.path.cigar.count("I") + pair.path.cigar.count("D"),
        "The number of indels, each counted once whatever its length.",
    )
    query_coverage = Column(
        lambda pair: rounded_percent(pair.covered[0], pair.query.size),
        "The percentage of the query that lies inside the alignment.",
    )
    target_coverage = Column(
        lambda pair: rounded_percent(pair.covered[1], pair.target.size),
        "The percentage of the target that lies inside the alignment.",
    )
    query_description = Column(
        lambda pair: pair.query.record.description,
        "The query's header line after its name.",
        needs_path=False,
    )
    target_description = Column(
        lambda pair: pair.target.record.description,
        "The target's header line after its name.",
        needs_path=False,
    )
    missing = Column(
        lambda pair: pair.path.missing, "The number of columns that are treated as missing data."
    )
    differences = Column(
        lambda pair: ",".join(difference_labels(pair)) or ".",
        "The query's differences from the target, such as 'A23G,45del', or '.' for none.",
    )
    protein_changes = Column(
        _protein_changes,
        "The changes to the target's proteins, separated by commas, or '.' for none.",
    )
    query_frame = Column(
        lambda pair: pair.query.frame,
        "The query's reading frame, 1 to 3 or -1 to -3, or 0 if it was not translated.",
        needs_path=False,
    )
    target_frame = Column(
        lambda pair: pair.target.frame,
        "The target's reading frame, 1 to 3 or -1 to -3, or 0 if it was not translated.",
        needs_path=False,
    )
    bits = Column(
        lambda pair: round(bit_score(pair.scoring, pair.scaled_score), 2),
        "The bit score, to two decimals.",
        needs_path=False,
    )
    query_file = Column(
        lambda pair: pair.query.record.file,
        "The path of the query's file: '-' for standard input, and empty if there is no file.",
        needs_path=False,
    )
    target_file = Column(
        lambda pair: pair.target.record.file,
        "The path of the target's file: '-' for standard input, and empty if there is no file.",
        needs_path=False,
    )
    distance = Column(
        lambda pair: distance(pair.path.identities, pair.identity_denominator()),
        "1 minus the identity as a fraction, to six decimals.",
    )

    @property
    def evalue(self) -> float:
        """The E-value, to three significant digits."""
        pair = self._traced
        try:
            evalue = evalue_of(pair.scoring, pair.scaled_score, pair.query.size, self._searched)
        except OptionError as error:
            Alignment._reword_error(error)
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
        return Alignment._render_html(self._traced)


# In output order. An E-value depends on the whole search, so it is not a `Column`.
COLUMN_DEFINITIONS = {
    name: column for name, column in vars(Alignment).items() if isinstance(column, Column)
}
COLUMNS = (*COLUMN_DEFINITIONS, "evalue")
TSV_COLUMNS = COLUMNS[: COLUMNS.index("cigar") + 1]  # the default columns of TSV and CSV
TRACEBACK_COLUMNS = frozenset(
    name for name, column in COLUMN_DEFINITIONS.items() if column.needs_path
)
